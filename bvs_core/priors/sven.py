"""SVEN's point mass, with defaults for p ≫ n."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..datasets.dataset import Dataset
from ..engines import Exact, Gibbs, Shotgun
from ..engines.algebra.spike_slab import SpikeSlab
from ..errors import InputError, counted
from ..settings import POSITIVE, Setting, Slider, declare
from .descriptions import Formulas
from .shared_settings import PI
from .spike_and_slab import SpikeAndSlab


@dataclass(frozen=True, kw_only=True)
class SVEN(SpikeAndSlab):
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
    size_field = "w"
    contrast = ("lam", 100.0)
    names_best_models = True
    chance_symbols = ("w", "w")

    w: float | tuple[float, ...] | None = declare(
        None,
        replace(
            PI,
            symbol="w",
            meaning=f"{PI.meaning} Auto: √n/p, at most ½.",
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
        sizes = data.free.block_sizes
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
        notes, sizes = [], data.free.block_sizes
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
        return SpikeSlab(data.p, w, 1 / lam, None, tilt=data.log_odds)

    def widened(self, factor: float) -> dict[str, float]:
        values = self.lam if isinstance(self.lam, tuple) else (self.lam,)
        return {
            key: self._on_slider("lam", lam / factor)
            for key, lam in zip(("lam", "lam2"), values, strict=False)
            if lam
        }

    @property
    def slab_formula(self) -> str:
        return r"\sigma^2/\lambda"

    def formulas(self, data: Dataset) -> Formulas:
        if len(data.block_sizes) == 1:
            return super().formulas(data)
        model_size = r"k \sim \text{Binomial}(p_1, w_1) + \text{Binomial}(p_2, w_2)"
        return super().formulas(data)._replace(model_size=model_size, size_remark="Each block has its own w.")
