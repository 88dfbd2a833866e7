"""The coefficients and the expected model size along a sweep."""

import numpy as np
import plotly.graph_objects as go

from ...studies.sweep import Sweep
from .. import style
from ..coefficients.coefficient_axis import coefficient_scale
from . import sweep_parts as parts

_HEIGHT = 320


def coefficient_paths(swept: Sweep, variable: str | None = None) -> go.Figure:
    """The posterior means of the leading variables, with the interval of `variable`, or of them all."""
    parts.require_dials(swept, 1)
    colours, (scale, title) = parts.colours(swept), coefficient_scale(swept.data)
    if variable is not None:
        colours.setdefault(variable, style.GREY)
    traces, reach = [], [0.0]
    for (name, colour), j in zip(colours.items(), swept.data.positions(list(colours)), strict=True):
        mean, lower, upper = (table[name] * scale[j] for table in (swept.mean, swept.lower, swept.upper))
        label, banded = style.plain(name, 16), variable in (None, name)
        if banded:
            traces.append(parts.band(swept, lower, upper, colour))
            reach += [lower.min(), upper.max()]
        traces.append(parts.path(swept, mean, colour, label, name=label, width=2.5 if banded else 1.2))
        reach += [mean.min(), mean.max()]
    traces += parts.current_line(swept, np.nanmin(reach), np.nanmax(reach), showlegend=False)
    return style.figure(
        traces, height=_HEIGHT, xaxis=parts.setting_axis(swept), yaxis=style.axis(title, fixedrange=True)
    )


def size_path(swept: Sweep, *, truth: bool = True) -> go.Figure:
    """The expected number of variables in the model, which is the sum of the PIPs."""
    parts.require_dials(swept, 1)
    size, ends = swept.model_size, swept.pip.index[[0, -1]]
    traces, top = [parts.path(swept, size, swept.scenario.prior.colour, "Size")], size.max()
    if truth and (effects := swept.with_truth.truth) is not None:
        count = np.count_nonzero(effects)
        traces.append(style.line(ends, [count] * 2, style.TRUTH, dash="dot", name="Truth", hoverinfo="skip"))
        top = max(top, count)
    yaxis = style.axis("Expected model size", rangemode="tozero", fixedrange=True)
    traces += parts.current_line(swept, 0, top)
    return style.figure(traces, height=_HEIGHT, xaxis=parts.setting_axis(swept), yaxis=yaxis)
