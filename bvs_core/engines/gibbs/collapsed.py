"""The collapsed Gibbs sampler, compiled. `textbook/collapsed.py` is the same chain in plain NumPy.

A sweep draws each indicator given the others, with β, π and (if the slab scales) σ² integrated out:

    log odds of γⱼ = 1  =  score(the others and j) − score(the others)

with the score of `algebra.scoring`. If the others leave pivotⱼ of Gⱼⱼ + Λⱼⱼ and crossⱼ of cⱼ, then adding j
multiplies |A| by pivotⱼ and lowers S by crossⱼ²/pivotⱼ. The Cholesky factor keeps both for every outsider.
The sweep ends with a swap move, and with draws of σ², β, τ² and π given the model.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Floats, Ints
from ...jit import compiled, compiled_inside
from ..algebra.factor import Factor, add, clear, remove, residual, without
from ..algebra.scoring import (
    DEPENDENT,
    INTEGRATED_OUT,
    SMALLEST_RESIDUAL,
    Regression,
    Variances,
    draw_sigma2,
    fit_gain,
    least_pivot,
    mean_sigma2,
    variances_at,
)
from ..algebra.vector_math import exp, log
from ..output.estimate import Sums
from .chain_log import (
    NOBODY,
    WORK_A_CALL,
    ChainLog,
    Hyperparameters,
    Hyperpriors,
    Sweep,
    draw_pi,
    is_stored,
    store,
)
from .gram_cache import GramCache, slot_of

FULL = -1  # in place of a count, when the model outgrows the factor
_REFRESH = 64  # sweeps between fresh factorisations, which shed rounding error
_AHEAD = 16  # outsiders whose odds are computed together


class Target(NamedTuple):
    """The posterior that is sampled."""

    regression: Regression
    priors: Hyperpriors
    scaled: bool  # whether the slab's variance is a multiple of σ²
    sigma2_is_known: bool
    cache: GramCache


class Updates(NamedTuple):
    """The latest sweep's conditionals, with a cell for each variable."""

    pivot: Floats
    cross: Floats
    residual_in: Floats  # S with the variable,
    residual_out: Floats  # and without it
    log_odds: Floats
    chance: Floats
    uniform: Floats
    mean: Floats  # of βⱼ, if it is in
    variance: Floats
    swap: Floats  # in proportion to the chance of taking the place


class Kept(NamedTuple):
    """The stored draws' variables and their coefficients, end to end."""

    members: Ints
    coefficients: Floats


def no_updates(p: int) -> Updates:
    return Updates(*np.zeros((len(Updates._fields), p)))


@compiled_inside
def _enter(factor: Factor, target: Target, variances: Variances, j: int) -> None:
    add(factor, target.regression, variances.ridge, j, target.cache.rows[slot_of(target.cache, j)])


@compiled_inside
def _is_dependent(factor: Factor, regression: Regression, j: int) -> bool:
    """Whether outsider j follows from the members, which the g-prior rules out."""
    return regression.zellner and factor.pivot[j] <= DEPENDENT * regression.squares[j]


@compiled_inside
def _refactor(factor: Factor, target: Target, variances: Variances) -> None:
    k = factor.size[0]
    clear(factor, target.regression, variances.ridge)
    for i in range(k):
        if not _is_dependent(factor, target.regression, factor.members[i]):
            _enter(factor, target, variances, factor.members[i])


@compiled_inside
def _guarded(regression: Regression, variances: Variances, j: int, pivot: float) -> float:
    return max(pivot, least_pivot(regression.squares[j], variances.ridge * regression.ridge[j]))


@compiled_inside
def _lowered(regression: Regression, current: float, pivot: float, cross: float) -> float:
    """S once a variable has been added."""
    return max(current - cross**2 / pivot, SMALLEST_RESIDUAL * regression.yy)


@compiled_inside
def _score_gain(
    regression: Regression, variances: Variances, j: int, pivot: float, before: float, after: float
) -> float:
    """What adding j adds to the score, apart from the prior on the model's size."""
    determinant = 0.0 if regression.zellner else 0.5 * log(pivot)
    return (
        regression.variable_term[j] + variances.slab_term - determinant + fit_gain(variances, before, after)
    )


@compiled_inside
def _outsiders_gains(
    factor: Factor, regression: Regression, variances: Variances, start: int, gains: Floats
) -> None:
    """`_score_gain` of the variables from `start` on. The cells of members mean nothing."""
    current = residual(factor, regression)
    for at in range(len(gains)):
        j: Any = np.uint64(start + at)  # an index that could be negative would prevent vector instructions
        pivot = _guarded(regression, variances, j, factor.pivot[j])
        after = _lowered(regression, current, pivot, factor.cross[j])
        gains[at] = _score_gain(regression, variances, j, pivot, current, after)


