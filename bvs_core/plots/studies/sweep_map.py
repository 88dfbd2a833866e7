"""One variable's PIP, or the expected model size, over a grid of two settings."""

import itertools
import math

import numpy as np
import plotly.graph_objects as go

from ...studies.sweep import Sweep
from ...studies.sweep_axes import SweepAxis
from .. import style
from ..style import Spec
from . import sweep_parts as parts

_MOST_TICKS = 8


def sweep_map(swept: Sweep, variable: str | None = None) -> go.Figure:
    """The PIP of `variable`; without one, the expected model size. Cells stand at 0, 1, 2, … on both axes."""
    parts.require_dials(swept, 2)
    if variable is None:
        numbers, title, limits = swept.model_size, "Expected model size", {}
    else:
        swept.data.positions(variable)
        numbers, title = swept.pip[variable], f"PIP of {style.plain(variable, 20)}"
        limits = {"zmin": 0, "zmax": 1}
    across, up = (swept.pip.index.unique(level).tolist() for level in (0, 1))
    slots = list(itertools.product(range(len(across)), range(len(up))))
    cells = {
        "type": "heatmap",
        "z": numbers.to_numpy().reshape(len(across), len(up)).T,
        "colorscale": "Viridis",
        "colorbar": style.colour_bar(title),
        "hoverinfo": "skip",
        "xgap": 1,
        "ygap": 1,
        **limits,
    }
    # A heat map's cells cannot be selected, so an unseen marker on each carries its row and its label.
    markers = style.points(
        [x for x, _ in slots],
        [y for _, y in slots],
        {"color": "rgba(0,0,0,0)", "size": 4},
        customdata=list(range(len(slots))),
        **style.hover(_labels(swept, numbers.tolist(), title, variable)),
    )
    traces = [cells, markers, *parts.flags(swept, dict(zip(swept.pip.index, slots, strict=True)))]
    x, y = map(_slot, swept.axes, (across, up), swept.current)
    now = ", ".join(
        f"{d.symbol} = {v:.4g}" for d, v in zip(swept.axes, swept.current, strict=True) if v is not None
    )
    mark: Spec = {"name": f"Now: {now}", "hoverinfo": "skip"}
    if x is not None and y is not None:
        ring = {"color": "white", "size": 14, "line": {"width": 3, "color": "#1F2630"}}
        traces.append(style.points([x], [y], ring, **mark))
    elif x is not None:
        traces.append(style.line([x, x], [-0.5, len(up) - 0.5], style.GREY, width=3, dash="dash", **mark))
    elif y is not None:
        traces.append(style.line([-0.5, len(across) - 0.5], [y, y], style.GREY, width=3, dash="dash", **mark))
    xaxis, yaxis = map(_axis, swept.axes, (across, up))
    figure = style.figure(traces, height=420, xaxis=xaxis, yaxis=yaxis, hoverdistance=-1)
    figure.layout.legend.y = 1.01
    return figure


def _labels(swept: Sweep, numbers: list[float], title: str, variable: str | None) -> list[str]:
    errors = [0.0] * len(numbers) if variable is None else swept.pip_error[variable].tolist()
    labels = []
    for at, number, error in zip(swept.pip.index, numbers, errors, strict=True):
        place = ", ".join(f"{axis.symbol} = {value:g}" for axis, value in zip(swept.axes, at, strict=True))
        found = f"{title}: {number:.3f}" + (f" ± {2 * error:.3f}" if error > 0 else "")
        notes = [swept.failures[at]] if at in swept.failures else swept.cautions.get(at, [])
        lines = [place, "Failed" if at in swept.failures else f"<b>{found}</b>", *map(style.wrapped, notes)]
        labels.append("<br>".join(lines))
    return labels


def _slot(axis: SweepAxis, values: list[float], now: float | None) -> float | None:
    if now is None or not values[0] <= now <= values[-1]:
        return None
    scale = np.log if axis.logarithmic else np.asarray
    return float(np.interp(scale(now), scale(values), np.arange(len(values))))


def _axis(axis: SweepAxis, values: list[float]) -> Spec:
    ticks = list(range(0, len(values), math.ceil(len(values) / _MOST_TICKS)))
    return style.axis(
        axis.setting.label,
        range=[-0.5, len(values) - 0.5],
        tickvals=ticks,
        ticktext=[f"{values[at]:g}" for at in ticks],
        ticks="outside",
        autotickangles=[0, -45],
        showgrid=False,
        fixedrange=True,
    )
