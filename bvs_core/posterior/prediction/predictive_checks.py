"""BasePosterior predictive checks: do responses simulated from the fit look like the observed one?"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...arrays import Floats, Progress
from ...errors import listed
from ...settings import Domain, Setting, Slider
from ...streams import stream
from ..base import BasePosterior
from .new_rows import CELLS, line_draws, line_seconds

STATISTICS = {
    "mean": "mean",
    "median": "median",
    "sd": "SD",
    "minimum": "minimum",
    "maximum": "maximum",
    "skewness": "skewness",
}
REPLICATIONS = Setting(
    "Replications",
    "How many whole responses to simulate, each from one posterior draw and at the observed X.",
    domain=Domain("a whole number from 100 to 10,000", 100, 10_000, whole=True),
    slider=Slider(100, 10_000),
)
SURPRISING = 0.025  # a tail probability this close to 0 or 1
_EXAMPLES = 30


@dataclass(frozen=True, eq=False)
class PredictiveChecks:
    """In the response's units."""

    post: BasePosterior
    observed: pd.Series  # by statistic
    replicated: pd.DataFrame  # replications × statistics
    examples: Floats  # the first few replicated responses, one a row

    @property
    def tail_probability(self) -> pd.Series:
        """The share of replications whose statistic is at least the observed one."""
        return (self.replicated >= self.observed).mean().rename("tail_probability")

    @property
    def surprising(self) -> list[str]:
        """The statistics whose observed value is outside the middle 95% of the replications."""
        return [name for name, p in self.tail_probability.items() if min(p, 1 - p) < SURPRISING]

    def summary(self) -> pd.DataFrame:
        """Each observed statistic, the middle 95% of its replications, and its tail probability."""
        columns = {
            "observed": self.observed,
            "lower": self.replicated.quantile(SURPRISING),
            "upper": self.replicated.quantile(1 - SURPRISING),
            "tail_probability": self.tail_probability,
        }
        return pd.DataFrame(columns).rename_axis("statistic")

    def reading(self) -> str:
        if not (names := [STATISTICS[name] for name in self.surprising]):
            return "All six observed statistics lie within the middle 95% of their replications."
        return (
            f"The observed {listed(names)} {'lies' if len(names) == 1 else 'lie'} outside the middle 95% of "
            "the replications. One of six can do so by chance; a tail probability very near 0 or 1 points to "
            "skew, outliers or a wrong noise variance."
        )


def predictive_checks(
    post: BasePosterior, replications: int = 1000, *, progress: Progress | None = None
) -> PredictiveChecks:
    """Simulate the response afresh at the observed X. Draws are reused, with new noise, if they run out."""
    count = REPLICATIONS.checked("replications", replications)
    working, draws = post.working, post.estimate.draws
    chosen = np.resize(stream(post.seed, "checks: draws").permutation(len(draws)), count)
    intercepts = stream(post.seed, "checks: intercept").standard_normal(count) / np.sqrt(working.n)
    rng, step = stream(post.seed, "checks: noise"), max(CELLS // working.n, 1)
    statistics, examples = [], np.empty((_EXAMPLES, working.n))
    for start in range(0, count, step):
        some = draws.take(chosen[start : start + step])
        y = rng.standard_normal((len(some), working.n))
        y += working.intercept * intercepts[start : start + step, None]
        y *= np.sqrt(some.sigma2)[:, None]
        y += line_draws(some, working.columns, working.n)
        y = working.y_centre + working.y_scale * y
        statistics.append(_statistics(y))
        examples[start : start + len(y)] = y[: max(_EXAMPLES - start, 0)]
        if progress:
            progress((start + len(y)) / count)
    names = list(STATISTICS)
    observed = pd.Series(_statistics(post.data.y[None])[0], names, name="observed")
    return PredictiveChecks(post, observed, pd.DataFrame(np.vstack(statistics), columns=names), examples)


def _statistics(y: Floats) -> Floats:
    """Of each row, in the order of `STATISTICS`. Skewness is m₃/m₂^1.5."""
    n, ordered, mean = y.shape[1], np.sort(y), y.mean(axis=1)
    centred = y - mean[:, None]
    squares = centred * centred
    second, third = squares.mean(axis=1), np.einsum("ij,ij->i", squares, centred) / n
    median, sd = (ordered[:, (n - 1) // 2] + ordered[:, n // 2]) / 2, np.sqrt(second * n / (n - 1))
    return np.column_stack([mean, median, sd, ordered[:, 0], ordered[:, -1], third / second**1.5])


def residuals(post: BasePosterior) -> pd.DataFrame:
    """Each row's fitted value at the posterior mean, and what that leaves of the response."""
    working = post.working
    line = working.times(post.estimate.moments.mean)
    return pd.DataFrame(
        {
            "fitted": working.y_centre + working.y_scale * line,
            "residual": working.y_scale * (working.y - line),
        }
    )


def checking_seconds(post: BasePosterior, replications: int) -> float:
    """A rough guess at the time that `predictive_checks` takes."""
    return replications * post.data.n * (4e-8 + line_seconds(post))
