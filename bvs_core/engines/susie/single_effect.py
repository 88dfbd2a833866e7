"""The single effect regression of Wang et al. (2020), from each variable's estimate b̂ and its variance s²."""

import math

import numpy as np

from ...arrays import Floats
from ...jit import compiled, compiled_inside
from ..algebra.vector_math import exp

_GRID_RATIO = 3.0


@compiled
def evidence(
    estimate: Floats, variance: Floats, weights: Floats, tau2: float, alpha: Floats
) -> tuple[float, float, float]:
    """The log Bayes factor and its first two derivatives in τ². Leaves the probabilities in `alpha`.

    `weights` are the positions' prior probabilities, scaled to a mean of 1.
    """
    for j in range(len(alpha)):
        alpha[j] = 0.5 * estimate[j] ** 2 * tau2 / (variance[j] * (tau2 + variance[j]))
    # Numbers that are not negative rank as their bits do, and whole numbers are compared many at a time.
    bits, highest = alpha.view(np.int64), 0
    for j in range(len(bits)):
        highest = max(highest, bits[j])
    shift = np.int64(highest).view(np.float64)
    for j in range(len(alpha)):
        alpha[j] = exp(max(alpha[j] - shift, -500.0))
    total = slope = bend = 0.0
    for j in range(len(alpha)):
        precision = 1 / (tau2 + variance[j])
        alpha[j] *= weights[j] * math.sqrt(variance[j] * precision)
        surprise = estimate[j] ** 2 * precision
        own_slope = 0.5 * precision * (surprise - 1)
        total += alpha[j]
        slope += alpha[j] * own_slope
        bend += alpha[j] * (own_slope**2 + precision**2 * (0.5 - surprise))
    for j in range(len(alpha)):
        alpha[j] /= total
    slope /= total
    return shift + math.log(total / len(alpha)), slope, bend / total - slope**2


@compiled_inside
def _summit(
    estimate: Floats, variance: Floats, weights: Floats, low: float, high: float, alpha: Floats
) -> tuple[float, float]:
    """τ² and the log Bayes factor at the maximum in a bracket: Newton's method, or bisection if it strays."""
    tau2, value = (low + high) / 2, 0.0
    for _ in range(100):
        value, slope, bend = evidence(estimate, variance, weights, tau2, alpha)
        low, high = (tau2, high) if slope > 0 else (low, tau2)
        step = -slope / bend
        if abs(step) <= 1e-6 * tau2 and bend < 0:
            return tau2 + step, value
        tau2 = tau2 + step if bend < 0 and low < tau2 + step < high else (low + high) / 2
    return tau2, value


@compiled
def best_tau2(estimate: Floats, variance: Floats, weights: Floats, previous: float, alpha: Floats) -> float:
    """The τ² of highest marginal likelihood: 0 if none beats the null, and never worse than `previous`.

    The likelihood can have several peaks, so a coarse grid brackets each one first.
    """
    high, smallest = 0.0, math.inf
    for j in range(len(alpha)):
        high, smallest = max(high, estimate[j] ** 2 - variance[j]), min(smallest, variance[j])
    best, best_value, falls_at_high = 0.0, 0.0, True
    high *= 1.01  # every variable's own Bayes factor falls from here on
    while high > 0:
        low = high / _GRID_RATIO if high > smallest else 0.0
        rises_at_low = evidence(estimate, variance, weights, low, alpha)[1] > 0
        if rises_at_low and falls_at_high:
            tau2, value = _summit(estimate, variance, weights, low, high, alpha)
            if value > best_value:
                best, best_value = tau2, value
        high, falls_at_high = low, not rises_at_low
    if previous > 0 and evidence(estimate, variance, weights, previous, alpha)[0] > best_value + 1e-9:
        return previous
    return best if best_value > 1e-12 else 0.0
