"""The textbook Gibbs sampler for the continuous mixture: one coefficient, then its indicator."""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats
from ...jit import compiled
from . import chain_log as field
from .chain_log import WORK_A_CALL, ChainLog, draw_pi, note_checkpoint, stored_at, taped_at


class Mixture(NamedTuple):
    columns: Floats  # Xᵀ
    squares: Floats
    tau2: float
    epsilon: float
    pi: tuple[float, float]  # its Beta prior; zeros if it is fixed
    sigma2: tuple[float, float]  # shape of its conditional, scale of its prior; zeros if it is known


class State(NamedTuple):
    beta: Floats
    gamma: Bools
    residual: Floats  # y − Xβ
    values: Floats  # π and σ²


@compiled
def run(
    mixture: Mixture,
    state: State,
    log: ChainLog,
    sweep: int,
    betas: Floats,
    gammas: Bools,
    rng: np.random.Generator,
) -> int:
    """Carry on after `sweep` until the end or the work limit. Returns the last sweep done."""
    (p, n), (beta, gamma, residual, values) = mixture.columns.shape, state
    tau2, epsilon, updates = mixture.tau2, mixture.epsilon, log.tape.updates
    stop = min(log.last_sweep, sweep + 1 + WORK_A_CALL // (p * (40 + n)))
    while sweep < stop:
        sweep += 1
        pi, sigma2 = values[0], values[1]
        log_odds_at_zero = math.log(pi) - math.log1p(-pi) + 0.5 * math.log(epsilon / tau2)
        k, spread, taped = 0, 0.0, taped_at(log.tape, sweep)
        if taped >= 0:
            log.tape.given[taped, field.PI], log.tape.given[taped, field.SIGMA2] = pi, sigma2
        for j in range(p):
            x, cross = mixture.columns[j], mixture.squares[j] * beta[j]
            for i in range(n):
                cross += x[i] * residual[i]
            pivot = mixture.squares[j] + 1 / (tau2 if gamma[j] else epsilon)
            mean, sd = cross / pivot, math.sqrt(sigma2 / pivot)
            new = mean + sd * rng.standard_normal()
            change, beta[j] = new - beta[j], new
            for i in range(n):
                residual[i] -= x[i] * change
            log_odds = log_odds_at_zero + new**2 / (2 * sigma2) * (1 / epsilon - 1 / tau2)
            chance = 1 / (1 + min(math.exp(-log_odds), 1e250))
            uniform = rng.random()
            gamma[j] = uniform < chance
            k += gamma[j]
            spread += new**2 / (tau2 if gamma[j] else epsilon)
            if sweep > log.burn_in:
                log.sums[j, 0] += chance
                log.sums[j, 1] += chance * new
                log.sums[j, 2] += chance * new**2
                log.sums[j, 3] += (1 - chance) * new
                log.sums[j, 4] += (1 - chance) * new**2
            if taped >= 0:
                updates[taped, j, field.LOG_ODDS], updates[taped, j, field.BETA] = log_odds, new
                updates[taped, j, field.CHANCE], updates[taped, j, field.UNIFORM] = chance, uniform
                updates[taped, j, field.MEAN], updates[taped, j, field.SD] = mean, sd
                updates[taped, j, field.TOTAL] = log.sums[j, 0]
        if mixture.pi[0]:
            values[0] = min(max(draw_pi(mixture.pi, k, p, rng), 1e-300), 1 - 1e-16)
        if mixture.sigma2[0]:
            for i in range(n):
                spread += residual[i] ** 2
            values[1] = (mixture.sigma2[1] + spread / 2) / rng.standard_gamma(mixture.sigma2[0])
        note_checkpoint(log, sweep)
        row = stored_at(log, sweep)
        if row >= 0:
            log.parameters[row, 0], log.parameters[row, 1], log.parameters[row, 3] = k, values[0], values[1]
            for j in range(p):
                betas[row, j], gammas[row, j] = beta[j], gamma[j]
    return sweep
