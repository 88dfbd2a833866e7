"""Fit to some rows and predict the others."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from ..arrays import Ints, Progress
from ..datasets.dataset import Dataset
from ..engines import Method
from ..errors import InputError, counted
from ..fitting import fit
from ..posterior.posterior import Posterior
from ..posterior.prediction.new_rows import predict
from ..priors import Prior
from ..settings import PROBABILITY
from ..streams import checked_seed, stream
from .arguments import check_kinds

_FEWEST_TRAINING_ROWS = 3


@dataclass(frozen=True, eq=False)
class Score:
    """How predictions fared on rows that the fit never saw."""

    post: Posterior  # of the training rows
    table: pd.DataFrame  # observed, mean, lower, upper and covered, by the row's position in the data
    level: float

    @property
    def rmse(self) -> float:
        """Root mean squared error."""
        return math.sqrt(((self.table["observed"] - self.table["mean"]) ** 2).mean())

    @property
    def baseline_rmse(self) -> float:
        """The error of predicting the training rows' mean for every row."""
        return math.sqrt(((self.table["observed"] - self.post.data.y.mean()) ** 2).mean())

    @property
    def coverage(self) -> float:
        return float(self.table["covered"].mean())

    @property
    def coverage_error(self) -> float:
        """The standard error of `coverage`, if each interval covers independently at its level."""
        return math.sqrt(self.level * (1 - self.level) / len(self.table))

    @property
    def differs_from_baseline(self) -> bool:
        """Whether a paired t test at 5% tells the squared errors from those of predicting the mean."""
        observed, count = self.table["observed"], len(self.table)
        gain = (observed - self.post.data.y.mean()) ** 2 - (observed - self.table["mean"]) ** 2
        return bool(abs(gain.mean()) > stdtrit(count - 1, 0.975) * gain.sem())

    def reading(self) -> str:
        change = self.rmse / self.baseline_rmse - 1 if self.baseline_rmse else math.inf
        error = f"{-change:.0%} below" if change < 0 else f"{change:.0%} above" if change < 9 else "far above"
        chance = "" if self.differs_from_baseline else ", a gap that could be chance"
        return (
            f"Fitted to {self.post.data.n:,} rows and tried on the other {len(self.table):,}. The error is "
            f"{error} that of predicting the mean{chance}. The {100 * self.level:g}% intervals hold "
            f"{self.table['covered'].sum():,} of the {counted(len(self.table), 'observed value')}."
        )


@dataclass(frozen=True, eq=False)
class HeldOut:
    """A fit to all of `data` but `rows`."""

    data: Dataset
    rows: Ints
    post: Posterior

    def score(
        self,
        level: float = 0.95,
        *,
        model: str = "average",
        interval: str = "monte-carlo",
        progress: Progress | None = None,
    ) -> Score:
        X = self.data.blocks_at(self.rows)
        table = predict(self.post, X, level, model=model, interval=interval, progress=progress)
        table.index = pd.Index(self.rows, name="row")
        table.insert(0, "observed", self.data.y[self.rows])
        table["covered"] = table["observed"].between(table["lower"], table["upper"])
        return Score(self.post, table, float(level))


def split(n: int, seed: int, share: float = 0.25) -> tuple[Ints, Ints]:
    """The rows to fit, and the rows to predict."""
    count = max(round(PROBABILITY.checked("share", share) * n), 1)
    order = stream(checked_seed(seed), "held out").permutation(n)
    return np.sort(order[count:]), np.sort(order[:count])


def held_out(
    data: Dataset,
    prior: Prior | None = None,
    method: Method | None = None,
    seed: int = 0,
    standardize: bool = True,
    intercept: bool = True,
    *,
    share: float = 0.25,
    progress: Progress | None = None,
) -> HeldOut:
    """`fit` without a random `share` of the rows. Scaling and the prior's defaults see only the rest.

    The split depends on n, `share` and `seed` alone, so priors can be compared on the same rows.
    """
    check_kinds(data=data)
    to_fit, to_predict = split(data.n, seed, share)
    if len(to_fit) < _FEWEST_TRAINING_ROWS:
        raise InputError(
            f"Holding out {len(to_predict):,} of {data.n:,} rows leaves {counted(len(to_fit), 'row')} to "
            f"fit, and at least {_FEWEST_TRAINING_ROWS} are needed. Hold out fewer, or use more data."
        )
    try:
        training = data.take(to_fit)
    except InputError as error:
        raise InputError(f"The rows left to fit cannot be used, so try another seed. {error}") from None
    post = fit(training, prior, method, seed, standardize, intercept, progress=progress)
    return HeldOut(data, to_predict, post)
