"""The collapsed Gibbs sampler: indicators are drawn with β, π and (if the slab scales) σ² integrated out."""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints
from ...jit import compiled, compiled_inside
from ..algebra.factor import Factor, add, clear, remove, residual, without
from ..algebra.scoring import (
    DEPENDENT,
    SMALLEST_RESIDUAL,
    Regression,
    Variances,
    draw_sigma2,
    fit_term,
    least_pivot,
    mean_sigma2,
    variances_at,
)
from . import chain_log as field
from .chain_log import WORK_A_CALL, ChainLog, Tape, draw_pi, note_checkpoint, stored_at, taped_at

FULL = -1  # returned for the sweep when the model outgrows the factor
_REFRESH = 64  # sweeps between fresh factorisations, which shed rounding error


class GramCache(NamedTuple):
    """Rows of XᵀX, computed when first needed; the oldest makes way."""

    columns: Floats  # Xᵀ
    rows: Floats
    slot: Ints  # of each variable, or -1
    owner: Ints  # of each slot
    oldest: Ints  # one cell


class Hyper(NamedTuple):
    """The priors on the hyperparameters; zeros where one is fixed."""

    pi: tuple[float, float]
    slab: tuple[float, float]
    scaled: bool
    sigma2_in_ridge: bool
    values: Floats  # the current factor on the slab variance, and σ² (0 while it is integrated out)


@compiled_inside
def _enter(factor: Factor, regression: Regression, variances: Variances, cache: GramCache, j: int) -> None:
    if cache.slot[j] < 0:
        slot = cache.oldest[0]
        cache.oldest[0] = (slot + 1) % len(cache.owner)
        if cache.owner[slot] >= 0:
            cache.slot[cache.owner[slot]] = -1
        cache.owner[slot], cache.slot[j] = j, slot
        own = cache.columns[j]
        for column in range(len(cache.slot)):
            other, total = cache.columns[column], 0.0
            for row in range(len(own)):
                total += own[row] * other[row]
            cache.rows[slot, column] = total
    add(factor, regression, variances.ridge, j, cache.rows[cache.slot[j]])


@compiled_inside
def _refactor(factor: Factor, regression: Regression, variances: Variances, cache: GramCache) -> None:
    k = factor.size[0]
    clear(factor, regression, variances.ridge)
    for i in range(k):
        j = factor.members[i]
        if not regression.zellner or factor.pivot[j] > DEPENDENT * regression.squares[j]:
            _enter(factor, regression, variances, cache, j)


@compiled_inside
def _scan(
    factor: Factor,
    regression: Regression,
    variances: Variances,
    cache: GramCache,
    sums: Floats,
    counts: bool,
    updates: Floats,
    taped: int,
    rng: np.random.Generator,
) -> int:
    """Draw each indicator given the others. Returns the number that changed, or FULL."""
    changes, floor, spike = 0, SMALLEST_RESIDUAL * regression.yy, regression.spike
    current = residual(factor, regression)
    current_fit = fit_term(variances, current)
    for j in range(len(factor.place)):
        inside, ridge = factor.place[j] >= 0, variances.ridge * regression.ridge[j]
        others = factor.size[0] - inside
        pivot, cross = without(factor, j) if inside else (factor.pivot[j], factor.cross[j])
        if regression.zellner and not inside and pivot <= DEPENDENT * regression.squares[j]:
            if taped >= 0:
                updates[taped, j, field.LOG_ODDS], updates[taped, j, field.TOTAL] = -math.inf, sums[j, 0]
            continue
        pivot = max(pivot, least_pivot(regression.squares[j], ridge))
        estimate = cross / pivot
        flipped = current + cross * estimate if inside else max(current - cross * estimate, floor)
        gain = (
            current_fit - fit_term(variances, flipped)
            if inside
            else fit_term(variances, flipped) - current_fit
        )
        log_odds = (
            gain + regression.variable_term[j] + variances.slab_term + regression.size_prior[others + 1]
        )
        against = math.exp(regression.size_prior[others] - log_odds) * (
            1.0 if regression.zellner else math.sqrt(pivot)
        )
        chance = 1 / (1 + min(against, 1e250))
        uniform = rng.random()
        if counts:
            # Moments of βⱼ given the other indicators. `widen` is τ²/(τ² − ε).
            widen, left = 1 + spike * ridge, 1 - spike * (pivot - ridge)
            mean = variances.shrink * widen * estimate
            variance = (
                mean_sigma2(variances, current if inside else flipped)
                * variances.shrink
                * widen
                * left
                / pivot
            )
            sums[j, 0] += chance
            sums[j, 1] += chance * mean
            sums[j, 2] += chance * (mean**2 + variance)
            if taped >= 0:
                determinant = 0.0 if regression.zellner else 0.5 * math.log(pivot)
                updates[taped, j, field.LOG_ODDS] = log_odds - regression.size_prior[others] - determinant
                updates[taped, j, field.CHANCE], updates[taped, j, field.UNIFORM] = chance, uniform
                updates[taped, j, field.MEAN], updates[taped, j, field.SD] = mean, math.sqrt(variance)
                updates[taped, j, field.TOTAL] = sums[j, 0]
            if spike:
                variance = mean_sigma2(variances, flipped if inside else current) * spike * left
                sums[j, 3] += (1 - chance) * spike * cross
                sums[j, 4] += (1 - chance) * ((spike * cross) ** 2 + variance)
        if (uniform < chance) != inside:
            if inside:
                remove(factor, j)
            elif others == len(factor.members):
                return FULL
            else:
                _enter(factor, regression, variances, cache, j)
            changes += 1
            current = residual(factor, regression)
            current_fit = fit_term(variances, current)
    return changes


