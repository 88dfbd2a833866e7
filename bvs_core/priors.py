"""What you believe before the data. Every number here is on the working scale (see `fit`)."""

import math
from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from .arrays import Floats
from .datasets.dataset import Dataset
from .engines.algebra.spike_slab import SpikeSlab
from .errors import InputError, counted
from .hyperpriors import Beta, InverseGamma
from .methods import IBSS, Exact, Gibbs, Method, Shotgun
from .settings import POSITIVE, PROBABILITY, Configured, Setting, Slider, at_least, declare

_VAGUE = InverseGamma(0.01, 0.01)
_PI = Setting(
    "inclusion probability",
    "The chance, before the data, that any one variable is in the model.",
    "π",
    PROBABILITY,
    Slider(1e-4, 0.99),
    hyperprior=Beta(1, 1),
    start=0.2,
    prominent=True,
)
_TAU2 = Setting(
    "slab variance",
    "Variance (not SD) of a coefficient that is in the model, as a multiple of σ².",
    "τ²",
    POSITIVE,
    Slider(1e-3, 1e6),
    start=1.0,
    prominent=True,
)
_SIGMA2 = Setting(
    "noise variance",
    "Variance (not SD) of the noise. On standardised data, 1 is the whole variance of y.",
    "σ²",
    POSITIVE,
    Slider(1e-3, 1e4),
    hyperprior=_VAGUE,
    start=1.0,
)


@dataclass(frozen=True)
class Prior(Configured):
    key: ClassVar[str]  # its name in links and on the command line
    label: ClassVar[str]
    gist: ClassVar[str]
    colour: ClassVar[str]  # from the Okabe–Ito palette
    methods: ClassVar[tuple[type[Method], ...]]  # the usual one first

    def resolved(self, data: Dataset) -> Self:
        """This prior with the defaults that depend on the data filled in."""
        return self

    def notes(self, data: Dataset) -> list[str]:
        """What `resolved` did that the user may not expect."""
        return []

    def spike_slab(self, data: Dataset) -> SpikeSlab:
        """The prior as the samplers, the search and the enumeration take it."""
        raise InputError(f"{self.label} has no posterior over models. Use another prior for this.")

    def inclusion(self, data: Dataset) -> Floats:
        """Each variable's prior probability of being in the model."""
        return self.spike_slab(data).inclusion


@dataclass(frozen=True, kw_only=True)
class PointMass(Prior):
    """Spike and slab with the spike exactly at zero (Mitchell and Beauchamp 1988).

        y = β₀ + Xβ + e,   e ~ N(0, σ²I)
        βⱼ ~ (1 − π) δ₀ + π N(0, σ²τ²)        N(0, τ²) with scaled=False

    π, τ² and σ² are each a number or a hyperprior. π defaults to min(5, p/2)/p.
    """

    key = "point-mass"
    label = "Point mass"
    gist = "A coefficient is exactly zero, or comes from a wide normal slab."
    colour = "#0072B2"
    methods = (Gibbs, Exact, Shotgun)

    pi: float | Beta | None = declare(
        None, replace(_PI, unset="auto", meaning=f"{_PI.meaning} Auto expects min(5, p/2) effects.")
    )
    tau2: float | InverseGamma = declare(1.0, replace(_TAU2, hyperprior=InverseGamma(0.5, 0.125)))
    sigma2: float | InverseGamma = declare(_VAGUE, _SIGMA2)
    scaled: bool = declare(
        True, Setting("Slab scales with σ²", "On: the slab is N(0, σ²τ²). Off: it is N(0, τ²).")
    )

    def _pi(self, data: Dataset) -> float | Beta:
        return min(5, data.p / 2) / data.p if self.pi is None else self.pi

    def resolved(self, data: Dataset) -> Self:
        return replace(self, pi=self._pi(data))

    def spike_slab(self, data: Dataset) -> SpikeSlab:
        return SpikeSlab(data.p, self._pi(data), self.tau2, self.sigma2, scaled=self.scaled)


@dataclass(frozen=True, kw_only=True)
class ContinuousMixture(Prior):
    """Stochastic search variable selection (George and McCulloch 1993, 1997).

        y = β₀ + Xβ + e,   e ~ N(0, σ²I)
        γⱼ ~ Bernoulli(π),   βⱼ ~ (1 − γⱼ) N(0, σ²ε) + γⱼ N(0, σ²τ²)

    ε (the spike) and τ² (the slab) are both variances, with ε < τ².
    """

    key = "mixture"
    label = "Continuous mixture"
    gist = "A coefficient comes from a narrow normal spike, or from a wide normal slab."
    colour = "#009E73"
    methods = (Gibbs, Exact)

    pi: float | Beta = declare(Beta(0.5, 0.5), replace(_PI, hyperprior=Beta(0.5, 0.5)))
    tau2: float = declare(1.0, _TAU2)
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
    sigma2: float | InverseGamma = declare(_VAGUE, _SIGMA2)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.epsilon >= self.tau2:
            raise InputError(
                f"The spike must be narrower than the slab, but epsilon = {self.epsilon:g} and "
                f"tau2 = {self.tau2:g}. Lower ε or raise τ²."
            )

    def spike_slab(self, data: Dataset) -> SpikeSlab:
        return SpikeSlab(data.p, self.pi, self.tau2 - self.epsilon, self.sigma2, spike=self.epsilon)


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
            _TAU2,
            name="effect variance",
            meaning="Variance (not SD) of a single effect. Estimated, each effect gets its own.",
            unset="estimated",
            start=0.2,
        ),
    )
    sigma2: float | None = declare(None, replace(_SIGMA2, hyperprior=None, unset="estimated"))

    def resolved(self, data: Dataset) -> Self:
        return replace(self, n_effects=min(self.n_effects, data.p))

    def notes(self, data: Dataset) -> list[str]:
        capped = self.n_effects > data.p
        return [f"K is capped at {data.p}, the number of predictors."] if capped else []

    def inclusion(self, data: Dataset) -> Floats:
        return np.full(data.p, 1 - (1 - 1 / data.p) ** min(self.n_effects, data.p))


