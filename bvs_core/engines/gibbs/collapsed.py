"""The collapsed Gibbs sampler, compiled. `textbook/collapsed.py` is the same chain in plain NumPy.

A sweep draws each indicator given the others, with β, π and (if the slab scales) σ² integrated out:

    log odds of γⱼ = 1  =  score(the others and j) − score(the others)

with the score of `algebra.scoring`. If the others leave pivotⱼ of Gⱼⱼ + Λⱼⱼ and crossⱼ of cⱼ, then adding j
multiplies |A| by pivotⱼ and lowers S by crossⱼ²/pivotⱼ. The Cholesky factor keeps both for every outsider.
The sweep ends with any `jumps` and a swap move, and with draws of σ², β, τ² and π given the model.
"""

import math
from typing import Any

import numpy as np

from ...arrays import Floats
from ...jit import compiled, compiled_inside
from ..algebra.factor import Factor, clear, remove, residual, without
from ..algebra.scoring import (
    INTEGRATED_OUT,
    SMALLEST_RESIDUAL,
    Regression,
    Variances,
    draw_sigma2,
    variances_at,
)
from ..algebra.vector_math import exp
from .chain_log import (
    NOBODY,
    WORK_A_CALL,
    ChainLog,
    Hyperparameters,
    Sweep,
    draw_pi,
    is_stored,
    store,
)
from .conditionals import (
    FULL,
    Kept,
    Target,
    Updates,
    add_moments,
    enter,
    expit,
    guarded,
    is_dependent,
    lowered,
    score_gain,
)
from .jumps import jump

_REFRESH = 64  # sweeps between fresh factorisations, which shed rounding error
_AHEAD = 16  # outsiders whose odds are computed together


@compiled_inside
def _refactor(factor: Factor, target: Target, variances: Variances) -> None:
    k = factor.size[0]
    clear(factor, target.regression, variances.ridge)
    for i in range(k):
        if not is_dependent(factor, target.regression, factor.members[i]):
            enter(factor, target, variances, factor.members[i])


@compiled_inside
def _outsiders_gains(
    factor: Factor, regression: Regression, variances: Variances, start: int, gains: Floats
) -> None:
    """`score_gain` of the variables from `start` on. The cells of members mean nothing."""
    current = residual(factor, regression)
    for at in range(len(gains)):
        j: Any = np.uint64(start + at)  # an index that could be negative would prevent vector instructions
        pivot = guarded(regression, variances, j, factor.pivot[j])
        after = lowered(regression, current, pivot, factor.cross[j])
        gains[at] = score_gain(regression, variances, j, pivot, current, after)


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
            pivot = guarded(regression, variances, j, pivot)
            before, after = current + cross**2 / pivot, current
            log_odds = (
                score_gain(regression, variances, j, pivot, before, after) + size_prior[k] - size_prior[k - 1]
            )
            chance = expit(log_odds)
        else:
            if j >= stop:  # most updates change nothing, so the next outsiders' odds will probably still hold
                start = min(j, p - width)
                stop = start + width
                _outsiders_gains(factor, regression, variances, start, odds_ahead)
                for at in range(width):
                    odds_ahead[at] += size_prior[k + 1] - size_prior[k]
                for at in range(width):
                    chances_ahead[at] = expit(odds_ahead[at])
            pivot, cross = guarded(regression, variances, j, factor.pivot[j]), factor.cross[j]
            before, after = current, lowered(regression, current, pivot, cross)
            log_odds, chance = odds_ahead[j - start], chances_ahead[j - start]
            if is_dependent(factor, regression, j):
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
                enter(factor, target, variances, j)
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
        if factor.place[j] >= 0 or is_dependent(factor, regression, j):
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
    enter(factor, target, variances, entering)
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
        scale = rng.standard_gamma(1 + priors.shape) / (1 + 1 / slab) if priors.hyper_g else priors.scale
        slab_scale = scale + squares / (2 * sigma2 if target.scaled else 2.0)
        slab = min(max(slab_scale / rng.standard_gamma(priors.shape + k / 2), 1e-100), 1e100)
    if priors.learns_pi and with_pi:
        pi = draw_pi(priors, k, len(factor.place), rng)
    drawn = Hyperparameters(pi, slab, sigma2)
    return Sweep(last.number + 1, last.drawn, drawn, sigma2_scale, slab_scale, swap[0], swap[1])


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
        if len(target.groups.members) and jump(factor, target, variances, rng) == FULL:
            return last, FULL
        k, stored = factor.size[0], is_stored(chain, last.number + 1)
        swap = _swap(factor, target, variances, updates.swap, rng) if 0 < k < p else (NOBODY, NOBODY)
        last = _finish(factor, target, variances, last, swap, stored, rng)

        if last.number > chain.burn_in:
            add_moments(chain.sums, regression, variances, updates)
        if stored:
            store(chain, last, k)
            for i in range(k):
                kept.members[filled + i], kept.coefficients[filled + i] = factor.members[i], factor.solved[i]
            filled += k
        work += p * (40 + (k + changes) * k + changes * target.cache.columns.shape[1])
    return last, filled
