"""The prior of a learned setting, before any data."""

import math

import numpy as np
import plotly.graph_objects as go

from ...hyperpriors import Beta, Hyperprior
from .. import style

_BINS = 200
_MOST_DECADES = 10


def hyperprior_density(law: Hyperprior, title: str, colour: str) -> go.Figure:
    """Averages over narrow bins, which stay finite where a Beta density does not."""
    if isinstance(law, Beta):
        top = law.law.ppf(0.999)
        edges = np.linspace(0, 1 if top > 0.1 else 10.0 ** math.ceil(math.log10(max(top, 1e-12))), _BINS + 1)
        below, x = law.law.cdf(edges), (edges[1:] + edges[:-1]) / 2
        xaxis, height = style.axis(title, range=[0, edges[-1]]), "Density"
    else:
        variance = law.law
        low = math.floor(math.log10(max(variance.ppf(1e-4), 1e-100)))
        with np.errstate(divide="ignore", over="ignore"):
            high = math.ceil(min(np.log10(variance.ppf(0.995)), low + _MOST_DECADES))
        edges = np.linspace(low, high, _BINS + 1)
        below, x = variance.cdf(10**edges), 10 ** ((edges[1:] + edges[:-1]) / 2)
        xaxis = style.axis(f"{title} (log scale)", type="log", range=[low, high], dtick=(high - low) // 6 + 1)
        height = "Density per decade"
    in_view = below[-1] - below[0]
    name = str(law) if in_view > 0.99 else f"{law}: {in_view:.0%} in view"
    curve = style.line(x, np.diff(below) / np.diff(edges), colour, name=name, hoverinfo="x+y")
    yaxis = style.axis(height, rangemode="tozero", fixedrange=True)
    return style.figure([curve | style.filled(colour, 0.35, "tozeroy")], height=290, xaxis=xaxis, yaxis=yaxis)