@dataclass(frozen=True, kw_only=True)
class SVEN(Prior):
    """Selection of variables with embedded screening (Li, Dutta and Roy 2023).

        y = β₀ + Xβ + e,   e ~ N(0, σ²I),   p(σ²) ∝ 1/σ²
        βⱼ ~ (1 − w) δ₀ + w N(0, σ²/λ)

    w and λ are each a number, or one for each block of X. A block of p columns
    defaults to λ = n/p² and w = √n/p, with w capped at ½.
    """

    key = "sven"
    label = "SVEN"
    gist = "A point mass and slab whose defaults grow stricter with p, made for p ≫ n."
    colour = "#E69F00"
    methods = (Shotgun, Gibbs, Exact)

    w: float | tuple[float, ...] | None = declare(
        None,
        replace(
            _PI,
            symbol="w",
            meaning=f"{_PI.meaning} Auto: √n/p, at most ½.",
            hyperprior=None,
            unset="auto",
            per_block=True,
        ),
    )
    lam: float | tuple[float, ...] | None = declare(
        None,
        Setting(
            "slab precision",
            "Precision (1/variance) of a coefficient in the model, relative to σ²: a larger λ "
            "is a narrower slab. Auto: n/p².",
            "λ",
            POSITIVE,
            Slider(1e-7, 1e4),
            unset="auto",
            per_block=True,
            prominent=True,
        ),
    )

    def _by_block(self, name: str, data: Dataset) -> list[float]:
        sizes = data.block_sizes
        given = getattr(self, name)
        values = given if isinstance(given, tuple) else (given,) * len(sizes)
        if len(values) != len(sizes):
            raise InputError(
                f"{name} has {counted(len(values), 'value')} but X has {counted(len(sizes), 'block')}. "
                "Give one number, or one for each block."
            )
        usual = [min(math.sqrt(data.n) / p, 0.5) if name == "w" else data.n / p**2 for p in sizes]
        return [default if value is None else value for value, default in zip(values, usual, strict=True)]

    def resolved(self, data: Dataset) -> Self:
        w, lam = self._by_block("w", data), self._by_block("lam", data)
        return replace(self, w=w[0], lam=lam[0]) if len(w) == 1 else replace(self, w=(*w,), lam=(*lam,))

    def notes(self, data: Dataset) -> list[str]:
        notes, sizes = [], data.block_sizes
        w, lam = (
            given if isinstance(given, tuple) else (given,) * len(sizes) for given in (self.w, self.lam)
        )
        for block, (p, own_w, own_lam) in enumerate(zip(sizes, w, lam, strict=False), 1):
            where = f" of block {block}" if len(sizes) > 1 else ""
            if own_w is None and (usual := math.sqrt(data.n) / p) > 0.5:
                notes.append(f"The default w = √n/p{where} would be {usual:.2f}, so it is capped at ½.")
            if own_lam is None and p < 8:
                notes.append(
                    f"The default λ = n/p²{where} is made for large p. At p = {p} it shrinks coefficients by "
                    f"about {1 / (1 + p**2):.0%}, however many rows there are."
                )
        return notes

    def spike_slab(self, data: Dataset) -> SpikeSlab:
        w, lam = (np.repeat(self._by_block(name, data), data.block_sizes) for name in ("w", "lam"))
        return SpikeSlab(data.p, w, 1 / lam, None)


@dataclass(frozen=True, kw_only=True)
class GPrior(Prior):
    """Zellner's g-prior (1986).

        y = β₀ + Xβ + e,   e ~ N(0, σ²I),   p(σ²) ∝ 1/σ²
        γⱼ ~ Bernoulli(π),   β_γ ~ N(0, g σ² (X_γᵀX_γ)⁻¹), and the other βⱼ are zero

    g defaults to n. g = "zellner-siow" stands for InverseGamma(½, n/2). A model whose columns are linearly
    dependent, or that leaves no degree of freedom, has probability zero.
    """

    key = "g"
    label = "g-prior"
    gist = "A point mass, and a slab with the shape of the least-squares error, g times as wide in variance."
    colour = "#56B4E9"
    methods = (Gibbs, Exact)

    g: float | InverseGamma | str | None = declare(
        None,
        Setting(
            "slab factor",
            "The slab's variance (not SD) as a multiple of that of the least-squares estimate. Auto: n. "
            "Zellner–Siow learns it, with g ~ InverseGamma(½, n/2).",
            "g",
            POSITIVE,
            Slider(0.1, 1e8),
            hyperprior=InverseGamma(0.5, 125),
            unset="auto",
            rules={"zellner-siow": "Zellner–Siow"},
            prominent=True,
        ),
    )
    pi: float | Beta = declare(Beta(1, 1), _PI)

    def _g(self, data: Dataset) -> float | InverseGamma:
        if isinstance(self.g, str):
            return InverseGamma(0.5, data.n / 2)
        return float(data.n) if self.g is None else self.g

    def resolved(self, data: Dataset) -> Self:
        return replace(self, g=self._g(data))

    def spike_slab(self, data: Dataset) -> SpikeSlab:
        return SpikeSlab(data.p, self.pi, self._g(data), None, zellner=True)


PRIORS: dict[str, type[Prior]] = {
    prior.key: prior for prior in (PointMass, ContinuousMixture, SuSiE, SVEN, GPrior)
}
