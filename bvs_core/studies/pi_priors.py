"""One data set under several Beta priors on the inclusion probability π."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..arrays import Floats, Progress
from ..datasets.dataset import Dataset
from ..errors import InputError, quoted
from ..hyperpriors import Beta
from ..priors import PointMass
from ..scenario import Scenario
from ..settings import PROBABILITY, declared
from .arguments import check_kinds
from .running import run_all
from .sweep_axes import chosen, turned

USUAL = (Beta(7, 25), Beta(0.5, 1), Beta(0.5, 6), Beta(6, 0.5))
MOST_PRIORS = 8


@dataclass(frozen=True, eq=False)
class PiPriors:
    """Tables have a row for each prior, named as it prints, and a column for each variable."""

    data: Dataset
    priors: list[Beta]
    pip: pd.DataFrame
    pip_error: pd.DataFrame  # Monte Carlo standard error
    lower: pd.DataFrame
    median: pd.DataFrame
    upper: pd.DataFrame
    cautions: dict[str, list[str]]

    def quantiles(self, variables: str | Sequence[str]) -> pd.DataFrame:
        """The PIP and the coefficient's quantiles, with a row for each variable and prior."""
        at = self.data.positions(variables)
        columns = {
            name: getattr(self, name).iloc[:, at].T.stack() for name in ("pip", "lower", "median", "upper")
        }
        return pd.DataFrame(columns).rename_axis(["variable", "prior"])


def with_pi(scenario: Scenario) -> Scenario:
    """The scenario itself if its prior has a π, and otherwise the point mass on the same data."""
    if "pi" in declared(scenario.prior):
        return scenario
    return replace(scenario, prior=PointMass(), method=PointMass.methods[0]())


def under(scenario: Scenario, prior: Beta) -> Scenario:
    a, b = chosen(scenario, ["pi_a", "pi_b"])
    return turned(scenario, [(a, prior.a), (b, prior.b)])


def read_betas(text: str) -> list[Beta]:
    """From pairs such as "7, 25; 0.5, 1", within the limits that links set."""
    found = []
    for pair in filter(str.strip, text.split(";")):
        try:
            a, b = map(float, pair.lower().replace("beta", "").strip(" ()").split(","))
        except ValueError:
            raise InputError(
                f"{quoted(pair.strip())} is not a pair of numbers. Write a, b for each prior, "
                "with semicolons between the priors: 7, 25; 0.5, 1."
            ) from None
        for (name, setting), value in zip(declared(Beta).items(), (a, b), strict=True):
            assert setting.slider is not None
            low, high, _ = setting.slider
            if not low <= value <= high:
                raise InputError(f"In {quoted(pair.strip())}, {name} must be from {low:g} to {high:g}.")
        found.append(Beta(a, b))
    return _checked(found)


def _checked(priors: Sequence[Beta]) -> list[Beta]:
    if not isinstance(priors, Sequence) or not priors or not all(isinstance(prior, Beta) for prior in priors):
        raise InputError("Give one or more Beta priors on π, as a list.")
    distinct = list({str(prior): prior for prior in priors}.values())
    if len(distinct) > MOST_PRIORS:
        raise InputError(f"There are {len(distinct)} priors, and the limit is {MOST_PRIORS}. Remove some.")
    return distinct


def pi_priors(
    scenario: Scenario,
    priors: Sequence[Beta] = USUAL,
    *,
    level: float = 0.95,
    progress: Progress | None = None,
    data: Dataset | None = None,
) -> PiPriors:
    """Fit `scenario` once under each Beta prior on π, with the same method and seed."""
    check_kinds(scenario=scenario)
    if with_pi(scenario) is not scenario:
        raise InputError(
            f"{scenario.prior.label} has no Beta prior on π. Use a prior that has, such as PointMass()."
        )
    tail = (1 - PROBABILITY.checked("level", level)) / 2
    priors, data = _checked(priors), data or scenario.dataset()

    def fit_one(point: Scenario, check: Progress | None) -> tuple[Floats, list[str]]:
        post = point.fit(data, progress=check)
        quantiles = post.estimate.draws.quantiles([tail, 0.5, 1 - tail]) * post.working.unit
        return np.array([post.pip, post.pip_error, *quantiles]), [*post.cautions]

    found = run_all(fit_one, [under(scenario, prior) for prior in priors], progress=progress)
    names = [str(prior) for prior in priors]
    numbers = np.stack([rows for rows, _ in found], axis=1)
    pip, error, lower, median, upper = (pd.DataFrame(table, names, data.index) for table in numbers)
    cautions = {name: doubts for name, (_, doubts) in zip(names, found, strict=True) if doubts}
    return PiPriors(data, priors, pip, error, lower, median, upper, cautions)