@compiled_inside
def _expit(log_odds: float) -> float:
    return 1 / (1 + min(exp(-log_odds), 1e250))


@compiled_inside
def _draw_indicators(
    factor: Factor,
    target: Target,
    variances: Variances,
    updates: Updates,
    scratch: Floats,
    rng: np.random.Generator,
) -> int:
    """Draw each indicator given the others. Returns the number that changed, or FULL."""
    regression, p, changes = target.regression, len(factor.place), 0
    size_prior, width = regression.size_prior, min(p, _AHEAD)
    odds_ahead, chances_ahead = scratch[:width], scratch[_AHEAD : _AHEAD + width]
    current, start, stop = residual(factor, regression), 0, 0
    for j in range(p):
        k, inside = factor.size[0], factor.place[j] >= 0
        if inside:
            pivot, cross = without(factor, j)
            pivot = _guarded(regression, variances, j, pivot)
            before, after = current + cross**2 / pivot, current
            log_odds = (
                _score_gain(regression, variances, j, pivot, before, after)
                + size_prior[k]
                - size_prior[k - 1]
            )
            chance = _expit(log_odds)
        else:
            if j >= stop:  # most updates change nothing, so the next outsiders' odds will probably still hold
                start = min(j, p - width)
                stop = start + width
                _outsiders_gains(factor, regression, variances, start, odds_ahead)
                for at in range(width):
                    odds_ahead[at] += size_prior[k + 1] - size_prior[k]
                for at in range(width):
                    chances_ahead[at] = _expit(odds_ahead[at])
            pivot, cross = _guarded(regression, variances, j, factor.pivot[j]), factor.cross[j]
            before, after = current, _lowered(regression, current, pivot, cross)
            log_odds, chance = odds_ahead[j - start], chances_ahead[j - start]
            if _is_dependent(factor, regression, j):
                log_odds, chance = -math.inf, 0.0
        uniform = rng.random() if chance else 0.0
        updates.pivot[j], updates.cross[j] = pivot, cross
        updates.residual_out[j], updates.residual_in[j] = before, after
        updates.log_odds[j], updates.chance[j], updates.uniform[j] = log_odds, chance, uniform
        if (uniform < chance) != inside:
            if inside:
                remove(factor, j)
            elif k == len(factor.members):
                return FULL
            else:
                _enter(factor, target, variances, j)
            current, stop, changes = residual(factor, regression), 0, changes + 1
    return changes


@compiled_inside
def _swap(
    factor: Factor, target: Target, variances: Variances, weights: Floats, rng: np.random.Generator
) -> tuple[int, int]:
    """Redraw which variable holds one place in the model, so that near twins trade in one step."""
    regression, p = target.regression, len(weights)
    entering = leaving = factor.members[int(rng.random() * factor.size[0])]
    remove(factor, leaving)
    _outsiders_gains(factor, regression, variances, 0, weights)
    best = -math.inf
    for j in range(p):
        if factor.place[j] >= 0 or _is_dependent(factor, regression, j):
            weights[j] = -math.inf
        best = max(best, weights[j])
    total = 0.0
    for j in range(p):
        weights[j] = exp(weights[j] - best) * (weights[j] - best > -40)
        total += weights[j]
    left = rng.random() * total
    for j in range(p):
        left -= weights[j]
        if left < 0:
            entering = j
            break
    _enter(factor, target, variances, entering)
    return leaving, entering


@compiled_inside
def _draw_coefficients(
    factor: Factor, regression: Regression, variances: Variances, sigma2: float, rng: np.random.Generator
) -> tuple[float, float]:
    """β ~ N(A⁻¹c, σ²A⁻¹), into `factor.solved`. Returns ‖y − Xβ‖², and βᵀβ or for the g-prior ‖Xβ‖²."""
    k, beta, members = factor.size[0], factor.solved, factor.members
    squared_error, squares, sd = residual(factor, regression), 0.0, math.sqrt(sigma2 * variances.shrink)
    for i in range(k - 1, -1, -1):
        noise = sd * rng.standard_normal()
        total = rotated = variances.shrink * factor.z[i] + noise
        for later in range(i + 1, k):
            total -= factor.rows[i, members[later]] * beta[later]
        beta[i] = total / factor.rows[i, members[i]]
        squares += rotated**2 if regression.zellner else beta[i] ** 2
        squared_error += noise**2 - variances.ridge * regression.ridge[members[i]] * beta[i] ** 2
    return max(squared_error, SMALLEST_RESIDUAL * regression.yy), squares


