"""Moments "if included" for variables that are in none of the models counted."""

import numpy as np

from ...arrays import Ints
from ..algebra.gram_rows import GramRows
from ..algebra.problem import Problem
from ..algebra.scoring import SMALLEST_RESIDUAL, Variances, mean_sigma2
from ..output.estimate import Moments


def fill_unseen(
    moments: Moments, problem: Problem, variances: Variances, gram_rows: GramRows, best: Ints
) -> None:
    """Give them the moments that they would have if added to the `best` model."""
    regression, unseen = problem.regression, moments.pip < 1e-200
    if not unseen.any():
        return
    ridge = variances.ridge * regression.ridge
    rows = np.array([gram_rows(j) for j in best.tolist()]).reshape(len(best), problem.p)
    inverse = np.linalg.pinv(rows[:, best] + np.diag(ridge[best]), hermitian=True)
    beta = inverse @ regression.xty[best]
    explained = np.einsum("ij,ij->j", rows, inverse @ rows)
    pivot = (np.maximum(regression.squares - explained, 1e-14 * regression.squares) + ridge)[unseen]
    sigma2 = mean_sigma2(
        variances, max(regression.yy - float(beta @ regression.xty[best]), SMALLEST_RESIDUAL * regression.yy)
    )
    widen = variances.shrink * (1 + regression.spike * ridge[unseen])
    moments.mean_if_included[unseen] = widen * (regression.xty - beta @ rows)[unseen] / pivot
    moments.variance_if_included[unseen] = (
        sigma2 * widen * (1 - regression.spike * (pivot - ridge[unseen])) / pivot
    )
