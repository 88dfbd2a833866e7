"""What a prior makes of one least-squares estimate, b̂ ~ N(β, σ²/xᵀx), beside ridge and the LASSO."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
import scipy  # loads its slow parts only when they are used
from numpy.typing import ArrayLike
from scipy import special

from ..arrays import Floats
from ..datasets.dataset import Dataset
from ..hyperpriors import InverseGamma
from ..priors import Prior, SuSiE
from .arguments import check_kinds
from .implied_prior import implied_size, mean_size
from .prior_draws import STAND_IN_SIGMA2, STAND_IN_TAU2

_FARTHEST = 1e6  # standard errors


@dataclass(frozen=True, eq=False)
class Shrinkage:
    """One coefficient's prior as a mixture of normals, the first of which is the spike.

    Ridge is matched in variance: its normal prior has this prior's variance, spike and slab together, with a
    learned τ² or g at its median. The LASSO is matched in what it selects: it leaves zero where the PIP is ½.
    """

    log_weights: Floats
    variances: Floats
    matched_variance: float
    sigma2: float
    squares: float  # xᵀx
    inclusion: float

    @property
    def standard_error(self) -> float:
        return math.sqrt(self.sigma2 / self.squares)

    @property
    def ridge_factor(self) -> float:
        return self.matched_variance / (self.matched_variance + self.standard_error**2)

    @property
    def ridge_penalty(self) -> float:
        """λ in ‖y − xβ‖² + λβ²."""
        return self.sigma2 / self.matched_variance

    @property
    def lasso_penalty(self) -> float:
        """λ in ½‖y − xβ‖² + λ|β|."""
        return self.threshold * self.squares

    @cached_property
    def threshold(self) -> float:
        """The |b̂| at which the PIP reaches ½: zero if it starts above, infinite if it never does."""

        def excess(z: float) -> float:
            return float(self._posterior(np.array([z * self.standard_error]))[0][0]) - 0.5

        if excess(0) >= 0:
            return 0.0
        return (
            scipy.optimize.brentq(excess, 0, _FARTHEST) * self.standard_error
            if excess(_FARTHEST) > 0
            else np.inf
        )

    def at(self, estimates: ArrayLike) -> pd.DataFrame:
        """By estimate: the PIP, the posterior mean, and the ridge and LASSO estimates."""
        seen = np.atleast_1d(np.asarray(estimates, dtype=float))
        pip, mean = self._posterior(seen)
        lasso = np.sign(seen) * np.maximum(np.abs(seen) - self.threshold, 0)
        columns = {"pip": pip, "mean": mean, "ridge": self.ridge_factor * seen, "lasso": lasso}
        return pd.DataFrame(columns, pd.Index(seen, name="estimate"))

    def _posterior(self, seen: Floats) -> tuple[Floats, Floats]:
        total = self.variances + self.standard_error**2
        shares = special.softmax(self.log_weights - (np.log(total) + seen[:, None] ** 2 / total) / 2, axis=1)
        return shares[:, 1:].sum(axis=1), seen * (shares @ (self.variances / total))


def shrinkage(data: Dataset, prior: Prior, standardize: bool = True, intercept: bool = True) -> Shrinkage:
    """For the first variable, on the working scale, when its own estimate is all that has been seen.

    σ² counts as known: the prior's own number, or else 1.
    """
    check_kinds(data=data, prior=prior)
    squares = float(data.working(standardize, intercept).squares[0])
    if isinstance(prior, SuSiE):
        effects, tau2 = prior.resolved(data).n_effects, prior.tau2 or STAND_IN_TAU2
        landed = np.arange(effects + 1)
        return Shrinkage(
            scipy.stats.binom.logpmf(landed, effects, 1 / data.p),
            landed * tau2,
            effects / data.p * tau2,
            prior.sigma2 or STAND_IN_SIGMA2,
            squares,
            float(prior.inclusion(data)[0]),
        )
    spike_slab = prior.spike_slab(data)
    sigma2 = spike_slab.known_sigma2 or STAND_IN_SIGMA2
    pi = (
        mean_size(implied_size(data, prior, intercept)) / data.p
        if spike_slab.zellner
        else spike_slab.inclusion[0]
    )
    unit = (sigma2 if spike_slab.scaled else 1) / (squares if spike_slab.zellner else 1)
    if isinstance(law := spike_slab.slab, InverseGamma):
        slabs, log_weights = _grid(law, _FARTHEST**2 * sigma2 / squares / unit)
        typical = law.scale / max(special.gammaincinv(law.shape, 0.5), 1e-100)
    else:
        slabs, log_weights, typical = (
            spike_slab.slab_by_variable[:1],
            np.zeros(1),
            spike_slab.slab_by_variable[0],
        )
    with np.errstate(divide="ignore"):
        log_weights = np.r_[np.log1p(-pi), np.log(pi) + log_weights]
    variances = unit * (np.r_[0, slabs] + spike_slab.spike)
    return Shrinkage(
        log_weights, variances, unit * (pi * typical + spike_slab.spike), sigma2, squares, float(pi)
    )


def _grid(law: InverseGamma, largest: float) -> tuple[Floats, Floats]:
    """The trapezoid rule in the logarithm, out to far beyond the `largest` value that data can ask for."""
    low = math.log(law.scale / (law.shape + 10 * math.sqrt(law.shape) + 50))
    high = math.log(max(law.scale / law.shape, largest)) + 50 / math.sqrt(law.shape + 0.5)
    step = max(min(0.25, 0.5 / math.sqrt(law.shape)), (high - low) / 20_000)
    logs = np.arange(low, high, step)
    return np.exp(logs), scipy.stats.invgamma.logpdf(
        np.exp(logs), law.shape, scale=law.scale
    ) + logs + math.log(step)
