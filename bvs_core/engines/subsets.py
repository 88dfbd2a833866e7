"""Walk a block of subsets depth first, at amortised O(1) a model.

Going down, each added variable leaves the Schur complement of the later ones and y. Coming back up, the same
elimination run backwards turns a subtree's weighted moments of the later coefficients into its own.
Many settings of the first variables go through the walk together, one in each lane, so every inner loop
is a plain vector operation.
"""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..jit import compiled, compiled_inside
from .scoring import DEPENDENT, SMALLEST_RESIDUAL, Family, Level, fit_term, least_pivot, mean_sigma2

HIGHEST = 150.0  # log weights are cut off here; a walk that reaches it must be repeated with a larger shift


class Walk(NamedTuple):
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


def empty_walk(p: int, lanes: int) -> Walk:
    def by_lane(*shape: int) -> Floats:
        return np.zeros((*shape, lanes))

    slots = p + 1
    return Walk(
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
def _descend(walk: Walk, family: Family, level: Level, parent: int, j: int) -> None:
    slot, (p, lanes) = j + 1, walk.taken.shape
    ridge, taken, inverse = level.ridge * family.ridge[j], walk.taken[j], walk.inverse[slot]
    whole, least = family.squares[j] + ridge, least_pivot(family.squares[j], ridge)
    bonus = family.bonus[j] + level.occam - (0.0 if family.zellner else 0.5 * math.log(whole))
    pivot, volume, before = walk.schur[parent, j, j], walk.volume[slot], walk.volume[parent]
    if family.zellner:
        for lane in range(lanes):
            possible = pivot[lane] > DEPENDENT * whole
            inverse[lane] = taken[lane] * possible / max(pivot[lane], least)
            volume[lane] = before[lane] * (1.0 if possible else 1 - taken[lane])
    else:
        for lane in range(lanes):
            inverse[lane] = taken[lane] / max(pivot[lane], least)
            volume[lane] = before[lane] * math.sqrt(whole * inverse[lane] + (1 - taken[lane]))
    base, before = walk.base[slot], walk.base[parent]
    for lane in range(lanes):
        base[lane] = before[lane] + taken[lane] * bonus
    _fill(walk.noise[slot], 0.0)
    for a in range(slot, p + 1):
        multiplier, cross = walk.multiplier[slot, a], walk.schur[parent, j, a]
        for lane in range(lanes):
            multiplier[lane] = -cross[lane] * inverse[lane]
        for b in range(a, p + 1):
            new, old, cross = walk.schur[slot, a, b], walk.schur[parent, a, b], walk.schur[parent, j, b]
            for lane in range(lanes):
                new[lane] = old[lane] + multiplier[lane] * cross[lane]
            _fill(walk.moments[slot, a, b], 0.0)


@compiled_inside
def _weigh(walk: Walk, family: Family, level: Level, slot: int, depth: int, weights: Floats) -> float:
    """Weigh the model at `slot` in each lane. Returns the highest log weight."""
    p, floor, highest = len(walk.taken), SMALLEST_RESIDUAL * family.yy, -math.inf
    left, base, volume, noise = walk.schur[slot, p, p], walk.base[slot], walk.volume[slot], walk.noise[slot]
    for lane in range(len(weights)):
        weights[lane] = fit_term(level, max(left[lane], floor))
    for lane in range(len(weights)):
        score = weights[lane] + base[lane] + family.size_prior[walk.lane_size[lane] + depth]
        highest = max(highest, score if volume[lane] else -math.inf)
        weights[lane] = math.exp(min(score, HIGHEST)) * volume[lane] if score > -600 else 0.0
    for lane in range(len(weights)):
        noise[lane] = weights[lane] * mean_sigma2(level, max(left[lane], floor))
    _add(walk.moments[slot, p, p], weights)
    _add(walk.by_depth[depth], weights)
    return highest


@compiled_inside
def _ascend(walk: Walk, level: Level, parent: int, j: int) -> None:
    """βⱼ is the multipliers times v, plus noise of variance σ²/pivot."""
    slot, p, row = j + 1, len(walk.taken), walk.scratch
    own, above, multiplier = walk.moments[slot], walk.moments[parent], walk.multiplier[slot]
    for a in range(slot, p + 1):
        _fill(row, 0.0)
        for b in range(slot, p + 1):
            _add_product(row, multiplier[b], own[min(a, b), max(a, b)])
        _add(above[j, a], row)
        _add_product(above[j, j], multiplier[a], row)
        for b in range(a, p + 1):
            _add(above[a, b], own[a, b])
    square, noise, inverse, stretch = above[j, j], walk.noise[slot], walk.inverse[slot], 1 / level.shrink
    for lane in range(len(row)):
        square[lane] += stretch * noise[lane] * inverse[lane]
    _add(walk.noise[parent], noise)
    _add_product(walk.inside[j, 0], walk.taken[j], own[p, p])
    _add_product(walk.inside[j, 1], walk.taken[j], noise)


@compiled
def walk_block(
    walk: Walk, family: Family, level: Level, gram: Floats, shift: float, first: int, weights: Floats
) -> float:
    """Weigh every subset of the variables from `first` on, joined to each lane's choice of the earlier ones.

    `gram` is that of X and y together. Row i of `weights` is the subset with the bits of i. The totals are
    left in slot 0, before the g-prior's shrinkage. Returns the highest log weight.
    """
    p, path = len(walk.taken), walk.path
    for a in range(p + 1):
        _fill(walk.by_depth[a], 0.0)
        for b in range(a, p + 1):
            _fill(walk.schur[0, a, b], gram[a, b] + (level.ridge * family.ridge[a] if a == b < p else 0.0))
            _fill(walk.moments[0, a, b], 0.0)
    for j in range(p):
        _fill(walk.inside[j, 0], 0.0)
        _fill(walk.inside[j, 1], 0.0)
    _fill(walk.base[0], -shift)
    _fill(walk.volume[0], 1.0)
    _fill(walk.noise[0], 0.0)
    for j in range(first):
        _descend(walk, family, level, j, j)
    depth = subset = 0
    path[0] = j = first
    highest = _weigh(walk, family, level, first, depth, weights[0])
    while j < p or depth:
        if j < p:
            _descend(walk, family, level, path[depth], j)
            depth, subset, j = depth + 1, subset | 1 << (j - first), j + 1
            path[depth] = j
            highest = max(highest, _weigh(walk, family, level, j, depth, weights[subset]))
        else:
            j = path[depth]
            depth, subset = depth - 1, subset ^ 1 << (j - 1 - first)
            _ascend(walk, level, path[depth], j - 1)
    for j in range(first - 1, -1, -1):
        _ascend(walk, level, j, j)
    return highest
