"""Refit one scenario along one setting, or over a grid of two."""

import itertools
import math
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Floats, Progress
from ..datasets.dataset import Dataset
from ..datasets.simulation import Simulation
from ..engines import Exact, Gibbs, Method
from ..errors import InputError, listed
from ..parts import Part
from ..scenario import Scenario
from ..settings import PROBABILITY
from .arguments import check_kinds
from .running import run_all
from .sweep_axes import SweepAxis, chosen, turned

MOST_POINTS = 2500
_MOST_CELLS = 20_000_000  # points × variables
_CHEAP_SECONDS = 0.015  # for one enumeration
_GRID_DRAWS = 500
_MIXTURE_DRAWS = 1000  # its intervals need a draw of every coefficient, in the model or not


@dataclass(frozen=True, eq=False)
class Sweep:
    """Tables have a row for each point and a column for each variable. A point that failed is all NaN."""

    scenario: Scenario
    data: Dataset
    axes: list[SweepAxis]
    pip: pd.DataFrame
    pip_error: pd.DataFrame  # Monte Carlo standard error; 0 for a method that is not a sampler
    mean: pd.DataFrame
    lower: pd.DataFrame  # NaN without a level
    upper: pd.DataFrame
    failures: dict[tuple[float, ...], str]  # the reason, by point
    cautions: dict[tuple[float, ...], list[str]]

    @property
    def selects(self) -> bool:
        """Whether there are PIPs. If not, their tables are NaN."""
        return not self.scenario.prior.lacks(Part.INCLUSION)

    @property
    def support(self) -> pd.DataFrame:
        """Above ½ where a variable is picked: its PIP, or else its interval's scaled distance from 0."""
        if self.selects:
            return self.pip
        reach = (self.upper + self.lower).abs() / (self.upper - self.lower)
        return reach / (1 + reach)

    @property
    def model_size(self) -> pd.Series:
        """The expected number of variables in the model: the sum of the PIPs."""
        return self.pip.sum(axis=1, min_count=1).rename("model_size")

    @property
    def current(self) -> list[float | None]:
        """Where the scenario's own settings stand."""
        resolved = self.scenario.prior.resolved(self.data)
        return [axis.value(self.scenario, resolved) for axis in self.axes]

    @property
    def with_truth(self) -> Dataset:
        """The data whose true effects to mark. At φ = 0 there are none, but further along there are."""
        computed = self.pip.dropna(how="all").index
        if [axis.key for axis in self.axes] == ["phi"] and self.current == [0] and len(computed):
            return self.at(computed[-1]).dataset()
        return self.data

    def at(self, *values: float) -> Scenario:
        """The scenario of one point."""
        if len(values) != len(self.axes):
            raise InputError(
                f"Give one value for each swept setting: {listed(axis.key for axis in self.axes)}."
            )
        return turned(self.scenario, list(zip(self.axes, values, strict=True)))


class _Point(NamedTuple):
    numbers: Floats  # PIP, its error, mean, lower and upper, by variable
    failure: str | None
    cautions: list[str]


def sweep(
    scenario: Scenario,
    settings: Mapping[str, Sequence[float]],
    *,
    level: float | None = 0.95,
    executor: Executor | None = None,
    progress: Progress | None = None,
    data: Dataset | None = None,
) -> Sweep:
    """Fit `scenario` at each value of one setting, or pair of two: `sweep(scenario, {"tau2": [0.1, 1]})`.

    Every point uses the scenario's method and seed, so it equals a single fit there. `level=None` skips the
    intervals. Pass `data` where `scenario.dataset()` is already at hand.
    """
    check_kinds(scenario=scenario)
    if not isinstance(settings, Mapping) or len(settings) not in (1, 2):
        raise InputError('Sweep one setting or two, given as {"name": values}.')
    level = None if level is None else PROBABILITY.checked("level", level)
    if level is None and (reason := scenario.prior.lacks(Part.INCLUSION)):
        raise InputError(f"{reason} So a sweep follows its intervals, and needs a level.")
    sweep_axes, data = chosen(scenario, list(settings)), data or scenario.dataset()
    axes = [_axis(key, values) for key, values in settings.items()]
    check_size(axes, data)
    points = list(itertools.product(*axes))
    found = run_all(partial(_fit_point, scenario, data, sweep_axes, level), points, executor, progress)
    index = pd.MultiIndex.from_product(axes, names=list(settings))
    index = index.get_level_values(0) if len(axes) == 1 else index
    numbers = np.stack([point.numbers for point in found], axis=1)
    pip, error, mean, lower, upper = (pd.DataFrame(table, index, data.index) for table in numbers)
    failures = {at: point.failure for at, point in zip(points, found, strict=True) if point.failure}
    cautions = {at: point.cautions for at, point in zip(points, found, strict=True) if point.cautions}
    return Sweep(scenario, data, sweep_axes, pip, error, mean, lower, upper, failures, cautions)


