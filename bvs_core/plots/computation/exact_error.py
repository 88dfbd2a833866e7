"""The error of approximate PIPs: as the draws mount up, and variable by variable."""

import math

import numpy as np
import plotly.graph_objects as go

from ...posterior.diagnostics.accuracy import error_by_draws, pip_errors
from ...posterior.posterior import Posterior
from .. import style
from ..style import Spec
from ..variables import by_variable

_ROUNDING = 1e-12  # a smaller error is the computer's arithmetic, not the method's


def error_against_draws(post: Posterior, exact: Posterior) -> go.Figure:
    """On logarithmic axes, where Monte Carlo error falls along a line of slope −½."""
    table = error_by_draws(post, exact).clip(lower=_ROUNDING)
    draws, largest = table.index.to_numpy(), table["largest"].to_numpy()
    if largest.max() <= _ROUNDING:
        return style.message("The PIPs are exact from the first draw, so there is no error to follow.")
    hover: Spec = {"hovertemplate": "%{y:.2g} after %{x:,} draws<extra></extra>"}
    level = np.exp(np.log(largest * np.sqrt(draws)).mean())
    ends, colour = draws[[0, -1]], post.prior.colour
    traces = [
        style.line(draws, largest, colour, width=3, name="Largest error", mode="lines+markers", **hover),
        style.line(draws, table["rms"], colour, dash="dot", name="Root mean square", **hover),
        style.line(ends, level / np.sqrt(ends), style.GREY, dash="dash", name="1/√draws", hoverinfo="skip"),
    ]
    return style.figure(
        traces,
        height=330,
        xaxis=_log_axis("Draws, all chains together", *ends),
        yaxis=_log_axis("Error in the PIPs", table["rms"].min(), largest.max()),
    )


def _log_axis(title: str, low: float, high: float) -> Spec:
    """With its ticks written out in full."""
    leads = (1, 2, 5) if high < 300 * low else (1,)
    powers = range(math.floor(math.log10(low)) - 1, math.ceil(math.log10(high)) + 1)
    ticks = [float(f"{lead}e{power}") for power in powers for lead in leads]
    return style.axis(title, type="log", tickvals=ticks, ticktext=[f"{tick:,g}" for tick in ticks])


def error_by_variable(post: Posterior, exact: Posterior) -> go.Figure:
    """A bar for each PIP less its exact value."""
    errors = pip_errors(post, exact).to_numpy()
    everything, reach = np.arange(post.data.p), max(1.15 * np.abs(errors).max(), 1e-3)
    bars = {
        "type": "bar",
        "x": everything,
        "y": errors,
        "width": 0.75,
        "marker": {"color": post.prior.colour, "line": {"width": 0}},
        **style.hover(
            [
                f"<b>{style.plain(name)}</b><br>PIP {pip:.4f}<br>Exact {pip - error:.4f}"
                for (name, pip), error in zip(post.pip.items(), errors, strict=True)
            ]
        ),
    }
    yaxis = style.axis("PIP − exact PIP", range=[-reach, reach], tickformat="~f", zeroline=True)
    return by_variable([bars], post.data, everything, height=260, yaxis=yaxis, hovermode="x")
