"""Several Beta priors on π, and the PIPs that each leads to."""

import numpy as np
import plotly.graph_objects as go
from scipy import special

from ...arrays import Ints
from ...studies.pi_priors import PiPriors
from .. import style
from ..variables import by_variable, highest, names_at, true_slots
from .sweep_parts import error_bars

_MOST_VARIABLES = 12


def compared(found: PiPriors) -> Ints:
    """The variables with the highest mean PIP over the priors, highest first."""
    return highest(found.pip.mean().to_numpy(), _MOST_VARIABLES)


def pi_densities(found: PiPriors) -> go.Figure:
    """A density without bound at 0 or 1 runs off the top."""
    pi = special.expit(np.linspace(-11, 9, 500))
    traces, top = [], 1.0
    for at, prior in enumerate(found.priors):
        log_density = (prior.a - 1) * np.log(pi) + (prior.b - 1) * np.log1p(-pi)
        density = np.exp(log_density - special.betaln(prior.a, prior.b))
        bounded = min(prior.a, prior.b) >= 1
        top = max(top, density.max() if bounded else density[(pi > 0.03) & (pi < 0.97)].max())
        hover = f"{prior}<br>π = %{{x:.3~g}}<br>Density %{{y:.3~g}}<extra></extra>"
        traces.append(
            style.line(pi, density, style.series_colour(at), width=2.5, name=str(prior), hovertemplate=hover)
        )
    return style.figure(
        traces,
        height=230,
        xaxis=style.axis("π · inclusion probability", range=[0, 1]),
        yaxis=style.axis("Prior density", range=[0, 1.1 * top]),
    )


def pi_pips(found: PiPriors, *, truth: bool = True) -> go.Figure:
    """The leading variables' PIPs, a bar for each prior, with two Monte Carlo standard errors."""
    at = np.sort(compared(found))
    names = names_at(found.data, at)
    traces = [
        {
            "type": "bar",
            "name": prior,
            "x": np.arange(len(at)),
            "y": found.pip.loc[prior, names].to_numpy(),
            "marker": {"color": style.series_colour(row), "line": {"width": 0}},
            "error_y": error_bars(
                2 * found.pip_error.loc[prior, names].to_numpy(),
                visible=bool(found.pip_error.to_numpy().any()),
            ),
            "hovertext": [style.plain(name) for name in names],
            "hovertemplate": f"<b>%{{hovertext}}</b><br>{prior}<br>PIP %{{y:.3f}}<extra></extra>",
        }
        for row, prior in enumerate(found.pip.index)
    ]
    true = true_slots(found.data, at, truth)
    if len(true):
        traces.append(style.truth_markers(true, np.ones(len(true))))
    return by_variable(
        traces, found.data, at, height=260, yaxis=style.probability_axis("PIP"), barmode="group"
    )
