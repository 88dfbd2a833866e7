"""Priors on a prior's own settings."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy  # loads scipy.stats, which is slow, only when it is used

from .arrays import Floats
from .settings import POSITIVE, Configured, Setting, Slider, declare, declared


@dataclass(frozen=True)
class Hyperprior(Configured):
    @property
    def law(self) -> Any:
        """As a distribution of scipy.stats."""
        raise NotImplementedError

    def __str__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{getattr(self, name):g}' for name in declared(self))})"


@dataclass(frozen=True)
class Beta(Hyperprior):
    """Density ∝ π^(a−1) (1 − π)^(b−1)."""

    a: float = declare(
        1.0,
        Setting(
            "prior count in",
            "π ~ Beta(a, b), with mean a/(a + b). A larger a favours larger models. "
            "Where a text writes Beta(a/2, b/2), enter the halves.",
            "a",
            POSITIVE,
            Slider(0.1, 100),
            prominent=True,
        ),
    )
    b: float = declare(
        1.0,
        Setting(
            "prior count out",
            "π ~ Beta(a, b), with mean a/(a + b). A larger b favours smaller models.",
            "b",
            POSITIVE,
            Slider(0.1, 10_000),
            prominent=True,
        ),
    )

    @property
    def law(self) -> Any:
        return scipy.stats.beta(self.a, self.b)


@dataclass(frozen=True)
class InverseGamma(Hyperprior):
    """Density ∝ x^(−shape−1) exp(−scale/x)."""

    shape: float = declare(
        0.01,
        Setting(
            "shape",
            "Shape of the inverse-gamma prior. A larger shape holds the value closer to scale/shape.",
            domain=POSITIVE,
            slider=Slider(0.001, 100),
        ),
    )
    scale: float = declare(
        0.01,
        Setting(
            "scale",
            "Scale of the inverse-gamma prior, in the units of a variance. Values far below it are unlikely.",
            domain=POSITIVE,
            slider=Slider(0.001, 10_000),
        ),
    )

    @property
    def law(self) -> Any:
        return scipy.stats.invgamma(self.shape, scale=self.scale)

    def log_density_of_log(self, values: Floats) -> Floats:
        return self.shape * np.log(self.scale / values) - self.scale / values - math.lgamma(self.shape)


@dataclass(frozen=True)
class HyperG(InverseGamma):
    """Density ∝ (1 + g)^(−shape−1): an inverse gamma whose scale is itself exponential, with mean 1."""

    @property
    def law(self) -> Any:
        return scipy.stats.betaprime(1, self.shape)

    def log_density_of_log(self, values: Floats) -> Floats:
        return np.log(self.shape * values) - (self.shape + 1) * np.log1p(values)

    def __str__(self) -> str:
        return f"Hyper-g(a = {2 * self.shape + 2:g})"


@dataclass(frozen=True)
class Gamma(Hyperprior):
    """Density ∝ x^(shape−1) exp(−rate x)."""

    shape: float = declare(
        1.0,
        Setting(
            "shape",
            "Shape of the gamma prior. A larger shape holds the value closer to shape/rate.",
            domain=POSITIVE,
            slider=Slider(0.1, 100),
        ),
    )
    rate: float = declare(
        0.01,
        Setting(
            "rate",
            "Rate (1/scale) of the gamma prior, whose mean is shape/rate.",
            domain=POSITIVE,
            slider=Slider(1e-5, 100),
        ),
    )

    @property
    def law(self) -> Any:
        return scipy.stats.gamma(self.shape, scale=1 / self.rate)


@dataclass(frozen=True)
class HalfCauchy(Hyperprior):
    """Density ∝ 1/(1 + (x/scale)²), for x > 0."""

    scale: float = declare(
        0.1,
        Setting(
            "scale",
            "The median of the half-Cauchy prior. To expect k effects, take k/((p − k)√n).",
            domain=POSITIVE,
            slider=Slider(1e-5, 10),
        ),
    )

    @property
    def law(self) -> Any:
        return scipy.stats.halfcauchy(scale=self.scale)
