"""The posterior mean and the PIP against one observed estimate."""

import math

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ...studies.shrinkage import Shrinkage
from .. import style

REACH = 8  # standard errors
_X_TITLE = "Observed estimate"


def shrinkage_means(rule: Shrinkage, colour: str, estimate: float) -> go.Figure:
    """`estimate` is marked on the curve."""
    curve = _curve(rule)
    x = curve.index.to_numpy()
    traces = [
        style.line(x, x, style.GREY, width=1, name="Least squares"),
        style.line(x, curve["ridge"], style.SERIES[2], dash="dash", name="Ridge"),
        style.line(x, curve["lasso"], style.SERIES[3], dash="dot", name="LASSO"),
        style.line(x, curve["mean"], colour, width=3.5, name="Posterior mean"),
        style.points([estimate], rule.at(estimate)["mean"], {"color": colour, "size": 12}, hoverinfo="skip"),
    ]
    span: style.Spec = {"range": [x[0], x[-1]], "fixedrange": True}
    return style.figure(
        traces,
        height=330,
        hovermode="x unified",
        xaxis=style.axis(_X_TITLE, hoverformat=".3g", **span),
        yaxis=style.axis("Estimate of β", hoverformat=".3g", **span),
    ).update_layout(legend_itemsizing="trace")


def shrinkage_pips(rule: Shrinkage, colour: str, estimate: float) -> go.Figure:
    curve = _curve(rule)
    x = curve.index.to_numpy()
    traces = [
        style.line(x, curve["pip"], colour, width=3.5, name="PIP"),
        style.line(x, np.full(len(x), rule.inclusion), style.GREY, dash="dash", name="Before the data"),
        style.points([estimate], rule.at(estimate)["pip"], {"color": colour, "size": 12}, hoverinfo="skip"),
    ]
    return style.figure(
        traces,
        height=330,
        hovermode="x unified",
        xaxis=style.axis(_X_TITLE, hoverformat=".3g", range=[x[0], x[-1]], fixedrange=True),
        yaxis=style.probability_axis(
            "Inclusion probability", range=[0, 1.02], hoverformat=".3f", ticktext=["0", "0.5", "1"]
        ),
    )


def _curve(rule: Shrinkage) -> pd.DataFrame:
    """The axis doubles only when the threshold would leave it, so that it mostly holds still."""
    reach = REACH * rule.standard_error
    if reach < rule.threshold < math.inf:
        reach *= 2 ** math.ceil(math.log2(1.2 * rule.threshold / reach))
    return rule.at(np.linspace(-reach, reach, 241))
