"""How each engine got to its answer."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple

import numpy as np

from ...arrays import Bools, Floats, Ints
from ...errors import InputError
from ...parts import Part
from ...settings import at_least
from .draws import Draws

BATCHES = 10  # a chain, for the Monte Carlo error of the PIPs
SHORTEST = 4  # draws a chain: two in each half, for R̂
TOLERATED = 0.1  # the error of a PIP that goes without a caution


class CrossCheck(NamedTuple):
    """The PIPs of a Gibbs run that can jump between modes, beside those of a fit."""

    pip: Floats
    error: Floats  # its own Monte Carlo standard errors
    gap: Floats
    sweeps: int

    @property
    def passes(self) -> bool:
        return bool((self.gap + 3 * self.error < TOLERATED).all())

    @property
    def fails_clearly(self) -> bool:
        return bool((self.gap - 3 * self.error > TOLERATED).any())

    @property
    def alarms(self) -> bool:
        """A gap just under the tolerance counts, if the true one may well be over it."""
        return bool((self.gap + np.minimum(3 * self.error, TOLERATED / 5) > TOLERATED).any())


class Trace:
    """As it stands, that of an engine that takes no steps and draws independently."""

    parts: ClassVar[frozenset[Part]] = frozenset()
    how_to_read: ClassVar[str] = ""  # its chart
    weighs_every_model: ClassVar[bool] = False
    rivals: ClassVar[int] = 1  # the top models among which the best may be, if their order is rough
    cross_check: CrossCheck | None = None

    @property
    def count(self) -> int:
        """The chains that the draws form."""
        return 1

    @property
    def pip_error(self) -> Floats | float:
        """The Monte Carlo standard error of each PIP."""
        return 0.0

    def facts(self) -> dict[str, float]:
        """Numbers that describe the run."""
        return {}

    @property
    def pip_resolution(self) -> float:
        """Nearer to 1 than this, a PIP cannot be told from 1: the rest lies in models that were never met."""
        return 1e-12

    def probability_source(self, models: str) -> str:
        """A sentence on how the probabilities of the listed `models`, a count in words, were obtained."""
        return ""


@dataclass(frozen=True, eq=False)
class Chains(Trace):
    """A view of the stored draws, which include the burn-in. Series are chains × draws, in user's units."""

    parts = frozenset({Part.STEPS, Part.CHAINS, Part.MISSED_MODELS})
    how_to_read = "Chains that have converged overlap and show no trend, and their densities agree."
    rivals = 10

    stored: Draws  # the chains end to end
    stored_parameters: dict[str, Floats]
    stored_sweeps: Ints
    rows: Ints  # the draws in view
    unit: Floats
    checkpoints: Ints  # numbers of draws after the burn-in, and
    running_pip: Floats  # each chain's PIPs at them: chains × checkpoints × p
    groups: Sequence[Ints] = ()  # that the chains jumped by
    started_at_a_mode: bool = False  # one of them did
    cross_check: CrossCheck | None = None

    @property
    def count(self) -> int:
        return len(self.running_pip)

    @property
    def sweeps(self) -> Ints:
        return self.stored_sweeps[self.rows]

    @property
    def parameters(self) -> dict[str, Floats]:
        return {name: series[:, self.rows] for name, series in self.stored_parameters.items()}

    def coefficient(self, j: int) -> Floats:
        return self.stored.coefficients([j]).reshape(self.count, -1)[:, self.rows] * self.unit[j]

    def indicator(self, j: int) -> Bools:
        return self.stored.indicators([j]).reshape(self.count, -1)[:, self.rows]

    def resliced(self, burn_in: int, thin: int = 1) -> "Chains":
        """Every `thin`-th stored draw after sweep `burn_in`. The running PIPs stay those of the fit."""
        burn_in, thin = at_least(0).checked("burn_in", burn_in), at_least(1).checked("thin", thin)
        rows = np.flatnonzero(self.stored_sweeps > burn_in)[::thin]
        if len(rows) < SHORTEST:
            raise InputError(
                f"That leaves fewer than {SHORTEST} draws a chain. Shorten the burn-in, or thin less."
            )
        return replace(self, rows=rows)

    def pooled(self) -> Draws:
        """The draws in view, chain after chain."""
        return self.stored.take(
            (np.arange(self.count)[:, None] * len(self.stored_sweeps) + self.rows).ravel()
        )

    @property
    def pip_error(self) -> Floats:
        """The Monte Carlo standard error of each PIP, by batch means."""
        ends = np.unique(np.arange(1, BATCHES + 1) * self.checkpoints[-1] // BATCHES)
        ends = ends[ends > 0]
        sums = self.running_pip[:, np.searchsorted(self.checkpoints, ends)] * ends[:, None]
        means = np.diff(sums, axis=1, prepend=0) / np.diff(ends, prepend=0)[:, None]
        return means.std(axis=(0, 1), ddof=1) / np.sqrt(self.count * len(ends))

    @property
    def pip_resolution(self) -> float:
        return 1 / (self.count * len(self.rows) + 1)

    def probability_source(self, models: str) -> str:
        return (
            f"Probabilities are visit frequencies: {self.count * len(self.rows):,} draws visited {models}. "
            "Those of rarely visited models are rough."
        )


class ShrinkageChains(Chains):
    """Every variable is in every draw, so there are no models to miss."""

    parts = frozenset({Part.STEPS, Part.CHAINS})


@dataclass(frozen=True, eq=False)
class Ascent(Trace):
    """SuSiE's iterations, and the single effects that they ended with."""

    parts = frozenset({Part.STEPS, Part.SINGLE_EFFECTS})
    how_to_read = (
        "Each iteration refits every single effect. The ELBO never falls, and levels off at the end."
    )

    elbo: Floats
    converged: bool
    alpha: Floats  # effects × p
    tau2: Floats  # 0 where an effect is switched off
    log_bayes_factor: Floats  # of each effect, against its absence
    leaders: Sequence[
        tuple[Ints, Floats]
    ]  # after each iteration, the variables with the highest PIPs, and those
    weights: Floats | None = None  # of the positions, with a mean of 1; None if they are equal
    starts: int = 1  # that were tried
    gain: float = 0.0  # in ELBO, of the best of them over the usual start
    better_pip: Floats | None = None  # that start's PIPs, if it was not taken up
    wants_more: bool = False  # every effect is in use, and the data call for another

    @property
    def unplaced(self) -> Bools:
        """The effects that are switched on, but spread over all the variables."""
        relative = self.alpha if self.weights is None else self.alpha / self.weights
        return (self.tau2 > 0) & (relative.max(axis=1) < min(4 / self.alpha.shape[1], 0.5))

    def pip_of(self, effects: Bools) -> Floats:
        return 1 - np.prod(1 - self.alpha[effects], axis=0)

    def pip_path(self, positions: list[int] | Ints) -> Floats:
        """Iterations × positions; NaN where a variable was not among the leaders."""
        path = np.full((len(self.leaders), len(positions)), np.nan)
        for row, (known, pip) in zip(path, self.leaders, strict=True):
            at = np.minimum(np.searchsorted(known, positions), len(known) - 1)
            row[:] = np.where(known[at] == positions, pip[at], np.nan)
        return path

    def facts(self) -> dict[str, float]:
        return {
            "converged": bool(self.converged),
            "iterations": len(self.elbo),
            "elbo": float(self.elbo[-1]),
            "last_elbo_rise": float(self.elbo[-1] - self.elbo[-2]) if len(self.elbo) > 1 else np.nan,
        }


@dataclass(frozen=True, eq=False)
class Search(Trace):
    """The shotgun search: a row for each temperature, from the empty model on."""

    parts = frozenset({Part.STEPS, Part.SEARCH, Part.MISSED_MODELS})
    how_to_read = (
        "Each search starts from the empty model. Hotter ones accept worse models, and so roam further."
    )

    temperatures: Floats
    log_posterior: Floats
    size: Ints
    restarts: int  # the last so many rows start instead from a mode that the others missed
    cross_check: CrossCheck

    def facts(self) -> dict[str, float]:
        best = np.nanmax(self.log_posterior, axis=1)
        return {
            "searches": len(best),
            "steps": self.size.shape[1] - 1,
            "best_log_posterior_visited": float(best.max()),
            "searches_reaching_best": int((best > best.max() - 1e-6).sum()),
        }

    @property
    def pip_resolution(self) -> float:
        return 1e-3

    def probability_source(self, models: str) -> str:
        return (
            f"Probabilities are renormalised over the {models} that the search kept, "
            "so they are too high by the share of any that it missed."
        )


@dataclass(frozen=True)
class Enumeration(Trace):
    weighs_every_model = True

    models: int
    grid_points: int  # 1 unless a hyperparameter was integrated out numerically

    def facts(self) -> dict[str, float]:
        return {"models": self.models, "grid_points": self.grid_points}

    def probability_source(self, models: str) -> str:
        return f"Probabilities are exact: all {self.models:,} models were weighed."
