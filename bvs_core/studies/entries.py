"""One entry of a comparison: a prior or a classical method, fitted, timed and tried on held-out rows."""

import time
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from ..arrays import Floats, Progress
from ..datasets.dataset import Dataset
from ..datasets.simulation import simulate
from ..engines import Method
from ..errors import InputError
from ..fitting import fit
from ..lasso import Lasso, lasso
from ..least_squares import LeastSquares, least_squares
from ..parts import Part
from ..posterior.posterior import Posterior
from ..priors import Prior
from .held_out import split

OLS, LASSO, RELAXED = CLASSICAL = ("OLS", "LASSO", "Relaxed LASSO")
THRESHOLD = 0.5  # of a PIP
SIGNIFICANCE = 0.05

Recipe: TypeAlias = tuple[Prior, Method] | str  # a string is one of CLASSICAL
Result: TypeAlias = Posterior | LeastSquares | Lasso


class Options(NamedTuple):
    """What every entry shares, in the order that `fit` takes it."""

    seed: int
    standardize: bool
    intercept: bool


@dataclass(frozen=True, eq=False)
class Entry:
    result: Result
    estimate: pd.Series  # the posterior mean, or the classical estimate
    seconds: float  # of the fit to all rows
    held_out_errors: Floats | None
    notes: tuple[str, ...]

    @property
    def selected(self) -> pd.Series:
        """PIP > 0.5, or without PIPs a 95% interval that leaves out zero; for a LASSO, what is not zero."""
        if isinstance(self.result, Posterior) and not self.result.has(Part.INCLUSION):
            return self.intervals(1 - SIGNIFICANCE).eval("lower > 0 or upper < 0")
        if isinstance(self.result, Posterior):
            return self.result.pip > THRESHOLD
        if isinstance(self.result, LeastSquares):
            return self.result.summary()["p_value"].reindex(self.estimate.index) < SIGNIFICANCE
        return self.estimate != 0

    def intervals(self, level: float) -> pd.DataFrame:
        """Estimate, lower and upper. A LASSO has no interval, so its ends are NaN."""
        table = self.estimate.to_frame("estimate")
        if isinstance(self.result, Lasso):
            return table.assign(lower=np.nan, upper=np.nan)
        return table.join(self.result.summary(level)[["lower", "upper"]])


def run_entry(data: Dataset, recipe: Recipe, options: Options, progress: Progress) -> Entry | str:
    """The entry, or the reason why there is none."""
    try:
        # Loading code and forming XᵀX would otherwise count against whichever entry came first.
        _load(recipe if isinstance(recipe, str) else (type(recipe[0])(), recipe[1].quickest_alike()))
        if (working := data.working(options.standardize, options.intercept)).has_gram:
            _ = working.gram
        start = time.perf_counter()
        result = _fitted(data, recipe, options, lambda share: progress(share / 2))
    except InputError as error:
        return str(error)
    seconds = time.perf_counter() - start
    notes, errors = [] if isinstance(result, LeastSquares) else list(result.cautions), None
    try:
        errors = _held_out_errors(data, recipe, options, lambda share: progress((1 + share) / 2))
    except InputError as error:
        notes.append(f"No held-out error, as the fit to three quarters of the rows failed. {error}")
    return Entry(result, _line(result, data)[1], seconds, errors, tuple(notes))


def entry_seconds(n: int, p: int, recipe: Recipe) -> float:
    """A rough guess at the time that `run_entry` takes."""
    if not isinstance(recipe, str):
        return 2 * recipe[1].seconds(recipe[0], n, p)
    if recipe == OLS:
        return 4e-10 * n * p * p if p < n else 0
    return 0.05 + 3e-7 * n * p + (0.6 + 3e-6 * n * p if n < 2 * p else 0)


@cache
def _load(recipe: Recipe) -> None:
    _fitted(simulate(n=20, p=4), recipe, Options(0, True, True), lambda share: None)


def _fitted(data: Dataset, recipe: Recipe, options: Options, progress: Progress) -> Result:
    if not isinstance(recipe, str):
        return fit(data, *recipe, **options._asdict(), progress=progress)
    if recipe == OLS:
        return least_squares(data, options.intercept)
    return lasso(data, *options, relaxed=recipe == RELAXED, progress=progress)


def _line(result: Result, data: Dataset) -> tuple[float, pd.Series]:
    """The intercept and the coefficients."""
    if isinstance(result, LeastSquares):
        return float(result.estimate.iloc[: -data.p].sum()), result.estimate.reindex(data.index)
    return result.intercept, result.mean if isinstance(result, Posterior) else result.estimate


def _held_out_errors(data: Dataset, recipe: Recipe, options: Options, progress: Progress) -> Floats:
    kept, out = split(data.n, options.seed)
    training = data.take(kept)
    intercept, estimate = _line(_fitted(training, recipe, options, progress), training)
    # A column can be constant in the training rows, and so be left out of that fit.
    by_block = np.split(estimate.reindex(data.index, fill_value=0).to_numpy(), np.cumsum(data.block_sizes))
    return data.y[out] - intercept - sum(X @ b for X, b in zip(data.blocks_at(out), by_block, strict=False))
