"""The collapsed sampler for models with more variables than rows, at a cost that their size does not affect.

In place of the k × k matrix A it keeps the n × n matrix M = (I + X_γΛ⁻¹X_γᵀ)⁻¹. Then S = yᵀMy, and an
outsider has the pivot Λⱼⱼ + xⱼᵀMxⱼ and the cross xⱼᵀMy. A flip changes M by a matrix of rank one.

A learned π would take hundreds of sweeps to cross such sizes, so one move changes π and the model together.
"""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats
from ...jit import compiled, compiled_inside
from ..algebra.scoring import SMALLEST_RESIDUAL, Regression, Variances, draw_sigma2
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
from .conditionals import Groups, Kept, Updates, add_moments, expit, lowered, score_gain
from .jumps import random_group

_REFRESH = 32  # sweeps between fresh inverses, which shed rounding error
_STRIDE = 0.6  # the SD of a proposed change in the log odds of π


class Target(NamedTuple):
    regression: Regression
    variances: Variances
    priors: Hyperpriors
    groups: Groups
    columns: Floats  # Xᵀ
    y: Floats


class State(NamedTuple):
    inside: Bools
    inverse: Floats  # M
    product: Floats  # M times the vector last asked for


def empty_state(p: int, n: int) -> State:
    return State(np.zeros(p, bool), np.eye(n), np.empty(n))


@compiled_inside
def _dot(first: Floats, second: Floats) -> float:
    total = 0.0
    for i in range(len(first)):
        total += first[i] * second[i]
    return total


@compiled_inside
def _multiply(state: State, vector: Floats) -> float:
    """Leaves Mv in `product`, and returns vᵀMv."""
    for i in range(len(vector)):
        state.product[i] = _dot(state.inverse[i], vector)
    return _dot(state.product, vector)


@compiled_inside
def _residual(state: State, target: Target) -> float:
    return max(_multiply(state, target.y), SMALLEST_RESIDUAL * target.regression.yy)


@compiled_inside
def _weigh(state: State, target: Target, j: int, current: float) -> tuple[float, float, float, float]:
    """The pivot and cross that j has or would have as an outsider, and S without it and with it."""
    ridge = target.variances.ridge * target.regression.ridge[j]
    square = max(_multiply(state, target.columns[j]), 0.0)
    cross = _dot(state.product, target.y)
    if not state.inside[j]:
        return ridge + square, cross, current, lowered(target.regression, current, ridge + square, cross)
    widening = ridge / max(ridge - square, 1e-14 * ridge)
    pivot, cross = ridge * widening, cross * widening
    return pivot, cross, current + cross**2 / pivot, current


@compiled_inside
def _flip(state: State, target: Target, j: int, pivot: float) -> None:
    """Straight after `_weigh`, whose product it uses."""
    ridge = target.variances.ridge * target.regression.ridge[j]
    weight = pivot / ridge**2 if state.inside[j] else -1 / pivot
    for i in range(len(state.product)):
        row, scaled = state.inverse[i], weight * state.product[i]
        for column in range(len(row)):
            row[column] += scaled * state.product[column]
    state.inside[j] = not state.inside[j]


@compiled
def _move_to(state: State, target: Target, wanted: Bools) -> float:
    """Returns the gain in score, apart from the prior on the model's size."""
    gain, current = 0.0, _residual(state, target)
    for j in range(len(wanted)):
        if state.inside[j] != wanted[j]:
            pivot, _, before, after = _weigh(state, target, j, current)
            own = score_gain(target.regression, target.variances, j, pivot, before, after)
            gain, current = (gain + own, after) if wanted[j] else (gain - own, before)
            _flip(state, target, j, pivot)
    return gain


@compiled_inside
def _size(inside: Bools) -> int:
    k = 0
    for j in range(len(inside)):
        k += inside[j]
    return k


@compiled_inside
def _draw_indicators(state: State, target: Target, updates: Updates, rng: np.random.Generator) -> None:
    regression, k, current = target.regression, _size(state.inside), _residual(state, target)
    for j in range(len(state.inside)):
        others = k - state.inside[j]
        pivot, cross, before, after = _weigh(state, target, j, current)
        log_odds = score_gain(regression, target.variances, j, pivot, before, after)
        chance = expit(log_odds + regression.size_prior[others + 1] - regression.size_prior[others])
        updates.pivot[j], updates.cross[j], updates.chance[j] = pivot, cross, chance
        updates.residual_out[j], updates.residual_in[j] = before, after
        if (rng.random() < chance) != state.inside[j]:
            _flip(state, target, j, pivot)
            k, current = (others + 1, after) if state.inside[j] else (others, before)


