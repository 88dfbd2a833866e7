"""The leading coefficients' chains and densities, all at once."""

import math

import numpy as np
import plotly.graph_objects as go

from ...engines.output.traces import Chains
from ...posterior.posterior import Posterior
from .. import style
from ..style import Spec
from ..variables import highest
from .chains import in_and_out

MOST_SHOWN = 10
_COLUMNS = 2
_ROW = 120  # pixels
_MOST_POINTS = 600  # in a panel, over all the chains


def trace_grid(post: Posterior, record: Chains) -> go.Figure:
    """A panel for each of the variables with the highest PIPs, in the data's order."""
    positions = np.sort(highest(post.prominence, MOST_SHOWN))
    columns = min(_COLUMNS, len(positions))
    rows = math.ceil(len(positions) / columns)
    stride = math.ceil(record.count * len(record.sweeps) / _MOST_POINTS)
    traces: list[Spec] = []
    axes: Spec = {}
    for panel, j in enumerate(positions):
        (row, column), values = divmod(panel, columns), record.coefficient(j)
        path_x, density_x, y = (_numbered(number) for number in (2 * panel + 1, 2 * panel + 2, panel + 1))
        for number, path in enumerate(values):
            name = f"Chain {number + 1}"
            line = style.line(record.sweeps[::stride], path[::stride], style.series_colour(number), width=1)
            look = {"name": name, "legendgroup": name, "showlegend": not panel, "hoverinfo": "skip"}
            traces.append(line | look | {"opacity": 0.8, "xaxis": f"x{path_x}", "yaxis": f"y{y}"})
        for part in in_and_out(values.ravel(), record.indicator(j).ravel().astype(bool), post.prior.colour):
            traces.append(part | {"showlegend": False, "xaxis": f"x{density_x}", "yaxis": f"y{y}"})
        left, width, top = column * 1.1 / columns, 1.1 / columns - 0.1, 1 - row / rows
        lowest = panel >= len(positions) - columns
        small: Spec = {"size": style.SMALL_TEXT_SIZE + 1, "fixedrange": True}
        across: Spec = small | {"anchor": f"y{y}", "showgrid": False}
        axes[f"xaxis{path_x}"] = style.axis(
            "Sweep" * lowest, domain=[left, left + 0.8 * width], showticklabels=lowest, **across
        )
        axes[f"xaxis{density_x}"] = style.axis(
            "Posterior" * lowest,
            domain=[left + 0.82 * width, min(left + width, 1)],
            range=[0, 1.05],
            showticklabels=False,
            **across,
        )
        axes[f"yaxis{y}"] = style.axis(
            f"β of {style.plain(post.data.names[j], 10)}",
            domain=[top - 0.86 / rows, top],
            anchor=f"x{path_x}",
            nticks=4,
            **small,
        )
    return style.figure(traces, height=80 + _ROW * rows, **axes)


def _numbered(number: int) -> str:
    """Plotly gives the first axis no number."""
    return str(number) if number > 1 else ""
