"""The single-site sampler for the mixture, compiled. `textbook/single_site.py` has its equations."""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats
from ...jit import compiled, compiled_inside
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


class Target(NamedTuple):
    """The posterior that is sampled."""

    columns: Floats  # Xᵀ
    squares: Floats
    tau2: float
    epsilon: float
    priors: Hyperpriors
    learns_sigma2: bool
    sigma2_shape: float  # of its conditional
    sigma2_scale: float  # of its prior
    tilt: Floats  # on each variable's prior log odds


class State(NamedTuple):
    beta: Floats
    gamma: Bools
    residual: Floats  # y − Xβ


class Updates(NamedTuple):
    """The latest sweep's conditionals, with a cell for each variable."""

    mean: Floats  # of βⱼ
    variance: Floats
    log_odds: Floats  # of γⱼ = 1
    chance: Floats
    uniform: Floats


class Kept(NamedTuple):
    """A row for each stored sweep."""

    beta: Floats
    gamma: Bools


def no_updates(p: int) -> Updates:
    return Updates(*np.zeros((len(Updates._fields), p)))


@compiled_inside
def _draw_variables(
    target: Target, state: State, given: Hyperparameters, updates: Updates, rng: np.random.Generator
) -> None:
    """Each coefficient given the rest, and then its indicator."""
    (beta, gamma, residual), (pi, _, sigma2) = state, given
    tau2, epsilon = target.tau2, target.epsilon
    log_odds_at_zero = math.log(pi) - math.log1p(-pi) + 0.5 * math.log(epsilon / tau2)
    for j in range(len(beta)):
        x, cross = target.columns[j], target.squares[j] * beta[j]
        for i in range(len(x)):
            cross += x[i] * residual[i]
        precision = target.squares[j] + 1 / (tau2 if gamma[j] else epsilon)
        mean, variance = cross / precision, sigma2 / precision
        new = mean + math.sqrt(variance) * rng.standard_normal()
        change, beta[j] = new - beta[j], new
        for i in range(len(x)):
            residual[i] -= x[i] * change
        log_odds = log_odds_at_zero + target.tilt[j] + new**2 / (2 * sigma2) * (1 / epsilon - 1 / tau2)
        chance, uniform = 1 / (1 + min(math.exp(-log_odds), 1e250)), rng.random()
        gamma[j] = uniform < chance
        updates.mean[j], updates.variance[j] = mean, variance
        updates.log_odds[j], updates.chance[j], updates.uniform[j] = log_odds, chance, uniform


@compiled_inside
def _finish(target: Target, state: State, last: Sweep, k: int, rng: np.random.Generator) -> Sweep:
    """Draw π and σ²."""
    (pi, slab, sigma2), scale = last.drawn, target.sigma2_scale
    if target.priors.learns_pi:
        pi = min(max(draw_pi(target.priors, k, len(state.beta), rng), 1e-300), 1 - 1e-16)
    if target.learns_sigma2:
        for j in range(len(state.beta)):
            scale += state.beta[j] ** 2 / (target.tau2 if state.gamma[j] else target.epsilon) / 2
        for i in range(len(state.residual)):
            scale += state.residual[i] ** 2 / 2
        sigma2 = scale / rng.standard_gamma(target.sigma2_shape)
    return Sweep(last.number + 1, last.drawn, Hyperparameters(pi, slab, sigma2), scale, 0.0, NOBODY, NOBODY)


@compiled_inside
def _add_moments(sums: Sums, beta: Floats, chance: Floats) -> None:
    for j in range(len(beta)):
        sums.inclusion[j] += chance[j]
        sums.first_in[j] += chance[j] * beta[j]
        sums.second_in[j] += chance[j] * beta[j] ** 2
        sums.first_out[j] += (1 - chance[j]) * beta[j]
        sums.second_out[j] += (1 - chance[j]) * beta[j] ** 2


@compiled
def run(
    state: State,
    target: Target,
    last: Sweep,
    until: int,
    updates: Updates,
    chain: ChainLog,
    kept: Kept,
    rng: np.random.Generator,
) -> Sweep:
    """Carry on after the `last` sweep, up to sweep `until` or the work limit. Returns the latest sweep."""
    p, n = target.columns.shape
    until = min(until, last.number + 1 + WORK_A_CALL // (p * (40 + n)))
    while last.number < until:
        _draw_variables(target, state, last.drawn, updates, rng)
        k = int(np.count_nonzero(state.gamma))
        last = _finish(target, state, last, k, rng)

        if last.number > chain.burn_in:
            _add_moments(chain.sums, state.beta, updates.chance)
        if is_stored(chain, last.number):
            row = store(chain, last, k)
            for j in range(p):
                kept.beta[row, j], kept.gamma[row, j] = state.beta[j], state.gamma[j]
    return last
