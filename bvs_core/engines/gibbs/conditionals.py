"""One indicator's conditional, with β integrated out: what the collapsed samplers' moves share."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints
from ...jit import compiled_inside
from ..algebra.factor import Factor, add
from ..algebra.scoring import (
    DEPENDENT,
    SMALLEST_RESIDUAL,
    Regression,
    Variances,
    fit_gain,
    least_pivot,
    mean_sigma2,
)
from ..algebra.vector_math import exp, log
from ..output.estimate import Sums
from .chain_log import Hyperpriors
from .gram_cache import GramCache, slot_of

FULL = -1  # in place of a count, when the model outgrows the factor


class Groups(NamedTuple):
    """The variables that a jump flips all at once, group after group."""

    starts: Ints
    members: Ints


class Target(NamedTuple):
    """The posterior that is sampled."""

    regression: Regression
    priors: Hyperpriors
    scaled: bool  # whether the slab's variance is a multiple of σ²
    sigma2_is_known: bool
    cache: GramCache
    groups: Groups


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
def enter(factor: Factor, target: Target, variances: Variances, j: int) -> None:
    add(factor, target.regression, variances.ridge, j, target.cache.rows[slot_of(target.cache, j)])


@compiled_inside
def is_dependent(factor: Factor, regression: Regression, j: int) -> bool:
    """Whether outsider j follows from the members, which the g-prior rules out."""
    return regression.zellner and factor.pivot[j] <= DEPENDENT * regression.squares[j]


@compiled_inside
def guarded(regression: Regression, variances: Variances, j: int, pivot: float) -> float:
    return max(pivot, least_pivot(regression.squares[j], variances.ridge * regression.ridge[j]))


@compiled_inside
def lowered(regression: Regression, current: float, pivot: float, cross: float) -> float:
    """S once a variable has been added."""
    return max(current - cross**2 / pivot, SMALLEST_RESIDUAL * regression.yy)


@compiled_inside
def score_gain(
    regression: Regression, variances: Variances, j: int, pivot: float, before: float, after: float
) -> float:
    """What adding j adds to the score, apart from the prior on the model's size."""
    determinant = 0.0 if regression.zellner else 0.5 * log(pivot)
    return (
        regression.variable_term[j] + variances.slab_term - determinant + fit_gain(variances, before, after)
    )


@compiled_inside
def expit(log_odds: float) -> float:
    return 1 / (1 + min(exp(-log_odds), 1e250))


@compiled_inside
def add_moments(sums: Sums, regression: Regression, variances: Variances, updates: Updates) -> None:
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
