"""Gibbs sampling for the Bayesian LASSO (Park and Casella 2008) and the horseshoe (Carvalho et al. 2010).

Both are βⱼ ~ N(0, σ² t wⱼ), with a global variance t and a local one wⱼ.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy.stats import halfcauchy, norm

from ...arrays import Floats


class State(NamedTuple):
    t: float
    w: Floats
    beta: Floats
    sigma2: float


def log_marginal(X: Floats, y: Floats, m: int, v: Floats) -> tuple[float, float]:
    """log p(y | v) = −½ log|B| − (m/2) log S, and S, with B = I + X diag(v) Xᵀ and S = yᵀB⁻¹y."""
    B = np.eye(len(y)) + X * v @ X.T
    S = float(y @ np.linalg.solve(B, y))
    return -np.linalg.slogdet(B)[1] / 2 - m / 2 * np.log(S), S


def shared_steps(
    X: Floats, y: Floats, m: int, state: State, log_prior: Callable[[float], float], rng: Generator
) -> tuple[float, float, Floats]:
    """t by a Metropolis step on log t, whose prior density is given, with β and σ² integrated out. Then

    σ² | v     ~ InverseGamma(m/2, S/2)
    β | σ², v  ~ N(A⁻¹Xᵀy, σ²A⁻¹),   A = XᵀX + diag(1/v)
    """
    t, w, (n, p) = state.t, state.w, X.shape
    proposal = t * np.exp(rng.uniform(0.3, 2) * rng.normal())
    now, then = (log_marginal(X, y, m, each * w)[0] + log_prior(each) for each in (t, proposal))
    t = proposal if -rng.exponential() < then - now else t

    v = t * w
    sigma2 = log_marginal(X, y, m, v)[1] / 2 / rng.gamma(m / 2)
    if p <= n:
        A = X.T @ X + np.diag(1 / v)
        noise = np.linalg.solve(np.linalg.cholesky(A).T, rng.normal(size=p))
        return t, sigma2, np.linalg.solve(A, X.T @ y) + np.sqrt(sigma2) * noise
    # The same law through an n × n system: draw β and y from the prior, and correct β by the gap in y.
    beta = np.sqrt(sigma2 * v) * rng.normal(size=p)
    gap = y - X @ beta - np.sqrt(sigma2) * rng.normal(size=n)
    return t, sigma2, beta + v * (X.T @ np.linalg.solve(np.eye(n) + X * v @ X.T, gap))


def horseshoe_sweep(X: Floats, y: Floats, m: int, state: State, scale: float, rng: Generator) -> State:
    """t = τ², with τ ~ half-Cauchy(0, scale), and λⱼ = √wⱼ ~ half-Cauchy(0, 1).

    Each λⱼ takes a Metropolis step with βⱼ integrated out, and βⱼ is then drawn again. With b the
    least-squares estimate on what the other variables leave, the likelihood is b ~ N(0, σ²/xᵀx + σ²tλⱼ²).
    """
    t, sigma2, drawn = shared_steps(X, y, m, state, lambda t: np.log(t) / 2 - np.log1p(t / scale**2), rng)
    w, beta = state.w.copy(), drawn.copy()
    for j, x in enumerate(X.T):
        b, error2 = beta[j] + x @ (y - X @ beta) / (x @ x), sigma2 / (x @ x)
        # Half of the proposals come from the prior, and half reach as far as a clear estimate asks.
        reach = max(abs(b) / np.sqrt(sigma2 * t), 1) if b**2 > 3 * error2 else 1
        proposal = (reach if rng.random() < 0.5 else 1) * abs(rng.normal() / rng.normal())
        lam = np.array([np.sqrt(w[j]), proposal])
        log_target = norm.logpdf(b, scale=np.sqrt(error2 + sigma2 * t * lam**2)) + halfcauchy.logpdf(lam)
        now, then = log_target - np.log(halfcauchy.pdf(lam) + halfcauchy.pdf(lam, scale=reach))
        w[j] = proposal**2 if -rng.exponential() < then - now else w[j]
        kept = sigma2 * t * w[j] / (error2 + sigma2 * t * w[j])
        beta[j] = rng.normal(kept * b, np.sqrt(kept * error2))
    return State(t, w, drawn, sigma2)


def lasso_sweep(
    X: Floats, y: Floats, m: int, state: State, shape: float, rate: float, rng: Generator
) -> State:
    """t = 1/λ², with λ² ~ Gamma(shape, rate), and wⱼ ~ Exponential(rate ½).

    1/wⱼ | rest ~ InverseGaussian(mean σ√t/|βⱼ|, shape 1),     λ² | v ~ Gamma(shape + p, rate + Σvⱼ/2)
    """
    t, sigma2, beta = shared_steps(X, y, m, state, lambda t: -shape * np.log(t) - rate / t, rng)
    v = t / rng.wald(np.sqrt(sigma2 * t) / np.abs(beta), 1)
    t = (rate + v.sum() / 2) / rng.gamma(shape + len(v))
    return State(t, v / t, beta, sigma2)
