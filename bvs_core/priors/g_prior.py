"""Zellner's g-prior."""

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
from ..hyperpriors import Beta, InverseGamma
from ..settings import POSITIVE, Setting, Slider, declare
from .descriptions import STAND_IN_SIGMA2, Drawn, Formulas, Shape
from .shared_settings import MAX_SIZE, PI
from .spike_and_slab import SpikeAndSlab, chances_given, draw_variances, slab_shape

_MOST_TRIES = 200


@dataclass(frozen=True, kw_only=True)
class GPrior(SpikeAndSlab):
    """Zellner's g-prior (1986).

        y = β₀ + Xβ + e,   e ~ N(0, σ²I),   p(σ²) ∝ 1/σ²
        γⱼ ~ Bernoulli(π),   β_γ ~ N(0, g σ² (X_γᵀX_γ)⁻¹), and the other βⱼ are zero

    g defaults to n. g = "zellner-siow" stands for InverseGamma(½, n/2). A model whose columns are linearly
    dependent, that leaves no degree of freedom, or that is larger than `max_size`, has probability zero.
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
    pi: float | Beta = declare(Beta(1, 1), PI)
    max_size: int | None = declare(None, MAX_SIZE)

    def _g(self, data: Dataset) -> float | InverseGamma:
        if isinstance(self.g, str):
            return InverseGamma(0.5, data.n / 2)
        return float(data.n) if self.g is None else self.g

    def resolved(self, data: Dataset) -> Self:
        return replace(self, g=self._g(data))

    def spike_slab(self, data: Dataset) -> SpikeSlab:
        return SpikeSlab(data.p, self.pi, self._g(data), None, zellner=True, max_size=self.max_size)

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
        below = np.cumsum(self.sizes(data, working.m))
        for row in range(count):
            progress(row / count)
            members, coefficients = _draw_model(working, below, rng)
            included[row, members], beta[row, members] = True, coefficients
        chances = chances_given(self.spike_slab(data), included, rng)
        sigma2 = np.full(count, STAND_IN_SIGMA2)
        return Drawn(beta * np.sqrt(g * STAND_IN_SIGMA2), sigma2, True, included, chances, g[:, 0])

    def seconds_a_draw(self, data: Dataset) -> float:
        mean_square = float(self.sizes(data, data.n - 1) @ np.arange(data.p + 1) ** 2)
        a_cell = 5e-8 + (0 if data.working().has_gram else 3e-11 * data.n)
        return super().seconds_a_draw(data) + 4e-5 + mean_square * a_cell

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


def _draw_model(working: Working, below: Floats, rng: np.random.Generator) -> tuple[Ints, Floats]:
    """Its variables, and their β/(σ√g). `below` is the distribution function of its size."""
    for _ in range(_MOST_TRIES):
        size = int(np.searchsorted(below, rng.random() * below[-1], side="right"))
        if not size:
            return np.zeros(0, np.int64), np.zeros(0)
        members = rng.choice(working.p, size, replace=False)
        lengths = np.sqrt(working.squares[members])
        root, failed = lapack.dpotrf(working.gram_among(members) / np.outer(lengths, lengths))
        if not failed and root.diagonal().min() ** 2 > DEPENDENT:
            return members, lapack.dtrtrs(root, rng.standard_normal(size))[0] / lengths
    raise InputError(
        "Nearly every model that this π proposes has linearly dependent columns, which the g-prior "
        "rules out. Lower π, or leave the redundant columns out."
    )
