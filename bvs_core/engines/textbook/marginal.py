"""The posterior of one model under the point mass, which three of the algorithms need."""

import numpy as np

from ...arrays import Floats


def log_marginal(X: Floats, y: Floats, m: int, model: list[int], tau2: float, a0: float, b0: float) -> float:
    """log p(y | γ) up to a constant, with β ~ N(0, σ²τ²I) and σ² ~ InverseGamma(a₀, b₀) integrated out.

    A = X_γᵀX_γ + I/τ²        c = X_γᵀy        S = yᵀy − cᵀA⁻¹c
    log p(y | γ) = −(k/2) log τ² − ½ log|A| − (a₀ + m/2) log(b₀ + S/2)
    """
    k, X_gamma = len(model), X[:, model]
    A, c = X_gamma.T @ X_gamma + np.eye(k) / tau2, X_gamma.T @ y
    S = y @ y - c @ np.linalg.solve(A, c)
    return -k / 2 * np.log(tau2) - np.linalg.slogdet(A)[1] / 2 - (a0 + m / 2) * np.log(b0 + S / 2)
