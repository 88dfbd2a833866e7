"""Single-site Gibbs sampling for the continuous mixture (George and McCulloch 1993)."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy.special import expit
from scipy.stats import norm

from ...arrays import Bools, Floats


class Priors(NamedTuple):
    """The slab's and the spike's variances, π ~ Beta(a, b) and σ² ~ InverseGamma(a0, b0)."""

    tau2: float
    epsilon: float
    a: float
    b: float
    a0: float
    b0: float


class State(NamedTuple):
    beta: Floats
    gamma: Bools
    pi: float
    sigma2: float


def sweep(X: Floats, y: Floats, m: int, state: State, priors: Priors, rng: Generator) -> tuple[State, Floats]:
    """The next state, and each P(γⱼ = 1 | rest). vⱼ is τ² if γⱼ = 1 and else ε; r is the residual without j.

    βⱼ | rest ~ N(vⱼ xⱼᵀr / (1 + vⱼ xⱼᵀxⱼ), σ²vⱼ / (1 + vⱼ xⱼᵀxⱼ))
    odds of γⱼ = 1:  π N(βⱼ; 0, σ²τ²) / ((1 − π) N(βⱼ; 0, σ²ε))
    π | γ     ~ Beta(a + k, b + p − k)
    σ² | rest ~ InverseGamma(a₀ + (m + p)/2, b₀ + (‖y − Xβ‖² + Σ βⱼ²/vⱼ)/2)
    """
    (tau2, epsilon, a, b, a0, b0), p = priors, X.shape[1]
    beta, gamma, pi, sigma2 = state.beta.copy(), state.gamma.copy(), state.pi, state.sigma2

    chance = np.empty(p)
    for j in range(p):
        x, v = X[:, j], tau2 if gamma[j] else epsilon
        r = y - X @ beta + x * beta[j]
        shrunk = v / (1 + v * x @ x)
        beta[j] = rng.normal(shrunk * x @ r, np.sqrt(sigma2 * shrunk))
        # On the log scale, since a narrow spike's density underflows.
        slab = np.log(pi) + norm.logpdf(beta[j], 0, np.sqrt(sigma2 * tau2))
        spike = np.log1p(-pi) + norm.logpdf(beta[j], 0, np.sqrt(sigma2 * epsilon))
        chance[j] = expit(slab - spike)
        gamma[j] = rng.random() < chance[j]

    k = gamma.sum()
    inside, outside = rng.gamma(a + k), rng.gamma(b + p - k)  # their ratio is Beta
    squares = np.sum((y - X @ beta) ** 2) + np.sum(beta**2 / np.where(gamma, tau2, epsilon))
    sigma2 = (b0 + squares / 2) / rng.gamma(a0 + (m + p) / 2)
    return State(beta, gamma, inside / (inside + outside), sigma2), chance
