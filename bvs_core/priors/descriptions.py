"""The forms in which a prior describes itself."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import betaln

from ..arrays import Bools, Floats

STAND_IN_SIGMA2 = 1.0  # where σ² cannot be drawn: the whole variance of a standardised y


class Formulas(NamedTuple):
    """The prior in LaTeX, and remarks in plain words. Without selection, only the first two apply."""

    coefficient: str
    remark: str = ""  # on the picture of one coefficient
    choose: str = ""  # the first step of a draw: which variables are in
    scale: str = ""  # the second: how large they are
    model_size: str = ""
    size_remark: str = ""


class Drawn(NamedTuple):
    """Independent draws, one a row. A setting that is fixed repeats its value."""

    beta: Floats
    sigma2: Floats
    scaled: bool  # whether β scales with σ
    included: Bools | None = None  # None without selection
    pi: Floats | None = None  # None where there is none, or it differs between blocks
    slab: Floats | None = None  # τ², g or 1/λ; None where it differs between blocks


class Normals(NamedTuple):
    """The first variable's prior as a mixture of normals, the first of which is the spike, for a known σ²."""

    log_weights: Floats
    variances: Floats
    overall_variance: float  # with a learned τ² or g at its median
    sigma2: float
    inclusion: float


class Crossing(NamedTuple):
    """Values of |β|/σ."""

    densities: float  # the spike's density equals the slab's
    weighted: float | None  # (1 − π) × spike equals π × slab; None if the slab is ahead even at zero


@dataclass(frozen=True)
class Shape:
    """A slab made of parts, each normal or Student's t, whose weights add up to the chance of inclusion."""

    weights: Floats
    scales: Floats
    width: str  # the slab's, in words
    freedom: float = math.inf
    spike_sd: float = 0.0
    per_sigma: bool = False
    provisional: bool = False  # its width stands in for one that is estimated
    has_spike: bool = True

    @classmethod
    def normal(cls, sd: float, per_sigma: bool) -> "Shape":
        """One normal, with no spike."""
        return cls(np.ones(1), np.array([sd]), f"SD {sd:.3g}", per_sigma=per_sigma, has_spike=False)

    @property
    def inclusion(self) -> float:
        return min(float(self.weights.sum()), 1.0)

    @property
    def spike_width(self) -> str:
        return f"SD {self.spike_sd:.2g}" if self.spike_sd else "exactly 0"

    @property
    def title(self) -> str:
        return "Coefficient β / σ" if self.per_sigma else "Coefficient β"

    @property
    def decade(self) -> float:
        """The power of ten that suits an axis for this slab."""
        return 10.0 ** math.ceil(math.log10(self.scales[self.weights.argmax()] / 2.5))

    def grid(self, points: int) -> Floats:
        return 5 * self.decade * np.sinh(np.linspace(-2.5, 2.5, points)) / math.sinh(2.5)

    def density(self, x: Floats) -> Floats:
        if math.isinf(self.freedom):
            return (
                np.exp(-0.5 * (x[:, None] / self.scales) ** 2)
                / self.scales
                @ self.weights
                / math.sqrt(math.tau)
            )
        log_kernel = -(self.freedom + 1) / 2 * np.log1p((x[:, None] / self.scales) ** 2 / self.freedom)
        parts = np.exp(log_kernel - betaln(0.5, self.freedom / 2)) / (math.sqrt(self.freedom) * self.scales)
        return parts @ self.weights
