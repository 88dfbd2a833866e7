"""The log posterior of a model, in the one form that serves every prior over models.

With A = G_γ + Λ and S = yᵀy − c_γᵀA⁻¹c_γ, a model of k variables scores

    Σ variable_termⱼ + k·slab_term + size_prior[k] − ½ log|A| + fit_term(S)

The g-prior has Λ = 0 and no determinant.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ...jit import compiled_inside
from .vector_math import log

INTEGRATED_OUT = 0.0  # stands for σ² where a score is averaged over it
SMALLEST_RESIDUAL = 1e-13  # as a share of yᵀy: below this, S is rounding error
DEPENDENT = 1e-10  # a column with less than this share left by the others follows from them


class Regression(NamedTuple):
    """What the kernels know of the data and the prior."""

    xty: Floats
    squares: Floats
    yy: float
    ridge: Floats  # 1/slab for each variable; ones if the slab is learned, zeros for the g-prior
    variable_term: Floats  # prior log odds of each variable, and ½ log ridge
    size_prior: Floats
    zellner: bool
    offset: float  # twice the scale of σ²'s prior
    power: float  # the shape of σ²'s posterior
    spike: float
    bic: bool  # the g-prior's limit that weighs a model by RSS^(−n/2) g^(−k/2), with g = n


class Variances(NamedTuple):
    """The terms that depend on the values of τ² and σ²."""

    ridge: float  # multiplies Regression.ridge
    slab_term: float
    shrink: float  # g/(1 + g) for the g-prior, else 1
    offset: float
    power: float
    sigma2: float  # or INTEGRATED_OUT


@compiled_inside
def variances_at(regression: Regression, ratio: float, sigma2: float) -> Variances:
    """The terms for a slab whose variance is `ratio` σ² / `regression.ridge`."""
    if not regression.zellner:
        return Variances(1 / ratio, -0.5 * np.log(ratio), 1.0, regression.offset, regression.power, sigma2)
    if regression.bic:
        return Variances(1.0, -0.5 * np.log(ratio), 1.0, 0.0, regression.power, sigma2)
    shrink = ratio / (1 + ratio)
    return Variances(
        1.0, -0.5 * np.log1p(ratio), shrink, regression.yy / (1 + ratio), regression.power, sigma2
    )


@compiled_inside
def fit_term(variances: Variances, residual: float) -> float:
    if variances.sigma2 != INTEGRATED_OUT:
        return -residual / (2 * variances.sigma2)
    return -variances.power * log(variances.offset + variances.shrink * residual)


@compiled_inside
def fit_gain(variances: Variances, before: float, after: float) -> float:
    """By how much the fit term rises when S goes from `before` to `after`, for the price of one logarithm."""
    if variances.sigma2 != INTEGRATED_OUT:
        return (before - after) / (2 * variances.sigma2)
    offset, shrink = variances.offset, variances.shrink
    return variances.power * log((offset + shrink * before) / (offset + shrink * after))


@compiled_inside
def mean_sigma2(variances: Variances, residual: float) -> float:
    """E[σ² | model]. With three rows it can be infinite; the floor keeps sums finite, with a caution."""
    if variances.sigma2 != INTEGRATED_OUT:
        return variances.sigma2
    return (variances.offset + variances.shrink * residual) / (2 * max(variances.power - 1, 0.01))


@compiled_inside
def draw_sigma2(variances: Variances, residual: float, rng: np.random.Generator) -> float:
    if variances.sigma2 != INTEGRATED_OUT:
        return variances.sigma2
    return (variances.offset + variances.shrink * residual) / (2 * rng.standard_gamma(variances.power))


@compiled_inside
def least_pivot(square: float, ridge: float) -> float:
    """A pivot is at least its ridge; rounding error must not take it lower."""
    return max(ridge, 1e-14 * square)
