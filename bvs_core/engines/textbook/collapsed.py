"""Collapsed Gibbs sampling for the point mass."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy.special import expit, softmax

from ...arrays import Floats
from .marginal import log_marginal


class Priors(NamedTuple):
    """π ~ Beta(a, b), σ² ~ InverseGamma(a0, b0) and τ² ~ InverseGamma(a1, b1)."""

    a: float
    b: float
    a0: float
    b0: float
    a1: float
    b1: float


class State(NamedTuple):
    model: list[int]  # the variables with γⱼ = 1
    tau2: float
    sigma2: float = np.nan
    pi: float = np.nan


def sweep(X: Floats, y: Floats, m: int, state: State, priors: Priors, rng: Generator) -> tuple[State, Floats]:
    """The next state, and each P(γⱼ = 1 | rest). Their average over the sweeps is the PIP.

    odds of γⱼ = 1:  p(y | others and j) / p(y | others) × (a + k)/(b + p − 1 − k), with k others in
    σ² | γ     ~ InverseGamma(a₀ + m/2, b₀ + S/2)
    β | γ, σ²  ~ N(A⁻¹c, σ²A⁻¹)
    τ² | β, σ² ~ InverseGamma(a₁ + k/2, b₁ + βᵀβ/(2σ²))
    π | γ      ~ Beta(a + k, b + p − k)
    """
    (a, b, a0, b0, a1, b1), model, tau2, p = priors, state.model, state.tau2, X.shape[1]

    def score(model: list[int]) -> float:
        return log_marginal(X, y, m, model, tau2, a0, b0)

    chance = np.empty(p)
    for j in range(p):
        others = [i for i in model if i != j]
        prior_odds = (a + len(others)) / (b + p - 1 - len(others))
        chance[j] = expit(score([*others, j]) - score(others) + np.log(prior_odds))
        if (rng.random() < chance[j]) != (j in model):
            model = others if j in model else [*others, j]

    k = len(model)
    if 0 < k < p:  # the swap move: one place in the model is open to every variable outside it
        leaving = model[int(rng.random() * k)]
        others = [i for i in model if i != leaving]
        weights = softmax([-np.inf if j in others else score([*others, j]) for j in range(p)])
        model = [*others, int(np.searchsorted(np.cumsum(weights), rng.random(), side="right"))]

    A, c = X[:, model].T @ X[:, model] + np.eye(k) / tau2, X[:, model].T @ y
    mean = np.linalg.solve(A, c)
    sigma2 = (b0 + float(y @ y - c @ mean) / 2) / rng.gamma(a0 + m / 2)
    z = rng.standard_normal(k)[::-1]  # last first, as back substitution uses them
    beta = mean + np.sqrt(sigma2) * np.linalg.solve(np.linalg.cholesky(A).T, z)
    tau2 = (b1 + beta @ beta / (2 * sigma2)) / rng.gamma(a1 + k / 2)
    inside, outside = rng.gamma(a + k), rng.gamma(b + p - k)  # their ratio is Beta
    return State(model, tau2, sigma2, inside / (inside + outside)), chance
