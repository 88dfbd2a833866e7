"""What the priors over models share. Each states itself as a `SpikeSlab`, and the rest follows from that."""

import math
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, ClassVar, Self

import numpy as np

from ..arrays import Bools, Floats, Progress
from ..datasets.dataset import Dataset
from ..datasets.simulation import simulate
from ..datasets.working import Working
from ..engines.algebra.spike_slab import SpikeSlab
from ..errors import InputError, counted, quoted
from ..formats import significant
from ..hyperpriors import Beta, HyperG, InverseGamma
from ..parts import Part
from ..settings import Domain, declared
from .descriptions import STAND_IN_SIGMA2, Drawn, Formulas, Normals, Shape
from .prior import Prior

_LARGEST_LOG = math.log(1e300)
_FARTHEST = 1e6  # standard errors at which an estimate may lie
_LEAST_SHAPE = 1  # an inverse gamma has a mean only above this


@dataclass(frozen=True)
class SpikeAndSlab(Prior):
    parts = frozenset({Part.INCLUSION, Part.MODELS})
    is_main = True
    chance_symbols: ClassVar[tuple[str, str]] = ("π", r"\pi")  # in text, and in LaTeX
    slab_field: ClassVar[str] = "tau2"

    def spike_slab(self, data: Dataset) -> SpikeSlab:
        """The prior as the samplers, the search and the enumeration take it."""
        raise NotImplementedError

    @property
    def outline(self) -> SpikeSlab:
        one_block = {name: value[0] for name, value in vars(self).items() if type(value) is tuple}
        return (replace(self, **one_block) if one_block else self).spike_slab(_token_table())

    def typical_size(self, p: int) -> float:
        """For guessing a fit's time. Only a given chance counts, since the defaults keep models small."""
        chance = vars(self).get(self.size_field or "")
        return min(p, 8 + (0.5 * p * chance if isinstance(chance, float) else 0))

    def inclusion(self, data: Dataset) -> Floats:
        return self.spike_slab(data).allowed_inclusion(data.p + 1)

    def sizes(self, data: Dataset, m: int) -> Floats:
        return self.spike_slab(data).sizes(m)

    def expecting(self, data: Dataset, effects: float) -> Self:
        """With its chance of inclusion at effects/p. A Beta prior keeps its a."""
        if not Domain("", 1e-50, math.nextafter(data.p, 0)).holds(effects):
            raise InputError(f"effects must be above 0 and below p = {data.p}, not {quoted(effects)}.")
        pi = self.spike_slab(data).pi
        new: Any = (
            Beta(pi.a, pi.a * (data.p - effects) / effects) if isinstance(pi, Beta) else effects / data.p
        )
        return replace(self, **{self.size_field or "pi": new})

    def widened(self, factor: float) -> dict[str, float]:
        return {self.slab_field: self._on_slider(self.slab_field, getattr(self, self.slab_field) * factor)}

    def _on_slider(self, name: str, value: float) -> float:
        low, high, _ = declared(self)[name].slider or (value, value, None)
        return min(max(significant(value, 1), low), high)

    def size_caveat(self, data: Dataset, m: int) -> str:
        if (largest := self.spike_slab(data).largest(m)) == data.p:
            return ""
        return (
            f"Models of more than {counted(largest, 'variable')} are ruled out, so this prior expects fewer "
            "than π alone would give."
        )

    @property
    def slab_formula(self) -> str:
        """The slab's variance, in LaTeX."""
        return r"\sigma^2\tau^2" if self.outline.scaled else r"\tau^2"

    def formulas(self, data: Dataset) -> Formulas:
        (letter, chance), slab, outline = self.chance_symbols, self.slab_formula, self.outline
        model_size = rf"k \sim \text{{Binomial}}(p, {chance})"
        size_remark = f"A fixed {letter} holds the size close to its mean."
        if isinstance(outline.pi, Beta):
            model_size = r"k \sim \text{BetaBinomial}(p, a, b)"
            size_remark = "Learning π spreads the size wider than fixing it at its mean."
        if data.log_odds is not None:
            size_remark += " The prior odds then reweigh each model, so the formula is no longer exact."
        if outline.max_size:
            model_size += rf", \quad k \le {outline.max_size}"
        return Formulas(
            coefficient=rf"\beta_j \sim (1-{chance})\,\delta_0 + {chance}\,N(0, {slab})",
            remark="Averaging over the learned variance gives the normal slab heavy tails."
            * outline.slab_learned,
            choose=rf"\gamma_j \sim \text{{Bernoulli}}({chance})",
            scale=rf"\beta_j \sim N(0, {slab}) \text{{ if in, else }} 0",
            model_size=model_size,
            size_remark=size_remark,
        )

    def shape(self, data: Dataset, working: Working) -> Shape:
        return slab_shape(self.spike_slab(data), working.m)

    def draw(
        self, data: Dataset, working: Working, count: int, rng: np.random.Generator, progress: Progress
    ) -> Drawn:
        spike_slab = self.spike_slab(data)
        sigma2 = draw_variances(spike_slab.sigma2 or STAND_IN_SIGMA2, count, rng)[:, 0]
        slabs, pi = draw_variances(spike_slab.slab, count, rng), spike_slab.pi
        if spike_slab.largest(working.m) < data.p or spike_slab.tilt is not None:
            included = draw_models(spike_slab, working.m, count, rng)
            chances = (
                chances_given(spike_slab, included, rng)[:, None]
                if isinstance(pi, Beta)
                else np.tile(pi, (count, 1))
            )
        else:
            chances = rng.beta(pi.a, pi.b, (count, 1)) if isinstance(pi, Beta) else np.tile(pi, (count, 1))
            included = rng.random((count, data.p)) < chances
        beta = np.sqrt(included * slabs + spike_slab.spike) * rng.standard_normal(included.shape)
        if spike_slab.scaled:
            beta *= np.sqrt(sigma2)[:, None]
        return Drawn(
            beta, sigma2, spike_slab.scaled, included, _common(chances), _common(slabs + spike_slab.spike)
        )

    def stand_in(self, data: Dataset) -> str:
        if self.outline.sigma2 is not None:
            return ""
        return (
            f"p(σ²) ∝ 1/σ² is improper and cannot be drawn from, so σ² = {STAND_IN_SIGMA2:g} stands in. "
            "β/σ, the model's size and R² are the same whatever σ² is."
        )

    def drawable(self) -> tuple[Self, str]:
        law = self.outline.sigma2
        if not isinstance(law, InverseGamma) or law.shape > _LEAST_SHAPE:
            return self, ""
        known: dict[str, Any] = {"sigma2": STAND_IN_SIGMA2}
        note = f"σ² ~ {law} is too vague to draw from, so a known σ² = {STAND_IN_SIGMA2:g} stands in."
        return replace(self, **known), note

    def normals(self, data: Dataset, working: Working) -> Normals:
        spike_slab, squares = self.spike_slab(data), float(working.squares[0])
        sigma2, pi = spike_slab.known_sigma2 or STAND_IN_SIGMA2, spike_slab.allowed_inclusion(working.m)[0]
        unit = (sigma2 if spike_slab.scaled else 1) / (squares if spike_slab.zellner else 1)
        if isinstance(law := spike_slab.slab, InverseGamma):
            slabs, log_weights = _grid(law, _FARTHEST**2 * sigma2 / squares / unit)
            with np.errstate(divide="ignore", over="ignore"):
                typical = min(law.law.median(), 1e100)
        else:
            slabs, log_weights, typical = (
                spike_slab.slab_by_variable[:1],
                np.zeros(1),
                spike_slab.slab_by_variable[0],
            )
        with np.errstate(divide="ignore"):
            log_weights = np.r_[np.log1p(-pi), np.log(pi) + log_weights]
        variances = unit * (np.r_[0, slabs] + spike_slab.spike)
        return Normals(log_weights, variances, unit * (pi * typical + spike_slab.spike), sigma2, float(pi))


