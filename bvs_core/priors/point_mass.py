"""The point-mass spike and slab."""

from dataclasses import dataclass, replace
from typing import Self

from ..datasets.dataset import Dataset
from ..engines import Exact, Gibbs, Shotgun
from ..engines.algebra.spike_slab import SpikeSlab
from ..hyperpriors import Beta, InverseGamma
from ..settings import Setting, declare
from .shared_settings import MAX_SIZE, PI, SIGMA2, TAU2, VAGUE
from .spike_and_slab import SpikeAndSlab


@dataclass(frozen=True, kw_only=True)
class PointMass(SpikeAndSlab):
    """Spike and slab with the spike exactly at zero (Mitchell and Beauchamp 1988).

        y = β₀ + Xβ + e,   e ~ N(0, σ²I)
        βⱼ ~ (1 − π) δ₀ + π N(0, σ²τ²)        N(0, τ²) with scaled=False

    π, τ² and σ² are each a number or a hyperprior. π defaults to min(5, p/2)/p.
    `max_size` rules out models of more variables than that.
    """

    key = "point-mass"
    label = "Point mass"
    gist = "A coefficient is exactly zero, or comes from a wide normal slab."
    colour = "#0072B2"
    methods = (Gibbs, Exact, Shotgun)
    size_field = "pi"
    contrast = ("tau2", 100.0)

    pi: float | Beta | None = declare(
        None, replace(PI, unset="auto", meaning=f"{PI.meaning} Auto expects min(5, p/2) effects.")
    )
    tau2: float | InverseGamma = declare(1.0, replace(TAU2, hyperprior=InverseGamma(0.5, 0.125)))
    sigma2: float | InverseGamma = declare(VAGUE, SIGMA2)
    scaled: bool = declare(
        True, Setting("Slab scales with σ²", "On: the slab is N(0, σ²τ²). Off: it is N(0, τ²).")
    )
    max_size: int | None = declare(None, MAX_SIZE)

    def _pi(self, data: Dataset) -> float | Beta:
        return min(5, data.free.p / 2) / data.free.p if self.pi is None else self.pi

    def resolved(self, data: Dataset) -> Self:
        return replace(self, pi=self._pi(data))

    def spike_slab(self, data: Dataset) -> SpikeSlab:
        return SpikeSlab(
            data.p,
            self._pi(data),
            self.tau2,
            self.sigma2,
            scaled=self.scaled,
            max_size=self.max_size,
            tilt=data.log_odds,
        )
