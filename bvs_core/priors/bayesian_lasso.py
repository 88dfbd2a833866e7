"""The Bayesian LASSO."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ..arrays import Floats
from ..datasets.dataset import Dataset
from ..engines.algebra.scale_mixture import ScaleMixture
from ..hyperpriors import Gamma
from ..settings import POSITIVE, Setting, Slider, declare
from .descriptions import Formulas
from .shrinkage import ShrinkagePrior


@dataclass(frozen=True, kw_only=True)
class BayesianLasso(ShrinkagePrior):
    """The Laplace prior, whose posterior mode is the LASSO's estimate (Park and Casella 2008).

        y = β₀ + Xβ + e,   e ~ N(0, σ²I),   p(σ²) ∝ 1/σ²
        βⱼ ~ N(0, σ²vⱼ),   vⱼ ~ Exponential(rate λ²/2),   so that βⱼ is Laplace with rate λ/σ

    λ is a number, or learned with a gamma prior on λ².
    """

    key = "lasso"
    label = "Bayesian LASSO"
    gist = "Every coefficient comes from one Laplace density, so all are shrunk and none is exactly zero."
    colour = "#8E6BD8"
    contrast = ("lam", 100.0)

    lam: float | Gamma = declare(
        Gamma(),
        Setting(
            "penalty",
            "The Laplace density's rate (not a variance), relative to σ. A larger λ shrinks more.",
            "λ",
            POSITIVE,
            Slider(0.01, 1000),
            hyperprior=Gamma(),
            learned_symbol="λ²",
            start=10.0,
            prominent=True,
        ),
    )

    @classmethod
    def at_scale(cls, scale: float) -> Self:
        return cls(lam=1 / scale)

    def scale_mixture(self) -> ScaleMixture:
        return ScaleMixture(horseshoe=False, setting=self.lam)

    def formulas(self, data: Dataset) -> Formulas:
        return Formulas(
            r"p(\beta_j) = \frac{\lambda}{2\sigma}\, e^{-\lambda |\beta_j| / \sigma}",
            "The density has a peak at zero, but zero itself has no probability.",
        )

    def sweep_range(self, key: str, low: float, high: float, swept: set[str]) -> tuple[float, float]:
        return (0.1, 300) if key == "lam" else (low, high)

    def density_of_log_ratio(self, logs: Floats) -> Floats:
        half = np.exp(logs) / 2
        if isinstance(self.lam, Gamma):
            return half * np.exp(-(self.lam.shape + 1) * np.log1p(half / self.lam.shape))
        return half * np.exp(-half)

    def draw_variances(self, count: int, p: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        overall = np.full((count, 1), self.scale_mixture().typical)
        if isinstance(self.lam, Gamma):
            overall = self.lam.rate / np.maximum(rng.standard_gamma(self.lam.shape, (count, 1)), 1e-100)
        return overall, rng.exponential(2, (count, p))
