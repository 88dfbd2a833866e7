"""Which variables a figure details, and the axis that names them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from ..arrays import Floats, Ints
from ..datasets.dataset import Dataset
from ..posterior.posterior import Posterior
from .style import Spec, axis, figure, plain

MOST_NAMED = 60  # with more variables than this, an axis cannot name them all
_LEADING = 20
_LABEL_LENGTH = 12
_GAP = "\N{THIN SPACE}"  # beside each name, since Plotly turns names only once they overlap
_UPRIGHT_CHARACTERS = 120  # longer than this in all, the names are turned and need more room


def true_positions(data: Dataset, truth: bool) -> Ints:
    """Where the true effects are: nowhere, if they are unknown or hidden."""
    return np.flatnonzero(data.truth.to_numpy() if truth and data.truth is not None else [])


def true_slots(data: Dataset, positions: Ints, truth: bool) -> Ints:
    """Where the true effects stand among the variables at `positions`."""
    return np.flatnonzero(np.isin(positions, true_positions(data, truth)))


def highest(values: Floats, count: int) -> Ints:
    """The positions of the `count` largest values, largest first. A tie goes to the earlier one."""
    if count >= len(values):
        return np.argsort(-values, kind="stable")
    candidates = np.flatnonzero(values >= np.partition(values, -count)[-count])
    return candidates[np.argsort(-values[candidates], kind="stable")[:count]]


def detailed(post: Posterior, truth: bool) -> Ints:
    """Every variable if they fit, else the leading and the true ones; in the data's order."""
    if post.data.p <= MOST_NAMED:
        return np.arange(post.data.p)
    pip = post.prominence
    true = true_positions(post.data, truth)
    return np.union1d(highest(pip, _LEADING), true[highest(pip[true], MOST_NAMED - _LEADING)])


def names_at(data: Dataset, positions: Ints) -> list[str]:
    return [data.names[j] for j in positions]


def dot_size(count: int) -> float:
    """The diameter at which `count` dots in a row just touch on a phone."""
    return float(np.clip(330 / count, 7, 15))


def axis_title(count: int, p: int) -> str:
    return "Variable" if count == p else f"Variable ({count} of {p:,})"


def position_axis(p: int) -> Spec:
    """For too many variables to name. Variable j, counted from 0, is at x = j + 1."""
    return axis(
        f"Variable (column 1 to {p:,})", range=[-0.025 * p, 1.025 * p], tickformat=",d", showgrid=False
    )


def by_variable(
    traces: Sequence[Spec], data: Dataset, positions: Ints, *, height: int, **layout: Any
) -> go.Figure:
    """A figure with the variables at `positions` standing at x = 0, 1, 2, …."""
    labels = [plain(name, _LABEL_LENGTH) for name in names_at(data, positions)]
    count = len(labels)
    longest = min(max(map(len, labels)), _LABEL_LENGTH)
    spare = max(0, 5 - count) / 2  # or a lone bar would fill the chart
    span: Spec = {
        "range": [-0.5 - spare, count - 0.5 + spare],
        "labelalias": {str(slot): f"{_GAP}{text}{_GAP}" for slot, text in enumerate(labels)},
        "fixedrange": True,
        "showgrid": False,
    }
    # Only a category axis drops names that would collide on a narrow screen, but it has no places
    # between its categories. So it lies over a numeric one, and an empty trace keeps it drawn.
    names = axis(
        axis_title(count, data.p),
        type="category",
        categoryarray=list(range(count)),
        autotickangles=[0, -45, -90],
        ticks="outside",
        ticklen=3,
        overlaying="x",
        dtick=1 if count <= _LEADING else None,  # so few fit on a phone when turned
        **span,
    )
    anchor = {"type": "scatter", "x": [0], "y": [None], "xaxis": "x2", "hoverinfo": "skip"}
    return figure(
        [*traces, anchor],
        height=height + (4 * longest if longest * count > _UPRIGHT_CHARACTERS else 0),
        xaxis={"showticklabels": False, "zeroline": False, "ticks": "", **span},
        xaxis2=names,
        **layout,
    )
