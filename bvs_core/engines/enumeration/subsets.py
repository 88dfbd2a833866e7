"""Visit a block of subsets depth first, at amortised O(1) a model.

Going down, each added variable leaves the Schur complement of the later ones and y. Coming back up, the same
elimination run backwards turns a subtree's weighted moments of the later coefficients into its own.
Many settings of the first variables go down the tree together, one in each lane, so every inner loop
is a plain vector operation.
"""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints
from ...jit import compiled, compiled_inside
from ..algebra.scoring import (
    DEPENDENT,
    SMALLEST_RESIDUAL,
    Regression,
    Variances,
    fit_term,
    least_pivot,
    mean_sigma2,
)
from ..algebra.vector_math import exp

HIGHEST = 150.0  # log weights are cut off here; a pass that reaches it must be repeated with a larger shift


class Tree(NamedTuple):
    """Slot j + 1 belongs to the model whose last variable is j. Index p stands for y. Lanes come last."""

    taken: Floats  # 1 or 0 for each variable before those walked, then ones
    schur: Floats  # slot × p + 1 × p + 1, upper triangles
    moments: Floats  # the same shape: Σ weight · vvᵀ over the subtree, with v = (β, −1)
    multiplier: Floats  # slot × p + 1
    inverse: Floats  # by slot: 1/pivot
    base: Floats  # by slot: the part of the log weight that adds up over variables
    volume: Floats  # by slot: the part of the determinant that is due to correlation
    noise: Floats  # by slot: Σ weight · E[σ²] over the subtree
    inside: Floats  # by variable: Σ weight, and Σ weight · E[σ²], over the models that hold it
    by_depth: Floats  # Σ weight by the number of walked variables
    lane_size: Ints
    scratch: Floats
    path: Ints


def empty_tree(p: int, lanes: int) -> Tree:
    def by_lane(*shape: int) -> Floats:
        return np.zeros((*shape, lanes))

    slots = p + 1
    return Tree(
        taken=np.ones((p, lanes)),
        schur=by_lane(slots, slots, slots),
        moments=by_lane(slots, slots, slots),
        multiplier=by_lane(slots, slots),
        inverse=by_lane(slots),
        base=by_lane(slots),
        volume=by_lane(slots),
        noise=by_lane(slots),
        inside=by_lane(p, 2),
        by_depth=by_lane(slots),
        lane_size=np.zeros(lanes, np.int64),
        scratch=by_lane(),
        path=np.zeros(slots, np.int64),
    )


@compiled_inside
def _add_product(total: Floats, first: Floats, second: Floats) -> None:
    for lane in range(len(total)):
        total[lane] += first[lane] * second[lane]


@compiled_inside
def _add(total: Floats, part: Floats) -> None:
    for lane in range(len(total)):
        total[lane] += part[lane]


@compiled_inside
def _fill(row: Floats, value: float) -> None:
    for lane in range(len(row)):
        row[lane] = value


@compiled_inside
def _descend(tree: Tree, regression: Regression, variances: Variances, parent: int, j: int) -> None:
    slot, (p, lanes) = j + 1, tree.taken.shape
    ridge, taken, inverse = variances.ridge * regression.ridge[j], tree.taken[j], tree.inverse[slot]
    whole, least = regression.squares[j] + ridge, least_pivot(regression.squares[j], ridge)
    variable_term = (
        regression.variable_term[j]
        + variances.slab_term
        - (0.0 if regression.zellner else 0.5 * math.log(whole))
    )
    pivot, volume, before = tree.schur[parent, j, j], tree.volume[slot], tree.volume[parent]
    if regression.zellner:
        for lane in range(lanes):
            possible = pivot[lane] > DEPENDENT * whole
            inverse[lane] = taken[lane] * possible / max(pivot[lane], least)
            volume[lane] = before[lane] * (1.0 if possible else 1 - taken[lane])
    else:
        for lane in range(lanes):
            inverse[lane] = taken[lane] / max(pivot[lane], least)
            volume[lane] = before[lane] * math.sqrt(whole * inverse[lane] + (1 - taken[lane]))
    base, before = tree.base[slot], tree.base[parent]
    for lane in range(lanes):
        base[lane] = before[lane] + taken[lane] * variable_term
    _fill(tree.noise[slot], 0.0)
    for a in range(slot, p + 1):
        multiplier, cross = tree.multiplier[slot, a], tree.schur[parent, j, a]
        for lane in range(lanes):
            multiplier[lane] = -cross[lane] * inverse[lane]
        for b in range(a, p + 1):
            new, old, cross = tree.schur[slot, a, b], tree.schur[parent, a, b], tree.schur[parent, j, b]
            for lane in range(lanes):
                new[lane] = old[lane] + multiplier[lane] * cross[lane]
            _fill(tree.moments[slot, a, b], 0.0)


