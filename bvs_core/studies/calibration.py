"""Repeat an experiment many times, and see whether the posterior's probabilities come true."""

from concurrent.futures import Executor
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from ..arrays import Floats, Progress
from ..datasets.dataset import Dataset
from ..parts import Part
from ..priors import Prior
from ..scenario import Scenario
from ..settings import Domain
from .experiment import BINS, RATES, THRESHOLDS, Experiment, Tally
from .running import run_all

_FALSE_ALARM = 0.01  # the nominal chance that a calibrated posterior has a bin flagged
LEAST_REPEATS = 10  # that a bin must draw on to be judged
HALF = len(THRESHOLDS) // 2
_REPEATS = Domain("a whole number from 2 to 100,000", 2, 100_000, whole=True)
_TASK_SECONDS = 0.1  # so that sending X to another process is worth it


@dataclass(frozen=True, eq=False)
class Calibration:
    """Shares are pooled over repeats. Their errors are standard errors, from the variation between them."""

    experiment: Experiment
    tally: Tally

    @property
    def repeats(self) -> int:
        return len(self.tally.sets)

    @property
    def selects(self) -> bool:
        """Whether there are PIPs to check, and not only intervals."""
        return not self.experiment.scenario.prior.lacks(Part.INCLUSION)

    @property
    def notes(self) -> list[str]:
        """What stands in for the settings that cannot be drawn."""
        return list(self.experiment.notes)

    def with_repeats(
        self, repeats: int, *, executor: Executor | None = None, progress: Progress | None = None
    ) -> "Calibration":
        """The same study, longer or shorter. Only the new repeats are run."""
        repeats = _REPEATS.checked("repeats", repeats)
        if repeats <= self.repeats:
            return Calibration(self.experiment, Tally(*(counts[:repeats] for counts in self.tally)))
        more = _tallied(self.experiment, range(self.repeats, repeats), executor, progress)
        return Calibration(self.experiment, Tally(*map(np.concatenate, zip(self.tally, more, strict=True))))

    def reliability(self) -> pd.DataFrame:
        """By bin of PIP: the count, the mean PIP, the share that is true, and the error of their gap.

        `off` marks a gap that sampling error cannot explain, allowing for the number of bins.
        """
        tally = self.tally
        count, repeats = tally.in_bin.sum(axis=0), (tally.in_bin > 0).sum(axis=0)
        gap, error = _ratio(tally.true_in_bin - tally.pip_in_bin, tally.in_bin)
        # Where surprises are rare, a study may have seen none, and its repeats then agree too well.
        error = np.fmax(error, _divided(np.sqrt(tally.variance_in_bin.sum(axis=0) + 1), count))
        limit = stdtrit(np.maximum(repeats - 1, 1), 1 - _FALSE_ALARM / (2 * BINS))
        columns = {
            "count": count.astype(int),
            "repeats": repeats,
            "pip": _ratio(tally.pip_in_bin, tally.in_bin)[0],
            "true": _ratio(tally.true_in_bin, tally.in_bin)[0],
            "error": error,
            "off": (repeats >= LEAST_REPEATS) & (np.abs(gap) > limit * error),
        }
        bins = pd.IntervalIndex.from_breaks(np.arange(BINS + 1) / BINS, name="bin")
        return pd.DataFrame(columns, index=bins)

    def power(self) -> pd.DataFrame:
        """On selecting the variables whose PIP is above a threshold: the power and false discovery rate."""
        tally = self.tally
        power, power_error = _share(tally.true_selected, tally.true_in_bin.sum(axis=1, keepdims=True))
        fdr, fdr_error = _share(tally.selected - tally.true_selected, tally.selected)
        columns = {"power": power, "power_error": power_error, "fdr": fdr, "fdr_error": fdr_error}
        return pd.DataFrame(columns, index=pd.Index(THRESHOLDS, name="threshold"))

    def false_discoveries(self) -> pd.DataFrame:
        """On selecting by a Bayesian false discovery rate: what is claimed and found, over the repeats.

        A repeat that selects nothing counts as no false discoveries. `error` is that of their gap.
        """
        tally = self.tally
        columns = {
            "picks": tally.picks.mean(axis=0),
            "promised": tally.promised.mean(axis=0),
            "observed": tally.false_share.mean(axis=0),
            "error": (tally.false_share - tally.promised).std(axis=0, ddof=1) / np.sqrt(self.repeats),
        }
        return pd.DataFrame(columns, index=pd.Index(RATES, name="rate"))

    def coverage(self) -> pd.DataFrame:
        """How the credible sets and the equal-tailed intervals did: a value, its error, and out of what."""
        tally = self.tally
        variables, effects = tally.variables, tally.effects
        ratios = {
            "sets": (_share, tally.true_sets, tally.sets),
            "sets_claimed": (_ratio, tally.set_probability, tally.sets),
            "set_size": (_ratio, tally.set_members, tally.sets),
            "intervals": (_share, tally.covered, variables),
            "intervals_of_effects": (_share, tally.true_covered, effects),
            "intervals_of_others": (_share, tally.covered - tally.true_covered, variables - effects),
        }
        rows = [[*map(float, of(top, bottom)), int(bottom.sum())] for of, top, bottom in ratios.values()]
        return pd.DataFrame(rows, pd.Index(ratios, name="measure"), ["value", "error", "count"])


def calibrate(
    scenario: Scenario,
    repeats: int = 200,
    *,
    truth: str | Prior = "prior",
    level: float = 0.95,
    rows: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    data: Dataset | None = None,
) -> Calibration:
    """Simulate y on the scenario's X again and again, fit each, and count how often the answers are true.

    `truth` is "prior" (drawn anew from the scenario's prior), another prior to draw from, or "simulator"
    (the simulation's own coefficients, fitted just as `scenario.fit()` would). With a drawn truth y is not
    rescaled, and known numbers stand in for what cannot be drawn: see `notes`. `rows` keeps only that many
    rows of X, chosen at random once. Pass `data` where `scenario.dataset()` is already at hand.
    """
    repeats, experiment = (
        _REPEATS.checked("repeats", repeats),
        Experiment.of(scenario, truth, level, rows, data),
    )
    return Calibration(experiment, _tallied(experiment, range(repeats), executor, progress))


def _tallied(
    experiment: Experiment, repeats: range, executor: Executor | None, progress: Progress | None
) -> Tally:
    size = max(int(_TASK_SECONDS / experiment.seconds), 1)
    tasks = [repeats[start : start + size] for start in range(0, len(repeats), size)]
    found = [tally for batch in run_all(experiment.run, tasks, executor, progress) for tally in batch]
    return Tally(*map(np.stack, zip(*found, strict=True)))


def _divided(top: Floats, bottom: Floats) -> Floats:
    return top / np.where(bottom > 0, bottom, np.nan)


def _ratio(top: Floats, bottom: Floats) -> tuple[Floats, Floats]:
    """Σtop/Σbottom and its standard error. Repeats are independent; the variables within one are not."""
    total, repeats = bottom.sum(axis=0), len(top)
    ratio = _divided(top.sum(axis=0), total)
    squares = ((top - ratio * bottom) ** 2).sum(axis=0)
    return ratio, _divided(np.sqrt(squares * repeats / (repeats - 1)), total)


def _share(hits: Floats, tries: Floats) -> tuple[Floats, Floats]:
    """A `_ratio` whose error is at least one case, since nine hits out of nine is no certainty."""
    share, error = _ratio(hits, tries)
    return share, np.maximum(error, 1 / (tries.sum(axis=0) + 1))