@compiled_inside
def _swap(
    factor: Factor,
    regression: Regression,
    variances: Variances,
    cache: GramCache,
    weights: Floats,
    tape: Tape,
    taped: int,
    rng: np.random.Generator,
) -> None:
    """Redraw which variable holds one place in the model, so that near twins trade in one step."""
    chosen = leaving = factor.members[int(rng.random() * factor.size[0])]
    remove(factor, chosen)
    current, floor, best = residual(factor, regression), SMALLEST_RESIDUAL * regression.yy, -math.inf
    for j in range(len(weights)):
        pivot = max(
            factor.pivot[j], least_pivot(regression.squares[j], variances.ridge * regression.ridge[j])
        )
        weights[j] = -math.inf
        if factor.place[j] < 0 and not (regression.zellner and pivot <= DEPENDENT * regression.squares[j]):
            weights[j] = regression.variable_term[j] + fit_term(
                variances, max(current - factor.cross[j] ** 2 / pivot, floor)
            )
            weights[j] -= 0.0 if regression.zellner else 0.5 * math.log(pivot)
            best = max(best, weights[j])
    total = 0.0
    for j in range(len(weights)):
        total += math.exp(weights[j] - best) if weights[j] - best > -40 else 0.0
        weights[j] = total
    threshold = rng.random() * total
    for j in range(len(weights)):
        if weights[j] > threshold:
            chosen = j
            break
    _enter(factor, regression, variances, cache, chosen)
    if taped >= 0:
        tape.given[taped, field.LEAVING], tape.given[taped, field.ENTERING] = leaving, chosen
        for j in range(len(weights)):
            tape.updates[taped, j, field.SWAP] = (weights[j] - (weights[j - 1] if j else 0.0)) / total


@compiled_inside
def _draw_continuous(
    factor: Factor, regression: Regression, variances: Variances, hyper: Hyper, rng: np.random.Generator
) -> float:
    """Draw σ², the members' coefficients (into `solved`) and τ². Returns σ²."""
    k, beta, left = factor.size[0], factor.solved, residual(factor, regression)
    sigma2 = draw_sigma2(variances, left, rng)
    fitted = squares = 0.0
    for i in range(k - 1, -1, -1):
        noise = math.sqrt(sigma2 * variances.shrink) * rng.standard_normal()
        total = variances.shrink * factor.z[i] + noise
        fitted += total**2
        for later in range(i + 1, k):
            total -= factor.rows[i, factor.members[later]] * beta[later]
        beta[i] = total / factor.rows[i, factor.members[i]]
        squares += beta[i] ** 2
        left += noise**2 - variances.ridge * regression.ridge[factor.members[i]] * beta[i] ** 2
    if hyper.sigma2_in_ridge:  # `left` is now the residual sum of squares at β
        left = max(left, SMALLEST_RESIDUAL * regression.yy)
        sigma2 = hyper.values[1] = (regression.offset + left) / (2 * rng.standard_gamma(regression.power))
    if hyper.slab[0]:
        spread = (fitted if regression.zellner else squares) / (sigma2 if hyper.scaled else 1.0)
        slab = (hyper.slab[1] + spread / 2) / rng.standard_gamma(hyper.slab[0] + k / 2)
        hyper.values[0] = min(max(slab, 1e-100), 1e100)
    return sigma2


@compiled
def run(
    factor: Factor,
    regression: Regression,
    hyper: Hyper,
    cache: GramCache,
    log: ChainLog,
    sweep: int,
    members: Ints,
    coefficients: Floats,
    rng: np.random.Generator,
) -> tuple[int, int]:
    """Carry on after `sweep` until the end, the work limit or full buffers.

    Returns the last sweep done (or FULL), and how much of `members` and `coefficients` was filled.
    """
    p, filled, work = len(factor.place), 0, 0
    weights = np.empty(p)
    ridge_moves = hyper.sigma2_in_ridge or (hyper.slab[0] > 0 and not regression.zellner)
    while sweep < log.last_sweep and work < WORK_A_CALL and filled + len(factor.members) <= len(members):
        slab, sigma2 = hyper.values[0], hyper.values[1]
        variances = variances_at(regression, slab if hyper.scaled else slab / sigma2, sigma2)
        if ridge_moves or sweep % _REFRESH == 0:
            _refactor(factor, regression, variances, cache)
        sweep += 1
        taped = taped_at(log.tape, sweep)
        if taped >= 0:
            log.tape.given[taped, field.SLAB], log.tape.given[taped, field.SIGMA2] = slab, sigma2
        changes = _scan(
            factor, regression, variances, cache, log.sums, sweep > log.burn_in, log.tape.updates, taped, rng
        )
        if changes == FULL:
            return FULL, filled
        k = factor.size[0]
        if 0 < k < p:
            _swap(factor, regression, variances, cache, weights, log.tape, taped, rng)
        sigma2 = _draw_continuous(factor, regression, variances, hyper, rng)
        work += p * (40 + (k + changes) * k + changes * cache.columns.shape[1])
        note_checkpoint(log, sweep)
        row = stored_at(log, sweep)
        if row >= 0:
            log.parameters[row, 0] = k
            log.parameters[row, 1] = draw_pi(hyper.pi, k, p, rng) if hyper.pi[0] else 0.0
            log.parameters[row, 2] = hyper.values[0]
            log.parameters[row, 3] = sigma2
            for i in range(k):
                members[filled + i], coefficients[filled + i] = factor.members[i], factor.solved[i]
            filled += k
    return sweep, filled
