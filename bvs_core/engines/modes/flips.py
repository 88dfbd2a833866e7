"""Greedy walks over models, one variable in or out at a time.

The table starts as [[G + Λ, c], [cᵀ, yᵀy]], and Goodnight's (1979) sweep operator flips a variable. For an
outsider, the diagonal then holds its pivot and the last column its cross (see `algebra.factor`). For a member
they hold −(A⁻¹)ⱼⱼ and its coefficient. Either way a flip multiplies |A| by the diagonal's size, and lowers S,
in the corner, by the last column's square over the diagonal.
"""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats, Ints
from ...jit import compiled
from ..algebra.scoring import SMALLEST_RESIDUAL, Regression, Variances, fit_term

_DEPENDENT = 1e-8  # of a column's square. A smaller pivot would leave few digits to flip back with


class Position(NamedTuple):
    """A model, with all that is needed to score its neighbours."""

    table: Floats
    inside: Bools
    scores: Floats  # two cells: the model's score, and the part of that which is summed over its variables

    def copy(self) -> "Position":
        return Position(self.table.copy(), self.inside.copy(), self.scores.copy())

    @property
    def score(self) -> float:
        return float(self.scores[0])


@compiled
def walk(
    position: Position,
    regression: Regression,
    variances: Variances,
    allowed: Bools,
    climbing: bool,
    flips: Ints,
    scores: Floats,
) -> int:
    """Make the best flip that is `allowed`, again and again, and write down each with the score after it.

    A climb stops when no flip raises the score. Any other walk flips each allowed variable once.
    Returns the number of flips.
    """
    table, inside, p = position.table, position.inside, len(allowed)
    k, row = 0, np.empty(p + 1)
    for j in range(p):
        k += inside[j]
    for count in range(len(flips)):
        chosen, best, best_sum = -1, position.scores[0] + 1e-6 if climbing else -math.inf, 0.0
        for j in range(p):
            sign = -1 if inside[j] else 1
            if not allowed[j] or sign * table[j, j] <= (
                0 if inside[j] else _DEPENDENT * regression.squares[j]
            ):
                continue
            summed = position.scores[1] + sign * (regression.variable_term[j] + variances.slab_term)
            summed -= 0 if regression.zellner else 0.5 * math.log(sign * table[j, j])
            left = max(table[p, p] - table[j, p] ** 2 / table[j, j], SMALLEST_RESIDUAL * regression.yy)
            score = summed + regression.size_prior[k + sign] + fit_term(variances, left)
            if score > best:
                chosen, best, best_sum = j, score, summed
        if chosen < 0:
            return count
        pivot = table[chosen, chosen]
        for j in range(p + 1):
            row[j] = table[chosen, j]
        for i in range(p + 1):
            weight, cells = row[i] / pivot, table[i]
            for j in range(p + 1):
                cells[j] -= weight * row[j]
        for j in range(p + 1):
            table[chosen, j] = table[j, chosen] = row[j] / abs(pivot)
        table[chosen, chosen] = -1 / pivot
        k += -1 if inside[chosen] else 1
        inside[chosen], allowed[chosen] = not inside[chosen], climbing
        position.scores[0], position.scores[1], flips[count], scores[count] = best, best_sum, chosen, best
    return len(flips)
