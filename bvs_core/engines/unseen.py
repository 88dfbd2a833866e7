"""Moments "if included" for variables that are in none of the models counted."""

import numpy as np

from ..arrays import Ints
from ..posterior.estimate import Moments
from .gram_rows import GramRows
from .problem import Problem
from .scoring import SMALLEST_RESIDUAL, Level, mean_sigma2


def fill_unseen(moments: Moments, problem: Problem, level: Level, gram_rows: GramRows, best: Ints) -> None:
    """Give them the moments that they would have if added to the `best` model."""
    family, unseen = problem.family, moments.pip < 1e-200
    if not unseen.any():
        return
    ridge = level.ridge * family.ridge
    rows = np.array([gram_rows(j) for j in best.tolist()]).reshape(len(best), problem.p)
    inverse = np.linalg.pinv(rows[:, best] + np.diag(ridge[best]), hermitian=True)
    beta = inverse @ family.xty[best]
    explained = np.einsum("ij,ij->j", rows, inverse @ rows)
    pivot = (np.maximum(family.squares - explained, 1e-14 * family.squares) + ridge)[unseen]
    sigma2 = mean_sigma2(
        level, max(family.yy - float(beta @ family.xty[best]), SMALLEST_RESIDUAL * family.yy)
    )
    widen = level.shrink * (1 + family.spike * ridge[unseen])
    moments.mean_if_included[unseen] = widen * (family.xty - beta @ rows)[unseen] / pivot
    moments.variance_if_included[unseen] = (
        sigma2 * widen * (1 - family.spike * (pivot - ridge[unseen])) / pivot
    )
