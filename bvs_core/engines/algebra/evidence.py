"""The log posterior and coefficients of given models, with a learned τ², g or σ² integrated out on a grid."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.special import gammaln, logsumexp

from ...arrays import Floats, Ints
from ...hyperpriors import HyperG, InverseGamma
from .problem import Problem
from .scoring import DEPENDENT, SMALLEST_RESIDUAL, Variances, variances_at

_REACH = 45.0  # log units that a grid extends beyond where any posterior can peak


class Grid(NamedTuple):
    """The variances at each point, as arrays, with the log of each one's quadrature weight."""

    points: Variances
    log_weight: Floats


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
    spike_slab, regression, working = problem.spike_slab, problem.regression, problem.working
    known, power = spike_slab.known_sigma2, regression.power
    if not spike_slab.needs_grid:
        return Grid(Variances(*np.array(problem.variances)[:, None]), np.zeros(1))
    noise = regression.yy / working.m
    if not isinstance(spike_slab.slab, InverseGamma):  # the unscaled slab: σ² varies
        assert isinstance(spike_slab.sigma2, InverseGamma)
        low, _ = _around(spike_slab.sigma2, SMALLEST_RESIDUAL * noise, noise, working.m / 2)
        high = (
            math.log((regression.offset + regression.yy) / (2 * power))
            + 9 / math.sqrt(power)
            + _REACH / power
        )
        values, log_weight = _spaced(low, high, power)
        weight = spike_slab.sigma2.log_density_of_log(values) - working.m / 2 * np.log(values)
        return Grid(_points(problem, 1 / values, values), log_weight + weight)
    prior = spike_slab.slab
    # The largest slab that data can ask for: a perfect fit by the smallest column.
    largest = (
        1 / SMALLEST_RESIDUAL * (working.m if spike_slab.zellner else working.m / regression.squares.min())
    )
    if not spike_slab.sigma2_in_ridge:
        largest *= max(1, noise / (known or noise)) * (1 if spike_slab.scaled else known)
        low, high = _around(prior, 0, largest, problem.p / 2)
        low = -_REACH / 2 if isinstance(prior, HyperG) else low  # it alone has weight near zero
        values, log_weight = _spaced(low, high, prior.shape + problem.p / 2)
        points = _points(problem, values if spike_slab.scaled else values / known, known)
        return Grid(points, log_weight + prior.log_density_of_log(values))
    # Both are learned. Given their ratio r, σ² is inverse gamma again, so r alone needs a grid.
    typical = InverseGamma(prior.shape, prior.scale * 2 * power / (regression.offset + regression.yy))
    low, high = _around(typical, 0, largest + typical.scale / SMALLEST_RESIDUAL, problem.p / 2)
    values, log_weight = _spaced(low - _REACH / power, high, prior.shape + problem.p / 2)
    points = _points(problem, values, 0.0, 2 * prior.scale / values, prior.shape)
    weight = prior.shape * np.log(2 * prior.scale / values) - gammaln(prior.shape)
    return Grid(points, log_weight + weight + gammaln(power + prior.shape) - gammaln(power))


def _points(problem: Problem, ratio: Any, sigma2: Any, offset: Any = 0, power: float = 0) -> Variances:
    """`variances_at` for arrays."""
    variances = variances_at(problem.regression, ratio, sigma2)
    return Variances._make(
        np.broadcast_arrays(
            *variances._replace(offset=variances.offset + offset, power=variances.power + power)
        )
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
            problem.spike_slab.variable_log_odds[members].sum() + problem.regression.size_prior[len(members)]
        )

    def by_point(self, members: Ints) -> tuple[Floats, Floats]:
        """At each point of the grid, the weighted log marginal likelihood and the mean coefficients."""
        regression, (points, log_weight) = self.problem.regression, self.grid
        # In these units Λ is a multiple of I, so one eigendecomposition serves every point.
        unit = 1 / np.sqrt(regression.squares[members] if regression.zellner else regression.ridge[members])
        values, vectors = np.linalg.eigh(self.problem.design.gram_among(members) * np.outer(unit, unit))
        if regression.zellner and (values <= DEPENDENT).any():
            return np.full(len(log_weight), -np.inf), np.zeros((len(log_weight), len(members)))
        ridge = np.zeros_like(points.ridge) if regression.zellner else points.ridge
        real = values > 1e-15 * len(values) * values.max(initial=0)
        cross, pivots = real * (regression.xty[members] * unit @ vectors), real * values + np.c_[ridge]
        left = np.maximum(regression.yy - (cross**2 / pivots).sum(axis=1), SMALLEST_RESIDUAL * regression.yy)
        if np.any(points.sigma2):
            score = -left / (2 * points.sigma2)
        else:
            score = -points.power * np.log(points.offset + points.shrink * left)
        score += len(members) * points.slab_term - (
            0 if regression.zellner else 0.5 * np.log(pivots).sum(axis=1)
        )
        return score + log_weight, np.c_[points.shrink] * (cross / pivots) @ vectors.T * unit

    def log_likelihood(self, members: Ints) -> float:
        regression, known = self.problem.regression, self.problem.spike_slab.known_sigma2
        if self.problem.spike_slab.slab_learned and not len(
            members
        ):  # no slab, so no need to cover its prior's long tail
            return (
                -regression.yy / (2 * known)
                if known
                else -regression.power * math.log(regression.offset + regression.yy)
            )
        return float(logsumexp(self.by_point(members)[0]))

    def log_posterior(self, members: Sequence[int] | Ints) -> float:
        positions = np.asarray(members, dtype=np.int64)
        return self.log_likelihood(positions) + self.log_prior(positions)

    def coefficients(self, members: Ints) -> Floats:
        """The posterior mean of all p coefficients, given the model."""
        design, scores, means = self.problem.design, *self.by_point(members)
        beta = np.zeros(self.problem.p)
        beta[members] = np.exp(scores - logsumexp(scores)) @ means
        if spike := self.problem.spike_slab.spike:
            beta += spike * (design.xty - design.gram_times(beta))
        return beta