@cache
def _token_table() -> Dataset:
    return simulate(n=3, p=1)


def draw_models(spike_slab: SpikeSlab, m: int, count: int, rng: np.random.Generator) -> Bools:
    """With π integrated out, so that prior odds and a limit on the size are kept to."""
    if joint := spike_slab.dependent(m):
        return joint.draw(count, rng)
    return rng.random((count, spike_slab.p)) < spike_slab.allowed_inclusion(m)


def chances_given(spike_slab: SpikeSlab, included: Bools, rng: np.random.Generator) -> Floats:
    """A draw of π for each row's model."""
    pi, k = spike_slab.pi, included.sum(axis=1)
    return rng.beta(pi.a + k, pi.b + spike_slab.p - k) if isinstance(pi, Beta) else np.full(len(k), pi)


def slab_shape(spike_slab: SpikeSlab, m: int, unit: float = 1.0) -> Shape:
    """With m degrees of freedom, and the slab's variance multiplied by `unit`."""
    inclusion = spike_slab.allowed_inclusion(m)
    if isinstance(spike_slab.slab, HyperG):
        slabs, log_weights = _grid(spike_slab.slab, 1.0)
        return Shape(
            inclusion.mean() * np.exp(log_weights), np.sqrt(unit * slabs), "heavy tails", per_sigma=True
        )
    if isinstance(spike_slab.slab, InverseGamma):
        scale = math.sqrt(unit * spike_slab.slab.scale / spike_slab.slab.shape)
        weights, freedom = np.array([inclusion.mean()]), 2 * spike_slab.slab.shape
        return Shape(
            weights, np.array([scale]), f"t, scale {scale:.3g}", freedom, per_sigma=spike_slab.scaled
        )
    variances, part = np.unique(spike_slab.slab_by_variable, return_inverse=True)
    sds = np.sqrt(unit * variances + spike_slab.spike)
    width = f"SD {sds[0]:,.4g}" if sds[0] >= 1000 else f"SD {sds[0]:.3g}"
    return Shape(
        np.bincount(part, inclusion) / spike_slab.p,
        sds,
        width if len(sds) == 1 else "SD by block",
        spike_sd=math.sqrt(spike_slab.spike),
        per_sigma=spike_slab.scaled,
    )


