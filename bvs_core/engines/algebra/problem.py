"""Data and a prior over models, brought into the form that `scoring` describes."""

from functools import cached_property

import numpy as np

from ...arrays import Floats, Ints
from ...datasets.working import Working
from .scoring import Regression, Variances, variances_at
from .spike_slab import SpikeSlab


class Problem:
    """`design` is the data whitened by (I + εXXᵀ)^(−½), on which the mixture is a point mass."""

    def __init__(self, working: Working, spike_slab: SpikeSlab) -> None:
        self.working, self.spike_slab, self.p = working, spike_slab, working.p
        self.design = working
        if spike_slab.spike:
            values, rows, y = working.spectrum
            self.whitening = np.sqrt(1 + spike_slab.spike * values)
            self.design = Working([(rows / self.whitening).T], y / self.whitening, False, False)
        shape, scale = spike_slab.noise_prior
        ridge = np.zeros(self.p) if spike_slab.zellner else 1 / spike_slab.slab_by_variable
        size_prior = spike_slab.size_log_prior
        size_prior[spike_slab.largest(working.m) + 1 :] = -np.inf
        self.regression = Regression(
            xty=self.design.xty,
            squares=self.design.squares,
            yy=self.design.yy,
            ridge=ridge,
            variable_term=spike_slab.variable_log_odds + (0 if spike_slab.zellner else 0.5 * np.log(ridge)),
            size_prior=size_prior,
            zellner=spike_slab.zellner,
            offset=2.0 * scale,
            power=(working.m + working.intercept) / 2 if spike_slab.bic else shape + working.m / 2,
            spike=spike_slab.spike,
            bic=spike_slab.bic,
        )

    def among(self, columns: Ints) -> "Problem":
        """With every other variable left out. Not for the mixture, in which none is ever quite out."""
        working = self.working
        fewer = Working([working.columns(columns).T], working.y, False, working.intercept)
        fewer.m = working.m
        return Problem(fewer, self.spike_slab.among(columns))

    @property
    def slab_factor(self) -> float:
        """The part of a fixed slab variance that is not in `regression.ridge`: g, or else 1."""
        return float(self.spike_slab.slab_by_variable[0]) if self.spike_slab.zellner else 1.0

    @cached_property
    def variances(self) -> Variances:
        """The terms of τ² and σ², where neither needs a grid."""
        sigma2 = self.spike_slab.known_sigma2
        return variances_at(
            self.regression, self.slab_factor / (1 if self.spike_slab.scaled else sigma2), sigma2
        )

    @property
    def twins(self) -> list[tuple[Ints, Floats]]:
        """Groups of variables that neither the data nor the prior tell apart."""
        regression = self.regression
        return [
            (group, signs)
            for group, signs in self.working.twins
            if not np.ptp(regression.variable_term[group]) and not np.ptp(regression.ridge[group])
        ]

    def share_among_twins(self, pips: Floats) -> None:
        """Give twins their average, along the last axis."""
        for group, _ in self.twins:
            pips[..., group] = pips[..., group].mean(axis=-1, keepdims=True)
