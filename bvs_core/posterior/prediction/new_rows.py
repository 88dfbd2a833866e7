"""Predictions for new rows, with intervals for a new response or for the regression line."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from ...arrays import Floats, Ints, Matrix, Progress
from ...datasets.adjusted import Adjusted
from ...datasets.working import Working
from ...engines.output.draws import Draws
from ...settings import PROBABILITY, Setting
from ..base import BasePosterior
from .predictive import GivenModel, Mixture

CELLS = 1_000_000  # the most numbers in any one table that is made along the way

MODEL = Setting(
    "Predict from",
    "The average weights every model by its probability. The most probable (MAP) model alone ignores the "
    "doubt about which variables belong.",
    choices={"average": "Average of models", "map": "MAP model"},
)
INTERVAL = Setting(
    "Interval",
    "Monte Carlo takes quantiles of the predictive distribution (for the MAP model they are exact). "
    "The normal approximation uses only its mean and variance.",
    choices={"monte-carlo": "Monte Carlo", "normal": "Normal approximation"},
)
_NOISE = Setting("Noise", "On: the interval is for a new response. Off: it is for the regression line.")


def predict(
    post: BasePosterior,
    X_new: Any,
    level: float = 0.95,
    *,
    model: str = "average",
    interval: str = "monte-carlo",
    noise: bool = True,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """The predictive mean and equal-tailed interval of each row of `X_new`, in the response's units."""
    tail = (1 - PROBABILITY.checked("level", level)) / 2
    model, interval = MODEL.checked("model", model), INTERVAL.checked("interval", interval)
    working = post.working
    # In units of σ²: the new row's own noise, and the intercept's variance given β.
    scatter = _NOISE.checked("noise", noise) + working.intercept / working.n
    blocks, index = post.data.aligned(X_new)
    rows = _NewRows(blocks, working)
    if model == "map":
        members = np.array(post.free.data.positions(post.free.map_model), int)
        given, beta = GivenModel(post.free.evidence, members), post.beta_map
        width = given.width
    else:
        draws, beta = post.estimate.draws, post.mean
        width = len(draws)
    mean, ends = rows.times(beta.to_numpy()), np.empty((2, len(index)))
    step = max(CELLS // width, 1)
    for start in range(0, len(index), step):
        span = slice(start, min(start + step, len(index)))
        columns = partial(rows.columns, span)
        if model == "map":
            mixture = _given_model(given, post.free.working, columns, scatter)
        else:
            lines = line_draws(draws, columns, span.stop - start)
            mixture = Mixture.of_draws(lines, draws.sigma2 * scatter, post.estimate.sigma2 * scatter)
        if interval == "normal":
            ends[:, span] = mean[span] + working.y_scale * mixture.normal_margins(tail)
        else:
            ends[:, span] = working.y_scale * mixture.interval(tail)
        if progress:
            progress(span.stop / len(index))
    return pd.DataFrame({"mean": mean, "lower": ends[0], "upper": ends[1]}, index) + working.y_centre


def _given_model(
    given: GivenModel, working: Working, columns: Callable[[Ints], Floats], scatter: float
) -> Mixture:
    """Variables that are always kept add their own line and its error, and take their share of the others."""
    if not isinstance(working, Adjusted):
        return given.predictive(columns, scatter)
    z = columns(working.kept)
    scatters = scatter + np.einsum("ij,ij->j", z, working.inverse @ z)
    mixture = given.predictive(lambda at: columns(working.free[at]) - working.overlap[:, at].T @ z, scatters)
    return mixture._replace(centre=mixture.centre + np.c_[working.alone @ z])


def line_draws(draws: Draws, columns: Callable[[Ints], Floats], count: int) -> Floats:
    """Xβ, draws × rows, for `count` rows whose working `columns` are fetched a few at a time."""
    slab, spike = draws.slab, draws.spike
    used = np.arange(slab.shape[1]) if spike else np.unique(slab.indices)
    lines, step = np.zeros((len(draws), count)), max(CELLS // max(count, len(draws) if spike else 1), 1)
    for start in range(0, len(used), step):
        positions = used[start : start + step]
        lines += (draws.coefficients(positions) if spike else slab[:, positions]) @ columns(positions)
    return lines


def line_seconds(post: BasePosterior) -> float:
    """A rough guess at the time that `line_draws` takes for one draw at one row."""
    spike = post.estimate.draws.spike is not None
    return 3e-10 * post.data.p if spike else 2e-9 * float(post.estimate.moments.pip.sum())


def prediction_seconds(post: BasePosterior, rows: int, model: str, interval: str) -> float:
    """A rough guess at the time that `predict` takes."""
    if model == "map":
        return 1e-5 * rows
    return rows * len(post.estimate.draws) * (line_seconds(post) + (1e-8 if interval == "normal" else 1.5e-7))


class _NewRows:
    """Rows that the fit has not seen, centred and scaled as the fitted rows were."""

    def __init__(self, blocks: list[Matrix], working: Working) -> None:
        edges = np.cumsum([0, *(block.shape[1] for block in blocks)])
        by_row = [block.tocsr() if sparse.issparse(block) else block for block in blocks]
        self._spans, self._working = list(zip(by_row, edges, edges[1:], strict=False)), working

    def times(self, beta: Floats) -> Floats:
        """The centred rows times coefficients in the user's units."""
        parts = []
        for block, start, stop in self._spans:
            b, centre = beta[start:stop], self._working.x_centre[start:stop]
            # Centring first keeps the digits of columns that lie far from zero.
            parts.append(block @ b - centre @ b if sparse.issparse(block) else (block - centre) @ b)
        return np.add.reduce(parts)

    def columns(self, rows: slice, positions: Ints) -> Floats:
        """Some columns of some rows on the working scale, dense, one column a row."""
        out = np.empty((len(positions), rows.stop - rows.start))
        for block, start, stop in self._spans:
            inside = (positions >= start) & (positions < stop)
            part = block[rows][:, positions[inside] - start].T
            out[inside] = part.toarray() if sparse.issparse(part) else part
        return (out - self._working.x_centre[positions, None]) / self._working.x_scale[positions, None]