def check_size(axes: Sequence[Sequence[float]], data: Dataset) -> None:
    count, most = math.prod(map(len, axes)), min(MOST_POINTS, _MOST_CELLS // data.p)
    if count > most:
        raise InputError(f"This sweep has {count:,} points, and the limit is {most:,}. Use fewer values.")


def _axis(key: str, values: Sequence[float]) -> list[float]:
    given = np.asarray(values)
    if given.ndim != 1 or not len(given) or given.dtype.kind not in "iuf" or not np.isfinite(given).all():
        raise InputError(f"The values of {key} must be a list of finite numbers.")
    return np.unique(given).tolist()


def _fit_point(
    scenario: Scenario,
    data: Dataset,
    sweep_axes: list[SweepAxis],
    level: float | None,
    values: tuple[float, ...],
    progress: Progress | None,
) -> _Point:
    numbers = np.full((5, data.p), np.nan)
    try:
        point = turned(scenario, list(zip(sweep_axes, values, strict=True)))
        post = point.fit(data if point.source == scenario.source else None, progress=progress)
    except InputError as error:
        return _Point(numbers, str(error), [])
    rows = (
        [post.pip, post.pip_error, post.mean]
        if post.has(Part.INCLUSION)
        else [*numbers[:2, : post.data.p], post.mean]
    )
    if level is not None:
        rows += list(post.summary(level)[["lower", "upper"]].to_numpy().T)
    # A small sample of genotypes can have constant columns, which a data set leaves out.
    at = data.index.get_indexer(post.data.index)
    numbers[: len(rows), at[at >= 0]] = np.array(rows)[:, at >= 0]
    return _Point(numbers, None, [*post.cautions])


def smooth_method(scenario: Scenario, data: Dataset, keys: Sequence[str]) -> Method:
    """The method for a live sweep: enumeration where it is cheap, and shorter chains where they are dear.

    A number of draws other than the default is kept, so that more can be asked for.
    """
    prior, method = scenario.prior, scenario.method
    if Exact in prior.methods:
        # A sweep can make the slab's variance learned, which enumeration pays for, or else fixed.
        slab = [axis for axis in chosen(scenario, list(keys)) if axis.field in ("tau2", "g")]
        probe = turned(scenario, [(axis, 1 + getattr(prior, "epsilon", 0)) for axis in slab]).prior
        if Exact().seconds(probe, 0, data.free.p) <= _CHEAP_SECONDS:
            return Exact()
        learns_slab = any(axis.part for axis in slab)
        if method.is_exact or learns_slab or (len(keys) == 2 and data.p <= 100):
            method = method if isinstance(method, Gibbs) else Gibbs()
    if isinstance(method, Gibbs) and method.draws == Gibbs().draws:
        if len(keys) == 2:
            return replace(method, draws=_GRID_DRAWS)
        if prior.crossing():
            return replace(method, draws=_MIXTURE_DRAWS)
    return method


def sweep_seconds(scenario: Scenario, data: Dataset, settings: Mapping[str, Sequence[float]]) -> float:
    """A rough guess at the time that `sweep` takes."""
    sweep_axes, total = chosen(scenario, list(settings)), 0.0
    for values in itertools.islice(itertools.product(*settings.values()), MOST_POINTS):
        try:
            point = turned(scenario, list(zip(sweep_axes, values, strict=True)))
        except InputError:
            continue
        n = point.data.n if isinstance(point.data, Simulation) else data.n
        total += 0.003 * (Part.MODELS in point.prior.parts)  # for the draws and their checks
        total += point.method.seconds(point.prior, n, data.p)
    return total