@compiled_inside
def _weigh(
    tree: Tree, regression: Regression, variances: Variances, slot: int, depth: int, weights: Floats
) -> float:
    """Weigh the model at `slot` in each lane. Returns the highest log weight."""
    p, floor, highest = len(tree.taken), SMALLEST_RESIDUAL * regression.yy, -math.inf
    left, base, volume, noise = tree.schur[slot, p, p], tree.base[slot], tree.volume[slot], tree.noise[slot]
    for lane in range(len(weights)):
        weights[lane] = fit_term(variances, max(left[lane], floor))
    for lane in range(len(weights)):
        score = weights[lane] + base[lane] + regression.size_prior[tree.lane_size[lane] + depth]
        highest = max(highest, score if volume[lane] else -math.inf)
        weights[lane] = exp(min(score, HIGHEST)) * volume[lane] if score > -600 else 0.0
    for lane in range(len(weights)):
        noise[lane] = weights[lane] * mean_sigma2(variances, max(left[lane], floor))
    _add(tree.moments[slot, p, p], weights)
    _add(tree.by_depth[depth], weights)
    return highest


@compiled_inside
def _ascend(tree: Tree, variances: Variances, parent: int, j: int) -> None:
    """βⱼ is the multipliers times v, plus noise of variance σ²/pivot."""
    slot, p, row = j + 1, len(tree.taken), tree.scratch
    own, above, multiplier = tree.moments[slot], tree.moments[parent], tree.multiplier[slot]
    for a in range(slot, p + 1):
        _fill(row, 0.0)
        for b in range(slot, p + 1):
            _add_product(row, multiplier[b], own[min(a, b), max(a, b)])
        _add(above[j, a], row)
        _add_product(above[j, j], multiplier[a], row)
        for b in range(a, p + 1):
            _add(above[a, b], own[a, b])
    square, noise, inverse, stretch = above[j, j], tree.noise[slot], tree.inverse[slot], 1 / variances.shrink
    for lane in range(len(row)):
        square[lane] += stretch * noise[lane] * inverse[lane]
    _add(tree.noise[parent], noise)
    _add_product(tree.inside[j, 0], tree.taken[j], own[p, p])
    _add_product(tree.inside[j, 1], tree.taken[j], noise)


@compiled
def weigh_block(
    tree: Tree,
    regression: Regression,
    variances: Variances,
    gram: Floats,
    shift: float,
    first: int,
    weights: Floats,
) -> float:
    """Weigh every subset of the variables from `first` on, joined to each lane's choice of the earlier ones.

    `gram` is that of X and y together. Row i of `weights` is the subset with the bits of i. The totals are
    left in slot 0, before the g-prior's shrinkage. Returns the highest log weight.
    """
    p, path = len(tree.taken), tree.path
    for a in range(p + 1):
        _fill(tree.by_depth[a], 0.0)
        for b in range(a, p + 1):
            _fill(
                tree.schur[0, a, b],
                gram[a, b] + (variances.ridge * regression.ridge[a] if a == b < p else 0.0),
            )
            _fill(tree.moments[0, a, b], 0.0)
    for j in range(p):
        _fill(tree.inside[j, 0], 0.0)
        _fill(tree.inside[j, 1], 0.0)
    _fill(tree.base[0], -shift)
    _fill(tree.volume[0], 1.0)
    _fill(tree.noise[0], 0.0)
    for j in range(first):
        _descend(tree, regression, variances, j, j)
    depth = subset = 0
    path[0] = j = first
    highest = _weigh(tree, regression, variances, first, depth, weights[0])
    while j < p or depth:
        if j < p:
            _descend(tree, regression, variances, path[depth], j)
            depth, subset, j = depth + 1, subset | 1 << (j - first), j + 1
            path[depth] = j
            highest = max(highest, _weigh(tree, regression, variances, j, depth, weights[subset]))
        else:
            j = path[depth]
            depth, subset = depth - 1, subset ^ 1 << (j - 1 - first)
            _ascend(tree, variances, path[depth], j - 1)
    for j in range(first - 1, -1, -1):
        _ascend(tree, variances, j, j)
    return highest
