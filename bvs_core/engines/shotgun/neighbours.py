"""One step of the shotgun search: score every add, delete and swap neighbour, screen them, and move.

A move is coded as (leaving + 1)(p + 1) + (entering + 1), with -1 for nobody.
"""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints
from ...jit import compiled, compiled_inside
from ..algebra.factor import Factor, add, clear, remove, residual, without
from ..algebra.scoring import INTEGRATED_OUT, SMALLEST_RESIDUAL, Regression, Variances, fit_term, least_pivot
from .heap import Heap, entry_score, offer

SCREEN = 6.0  # neighbours within this many log units of the best always survive
_TIE = 1e-9


class Scored(NamedTuple):
    """The neighbours worth keeping, as moves."""

    kept: Heap
    leading: Heap  # the `min_neighbours` best
    bounds: Floats  # the best score, and the lowest that the store of top models would take
    row: Floats  # scratch


@compiled_inside
def _bar(scored: Scored) -> float:
    """A neighbour below this can be neither a move nor a top model."""
    lowest = min(entry_score(scored.leading), scored.bounds[0] - SCREEN, scored.bounds[1]) - _TIE
    return max(lowest, entry_score(scored.kept))


@compiled_inside
def _keep(scored: Scored, score: float, move: int) -> None:
    offer(scored.kept, score, move)
    offer(scored.leading, score, move)
    scored.bounds[0] = max(scored.bounds[0], score)


@compiled_inside
def _gain_needed(variances: Variances, left: float, fit: float) -> float:
    """By how much S must fall from `left` for the fit term to reach `fit`."""
    if variances.sigma2 != INTEGRATED_OUT:
        return left + 2 * variances.sigma2 * fit
    return left + variances.offset - math.exp(-fit / variances.power)


@compiled_inside
def _score_entries(
    factor: Factor,
    regression: Regression,
    variances: Variances,
    scored: Scored,
    base: float,
    ceiling: float,
    z: float,
    leaving: int,
) -> None:
    """Score each outsider's entry, once `leaving` has given back `scored.row` and `z`."""
    p, row, floor = len(factor.place), scored.row, SMALLEST_RESIDUAL * regression.yy
    left, bar = residual(factor, regression) + z**2, _bar(scored)
    needed = _gain_needed(variances, left, bar - base - ceiling)
    for j in range(p):
        pivot, cross = factor.pivot[j] + row[j] ** 2, factor.cross[j] + row[j] * z
        # Most variables fail this bound, which needs no logarithm.
        if factor.place[j] >= 0 or cross**2 < needed * pivot:
            continue
        pivot = max(pivot, least_pivot(regression.squares[j], variances.ridge * regression.ridge[j]))
        score = base + regression.variable_term[j] - 0.5 * math.log(pivot)
        score += fit_term(variances, max(left - cross**2 / pivot, floor))
        if score > bar:
            _keep(scored, score, (leaving + 1) * (p + 1) + j + 1)
            if _bar(scored) > bar:
                bar = _bar(scored)
                needed = _gain_needed(variances, left, bar - base - ceiling)


@compiled_inside
def score_all(factor: Factor, regression: Regression, variances: Variances, scored: Scored) -> float:
    """Fill `scored` with the neighbours of the current model, and return its own log posterior."""
    k, p, row, left = factor.size[0], len(factor.place), scored.row, residual(factor, regression)
    scored.kept.size[0] = scored.leading.size[0] = 0
    scored.bounds[0] = -math.inf
    own = k * variances.slab_term
    for i in range(k):
        own += regression.variable_term[factor.members[i]] - math.log(factor.rows[i, factor.members[i]])
    highest_term, lowest_pivot = -math.inf, math.inf
    for j in range(p):
        row[j] = 0.0
        highest_term = max(highest_term, regression.variable_term[j])
        lowest_pivot = min(lowest_pivot, factor.pivot[j] if factor.place[j] < 0 else math.inf)
    ceiling = highest_term - 0.5 * math.log(max(lowest_pivot, 1e-300))
    if k < len(factor.members):
        base = own + variances.slab_term + regression.size_prior[k + 1]
        _score_entries(factor, regression, variances, scored, base, ceiling, 0.0, -1)
    for i in range(k):
        j = factor.members[i]
        pivot, cross = without(factor, j)
        root, rest = math.sqrt(pivot), own - regression.variable_term[j] + 0.5 * math.log(pivot)
        deleted = (
            rest
            - variances.slab_term
            + regression.size_prior[k - 1]
            + fit_term(variances, left + cross**2 / pivot)
        )
        _keep(scored, deleted, (j + 1) * (p + 1))
        for column in range(p):
            row[column] = 0.0
        for later in range(i, k):
            weight, source = factor.solved[later] * root, factor.rows[later]
            for column in range(p):
                row[column] += weight * source[column]
        _score_entries(
            factor, regression, variances, scored, rest + regression.size_prior[k], ceiling, cross / root, j
        )
    return own + regression.size_prior[k] + fit_term(variances, left)


@compiled_inside
def survival_score(scored: Scored) -> float:
    """Neighbours from this score up survive the screen."""
    return min(entry_score(scored.leading), scored.bounds[0] - SCREEN) - _TIE


@compiled_inside
def _uniform(seed: int, move: int) -> float:
    """A number in (0, 1) for each move, by the SplitMix64 mixing function (Steele, Lea and Flood 2014)."""
    bits = np.uint64(seed) + np.uint64(move) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return (float((bits ^ (bits >> np.uint64(31))) >> np.uint64(12)) + 0.5) / 2.0**52


@compiled
def choose(scores: Floats, moves: Ints, temperature: float, seed: int) -> int:
    """A move, with probability ∝ exp(score/T), by a race of exponential clocks.

    Each clock is tied to its move, not to its place in the list, so rounding error cannot change the path.
    """
    winner, earliest = 0, math.inf
    for at in range(len(moves)):
        time = math.log(-math.log(_uniform(seed, moves[at]))) - scores[at] / temperature
        if time < earliest:
            winner, earliest = moves[at], time
    return winner


@compiled
def step(
    factor: Factor,
    regression: Regression,
    variances: Variances,
    scored: Scored,
    move: int,
    gram_row: Floats,
    score: bool,
) -> tuple[float, float]:
    """Make `move`; `gram_row` is the entering variable's. Move 0 goes back to the empty model.

    If asked to `score`, returns the new model's log posterior and the lowest score that survives the screen.
    """
    if not move:
        clear(factor, regression, variances.ridge)
    leaving, entering = divmod(move, len(factor.place) + 1)
    if leaving:
        remove(factor, leaving - 1)
    if entering:
        add(factor, regression, variances.ridge, entering - 1, gram_row)
    return (score_all(factor, regression, variances, scored), survival_score(scored)) if score else (0.0, 0.0)
