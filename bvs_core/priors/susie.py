"""The sum of single effects."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import scipy  # loads its slow parts only when they are used
from scipy import special

from ..arrays import Floats, Progress
from ..datasets.dataset import Dataset
from ..datasets.working import Working
from ..engines import IBSS
from ..engines.susie.method import position_weights
from ..parts import Part
from ..settings import Setting, Slider, at_least, declare
from .descriptions import STAND_IN_SIGMA2, Drawn, Formulas, Normals, Shape
from .prior import Prior
from .shared_settings import SIGMA2, TAU2

STAND_IN_TAU2 = 0.2  # where τ² is estimated, and so cannot be drawn: a fifth of a standardised y's variance
_MOST_STACKED = 30  # single effects on one variable; more have no visible probability


@dataclass(frozen=True, kw_only=True)
class SuSiE(Prior):
    """The sum of single effects (Wang, Sarkar, Carbonetto and Stephens 2020).

        y = β₀ + Xβ + e,   e ~ N(0, σ²I),   β = b₁ + … + b_K
        each bₖ is zero but at one uniformly chosen position, where it is N(0, τₖ²)

    τ² (one for each effect) and σ² are estimated unless given. K is capped at p.
    """

    key = "susie"
    label = "SuSiE"
    gist = "Up to K single effects, each sitting on one variable."
    colour = "#CC79A7"
    methods = (IBSS,)
    parts = frozenset({Part.INCLUSION})
    is_main = True
    size_field = "n_effects"
    contrast = ("K", 1)

    n_effects: int = declare(
        10,
        Setting(
            "single effects",
            "The most effects that the model can hold. With τ² estimated, spare ones switch themselves off.",
            "K",
            at_least(1),
            Slider(1, 30, 1),
            key="K",
            prominent=True,
        ),
    )
    tau2: float | None = declare(
        None,
        replace(
            TAU2,
            name="effect variance",
            meaning="Variance (not SD) of a single effect. Estimated, each effect gets its own.",
            unset="estimated",
            start=0.2,
        ),
    )
    sigma2: float | None = declare(None, replace(SIGMA2, hyperprior=None, unset="estimated"))

    def resolved(self, data: Dataset) -> Self:
        return replace(self, n_effects=min(self.n_effects, data.free.p))

    def notes(self, data: Dataset) -> list[str]:
        capped = self.n_effects > data.free.p
        return [f"K is capped at {data.free.p}, the number of predictors."] if capped else []

    def inclusion(self, data: Dataset) -> Floats:
        return 1 - (1 - position_weights(data) / data.p) ** min(self.n_effects, data.p)

    def sizes(self, data: Dataset, m: int) -> Floats:
        """The number of distinct positions among K."""
        effects = self.resolved(data).n_effects
        shares, left = position_weights(data) / data.p, 1.0
        # By the effects that have landed so far, and the positions that they hold.
        placed = np.zeros((effects + 1, effects + 1))
        placed[0, 0] = 1.0
        for share, count in zip(*np.unique(shares, return_counts=True), strict=True):
            taken, held, after = (
                np.minimum(np.arange(effects + 1) / count, 1),
                np.eye(effects + 1)[0],
                np.zeros_like(placed),
            )
            for landing in range(effects + 1):  # on these variables, of which they then hold `held`
                so_far = np.arange(effects + 1 - landing)
                chance = scipy.stats.binom.pmf(landing, effects - so_far, min(share * count / left, 1))
                after[landing:] += chance[:, None] * placed[so_far] @ np.triu(scipy.linalg.circulant(held).T)
                held = held * taken + np.roll(held * (1 - taken), 1)
            placed, left = after, max(left - share * count, 1e-300)
        return np.pad(placed[-1] / placed[-1].sum(), (0, data.p - effects))

    def expecting(self, data: Dataset, effects: float) -> Self:
        return replace(self, n_effects=at_least(1).checked("effects", effects))

    def formulas(self, data: Dataset) -> Formulas:
        return Formulas(
            coefficient=r"\beta_j \sim N(0,\, c_j\tau^2), \qquad c_j \sim \text{Binomial}(K,\, 1/p)",
            remark="cⱼ counts the single effects that land on variable j.",
            choose=r"j_1, \dots, j_K \sim \text{Uniform}\{1, \dots, p\}",
            scale=r"b_k \sim N(0, \tau^2) \text{ is added to } \beta_{j_k}",
            model_size=r"k = \text{distinct positions among } j_1, \dots, j_K",
            size_remark=f"Effects can coincide, so k can be below K = {self.resolved(data).n_effects}.",
        )

    def shape(self, data: Dataset, working: Working) -> Shape:
        """The number of effects that land on one variable is binomial, and their variances add."""
        effects, chance, estimated = self.resolved(data).n_effects, 1 / data.p, self.tau2 is None
        landed = np.arange(1, min(effects, _MOST_STACKED) + 1)
        weights = special.binom(effects, landed) * chance**landed * (1 - chance) ** (effects - landed)
        sds = np.sqrt(landed * (self.tau2 or STAND_IN_TAU2))
        return Shape(weights, sds, "SD estimated" if estimated else f"SD {sds[0]:.3g}", provisional=estimated)

    def normals(self, data: Dataset, working: Working) -> Normals:
        effects, tau2 = self.resolved(data).n_effects, self.tau2 or STAND_IN_TAU2
        landed = np.arange(effects + 1)
        log_weights = scipy.stats.binom.logpmf(landed, effects, position_weights(data)[0] / data.p)
        sigma2, inclusion = self.sigma2 or STAND_IN_SIGMA2, float(self.inclusion(data)[0])
        return Normals(log_weights, landed * tau2, effects / data.p * tau2, sigma2, inclusion)

    def draw(
        self, data: Dataset, working: Working, count: int, rng: np.random.Generator, progress: Progress
    ) -> Drawn:
        tau2, landed = self.tau2 or STAND_IN_TAU2, np.zeros((count, data.p))
        chances = None if data.log_odds is None else position_weights(data) / data.p
        for _ in range(self.resolved(data).n_effects):
            landed[np.arange(count), rng.choice(data.p, count, p=chances)] += 1
        beta = np.sqrt(landed * tau2) * rng.standard_normal(landed.shape)
        sigma2 = np.full(count, self.sigma2 or STAND_IN_SIGMA2)
        return Drawn(beta, sigma2, scaled=False, included=landed > 0, slab=np.full(count, tau2))

    def stand_in(self, data: Dataset) -> str:
        missing = [f"τ² = {STAND_IN_TAU2:g} for every effect"] if self.tau2 is None else []
        missing += [f"σ² = {STAND_IN_SIGMA2:g}"] if self.sigma2 is None else []
        if not missing:
            return ""
        return (
            f"What SuSiE estimates from the data has no prior, so this stands in: {' and '.join(missing)}. "
            "The size of the effects, and so R², depends on that choice."
        )

    def drawable(self) -> tuple[Self, str]:
        if None not in (self.tau2, self.sigma2):
            return self, ""
        known = replace(self, tau2=self.tau2 or STAND_IN_TAU2, sigma2=self.sigma2 or STAND_IN_SIGMA2)
        return known, (
            f"What SuSiE estimates has no prior to draw from, so τ² = {known.tau2:g} and "
            f"σ² = {known.sigma2:g} are taken as known."
        )

    def sweep_range(self, key: str, low: float, high: float, swept: set[str]) -> tuple[float, float]:
        return low, 1e3 if key == "tau2" else high
