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
from ..parts import Part
from ..priors import Prior
from .arguments import check_kinds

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
    selects: bool  # whether there is a spike, and so a PIP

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
        """By estimate: the PIP, the posterior mean, and the ridge and LASSO estimates, where they exist."""
        seen = np.atleast_1d(np.asarray(estimates, dtype=float))
        pip, mean = self._posterior(seen)
        if not self.selects:
            return pd.DataFrame(
                {"mean": mean, "ridge": self.ridge_factor * seen}, pd.Index(seen, name="estimate")
            )
        lasso = np.sign(seen) * np.maximum(np.abs(seen) - self.threshold, 0)
        columns = {"pip": pip, "mean": mean, "ridge": self.ridge_factor * seen, "lasso": lasso}
        return pd.DataFrame(columns, pd.Index(seen, name="estimate"))

    def factor_density(self, edges: Floats) -> Floats:
        """The prior density of κ = 1/(1 + xᵀx v), averaged between these edges."""
        weights, logits = np.exp(self.log_weights[:0:-1]), -np.log(self.squares * self.variances[:0:-1])
        curve = scipy.interpolate.PchipInterpolator(logits, np.cumsum(weights) - weights / 2)
        below = curve(np.clip(special.logit(edges), logits[0], logits[-1]))
        return np.diff(below) / np.diff(edges)

    def _posterior(self, seen: Floats) -> tuple[Floats, Floats]:
        total = self.variances + self.standard_error**2
        shares = special.softmax(self.log_weights - (np.log(total) + seen[:, None] ** 2 / total) / 2, axis=1)
        return shares[:, 1:].sum(axis=1), seen * (shares @ (self.variances / total))


def shrinkage(data: Dataset, prior: Prior, standardize: bool = True, intercept: bool = True) -> Shrinkage:
    """For the first variable, on the working scale, when its own estimate is all that has been seen.

    σ² counts as known: the prior's own number, or else 1.
    """
    check_kinds(data=data, prior=prior)
    working = data.working(standardize, intercept)
    log_weights, variances, overall, sigma2, inclusion = prior.normals(data, working)
    return Shrinkage(
        log_weights,
        variances,
        overall,
        sigma2,
        float(working.squares[0]),
        inclusion,
        not prior.lacks(Part.INCLUSION),
    )
