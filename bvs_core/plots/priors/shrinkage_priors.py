"""The shrinkage priors side by side: what each makes of an estimate, and why."""

from collections.abc import Mapping

import numpy as np
import plotly.graph_objects as go

from ...priors import Prior
from ...studies.shrinkage import Shrinkage
from .. import style
from .shrinkage import REACH

_HIGHEST = 5.0  # of the density's axis


def shrinkage_curves(rules: Mapping[Prior, Shrinkage], estimate: float) -> go.Figure:
    """`estimate` is marked on each curve."""
    x = REACH * next(iter(rules.values())).standard_error * np.linspace(-1, 1, 241)
    traces = [style.line(x, x, style.GREY, width=1, name="Least squares")]
    for prior, rule in rules.items():
        traces.append(style.line(x, rule.at(x)["mean"], prior.colour, width=3, name=prior.label))
        marker = {"color": prior.colour, "size": 12}
        traces.append(style.points([estimate], rule.at(estimate)["mean"], marker, hoverinfo="skip"))
    span: style.Spec = {"range": [x[0], x[-1]], "fixedrange": True, "hoverformat": ".3g"}
    xaxis, yaxis = style.axis("Observed estimate", **span), style.axis("Posterior mean", **span)
    return style.figure(traces, height=330, hovermode="x unified", xaxis=xaxis, yaxis=yaxis)


def factor_densities(rules: Mapping[Prior, Shrinkage]) -> go.Figure:
    edges = np.linspace(0, 1, 51)
    x = (edges[1:] + edges[:-1]) / 2
    traces = [
        style.line(x, rule.factor_density(edges), prior.colour, width=3, name=prior.label)
        | style.filled(prior.colour, 0.15, "tozeroy")
        for prior, rule in rules.items()
    ]
    xaxis = style.axis("Shrinkage factor κ (0: left alone, 1: shrunk to zero)", range=[0, 1], fixedrange=True)
    yaxis = style.axis("Prior density", range=[0, _HIGHEST], fixedrange=True, hoverformat=".2f")
    return style.figure(traces, height=330, hovermode="x unified", xaxis=xaxis, yaxis=yaxis)
