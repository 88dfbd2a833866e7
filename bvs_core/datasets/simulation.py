"""Simulated regressions with a known truth."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from scipy import sparse

from ..arrays import Floats, Ints, Matrix
from ..errors import InputError, counted
from ..settings import FINITE, SHARE, Configured, Setting, Slider, at_least, declare
from ..streams import checked_seed, stream
from .columns import as_vector
from .dataset import Dataset

_TILE = 32  # columns that share a random stream
_MOST_CELLS = 500_000_000
_WORTH_KEEPING = range(200_000, 5_000_001)  # cells of an X that is slow to draw, yet at most 40 MB
_RARE = (0.05, 0.2)  # allele frequencies in the second block, which leave most of its cells zero


@dataclass(frozen=True, kw_only=True)
class Simulation(Configured):
    """The settings of `simulate` that the dashboard offers."""

    n: int = declare(
        250, Setting("rows", "The sample size.", "n", at_least(3), Slider(10, 5000), prominent=True)
    )
    p: int = declare(
        30,
        Setting(
            "predictors",
            "The number of candidate variables.",
            "p",
            at_least(1),
            Slider(1, 5000),
            prominent=True,
        ),
    )
    phi: float = declare(
        0.05,
        Setting(
            "effect size",
            "The share of variance that one effect would explain alone; not a correlation. "
            "Each true coefficient is √(φ/(1 − φ)).",
            "φ",
            SHARE,
            Slider(0, 0.99, 0.01),
            prominent=True,
        ),
    )
    n_effects: int = declare(
        3,
        Setting(
            "True effects",
            "How many predictors really act on y.",
            domain=at_least(0),
            slider=Slider(0, 20, 1),
            prominent=True,
        ),
    )
    rho: float = declare(
        0.0,
        Setting(
            "correlation",
            "The correlation between predictors; the structure says between which.",
            "ρ",
            SHARE,
            Slider(0, 0.99, 0.01),
            prominent=True,
        ),
    )
    structure: str = declare(
        "ar1",
        Setting(
            "Structure",
            "AR(1): ρ between neighbours, fading with distance. Equal: ρ between all pairs. "
            "Blocks: ρ within a block, none between. Genotypes: the same, with values 0, 1 and 2.",
            choices={
                "independent": "Independent",
                "ar1": "AR(1)",
                "equicorrelated": "Equal",
                "blocks": "Blocks",
                "genotypes": "Genotypes",
            },
            prominent=True,
        ),
    )
    block_size: int = declare(
        5,
        Setting(
            "Block size",
            "How many neighbouring predictors form one correlated block.",
            domain=at_least(1),
            slider=Slider(2, 50, 1),
            prominent=True,
        ),
    )
    spread: bool = declare(
        False,
        Setting("Spread the effects out", "Off: the first predictors are the true ones. On: evenly spaced."),
    )
    coefficients: tuple[float, ...] = declare(
        (),
        Setting(
            "true coefficients",
            "The coefficients of x1, x2, … in turn, for effects of unequal size. The rest are zero. "
            "Leave it empty for equal effects, set by φ and their number.",
            "β",
            FINITE,
            Slider(-1000, 1000),
            most=50,
            key="beta",
        ),
    )
    intercept: float = declare(
        0.0, Setting("true intercept", "Added to every y.", "β₀", FINITE, Slider(-10, 10, 0.5), key="beta0")
    )
    x_mean: float = declare(
        0.0,
        Setting(
            "Predictor mean",
            "Added to each of x1, x2, …. It matters only to a model without an intercept.",
            domain=FINITE,
            slider=Slider(0, 20, 1),
        ),
    )
    two_blocks: bool = declare(
        False,
        Setting(
            "Add a block of genotypes",
            "A second, sparse block of predictors z1, z2, …: independent counts (0, 1 or 2) of rare alleles, "
            "with true effects of their own. SVEN gives each block its own w and λ.",
            prominent=True,
        ),
    )
    p2: int = declare(
        100,
        Setting(
            "genotypes",
            "The number of predictors in the second block.",
            "p₂",
            at_least(1),
            Slider(5, 5000),
            prominent=True,
        ),
    )
    n_effects2: int = declare(
        2,
        Setting(
            "True effects in z",
            "How many of the genotypes really act on y, each with the effect size φ.",
            domain=at_least(0),
            slider=Slider(0, 5, 1),
            prominent=True,
        ),
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if len(self.coefficients) > self.p:
            given = len(self.coefficients)
            raise InputError(f"There are {given} coefficients for p = {self.p} predictors. Raise p.")
        if self.n_effects > self.p and not self.coefficients:
            raise InputError(
                f"n_effects = {self.n_effects} true effects need as many predictors, but p = {self.p}. "
                "Raise p or lower the number of effects."
            )
        if self.two_blocks and self.n_effects2 > self.p2:
            raise InputError(
                f"n_effects2 = {self.n_effects2} true effects need as many genotypes, but p2 = {self.p2}. "
                "Raise p2 or lower the number of effects."
            )
        if self.structure == "independent" and self.rho:
            raise InputError(
                "Independent predictors have rho = 0. Choose another structure to correlate them."
            )
        if self.cells > _MOST_CELLS:
            raise InputError(f"n × p is over the limit of {_MOST_CELLS:,} cells. Lower n or p.")

    @property
    def cells(self) -> int:
        return self.n * (self.p + self.two_blocks * self.p2)

    def idle(self) -> set[str]:
        idle = set() if self.structure in ("blocks", "genotypes") else {"block_size"}
        if self.structure == "independent":
            idle.add("rho")
        if not self.two_blocks:
            idle |= {"p2", "n_effects2"}
        if self.coefficients:  # the second block still has equal effects
            idle |= {"n_effects"} if self.two_blocks else {"n_effects", "phi", "spread"}
        return idle

    def dataset(self, seed: int, positions: Ints | None = None) -> Dataset:
        draw = _latest_predictors if self.n * self.p in _WORTH_KEEPING else _predictors
        X, sd = draw(seed, self.n, self.p, self.rho, self.structure, self.block_size)
        X = X + self.x_mean if self.x_mean else X
        if self.coefficients:
            coefficients = np.pad(self.coefficients, (0, self.p - len(self.coefficients)))
        else:
            coefficients = self._effects(self.n_effects, sd, positions)
        active = np.flatnonzero(coefficients)
        signal = (X[:, active] * coefficients[active]).sum(axis=1)
        y = self.intercept + signal + stream(seed, "noise").standard_normal(self.n)
        if not self.two_blocks:
            return Dataset(X, y, truth=coefficients)
        Z, sd = _rare_genotypes(seed, self.n, self.p2)
        second = self._effects(self.n_effects2, sd)
        names = [f"{letter}{j + 1}" for letter, p in (("x", self.p), ("z", self.p2)) for j in range(p)]
        return Dataset([X, Z], y + Z @ second, names=names, truth=np.append(coefficients, second))

    def _effects(self, count: int, sd: Floats, positions: Ints | None = None) -> Floats:
        """The true coefficients of a block whose columns have these SDs."""
        if positions is None:
            positions = np.arange(count) * (len(sd) // max(count, 1) if self.spread else 1)
        coefficients = np.zeros(len(sd))
        coefficients[positions] = math.sqrt(self.phi / (1 - self.phi)) / sd[positions]
        return coefficients


def _predictors(
    seed: int, n: int, p: int, rho: float, structure: str, block_size: int
) -> tuple[Floats, Floats]:
    """X, and the SD of each column in the population."""
    block = np.zeros(p, dtype=int) if structure == "equicorrelated" else np.arange(p) // block_size
    if structure == "genotypes":
        return _genotypes(seed, n, block, rho)
    X = _tiled(seed, "predictors", n, p)
    if rho and structure == "ar1":
        for j in range(1, p):
            X[:, j] = rho * X[:, j - 1] + math.sqrt(1 - rho**2) * X[:, j]
    elif rho:
        X *= math.sqrt(1 - rho)
        X += math.sqrt(rho) * _tiled(seed, "shared", n, block[-1] + 1)[:, block]
    return X, np.ones(p)


# Moving φ leaves X as it was. `Dataset` copies it, so nobody can change the one kept here.
_latest_predictors = lru_cache(maxsize=1)(_predictors)


def _tiled(seed: int, purpose: str, n: int, p: int, distribution: str = "standard_normal") -> Floats:
    """An n × p table of draws whose top left corner does not depend on n or p."""
    table = np.empty((n, p), order="F")
    for tile, start in enumerate(range(0, p, _TILE)):
        draws = getattr(stream(seed, purpose, tile), distribution)((n, _TILE))
        table[:, start : start + _TILE] = draws[:, : p - start]
    return table


def _genotypes(seed: int, n: int, block: Ints, rho: float) -> tuple[Floats, Floats]:
    """Each allele copies its block's founder with probability √ρ, which makes the correlation ρ."""
    p, blocks = len(block), int(block[-1]) + 1
    frequency = stream(seed, "frequencies").uniform(0.1, 0.5, blocks)[block]
    X = np.zeros((n, p), order="F")
    for parent in ("mother", "father"):
        founder = _tiled(seed, f"{parent} founder", n, blocks, "random")[:, block]
        own = _tiled(seed, f"{parent} own", n, p, "random")
        copies = _tiled(seed, f"{parent} copies", n, p, "random") < math.sqrt(rho)
        X += np.where(copies, founder, own) < frequency
    return X, np.sqrt(2 * frequency * (1 - frequency))


