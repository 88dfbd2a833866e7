"""The Cholesky factor of the current model, carried across all p columns.

With A = LLᵀ and H = G + Λ, `rows` holds L⁻¹H_γ·. That gives the effect of adding any variable
in O(1), and costs O(kp) to update when one enters or leaves.
"""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints
from ...jit import compiled_inside
from .scoring import SMALLEST_RESIDUAL, Regression, least_pivot


class Factor(NamedTuple):
    size: Ints  # one cell
    members: Ints
    place: Ints  # of each variable among the members, or -1
    rows: Floats
    z: Floats  # L⁻¹c_γ
    pivot: Floats  # what the members leave of each other variable's Hⱼⱼ
    cross: Floats  # and of its cⱼ
    solved: Floats  # scratch


def empty_factor(p: int, capacity: int) -> Factor:
    """Room for `capacity` members. Call `clear` before use."""
    return Factor(
        size=np.zeros(1, np.int64),
        members=np.zeros(capacity, np.int64),
        place=np.full(p, -1, np.int64),
        rows=np.empty((capacity, p)),
        z=np.empty(capacity),
        pivot=np.empty(p),
        cross=np.empty(p),
        solved=np.empty(capacity),
    )


@compiled_inside
def clear(factor: Factor, regression: Regression, ridge: float) -> None:
    """Back to the empty model. The old members stay readable in `members`."""
    factor.size[0] = 0
    for j in range(len(factor.place)):
        factor.place[j] = -1
        factor.pivot[j] = regression.squares[j] + ridge * regression.ridge[j]
        factor.cross[j] = regression.xty[j]


@compiled_inside
def residual(factor: Factor, regression: Regression) -> float:
    """S of the current model."""
    left = regression.yy
    for i in range(factor.size[0]):
        left -= factor.z[i] ** 2
    return max(left, SMALLEST_RESIDUAL * regression.yy)


@compiled_inside
def add(factor: Factor, regression: Regression, ridge: float, j: int, gram_row: Floats) -> None:
    k, rows, p = factor.size[0], factor.rows, len(gram_row)
    root = math.sqrt(max(factor.pivot[j], least_pivot(regression.squares[j], ridge * regression.ridge[j])))
    new = rows[k]
    for column in range(p):
        new[column] = gram_row[column] / root
    for i in range(k):
        weight, old = rows[i, j] / root, rows[i]
        for column in range(p):
            new[column] -= weight * old[column]
    for i in range(k):
        new[factor.members[i]] = 0.0
    new[j] = root
    z = factor.cross[j] / root
    for column in range(p):
        factor.pivot[column] -= new[column] ** 2
        factor.cross[column] -= new[column] * z
    factor.pivot[j] = factor.cross[j] = 0.0
    factor.z[k], factor.members[k], factor.place[j], factor.size[0] = z, j, k, k + 1


@compiled_inside
def remove(factor: Factor, j: int) -> None:
    """Rotate the variable's row down to the last place, then give it back to the outsiders."""
    last, rows, z, p = factor.size[0] - 1, factor.rows, factor.z, len(factor.place)
    for i in range(factor.place[j], last):
        mover = factor.members[i + 1]
        upper, lower = rows[i], rows[i + 1]
        length = math.sqrt(upper[mover] ** 2 + lower[mover] ** 2)
        cos, sin = upper[mover] / length, lower[mover] / length
        for column in range(p):
            above, below = upper[column], lower[column]
            upper[column], lower[column] = cos * above + sin * below, cos * below - sin * above
        z[i], z[i + 1] = cos * z[i] + sin * z[i + 1], cos * z[i + 1] - sin * z[i]
        lower[mover] = 0.0
        factor.members[i], factor.place[mover] = mover, i
    for column in range(p):
        factor.pivot[column] += rows[last, column] ** 2
        factor.cross[column] += rows[last, column] * z[last]
    factor.place[j], factor.size[0] = -1, last


@compiled_inside
def without(factor: Factor, j: int) -> tuple[float, float]:
    """The pivot and cross that member j would have outside the model. Leaves L⁻¹eⱼ in `solved`."""
    start, k, members, solved = factor.place[j], factor.size[0], factor.members, factor.solved
    inverse = coefficient = 0.0
    for i in range(start, k):
        solved[i] = i == start
    for i in range(start, k):
        row = factor.rows[i]
        value = solved[i] = solved[i] / row[members[i]]
        for later in range(i + 1, k):
            solved[later] -= row[members[later]] * value
        inverse += value**2
        coefficient += value * factor.z[i]
    return 1 / inverse, coefficient / inverse