@compiled_inside
def _finish(
    factor: Factor,
    target: Target,
    variances: Variances,
    last: Sweep,
    swap: tuple[int, int],
    with_pi: bool,
    rng: np.random.Generator,
) -> Sweep:
    """Draw σ², β, τ² and π given the model. No update depends on π, so it is drawn only if it is wanted."""
    regression, priors, k = target.regression, target.priors, factor.size[0]
    (pi, slab, _), left, slab_scale = last.drawn, residual(factor, regression), 0.0
    sigma2, sigma2_scale = draw_sigma2(variances, left, rng), (variances.offset + variances.shrink * left) / 2
    squared_error, squares = _draw_coefficients(factor, regression, variances, sigma2, rng)
    if not (target.scaled or target.sigma2_is_known):  # it cannot be integrated out, and takes its turn
        sigma2_scale = (regression.offset + squared_error) / 2
        sigma2 = sigma2_scale / rng.standard_gamma(regression.power)
    if priors.learns_slab:
        slab_scale = priors.scale + squares / (2 * sigma2 if target.scaled else 2.0)
        slab = min(max(slab_scale / rng.standard_gamma(priors.shape + k / 2), 1e-100), 1e100)
    if priors.learns_pi and with_pi:
        pi = draw_pi(priors, k, len(factor.place), rng)
    drawn = Hyperparameters(pi, slab, sigma2)
    return Sweep(last.number + 1, last.drawn, drawn, sigma2_scale, slab_scale, swap[0], swap[1])


@compiled_inside
def _add_moments(sums: Sums, regression: Regression, variances: Variances, updates: Updates) -> None:
    """Rao–Blackwell: add each variable's moments given the other indicators, in place of its draw."""
    spike = regression.spike
    for j in range(len(updates.chance)):
        chance, pivot, cross = updates.chance[j], updates.pivot[j], updates.cross[j]
        ridge = variances.ridge * regression.ridge[j]
        # The mixture's β is a wide part and a narrow one. Without a spike, both of these are 1.
        widen, left = 1 + spike * ridge, 1 - spike * (pivot - ridge)
        factor = variances.shrink * widen / pivot
        mean = updates.mean[j] = factor * cross
        variance = updates.variance[j] = factor * left * mean_sigma2(variances, updates.residual_in[j])
        sums.inclusion[j] += chance
        sums.first_in[j] += chance * mean
        sums.second_in[j] += chance * (mean**2 + variance)
        if spike:
            variance = spike * left * mean_sigma2(variances, updates.residual_out[j])
            sums.first_out[j] += (1 - chance) * spike * cross
            sums.second_out[j] += (1 - chance) * ((spike * cross) ** 2 + variance)


@compiled
def run(
    factor: Factor,
    target: Target,
    last: Sweep,
    until: int,
    updates: Updates,
    chain: ChainLog,
    kept: Kept,
    rng: np.random.Generator,
) -> tuple[Sweep, int]:
    """Carry on after the `last` sweep, up to sweep `until`, the work limit or the end of `kept`.

    Returns the latest sweep, and how much of `kept` was filled, or FULL.
    """
    regression, p, filled, work = target.regression, len(factor.place), 0, 0
    scratch = np.empty(2 * _AHEAD)
    sigma2_is_given = target.sigma2_is_known or not target.scaled
    ridge_moves = not (target.scaled or target.sigma2_is_known) or (
        target.priors.learns_slab and not regression.zellner
    )
    while last.number < until and work < WORK_A_CALL and filled + len(factor.members) <= len(kept.members):
        _, slab, sigma2 = last.drawn
        ratio = slab if target.scaled else slab / sigma2
        variances = variances_at(regression, ratio, sigma2 if sigma2_is_given else INTEGRATED_OUT)
        if ridge_moves or last.number % _REFRESH == 0:
            _refactor(factor, target, variances)
        changes = _draw_indicators(factor, target, variances, updates, scratch, rng)
        if changes == FULL:
            return last, FULL
        k, stored = factor.size[0], is_stored(chain, last.number + 1)
        swap = _swap(factor, target, variances, updates.swap, rng) if 0 < k < p else (NOBODY, NOBODY)
        last = _finish(factor, target, variances, last, swap, stored, rng)

        if last.number > chain.burn_in:
            _add_moments(chain.sums, regression, variances, updates)
        if stored:
            store(chain, last, k)
            for i in range(k):
                kept.members[filled + i], kept.coefficients[filled + i] = factor.members[i], factor.solved[i]
            filled += k
        work += p * (40 + (k + changes) * k + changes * target.cache.columns.shape[1])
    return last, filled
