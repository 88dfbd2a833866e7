"""The continuous mixture of a narrow and a wide normal."""

import math
from dataclasses import dataclass, replace

from ..datasets.dataset import Dataset
from ..engines import Exact, Gibbs
from ..engines.algebra.spike_slab import SpikeSlab
from ..errors import InputError
from ..formats import significant
from ..hyperpriors import Beta, InverseGamma
from ..settings import POSITIVE, Setting, Slider, declare
from .descriptions import Crossing, Formulas
from .shared_settings import MAX_SIZE, PI, SIGMA2, TAU2, VAGUE
from .spike_and_slab import SpikeAndSlab

_BETWEEN = 0.005  # parts the range of ε from that of τ², when both are swept


@dataclass(frozen=True, kw_only=True)
class ContinuousMixture(SpikeAndSlab):
    """Stochastic search variable selection (George and McCulloch 1993, 1997).

        y = β₀ + Xβ + e,   e ~ N(0, σ²I)
        γⱼ ~ Bernoulli(π),   βⱼ ~ (1 − γⱼ) N(0, σ²ε) + γⱼ N(0, σ²τ²)

    ε (the spike) and τ² (the slab) are both variances, with ε < τ².
    `max_size` rules out models with more variables than that in the slab.
    """

    key = "mixture"
    label = "Continuous mixture"
    gist = "A coefficient comes from a narrow normal spike, or from a wide normal slab."
    colour = "#009E73"
    methods = (Gibbs, Exact)
    size_field = "pi"
    contrast = ("tau2", 100.0)

    pi: float | Beta = declare(Beta(0.5, 0.5), replace(PI, hyperprior=Beta(0.5, 0.5)))
    tau2: float = declare(1.0, TAU2)
    epsilon: float = declare(
        1e-4,
        Setting(
            "spike variance",
            "Variance (not SD) of a coefficient that is out of the model, as a multiple of σ². Below τ².",
            "ε",
            POSITIVE,
            Slider(1e-8, 1),
            prominent=True,
        ),
    )
    sigma2: float | InverseGamma = declare(VAGUE, SIGMA2)
    max_size: int | None = declare(None, MAX_SIZE)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.epsilon >= self.tau2:
            raise InputError(
                f"The spike must be narrower than the slab, but epsilon = {self.epsilon:g} and "
                f"tau2 = {self.tau2:g}. Lower ε or raise τ²."
            )

    def spike_slab(self, data: Dataset) -> SpikeSlab:
        return SpikeSlab(
            data.p,
            self.pi,
            self.tau2 - self.epsilon,
            self.sigma2,
            spike=self.epsilon,
            max_size=self.max_size,
            tilt=data.log_odds,
        )

    def formulas(self, data: Dataset) -> Formulas:
        return (
            super()
            .formulas(data)
            ._replace(
                coefficient=r"\beta_j \sim (1-\pi)\,N(0, \sigma^2\varepsilon) + \pi\,N(0, \sigma^2\tau^2)",
                scale=r"\beta_j \sim N(0, \sigma^2\tau^2) \text{ if in, else } N(0, \sigma^2\varepsilon)",
            )
        )

    def crossing(self) -> Crossing:
        """A learned π counts by its mean, which is one variable's prior probability of the slab."""
        pi = self.outline.inclusion[0]
        factor, lead = self.epsilon / (1 - self.epsilon / self.tau2), math.log(self.tau2 / self.epsilon)
        weighted = lead + 2 * (math.log1p(-pi) - math.log(pi))
        return Crossing(math.sqrt(factor * lead), math.sqrt(factor * weighted) if weighted >= 0 else None)

    def sweep_range(self, key: str, low: float, high: float, swept: set[str]) -> tuple[float, float]:
        """ε must stay below τ²."""
        epsilon, tau2 = self.epsilon, self.tau2
        if {"epsilon", "tau2"} <= swept:
            epsilon = tau2 = _BETWEEN if 2 * epsilon <= _BETWEEN <= tau2 / 2 else math.sqrt(epsilon * tau2)
        if key == "epsilon":
            return low, min(high, significant(tau2 / 2, 1))
        return (max(low, significant(epsilon * 2, 1)) if key == "tau2" else low), high
