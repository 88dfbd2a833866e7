"""Coefficients of the models in a list: their weighted moments, or one draw from each."""

import math
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...arrays import Floats, Ints, Matrix
from ...jit import compiled, compiled_inside
from ..algebra.gram_rows import GramRows
from ..algebra.scoring import SMALLEST_RESIDUAL, Regression, Variances, draw_sigma2, least_pivot, mean_sigma2
from ..output.draws import Draws
from ..output.estimate import Sums


class Listed(NamedTuple):
    """Models, and the part of G that they need: rows for all but the last member of each."""

    starts: Ints
    members: Ints
    gram: Floats
    row: Ints  # of each variable in `gram`
    column: Ints
    inverse: Floats  # L⁻¹ of the latest model
    z: Floats
    solved: Floats  # scratch


def listed(models: Matrix, gram_rows: GramRows) -> Listed:
    """`models` is a CSR table. Neighbouring rows that begin with the same variables share their work."""
    starts, members = models.indptr.astype(np.int64), models.indices.astype(np.int64)
    sizes = np.diff(starts)
    largest, p = int(sizes.max()), models.shape[1]
    row, column = np.arange(p), np.arange(p)
    if gram_rows.design.has_gram:
        gram = gram_rows.design.gram
    else:
        anchors, used = np.unique(np.delete(members, starts[1:][sizes > 0] - 1)), np.unique(members)
        gram = gram_rows.part(anchors, used)
        row[anchors], column[used] = np.arange(len(anchors)), np.arange(len(used))
    return Listed(starts, members, gram, row, column, np.zeros((largest, largest)), *np.empty((2, largest)))


@compiled_inside
def _factorise(models: Listed, regression: Regression, variances: Variances, model: int) -> float:
    """Bring `inverse` and `z` from the model before to this one. Returns S."""
    members, inverse, z, solved = models.members, models.inverse, models.z, models.solved
    start, before = models.starts[model], models.starts[max(model - 1, 0)]
    k, shared = models.starts[model + 1] - start, 0
    while shared < min(k, start - before) and members[before + shared] == members[start + shared]:
        shared += 1
    for i in range(shared, k):
        j = members[start + i]
        ridge = variances.ridge * regression.ridge[j]
        pivot, cross = regression.squares[j] + ridge, regression.xty[j]
        for a in range(i):
            solved[a], inverse[i, a] = models.gram[models.row[members[start + a]], models.column[j]], 0.0
        for a in range(i):
            total = 0.0
            for b in range(a + 1):
                total += inverse[a, b] * solved[b]
            for b in range(a + 1):
                inverse[i, b] -= total * inverse[a, b]
            pivot, cross = pivot - total**2, cross - total * z[a]
        inverse[i, i] = 1 / math.sqrt(max(pivot, least_pivot(regression.squares[j], ridge)))
        z[i] = cross * inverse[i, i]
        for a in range(i):
            inverse[i, a] *= inverse[i, i]
    left = regression.yy
    for i in range(k):
        left -= z[i] ** 2
    return max(left, SMALLEST_RESIDUAL * regression.yy)


@compiled
def add_moments(
    models: Listed, regression: Regression, variances: Variances, weights: Floats, sums: Sums
) -> float:
    """Add each model's weighted γ, β and β² to `sums`. Returns the weighted sum of E[σ²]."""
    total = 0.0
    for model in range(len(weights)):
        sigma2 = mean_sigma2(variances, _factorise(models, regression, variances, model))
        start, weight = models.starts[model], weights[model]
        k = models.starts[model + 1] - start
        for a in range(k):
            mean = variance = 0.0
            for i in range(a, k):
                mean += models.inverse[i, a] * models.z[i]
                variance += models.inverse[i, a] ** 2
            j, mean = models.members[start + a], variances.shrink * mean
            sums.inclusion[j] += weight
            sums.first_in[j] += weight * mean
            sums.second_in[j] += weight * (mean**2 + variances.shrink * sigma2 * variance)
        total += weight * sigma2
    return total


@compiled
def _draw(
    models: Listed,
    regression: Regression,
    variances: Variances,
    beta: Floats,
    sigma2: Floats,
    rng: np.random.Generator,
) -> None:
    for model in range(len(sigma2)):
        sigma2[model] = draw_sigma2(variances, _factorise(models, regression, variances, model), rng)
        start = models.starts[model]
        for i in range(models.starts[model + 1] - start):
            z = (
                variances.shrink * models.z[i]
                + math.sqrt(variances.shrink * sigma2[model]) * rng.standard_normal()
            )
            for a in range(i + 1):
                beta[start + a] += models.inverse[i, a] * z


def draw_each(
    models: Matrix,
    gram_rows: GramRows,
    regression: Regression,
    variances: Variances,
    rng: np.random.Generator,
) -> Draws:
    """σ² and β for each row of `models`."""
    beta, sigma2 = np.zeros(models.nnz), np.empty(models.shape[0])
    _draw(listed(models, gram_rows), regression, variances, beta, sigma2, rng)
    return Draws(sparse.csr_array((beta, models.indices, models.indptr), shape=models.shape), sigma2)
