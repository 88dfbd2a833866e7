"""Everything that is asked of a coefficient's posterior, the intercept's included."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..least_squares import intercept_name
from ..parts import Part
from ..settings import PROBABILITY
from ..streams import stream
from .base import BasePosterior
from .diagnostics.series import hdi, mcse_mean

QUANTILES = {"q2.5": 0.025, "q25": 0.25, "q50": 0.5, "q75": 0.75, "q97.5": 0.975}
FEWEST_INCLUDED = 40  # draws; with fewer, not one falls in each tail of a 95% interval
_TILE = 256
_ENDS = ("lower", "upper", "hdi_lower", "hdi_upper")
_COLUMNS = (
    *("pip", "mean", "sd", "variance", *_ENDS, *QUANTILES, "mean_of_draws", "naive_se", "time_series_se"),
    *(f"{name}_if_included" for name in ("mean", "sd", "variance", *_ENDS)),
)


def coefficient_details(
    post: BasePosterior, level: float = 0.95, variables: str | Sequence[str] | None = None
) -> pd.DataFrame:
    """A row for the intercept, if there is one, and for each of `variables`; by default, for all.

    `lower` and `upper` are the equal-tailed interval. The HDI is the shortest single interval that holds
    `level` of the draws, zeros counted: it is the point 0 once that share of them is zero, and it can span
    the gap between spike and slab. The standard errors are those of `mean_of_draws`. The time-series one
    allows for autocorrelation, and equals the naive one for the methods whose draws are independent.
    """
    level = PROBABILITY.checked("level", level)
    positions = np.arange(post.data.p) if variables is None else np.array(post.data.positions(variables), int)
    moments, draws, unit = post.estimate.moments, post.estimate.draws, post.working.unit
    names, rows = [post.data.names[j] for j in positions], []
    if post.working.intercept:
        values, variance = _intercept(post)
        names.insert(0, intercept_name(post.data))
        rows.append({"mean": post.intercept, "variance": variance, **_from_draws(post, values, level)})
    for start in range(0, len(positions), _TILE):
        tile = positions[start : start + _TILE]
        coefficients, indicators = (draws.coefficients(tile) * unit[tile]).T, draws.indicators(tile).T
        for j, values, included in zip(tile, coefficients, indicators, strict=True):
            row = {"pip": moments.pip[j], "mean": moments.mean[j] * unit[j]}
            row["variance"] = moments.variance[j] * unit[j] ** 2
            if moments.pip[j] > 0:
                row["mean_if_included"] = moments.mean_if_included[j] * unit[j]
                row["variance_if_included"] = moments.variance_if_included[j] * unit[j] ** 2
            if included.sum() >= FEWEST_INCLUDED:
                row |= {f"{end}_if_included": at for end, at in _ends(values[included], level).items()}
            rows.append(row | _from_draws(post, values, level))
    table = pd.DataFrame(rows, pd.Index(names, name=post.data.index.name), _COLUMNS, dtype=float)
    table = table.assign(sd=table["variance"] ** 0.5, sd_if_included=table["variance_if_included"] ** 0.5)
    return (
        table if post.has(Part.INCLUSION) else table.drop(columns=table.filter(regex="pip|included").columns)
    )


def _intercept(post: BasePosterior) -> tuple[Floats, float]:
    """Its draws and its variance. Given β and σ², it is N(ȳ − x̄ᵀβ, σ²/n)."""
    working, draws = post.working, post.estimate.draws
    weights = working.x_centre * working.unit
    shift = draws.slab @ weights
    if draws.spike is not None:
        for tile in np.split(np.arange(working.p), range(_TILE, working.p, _TILE)):
            shift += draws.spike(tile) @ weights[tile]
    noise = np.sqrt(draws.sigma2 / working.n) * stream(post.seed, "intercept").standard_normal(len(draws))
    return working.y_centre - shift + noise * working.y_scale, float(shift.var() + post.sigma2 / working.n)


def _ends(values: Floats, level: float) -> dict[str, float]:
    tail = (1 - level) / 2
    return dict(zip(_ENDS, [*np.quantile(values, [tail, 1 - tail]), *hdi(values, level)], strict=True))


def _from_draws(post: BasePosterior, values: Floats, level: float) -> dict[str, float]:
    naive, trace, ordered = values.std(ddof=1) / np.sqrt(len(values)), post.trace, np.sort(values)
    return {
        **_ends(ordered, level),
        **dict(zip(QUANTILES, np.quantile(ordered, list(QUANTILES.values())), strict=True)),
        "mean_of_draws": values.mean(),
        "naive_se": naive,
        "time_series_se": mcse_mean(values.reshape(trace.count, -1)) if post.has(Part.CHAINS) else naive,
    }
