"""Joint draws from a posterior, stored sparsely, on the working scale."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from ...arrays import Bools, Floats, Ints, Matrix
from .model_table import ModelTable, pattern, tally

INDEPENDENT_DRAWS = 4000  # made by the engines that are not samplers


@dataclass(frozen=True, eq=False)
class Draws:
    slab: Matrix  # draws × p, CSR, with an entry wherever the variable is in the model
    sigma2: Floats
    spike: Callable[[Ints], Floats] | None = None  # what the mixture adds to the given columns

    @classmethod
    def without_selection(cls, beta: Floats, sigma2: Floats) -> "Draws":
        """From a table of draws × p."""
        count, p = beta.shape
        columns, starts = (
            np.tile(np.arange(p, dtype=np.int32), count),
            np.arange(count + 1, dtype=np.int32) * p,
        )
        return cls(sparse.csr_array((beta.ravel(), columns, starts), shape=beta.shape), sigma2)

    def __len__(self) -> int:
        return len(self.sigma2)

    @cached_property
    def _by_column(self) -> Matrix:
        return self.slab.tocsc()

    @property
    def table(self) -> Floats | None:
        """`slab` as a plain array, with no copy, if no variable is ever out."""
        is_full = self.slab.nnz == len(self) * self.slab.shape[1] and self.slab.has_sorted_indices
        return self.slab.data.reshape(self.slab.shape) if is_full else None

    def coefficients(self, positions: Sequence[int] | Ints) -> Floats:
        wanted = np.asarray(positions, dtype=np.int64)
        values = self._by_column[:, wanted].toarray() if self.table is None else self.table[:, wanted]
        return values if self.spike is None else values + self.spike(wanted)

    def indicators(self, positions: Sequence[int] | Ints) -> Bools:
        columns = self._by_column[:, np.asarray(positions, dtype=np.int64)]
        columns.data = np.ones(columns.nnz, bool)
        return columns.toarray()

    def in_and_out(self, positions: Ints, enough: int) -> list[tuple[Floats, Floats]]:
        """Each variable's draws while in the model, and the mixture's while out of it.

        The latter are thinned at the rate that would leave about `enough` of all the draws.
        """
        columns, spike = self._by_column, self.spike(positions) if self.spike else None
        every, parts = max(len(self) // enough, 1), []
        for at, j in enumerate(positions):
            stored = slice(columns.indptr[j], columns.indptr[j + 1])
            rows, values = columns.indices[stored], columns.data[stored]
            if spike is None:
                parts.append((values, values[:0]))
            else:
                out = np.ones(len(self), bool)
                out[rows] = False
                parts.append((values + spike[rows, at], spike[np.flatnonzero(out)[::every], at]))
        return parts

    def quantiles(self, shares: Sequence[float]) -> Floats:
        """Shares × p. A variable too seldom in the model to reach either tail keeps its zeros."""
        out = np.zeros((len(shares), self.slab.shape[1]))
        fewest = min(min(shares), 1 - max(shares)) * len(self) - 2
        moving = np.flatnonzero((np.diff(self._by_column.indptr) > fewest) | (self.spike is not None))
        for start in range(0, len(moving), 256):
            tile = moving[start : start + 256]
            out[:, tile] = np.quantile(np.sort(self.coefficients(tile).T), shares, axis=1)
        return out

    def take(self, rows: Ints) -> "Draws":
        spike = self.spike
        return Draws(self.slab[rows], self.sigma2[rows], spike and (lambda positions: spike(positions)[rows]))

    def included(self) -> Matrix:
        return pattern(self.slab)

    def models(self) -> ModelTable:
        return tally(self.slab)
