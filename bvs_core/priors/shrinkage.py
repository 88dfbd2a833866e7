"""What the shrinkage priors share. Each states itself as a `ScaleMixture`, and how its variances spread."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from ..arrays import Floats, Progress
from ..datasets.dataset import Dataset
from ..datasets.working import Working
from ..engines import Gibbs
from ..engines.algebra.scale_mixture import ScaleMixture
from ..parts import Part
from .descriptions import STAND_IN_SIGMA2, Drawn, Normals, Shape
from .prior import Prior

_LOGS = np.arange(-24, 40, 0.2)  # of v/t


@dataclass(frozen=True)
class ShrinkagePrior(Prior):
    parts = frozenset({Part.SHRINKAGE})
    methods = (Gibbs,)

    @classmethod
    def at_scale(cls, scale: float) -> Self:
        """With the global variance t fixed at its square."""
        raise NotImplementedError

    def scale_mixture(self) -> ScaleMixture:
        raise NotImplementedError

    def density_of_log_ratio(self, logs: Floats) -> Floats:
        """That of log(v/t), up to a factor, with t the mixture's `typical` one and the rest averaged out."""
        raise NotImplementedError

    def draw_variances(self, count: int, p: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """t, with one column, and w."""
        raise NotImplementedError

    def _variances(self) -> tuple[Floats, Floats]:
        density = self.density_of_log_ratio(_LOGS)
        return self.scale_mixture().typical * np.exp(_LOGS), density / density.sum()

    def shape(self, data: Dataset, working: Working) -> Shape:
        variances, weights = self._variances()
        median = math.sqrt(variances[np.searchsorted(np.cumsum(weights), 0.5)])
        return Shape(weights, np.sqrt(variances), f"Median SD {median:.2g}", per_sigma=True, has_spike=False)

    def normals(self, data: Dataset, working: Working) -> Normals:
        variances, weights = self._variances()
        median = variances[np.searchsorted(np.cumsum(weights), 0.5)]
        return Normals(
            np.r_[-np.inf, np.log(weights + 1e-300)], np.r_[0, variances], median, STAND_IN_SIGMA2, 1.0
        )

    def draw(
        self, data: Dataset, working: Working, count: int, rng: np.random.Generator, progress: Progress
    ) -> Drawn:
        overall, local = self.draw_variances(count, data.p, rng)
        beta = np.sqrt(STAND_IN_SIGMA2 * overall * local) * rng.standard_normal(local.shape)
        return Drawn(beta, np.full(count, STAND_IN_SIGMA2), scaled=True, slab=overall[:, 0])

    def stand_in(self, data: Dataset) -> str:
        return f"p(σ²) ∝ 1/σ² is improper and cannot be drawn from, so σ² = {STAND_IN_SIGMA2:g} stands in."