def draw_variances(law: float | Floats | InverseGamma, count: int, rng: np.random.Generator) -> Floats:
    """A row a draw, with one column, or one a variable."""
    if not isinstance(law, InverseGamma):
        return np.tile(law, (count, 1))
    # Gamma(a) is Gamma(a + 1) × U^(1/a), whose logarithm stays in range however small a is.
    log_gamma = np.log(rng.standard_gamma(law.shape + 1, count)) - rng.standard_exponential(count) / law.shape
    scale = rng.standard_exponential(count) if isinstance(law, HyperG) else law.scale
    return np.exp(np.minimum(np.log(scale) - log_gamma, _LARGEST_LOG))[:, None]


def _common(by_variable: Floats) -> Floats | None:
    return None if np.ptp(by_variable[0]) else by_variable[:, 0].copy()


def _grid(law: InverseGamma, largest: float) -> tuple[Floats, Floats]:
    """The trapezoid rule in the logarithm, out to far beyond the `largest` value that data can ask for."""
    low = math.log(law.scale / (law.shape + 10 * math.sqrt(law.shape) + 50))
    low = -16.0 if isinstance(law, HyperG) else low
    high = math.log(max(law.scale / law.shape, largest)) + 50 / math.sqrt(law.shape + 0.5)
    step = max(min(0.25, 0.5 / math.sqrt(law.shape)), (high - low) / 20_000)
    logs = np.arange(low, high, step)
    return np.exp(logs), law.log_density_of_log(np.exp(logs)) + math.log(step)