def _rare_genotypes(seed: int, n: int, p: int) -> tuple[Matrix, Floats]:
    frequency = stream(seed, "rare frequencies").uniform(*_RARE, p)
    mother, father = (
        sparse.csc_array(_tiled(seed, f"rare {parent}", n, p, "random") < frequency, dtype=float)
        for parent in ("mother", "father")
    )
    return mother + father, np.sqrt(2 * frequency * (1 - frequency))


def _checked_positions(positions: Any, p: int) -> Ints:
    given = np.array(positions, dtype=object)
    valid = given.ndim == 1 and all(at_least(0).holds(at) and at < p for at in given)
    if not valid or len(set(given)) < len(given):
        raise InputError(f"positions must be a list of different whole numbers from 0 to {p - 1}.")
    return given.astype(int)


def simulate(
    n: int = 250,
    p: int = 30,
    phi: float = 0.05,
    n_effects: int | None = None,
    rho: float = 0.0,
    seed: int = 0,
    *,
    structure: str = "ar1",
    block_size: int = 5,
    spread: bool = False,
    positions: Sequence[int] | None = None,
    coefficients: Any = None,
    intercept: float = 0.0,
    x_mean: float = 0.0,
    two_blocks: bool = False,
    p2: int = 100,
    n_effects2: int = 2,
) -> Dataset:
    """y = self.intercept + Xβ + N(0, 1) noise, where each true effect alone would explain the share `phi`.

    The true effects are the first `n_effects` predictors (3, or p if that is smaller), evenly spaced ones
    with `spread`, or those at `positions` (from 0). `coefficients` gives the first entries of β outright.
    X and the noise come from separate streams, and raising n or p extends the same data.
    `two_blocks` adds a sparse block of `p2` genotypes z1, z2, …, of which `n_effects2` have an effect.
    """
    if positions is not None and coefficients is not None:
        raise InputError("Give positions or coefficients, not both.")
    usual_effects = min(3, p) if at_least(1).holds(p) else 0
    settings = Simulation(
        n=n,
        p=p,
        phi=phi,
        n_effects=usual_effects if n_effects is None else n_effects,
        rho=rho,
        structure=structure,
        block_size=block_size,
        spread=spread,
        coefficients=() if coefficients is None else tuple(as_vector(coefficients, "coefficients")) or (0,),
        intercept=intercept,
        x_mean=x_mean,
        two_blocks=two_blocks,
        p2=p2,
        n_effects2=n_effects2,
    )
    chosen = None
    if positions is not None:
        chosen = _checked_positions(positions, settings.p)
        if n_effects not in (None, len(chosen)):
            raise InputError(
                f"n_effects = {n_effects} disagrees with {counted(len(chosen), 'position')}. Leave it out."
            )
    return settings.dataset(checked_seed(seed), chosen)
