"""Each variable's inclusion Bayes factor."""

import math

import numpy as np
import plotly.graph_objects as go

from ...formats import ratio_text
from ...posterior.models.inclusion import inclusion_bayes_factors
from ...posterior.posterior import Posterior
from .. import style
from ..variables import by_variable, detailed, true_slots

_DECADE = math.log(10)


def inclusion_evidence(post: Posterior, *, truth: bool = True) -> go.Figure:
    """Bars from 1 on a logarithmic axis; an arrowhead marks a bound."""
    positions = detailed(post, truth)
    table = inclusion_bayes_factors(post).iloc[positions]
    decades, colour = table["log_bf"].to_numpy() / _DECADE, post.prior.colour
    texts = [
        f"<b>{style.plain(name)}</b>: Bayes factor {style.plain(bound)} {ratio_text(log_bf)}"
        for name, log_bf, bound in zip(table.index, table["log_bf"], table["bound"], strict=True)
    ]
    marker = {"color": colour, "line": {"width": 0}}
    traces = [
        {"type": "bar", "x": np.arange(len(table)), "y": decades, "marker": marker, **style.hover(texts)}
    ]
    low = math.floor(np.nanmin(np.append(decades, -1)))
    high = math.ceil(np.nanmax(np.append(decades, 1)))
    room = 0.07 * (high - low)
    for bound, symbol, name, way in (
        (">", "triangle-up", "At least", 1),
        ("<", "triangle-down", "At most", -1),
    ):
        if len(at := np.flatnonzero(table["bound"] == bound)):
            arrow = {"color": colour, "symbol": symbol, "size": 12}
            traces.append(style.points(at, decades[at] + way * room / 2, arrow, name=name, hoverinfo="skip"))
    if len(true := true_slots(post.data, positions, truth)):
        traces.append(style.truth_markers(true, np.zeros(len(true))))
    step = math.ceil((high - low) / 6)
    ticks = np.arange(math.ceil(low / step) * step, high + 1, step)
    yaxis = style.axis(
        "Inclusion Bayes factor",
        range=[low - room, high + room],
        tickvals=ticks,
        ticktext=[f"{10.0**tick:,g}" if abs(tick) < 4 else f"10<sup>{tick}</sup>" for tick in ticks],
        zeroline=True,
        zerolinecolor=style.GREY,
        fixedrange=True,
    )
    return by_variable(traces, post.data, positions, height=280, yaxis=yaxis)
