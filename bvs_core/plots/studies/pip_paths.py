"""Each PIP along a sweep, over bars that a scrubber moves in the browser."""

import numpy as np
import plotly.graph_objects as go

from ...arrays import Floats
from ...studies.sweep import Sweep
from .. import style
from ..style import Spec
from ..variables import by_variable, names_at, true_slots
from . import sweep_parts as parts

_ABOVE: Spec = {"xaxis": "x3", "yaxis": "y2"}
_PATHS_FROM = 0.58  # of the height
_ERRORS = 2  # Monte Carlo standard errors


def pip_paths(swept: Sweep, *, truth: bool = True) -> go.Figure:
    """The PIP paths of a sweep of one setting. `truth=False` hides the true effects."""
    parts.require_dials(swept, 1)
    at, colours = parts.drawn(swept), parts.colours(swept)
    names, values = names_at(swept.data, at), swept.pip.index.to_numpy(float)
    pip, error = swept.pip[names].to_numpy(), _ERRORS * swept.pip_error[names].to_numpy()
    start = _nearest(swept)
    bars = {
        "type": "bar",
        "x": list(range(len(at))),
        "y": _listed(pip[start]),
        "width": 0.75,
        "marker": {"color": [colours.get(name, style.GREY) for name in names], "line": {"width": 0}},
        "error_y": parts.error_bars(error[start].round(4), visible=bool((error > 0).any())),
        "hovertext": [style.plain(name) for name in names],
        "hovertemplate": "<b>%{hovertext}</b><br>PIP %{y:.3f}<extra></extra>",
    }
    shade = style.translucent(style.GREY, 0.3)
    traces = [bars, style.line([values[start]] * 2, [0, 1], shade, width=9, hoverinfo="skip", **_ABOVE)]
    for j in sorted(range(len(names)), key=lambda j: names[j] in colours):
        label, colour = style.plain(names[j], 16), colours.get(names[j])
        if colour is None:
            traces.append(
                parts.path(swept, pip[:, j], style.translucent(style.GREY, 0.5), label, width=1, **_ABOVE)
            )
            continue
        if (error[:, j] > 0).any():
            traces.append(
                parts.band(swept, pip[:, j] - error[:, j], pip[:, j] + error[:, j], colour, **_ABOVE)
            )
        traces.append(parts.path(swept, pip[:, j], colour, label, name=label, **_ABOVE))
    traces += parts.current_line(swept, 0, 1, **_ABOVE)
    traces += parts.flags(swept, {(value,): (value, 0) for value in values}, **_ABOVE)
    true = true_slots(swept.with_truth, at, truth)
    if len(true):
        traces.append(style.truth_markers(true, np.ones(len(true))))
    figure = by_variable(
        traces,
        swept.data,
        at,
        height=455,
        yaxis=style.probability_axis("PIP", domain=[0, 0.23]),
        xaxis3=parts.setting_axis(swept, anchor="y2"),
        yaxis2=style.probability_axis("PIP", domain=[_PATHS_FROM, 1], anchor="x3"),
        sliders=[_scrubber(swept, pip, error, start)],
    )
    figure.layout.legend.y = 1.035
    return figure


def _listed(values: Floats) -> list[float | None]:
    return [None if np.isnan(value) else value for value in values.round(4).tolist()]


def _nearest(swept: Sweep) -> int:
    """The row nearest the scenario's own value; the middle one, if it has none."""
    now, values = swept.current[0], swept.pip.index.to_numpy(float)
    if now is None:
        return len(values) // 2
    return int(np.abs(np.log(values / now) if swept.axes[0].logarithmic else values - now).argmin())


def _scrubber(swept: Sweep, pip: Floats, error: Floats, start: int) -> Spec:
    """Each step restyles the bars and the cursor, which are the first two traces."""
    slots = list(range(pip.shape[1]))
    steps = [
        {
            "label": f"{value:g}" + " (failed)" * ((value,) in swept.failures),
            "method": "restyle",
            "args": [
                {
                    "x": [slots, [value, value]],
                    "y": [_listed(pip[row]), [0, 1]],
                    "error_y.array": [_listed(error[row]), None],
                },
                [0, 1],
            ],
        }
        for row, value in enumerate(swept.pip.index.tolist())
    ]
    return {
        "steps": steps,
        "active": start,
        "y": _PATHS_FROM,
        "yanchor": "top",
        "pad": {"t": 47, "b": 0},  # in pixels, to clear the axis even when a long legend squeezes the plots
        "ticklen": 0,
        "minorticklen": 0,
        "font": {"color": "rgba(0,0,0,0)", "size": 1},  # the axis above serves as its scale
        "bgcolor": swept.scenario.prior.colour,
        "activebgcolor": swept.scenario.prior.colour,
        "borderwidth": 0,
        "transition": {"duration": 0},
        "currentvalue": {
            "prefix": f"Drag to move the bars: {swept.axes[0].symbol} = ",
            "offset": 4,
            "font": {"size": style.TEXT_SIZE, "color": parts.INK},
        },
    }
