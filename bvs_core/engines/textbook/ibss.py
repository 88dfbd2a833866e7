"""Iterative Bayesian stepwise selection (Wang, Sarkar, Carbonetto and Stephens 2020, Algorithm 1)."""

from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from ...arrays import Floats


class State(NamedTuple):
    """Tables are effects × variables. Effect k sits on j with probability α, and is then N(μ, η)."""

    alpha: Floats
    mu: Floats
    eta: Floats
    sigma2: float


def single_effect(X: Floats, r: Floats, tau2: float, sigma2: float) -> tuple[Floats, Floats, Floats]:
    """α, μ and η of a regression of r on exactly one variable, whose coefficient is N(0, τ²).

    b̂ⱼ = xⱼᵀr / xⱼᵀxⱼ        sⱼ² = σ² / xⱼᵀxⱼ        ηⱼ = 1 / (1/sⱼ² + 1/τ²)        μⱼ = ηⱼ b̂ⱼ / sⱼ²
    log BFⱼ = ½ log(sⱼ² / (sⱼ² + τ²)) + ½ (b̂ⱼ²/sⱼ²) τ² / (τ² + sⱼ²)        αⱼ = BFⱼ / Σ BF
    """
    xtx = np.sum(X**2, axis=0)
    b_hat, s2 = X.T @ r / xtx, sigma2 / xtx
    log_bf = np.log(s2 / (s2 + tau2)) / 2 + b_hat**2 / s2 * tau2 / (tau2 + s2) / 2
    eta = 1 / (1 / s2 + 1 / tau2)
    return softmax(log_bf), eta * b_hat / s2, eta


def iteration(X: Floats, y: Floats, state: State, tau2: float) -> State:
    """Refit each effect on what the others leave of y, and then σ². Repeat until nothing changes.

    σ² = E‖y − Xβ‖² / n        PIPⱼ = 1 − Πₖ (1 − αₖⱼ)
    """
    alpha, mu, eta = state.alpha.copy(), state.mu.copy(), state.eta.copy()
    for k in range(len(alpha)):
        others = np.delete(alpha * mu, k, axis=0).sum(axis=0)
        alpha[k], mu[k], eta[k] = single_effect(X, y - X @ others, tau2, state.sigma2)

    fits = (alpha * mu) @ X.T  # a row for each effect
    spread = np.sum(alpha * (mu**2 + eta) * np.sum(X**2, axis=0)) - np.sum(fits**2)
    expected_rss = np.sum((y - fits.sum(axis=0)) ** 2) + spread
    return State(alpha, mu, eta, expected_rss / len(y))
