"""Where the continuous mixture's spike gives way to its slab."""

import math

import numpy as np
import plotly.graph_objects as go

from ...datasets.dataset import Dataset
from ...priors import Prior
from ...priors.descriptions import Crossing
from .. import style
from ..density import normal_density


def spike_meets_slab(prior: Prior, points: Crossing, data: Dataset) -> go.Figure:
    """On a log scale, since the slab is far lower than the spike."""
    shape, pi = prior.shape(data, data.working()), float(prior.inclusion(data)[0])
    x = np.linspace(0, 1.5 * max(points.densities, points.weighted or 0), 120)
    spike_sd, slab_sd = shape.spike_sd, float(shape.scales[0])
    spike, slab = normal_density(x, spike_sd), normal_density(x, slab_sd)
    traces = [
        style.line(x, spike, style.GREY, dash="dash", name="Spike"),
        style.line(x, slab, prior.colour, dash="dash", name="Slab"),
        style.line(x, (1 - pi) * spike, style.GREY, width=3, name="(1 − π) × spike"),
        style.line(x, pi * slab, prior.colour, width=3, name="π × slab"),
    ]
    labels = []
    marks = [("Densities", points.densities, 1.0, 1), ("Weighted", points.weighted, pi, -1)]
    for name, at, weight, side in marks:
        if at is not None:
            height = weight * normal_density(np.array([at]), slab_sd)
            traces.append(style.points([at], height, {"color": prior.colour, "size": 11}))
            arrow: style.Spec = {
                "showarrow": True,
                "ax": 45 * side,
                "ay": -30 * side,
                "arrowcolor": style.GREY,
            }
            labels.append(style.label(f"{name}: {at:.3g}", at, math.log10(height[0]), **arrow))
    span = [math.log10(pi * slab[0]) - 1.5, math.log10(spike[0]) + 0.3]
    return style.figure(
        [trace | {"hoverinfo": "x+y"} for trace in traces],
        height=290,
        annotations=labels,
        xaxis=style.axis("|β| / σ", range=[0, x[-1]], fixedrange=True),
        yaxis=style.axis("Density (log scale)", type="log", range=span, dtick=1, fixedrange=True),
    ).update_layout(legend_itemsizing="trace")
