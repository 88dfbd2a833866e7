"""The observed response beside responses simulated from the fit."""

import numpy as np
import plotly.graph_objects as go

from ...posterior.prediction.predictive_checks import STATISTICS, PredictiveChecks
from ...settings import Setting
from .. import style
from ..density import binned_density

_STATISTIC = Setting("Statistic", "A summary of the response.", choices=STATISTICS)
_BINS = 30
_POINTS = 80
_TAIL = 0.001  # left off each end of a histogram, so that one stray replication does not stretch it


def replicated_densities(checks: PredictiveChecks) -> go.Figure:
    data, colour = checks.post.data, checks.post.prior.colour
    # One trace, with a gap after each curve.
    curves = np.hstack([np.c_[np.array(binned_density(y, _POINTS)), [np.nan] * 2] for y in checks.examples])
    faint, name = style.translucent(colour, 0.7), f"{len(checks.examples)} replications"
    return style.figure(
        [
            style.line(curves[0], curves[1], faint, width=1, name=name, hoverinfo="skip"),
            style.line(
                *binned_density(data.y, _POINTS), style.TRUTH, width=3, name="Observed", hoverinfo="skip"
            ),
        ],
        height=260,
        xaxis=style.axis(style.plain(data.response)),
        yaxis=style.axis("Density", rangemode="tozero", fixedrange=True),
    )


def replicated_statistic(checks: PredictiveChecks, statistic: str = "skewness") -> go.Figure:
    """A histogram of one statistic, solid where it is at least the observed value."""
    name = STATISTICS[_STATISTIC.checked("statistic", statistic)]
    values, observed = checks.replicated[statistic].to_numpy(), checks.observed[statistic]
    low, high = np.quantile(values - observed, [_TAIL, 1 - _TAIL])
    width = max(high - low, (max(high, 0) - min(low, 0)) / 4) / _BINS or 1.0
    # An edge falls on the observed value, so that the dark bars add up to the tail probability.
    edges = width * np.arange(np.floor(low / width), np.floor(high / width) + 2)
    counts, _ = np.histogram(values - observed, edges)
    colour = checks.post.prior.colour
    bars = {
        "type": "bar",
        "x": observed + edges[:-1] + width / 2,
        "y": counts,
        "width": width,
        "marker": {
            "color": [colour if edge >= 0 else style.translucent(colour, 0.5) for edge in edges[:-1]],
            "line": {"width": 0},
        },
        "hovertemplate": "%{y} replications near %{x:.3g}<extra></extra>",
    }
    top = 1.08 * counts.max()
    mark = style.line(
        [observed] * 2, [0, top], style.TRUTH, width=3, **style.hover([f"Observed {observed:.4g}"] * 2)
    )
    heading = f"<b>{name[0].upper()}{name[1:]}</b>: tail probability {checks.tail_probability[statistic]:.3f}"
    place = {"xref": "paper", "yref": "paper", "xanchor": "left", "yanchor": "bottom"}
    return style.figure(
        [bars, mark],
        height=170,
        margin={"l": 10, "r": 10, "t": 28, "b": 44},
        showlegend=False,
        xaxis=style.axis(
            f"Replicated {name} (observed {observed:.3g})", size=style.TEXT_SIZE - 1, fixedrange=True
        ),
        yaxis={"visible": False, "range": [0, top], "fixedrange": True},
        annotations=[style.label(heading, 0, 1, size=style.TEXT_SIZE, **place)],
    )
