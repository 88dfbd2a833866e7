"""The exact posterior under the point mass, by weighing every model."""

from itertools import product

import numpy as np
from scipy.special import softmax

from ...arrays import Bools, Floats
from .marginal import log_marginal


def every_model(
    X: Floats, y: Floats, m: int, pi: float, tau2: float, a0: float, b0: float
) -> tuple[Bools, Floats]:
    """Each γ as a row, and its posterior probability. The PIPs are `probability @ gammas`.

    p(γ | y) ∝ p(y | γ) πᵏ (1 − π)ᵖ⁻ᵏ        PIPⱼ = Σ γⱼ p(γ | y)
    """
    p = X.shape[1]
    gammas = np.array(list(product([False, True], repeat=p)))
    k = gammas.sum(axis=1)
    log_prior = k * np.log(pi) + (p - k) * np.log1p(-pi)
    log_likelihood = [log_marginal(X, y, m, np.flatnonzero(gamma).tolist(), tau2, a0, b0) for gamma in gammas]
    return gammas, softmax(log_prior + log_likelihood)
