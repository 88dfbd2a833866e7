"""The posterior on how many variables are in the model."""

import math

import numpy as np
import plotly.graph_objects as go

from ..posterior.posterior import Posterior
from . import style

_FEWEST_SIZES = 10  # the axis reaches at least this far, so that it seldom moves
_TAIL = 0.0005


def model_size(post: Posterior) -> go.Figure:
    if post.model_size is None:
        return style.message(
            f"{post.prior.label} gives no posterior on the number of effects. "
            "Count its credible sets instead."
        )
    probability = post.model_size.to_numpy()
    smallest, largest = np.searchsorted(np.cumsum(probability), [_TAIL, 1 - _TAIL])
    last = min(max(largest, _FEWEST_SIZES), post.data.p)
    sizes = np.arange(smallest if smallest > 5 * _FEWEST_SIZES else 0, last + 1)
    bars = {
        "type": "bar",
        "x": sizes,
        "y": probability[sizes],
        "marker": {"color": post.prior.colour, "line": {"width": 0}},
        "hovertemplate": "Size %{x}: probability %{y:.3f}<extra></extra>",
    }
    top = 2.0 ** math.ceil(math.log2(min(probability.max(), 1)))
    return style.figure(
        [bars],
        height=230,
        xaxis=style.count_axis(
            f"Variables in the model (mean {probability @ np.arange(len(probability)):.1f})",
            np.ptp(sizes),
            fixedrange=True,
        ),
        yaxis=style.axis("Probability", range=[0, top], fixedrange=True),
    )