@compiled_inside
def _propose_pi(inside: Bools, priors: Hyperpriors, wanted: Bools, rng: np.random.Generator) -> float:
    """Think of γⱼ as uⱼ < π with uⱼ uniform, and move π with every uⱼ held. Returns the log prior ratio."""
    pi = min(max(draw_pi(priors, _size(inside), len(inside), rng), 1e-300), 1 - 1e-16)
    new = expit(math.log(pi / (1 - pi)) + _STRIDE * rng.standard_normal())
    for j in range(len(inside)):
        wanted[j] = (pi * rng.random() if inside[j] else pi + (1 - pi) * rng.random()) < new
    return priors.a * math.log(new / pi) + priors.b * math.log((1 - new) / (1 - pi))


@compiled_inside
def _copy(source: State, copy: State) -> None:
    for j in range(len(source.inside)):
        copy.inside[j] = source.inside[j]
    for i in range(len(source.product)):
        for column in range(len(source.product)):
            copy.inverse[i, column] = source.inverse[i, column]


@compiled_inside
def _draw_coefficients(
    state: State,
    target: Target,
    sd: float,
    kept: Kept,
    filled: int,
    scratch: Floats,
    rng: np.random.Generator,
) -> int:
    """Draw β and y from the prior, and correct β by the gap to the real y (Bhattacharya et al. 2016)."""
    ridge, end = target.regression.ridge, filled
    for i in range(len(scratch)):
        scratch[i] = target.y[i] - sd * rng.standard_normal()
    for j in range(len(ridge)):
        if state.inside[j]:
            beta = sd * rng.standard_normal() / math.sqrt(target.variances.ridge * ridge[j])
            for i in range(len(scratch)):
                scratch[i] -= beta * target.columns[j, i]
            kept.members[end], kept.coefficients[end], end = j, beta, end + 1
    _multiply(state, scratch)
    for at in range(filled, end):
        j = kept.members[at]
        kept.coefficients[at] += _dot(target.columns[j], state.product) / (target.variances.ridge * ridge[j])
    return end


@compiled
def run(
    state: State,
    trial: State,
    target: Target,
    last: Sweep,
    until: int,
    updates: Updates,
    chain: ChainLog,
    kept: Kept,
    rng: np.random.Generator,
) -> tuple[Sweep, int]:
    """As `collapsed.run`. Moves of many variables are tried out on `trial`."""
    p, n, filled, work = len(state.inside), len(state.product), 0, 0
    wanted, size_prior = np.empty(p, np.bool_), target.regression.size_prior
    while last.number < until and work < WORK_A_CALL and filled + p <= len(kept.members):
        if last.number % _REFRESH == 0:
            for i in range(n):
                for column in range(n):
                    state.inverse[i, column] = i == column
            for j in range(p):
                wanted[j], state.inside[j] = state.inside[j], False
            _move_to(state, target, wanted)
        _draw_indicators(state, target, updates, rng)
        for by_pi in (True, False):
            if by_pi and target.priors.learns_pi:
                log_odds = _propose_pi(state.inside, target.priors, wanted, rng)
            elif not by_pi and len(target.groups.members):
                for j in range(p):
                    wanted[j] = state.inside[j]
                start, stop = random_group(target.groups, rng)
                for j in target.groups.members[start:stop]:
                    wanted[j] = not wanted[j]
                log_odds = size_prior[_size(wanted)] - size_prior[_size(state.inside)]
            else:
                continue
            if size_prior[_size(wanted)] > -math.inf:
                _copy(state, trial)
                if rng.random() < expit(log_odds + _move_to(trial, target, wanted)):
                    _copy(trial, state)
        k, sigma2 = _size(state.inside), draw_sigma2(target.variances, _residual(state, target), rng)
        pi = draw_pi(target.priors, k, p, rng) if target.priors.learns_pi else last.drawn.pi
        last = Sweep(
            last.number + 1,
            last.drawn,
            Hyperparameters(pi, last.drawn.slab, sigma2),
            0.0,
            0.0,
            NOBODY,
            NOBODY,
        )
        if last.number > chain.burn_in:
            add_moments(chain.sums, target.regression, target.variances, updates)
        if is_stored(chain, last.number):
            store(chain, last, k)
            filled = _draw_coefficients(state, target, math.sqrt(sigma2), kept, filled, trial.product, rng)
        work += p * n * n
    return last, filled
