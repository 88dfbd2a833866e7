"""The log posterior and coefficients of given models, with a learned τ², g or σ² integrated out on a grid."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.special import gammaln, logsumexp

from ..arrays import Floats, Ints
from ..hyperpriors import InverseGamma
from .problem import Problem
from .scoring import DEPENDENT, SMALLEST_RESIDUAL, Level, level_at

_REACH = 45.0  # log units that a grid extends beyond where any posterior can peak


class Grid(NamedTuple):
    """Levels as arrays, with the log of each one's quadrature weight."""

    levels: Level
    log_weight: Floats


def _log_prior(prior: InverseGamma, values: Floats) -> Floats:
    """The density of the logarithm."""
    return prior.shape * np.log(prior.scale / values) - prior.scale / values - gammaln(prior.shape)


def _spaced(low: float, high: float, shape: float) -> tuple[Floats, float]:
    """Points, and their log spacing, for integrands as narrow as the logarithm of an inverse gamma."""
    spacing = min(0.6, 0.9 / math.sqrt(shape))
    spacing = max(spacing, (high - low) / 100_000)
    return np.exp(np.arange(low, high, spacing)), math.log(spacing)


def _around(prior: InverseGamma, low: float, high: float, pull: float) -> tuple[float, float]:
    """The log range that covers a prior and data that pull it, with strength `pull`, to [low, high]."""
    shape = prior.shape + pull
    left = math.log((prior.scale + pull * low) / shape) - math.log1p(9 / math.sqrt(shape) + _REACH / shape)
    right = math.log((prior.scale + pull * high) / min(shape, prior.shape + 0.5))
    return left, right + 9 / math.sqrt(prior.shape + 0.5) + _REACH / (prior.shape + 0.5)


def grid_for(problem: Problem) -> Grid:
    belief, family, working = problem.belief, problem.family, problem.working
    known, power = belief.known_sigma2, family.power
    if not belief.needs_grid:
        return Grid(Level(*np.array(problem.level)[:, None]), np.zeros(1))
    noise = family.yy / working.m
    if not isinstance(belief.slab, InverseGamma):  # the unscaled slab: σ² varies
        assert isinstance(belief.sigma2, InverseGamma)
        low, _ = _around(belief.sigma2, SMALLEST_RESIDUAL * noise, noise, working.m / 2)
        high = math.log((family.offset + family.yy) / (2 * power)) + 9 / math.sqrt(power) + _REACH / power
        values, log_weight = _spaced(low, high, power)
        weight = _log_prior(belief.sigma2, values) - working.m / 2 * np.log(values)
        return Grid(_levels(problem, 1 / values, values), log_weight + weight)
    prior = belief.slab
    # The largest slab that data can ask for: a perfect fit by the smallest column.
    largest = 1 / SMALLEST_RESIDUAL * (working.m if belief.zellner else working.m / family.squares.min())
    if not belief.sigma2_in_ridge:
        largest *= max(1, noise / (known or noise)) * (1 if belief.scaled else known)
        values, log_weight = _spaced(*_around(prior, 0, largest, problem.p / 2), prior.shape + problem.p / 2)
        levels = _levels(problem, values if belief.scaled else values / known, known)
        return Grid(levels, log_weight + _log_prior(prior, values))
    # Both are learned. Given their ratio r, σ² is inverse gamma again, so r alone needs a grid.
    typical = InverseGamma(prior.shape, prior.scale * 2 * power / (family.offset + family.yy))
    low, high = _around(typical, 0, largest + typical.scale / SMALLEST_RESIDUAL, problem.p / 2)
    values, log_weight = _spaced(low - _REACH / power, high, prior.shape + problem.p / 2)
    levels = _levels(problem, values, 0.0, 2 * prior.scale / values, prior.shape)
    weight = prior.shape * np.log(2 * prior.scale / values) - gammaln(prior.shape)
    return Grid(levels, log_weight + weight + gammaln(power + prior.shape) - gammaln(power))


def _levels(problem: Problem, ratio: Any, sigma2: Any, offset: Any = 0, power: float = 0) -> Level:
    """`level_at` for arrays."""
    level = level_at(problem.family, ratio, sigma2)
    return Level._make(
        np.broadcast_arrays(*level._replace(offset=level.offset + offset, power=level.power + power))
    )


class Evidence:
    """Scores any model. Log posteriors share one unknown constant."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    @cached_property
    def grid(self) -> Grid:
        return grid_for(self.problem)

    def log_prior(self, members: Ints) -> float:
        """Relative to the empty model."""
        problem = self.problem
        return float(
            problem.belief.variable_log_odds[members].sum() + problem.family.size_prior[len(members)]
        )

    def by_level(self, members: Ints) -> tuple[Floats, Floats]:
        """At each point of the grid, the weighted log marginal likelihood and the mean coefficients."""
        family, (levels, log_weight) = self.problem.family, self.grid
        # In these units Λ is a multiple of I, so one eigendecomposition serves every level.
        unit = 1 / np.sqrt(family.squares[members] if family.zellner else family.ridge[members])
        values, vectors = np.linalg.eigh(self.problem.design.gram_among(members) * np.outer(unit, unit))
        if family.zellner and (values <= DEPENDENT).any():
            return np.full(len(log_weight), -np.inf), np.zeros((len(log_weight), len(members)))
        ridge = np.zeros_like(levels.ridge) if family.zellner else levels.ridge
        real = values > 1e-15 * len(values) * values.max(initial=0)
        cross, pivots = real * (family.xty[members] * unit @ vectors), real * values + np.c_[ridge]
        left = np.maximum(family.yy - (cross**2 / pivots).sum(axis=1), SMALLEST_RESIDUAL * family.yy)
        if np.any(levels.sigma2):
            score = -left / (2 * levels.sigma2)
        else:
            score = -levels.power * np.log(levels.offset + levels.shrink * left)
        score += len(members) * levels.occam - (0 if family.zellner else 0.5 * np.log(pivots).sum(axis=1))
        return score + log_weight, np.c_[levels.shrink] * (cross / pivots) @ vectors.T * unit

    def log_likelihood(self, members: Ints) -> float:
        family, known = self.problem.family, self.problem.belief.known_sigma2
        if self.problem.belief.slab_learned and not len(
            members
        ):  # no slab, so no need to cover its prior's long tail
            return -family.yy / (2 * known) if known else -family.power * math.log(family.offset + family.yy)
        return float(logsumexp(self.by_level(members)[0]))

    def log_posterior(self, members: Sequence[int] | Ints) -> float:
        positions = np.asarray(members, dtype=np.int64)
        return self.log_likelihood(positions) + self.log_prior(positions)

    def coefficients(self, members: Ints) -> Floats:
        """The posterior mean of all p coefficients, given the model."""
        design, scores, means = self.problem.design, *self.by_level(members)
        beta = np.zeros(self.problem.p)
        beta[members] = np.exp(scores - logsumexp(scores)) @ means
        if spike := self.problem.belief.spike:
            beta += spike * (design.xty - design.gram_times(beta))
        return beta
