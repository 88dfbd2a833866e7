"""Zellner's g-prior."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy.linalg import lapack

from ..arrays import Floats, Ints, Progress
from ..datasets.dataset import Dataset
from ..datasets.working import Working
from ..engines import Exact, Gibbs
from ..engines.algebra.scoring import DEPENDENT
from ..engines.algebra.spike_slab import SpikeSlab
from ..errors import InputError
from ..hyperpriors import Beta, HyperG, InverseGamma
from ..settings import POSITIVE, Setting, Slider, declare
from .descriptions import STAND_IN_SIGMA2, Drawn, Formulas, Shape
from .shared_settings import MAX_SIZE, PI
from .spike_and_slab import SpikeAndSlab, chances_given, draw_models, draw_variances, slab_shape

_MOST_TRIES = 200


@dataclass(frozen=True, kw_only=True)
class GPrior(SpikeAndSlab):
    """Zellner's g-prior (1986).

        y = β₀ + Xβ + e,   e ~ N(0, σ²I),   p(σ²) ∝ 1/σ²
        γⱼ ~ Bernoulli(π),   β_γ ~ N(0, g σ² (X_γᵀX_γ)⁻¹), and the other βⱼ are zero

    g defaults to n. g = "zellner-siow" stands for InverseGamma(½, n/2), and "hyper-g" for a density
    ∝ (1 + g)^(−3/2) (Liang and others 2008). "bic" weighs a model by RSS^(−n/2) n^(−k/2), and centres its
    coefficients on least squares.

    A model whose columns are linearly dependent, that leaves no degree of freedom, or that is larger than
    `max_size`, has probability zero.
    """

    key = "g"
    label = "g-prior"
    gist = "A point mass, and a slab with the shape of the least-squares error, g times as wide in variance."
    colour = "#56B4E9"
    methods = (Gibbs, Exact)
    size_field = "pi"
    contrast = ("g", 1e6)
    slab_field = "g"
    needs_long_chains = True  # a short one can miss its large models altogether

    g: float | InverseGamma | str | None = declare(
        None,
        Setting(
            "slab factor",
            "The slab's variance (not SD) as a multiple of that of the least-squares estimate. Auto: n. "
            "Zellner–Siow and hyper-g learn it. BIC is no prior, but comes close to g = n without shrinking.",
            "g",
            POSITIVE,
            Slider(0.1, 1e8),
            hyperprior=InverseGamma(0.5, 125),
            unset="auto",
            rules={"zellner-siow": "Zellner–Siow", "hyper-g": "Hyper-g", "bic": "BIC"},
            prominent=True,
        ),
    )
    pi: float | Beta = declare(Beta(1, 1), PI)
    max_size: int | None = declare(None, MAX_SIZE)

    def _g(self, data: Dataset) -> float | InverseGamma:
        if self.g == "zellner-siow":
            return InverseGamma(0.5, data.n / 2)
        if self.g == "hyper-g":
            return HyperG(0.5, 1)
        return float(data.n) if self.g is None or isinstance(self.g, str) else self.g

    def resolved(self, data: Dataset) -> Self:
        return self if self.g == "bic" else replace(self, g=self._g(data))

    def rule_in_words(self, data: Dataset) -> str:
        return "A model weighs RSS^(−n/2) n^(−k/2)." if self.g == "bic" else f"g ~ {self._g(data)}"

    def stand_in(self, data: Dataset) -> str:
        return super().stand_in(data) + " BIC is not a prior, so g = n stands in for it." * (self.g == "bic")

    def spike_slab(self, data: Dataset) -> SpikeSlab:
        return SpikeSlab(
            data.p,
            self.pi,
            self._g(data),
            None,
            zellner=True,
            max_size=self.max_size,
            bic=self.g == "bic",
            tilt=data.log_odds,
        )

    @property
    def slab_formula(self) -> str:
        return r"g\sigma^2 / x_j^\top x_j"

    def formulas(self, data: Dataset) -> Formulas:
        usual = super().formulas(data)
        alone = "The curve is for a variable alone in the model; correlated company widens the draws."
        return usual._replace(
            remark=f"{usual.remark} {alone}".strip(),
            scale=r"\beta_\gamma \sim N(0,\, g\sigma^2 (X_\gamma^\top X_\gamma)^{-1}), \text{ the rest } 0",
        )

    def shape(self, data: Dataset, working: Working) -> Shape:
        """A variable alone in the model has variance g σ²/xᵀx."""
        spike_slab, squares = self.spike_slab(data), working.squares
        inclusion = spike_slab.allowed_inclusion(working.m)
        if np.ptp(squares) < 1e-6 * squares.max():
            shape = slab_shape(spike_slab, working.m, 1 / squares[0])
            return replace(shape, width=f"{shape.width}, if alone")
        shape = slab_shape(spike_slab, working.m)
        # An axis follows the first of equal weights, so the middle width goes first.
        scales = np.roll(np.sort(shape.scales / np.sqrt(squares)), -(data.p // 2))
        return replace(shape, weights=inclusion / data.p, scales=scales, width="width by variable")

    def draw(
        self, data: Dataset, working: Working, count: int, rng: np.random.Generator, progress: Progress
    ) -> Drawn:
        """Drawing the size first, and π given it, wastes no draw on a model that is too large."""
        g = draw_variances(self._g(data), count, rng)
        included, beta = np.zeros((count, data.p), bool), np.zeros((count, data.p))
        pick = _picker(self.spike_slab(data), working, rng)
        for row in range(count):
            progress(row / count)
            members, coefficients = _draw_model(working, pick, rng)
            included[row, members], beta[row, members] = True, coefficients
        chances = chances_given(self.spike_slab(data), included, rng)
        sigma2 = np.full(count, STAND_IN_SIGMA2)
        return Drawn(beta * np.sqrt(g * STAND_IN_SIGMA2), sigma2, True, included, chances, g[:, 0])

    def seconds_a_draw(self, data: Dataset) -> float:
        mean_square = float(self.sizes(data, data.n - 1) @ np.arange(data.p + 1) ** 2)
        a_cell = 5e-8 + (0 if data.working().has_gram else 3e-11 * data.n)
        return super().seconds_a_draw(data) + (1e-3 if data.prior_odds else 4e-5) + mean_square * a_cell

    def size_caveat(self, data: Dataset, m: int) -> str:
        sentences = []
        if self.max_size and self.max_size < min(data.p, m - 1):
            sentences.append(super().size_caveat(data, m))
        elif data.p >= m:
            sentences.append(
                f"The g-prior rules out models of {m:,} or more variables, "
                "so it expects fewer than π alone would give."
            )
        if data.redundancy:
            sentences.append(
                "Models with linearly dependent columns are ruled out, but count in these sizes."
            )
        return " ".join(sentences)


def _picker(spike_slab: SpikeSlab, working: Working, rng: np.random.Generator) -> Callable[[], Ints]:
    """What draws one model's variables."""
    if spike_slab.tilt is not None:
        return lambda: np.flatnonzero(draw_models(spike_slab, working.m, 1, rng))
    below = np.cumsum(spike_slab.sizes(working.m))

    def pick() -> Ints:
        size = int(np.searchsorted(below, rng.random() * below[-1], side="right"))
        return rng.choice(working.p, size, replace=False) if size else np.zeros(0, np.int64)

    return pick


def _draw_model(working: Working, pick: Callable[[], Ints], rng: np.random.Generator) -> tuple[Ints, Floats]:
    """Its variables, and their β/(σ√g)."""
    for _ in range(_MOST_TRIES):
        if not (size := len(members := pick())):
            return members, np.zeros(0)
        lengths = np.sqrt(working.squares[members])
        root, failed = lapack.dpotrf(working.gram_among(members) / np.outer(lengths, lengths))
        if not failed and root.diagonal().min() ** 2 > DEPENDENT:
            return members, lapack.dtrtrs(root, rng.standard_normal(size))[0] / lengths
    raise InputError(
        "Nearly every model that this π proposes has linearly dependent columns, which the g-prior "
        "rules out. Lower π, or leave the redundant columns out."
    )
