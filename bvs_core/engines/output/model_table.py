"""Distinct models with their probabilities."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...arrays import Floats, Ints, Matrix


class ModelTable(NamedTuple):
    """The most probable first."""

    included: Matrix  # models × p, CSR, ones
    probability: Floats

    def members(self, row: int) -> Ints:
        included = self.included
        return np.sort(included.indices[included.indptr[row] : included.indptr[row + 1]])


def pattern(matrix: Matrix) -> Matrix:
    """Ones wherever a CSR matrix stores an entry."""
    return sparse.csr_array((np.ones(matrix.nnz), matrix.indices, matrix.indptr), shape=matrix.shape)


def variable_keys(p: int) -> Ints:
    """Random 64-bit keys. Their wrapped sum over a model's variables names it, whatever their order."""
    return np.random.default_rng(0).bit_generator.random_raw(p).view(np.int64)


def tally(included: Matrix) -> ModelTable:
    """The distinct rows of a table of drawn models, with their frequencies."""
    running = np.append(0, np.cumsum(variable_keys(included.shape[1])[included.indices]))
    _, first, counts = np.unique(np.diff(running[included.indptr]), return_index=True, return_counts=True)
    order = np.lexsort((first, -counts))
    return ModelTable(pattern(included[first[order]]), counts[order] / included.shape[0])
