"""The small picture of one coefficient's prior: the spike as a probability, the slab as a density."""

import math

import numpy as np
import plotly.graph_objects as go

from ...datasets.dataset import Dataset
from ...priors import Prior
from ...priors.descriptions import Shape
from .. import style
from ..density import normal_curve
from ..ghost import FILL
from ..style import SMALL_TEXT_SIZE, Spec

_REACH = 12  # of the axis, in units of the default slab
_HEADROOM = 0.55  # a standard normal density peaks at 0.4


def prior_shape(
    prior: Prior,
    data: Dataset,
    *,
    standardize: bool = True,
    intercept: bool = True,
    ghost: Shape | None = None,
) -> go.Figure:
    """On the working scale, with a learned π, τ² or g averaged out, and averaged over the variables.

    The axes suit the prior's default slab and hold still, so that a wider slab looks wider and lower.
    The g-prior's slab is that of a variable alone in the model; correlated company widens it.
    """
    shape = shape_of(prior, data, standardize, intercept)
    unit = shape_of(type(prior)(), data, standardize, intercept).decade
    slab, reach = shape.inclusion, _REACH * unit
    curve = _slab(shape, reach, prior.colour) | {"hovertemplate": "Slab density %{y:.2g}<extra></extra>"}
    traces = [curve, *spike_traces(1 - slab, shape.spike_sd)] if shape.has_spike else [curve]
    if ghost is not None:
        tip = style.points([0], [1 - ghost.inclusion], {"color": FILL, "size": 15}, yaxis="y2")
        traces = [each | {"hoverinfo": "skip"} for each in (_slab(ghost, reach, style.GREY), tip)] + traces
    corner: Spec = {"xref": "paper", "yref": "paper", "yanchor": "top", "yshift": 6}
    spike_text, slab_text = shares(slab)
    left, right = (
        f"<b>Spike {spike_text}</b><br>{shape.spike_width}",
        f"<b>Slab {slab_text}</b><br>{shape.width}",
    )
    if not shape.has_spike:
        left, right = "<b>No spike</b>", shape.width
    small: Spec = {"size": SMALL_TEXT_SIZE + 1, "fixedrange": True, "showgrid": False}
    return style.figure(
        traces,
        height=130,
        margin={"l": 22, "r": 8, "t": 8, "b": 38, "pad": 0},
        showlegend=False,
        xaxis=style.axis(
            shape.title,
            range=[-reach, reach],
            tickvals=unit * np.array([-10, -5, 0, 5, 10]),
            tickformat=",.1~g" if not 1e-4 < unit < 1e3 else ",~f",
            tickangle=0,
            **small,
        ),
        yaxis=style.axis(
            "Density",
            range=[0, _HEADROOM * max(slab, ghost.inclusion if ghost else 0) / unit],
            showticklabels=False,
            **small,
        ),
        yaxis2={"overlaying": "y", "range": [0, 1], "visible": False, "fixedrange": True},
        annotations=[
            style.label(left, 0, 1, align="left", **corner),
            style.label(right, 1, 1, align="right", **corner),
        ],
    )


def _slab(shape: Shape, reach: float, colour: str) -> Spec:
    """Its points crowd where the slab is, however narrow that is on this axis."""
    core = min(float(shape.scales.min()), reach)
    x = core * np.sinh(np.linspace(-1, 1, 101) * math.asinh(reach / core))
    curve = style.line(x, shape.density(x), colour, dash="dot" if shape.provisional else "solid")
    return curve | style.filled(colour, 0.35, "tozeroy")


def shape_of(prior: Prior, data: Dataset, standardize: bool, intercept: bool) -> Shape:
    return prior.shape(data, data.working(standardize, intercept))


def shares(slab: float) -> tuple[str, str]:
    """The spike's and the slab's probabilities, with enough digits to show the smaller."""
    smaller = min(slab, 1 - slab)
    digits = int(np.clip(-math.floor(math.log10(smaller)) - 1, 0, 4)) if smaller > 1e-12 else 0
    return f"{1 - slab:.{digits}%}", f"{slab:.{digits}%}"


def spike_traces(probability: float, sd: float) -> list[Spec]:
    """As tall as its probability, and as wide as it really is."""
    x, height = normal_curve(0, sd) if sd else (np.zeros(2), np.array([0.0, 1.0]))
    body = style.line(x, probability * height / height.max(), style.GREY, width=2.5, hoverinfo="skip")
    tip = style.points([0], [probability], {"color": style.GREY, "size": 9})
    tip["hovertemplate"] = "Spike probability %{y:.4~g}<extra></extra>"
    return [body | {"yaxis": "y2"}, tip | {"yaxis": "y2"}]
