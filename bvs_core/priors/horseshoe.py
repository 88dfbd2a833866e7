"""The horseshoe."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ..arrays import Floats
from ..datasets.dataset import Dataset
from ..engines.algebra.scale_mixture import ScaleMixture
from ..hyperpriors import HalfCauchy
from ..settings import POSITIVE, Setting, Slider, declare
from .descriptions import Formulas
from .shrinkage import ShrinkagePrior


@dataclass(frozen=True, kw_only=True)
class Horseshoe(ShrinkagePrior):
    """A scale for each coefficient, and one for all (Carvalho, Polson and Scott 2010).

        y = β₀ + Xβ + e,   e ~ N(0, σ²I),   p(σ²) ∝ 1/σ²
        βⱼ ~ N(0, σ²τ²λⱼ²),   λⱼ ~ half-Cauchy(0, 1)

    τ is a number, or learned with a half-Cauchy prior.
    """

    key = "horseshoe"
    label = "Horseshoe"
    gist = "A sharp peak and heavy tails: small coefficients are shrunk hard, and large ones hardly at all."
    colour = "#44AA99"
    contrast = ("tau", 1.0)

    tau: float | HalfCauchy = declare(
        HalfCauchy(),
        Setting(
            "global scale",
            "The SD (not variance) that all coefficients share, as a multiple of σ. A smaller τ shrinks "
            "more.",
            "τ",
            POSITIVE,
            Slider(1e-5, 10),
            hyperprior=HalfCauchy(),
            start=0.02,
            prominent=True,
        ),
    )

    @classmethod
    def at_scale(cls, scale: float) -> Self:
        return cls(tau=scale)

    def scale_mixture(self) -> ScaleMixture:
        return ScaleMixture(horseshoe=True, setting=self.tau)

    def formulas(self, data: Dataset) -> Formulas:
        return Formulas(
            r"\beta_j \sim N(0, \sigma^2\tau^2\lambda_j^2), \qquad \lambda_j \sim \text{half-Cauchy}(0, 1)",
            "The density is infinite at zero, but zero itself has no probability.",
        )

    def density_of_log_ratio(self, logs: Floats) -> Floats:
        """The logarithm of a half-Cauchy has the density sech, and a sum of two such has z/sinh z."""
        z = logs / 2 + 1e-9
        return z / np.sinh(z) if isinstance(self.tau, HalfCauchy) else 1 / np.cosh(z)

    def draw_variances(self, count: int, p: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        spread = (
            rng.standard_cauchy((count, 1)) ** 2 if isinstance(self.tau, HalfCauchy) else np.ones((count, 1))
        )
        return self.scale_mixture().typical * spread, rng.standard_cauchy((count, p)) ** 2
