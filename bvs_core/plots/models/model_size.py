"""The prior and the posterior on how many variables are in the model."""

import math

import numpy as np
import plotly.graph_objects as go

from ...posterior.models.model_space import prior_model_size
from ...posterior.posterior import Posterior
from .. import style

_FEWEST_SIZES = 10  # the axis reaches at least this far, so that it seldom moves
_TAIL = 0.0005


def model_size(post: Posterior) -> go.Figure:
    if post.model_size is None:
        return style.message(
            f"{post.prior.label} gives no posterior on the number of effects. "
            "Count its credible sets instead."
        )
    probability, prior = post.model_size.to_numpy(), prior_model_size(post).to_numpy()
    smallest, largest = np.searchsorted(np.cumsum(probability), [_TAIL, 1 - _TAIL])
    # A prior that reaches much further would squeeze the posterior into a line.
    prior_reach = min(int(np.searchsorted(np.cumsum(prior), 0.99)), 3 * _FEWEST_SIZES)
    last = min(max(largest, prior_reach, _FEWEST_SIZES), post.data.p)
    sizes = np.arange(smallest if smallest > 5 * _FEWEST_SIZES else 0, last + 1)
    every, in_view = np.arange(len(prior)), prior[sizes].sum()
    beyond = f"; {1 - in_view:.0%} lies off the chart" if in_view < 0.98 else ""
    bars = {
        "type": "bar",
        "name": f"Posterior (mean {probability @ every:,.1f})",
        "x": sizes,
        "y": probability[sizes],
        "marker": {"color": post.prior.colour, "line": {"width": 0}},
        "hovertemplate": "Size %{x}: probability %{y:.3f}<extra></extra>",
    }
    before = style.line(
        sizes,
        prior[sizes],
        style.GREY,
        dash="dash",
        mode="lines+markers",
        name=f"Prior (mean {prior @ every:,.1f}{beyond})",
        cliponaxis=False,
        hovertemplate="Size %{x}: prior probability %{y:.3g}<extra></extra>",
    )
    top = 2.0 ** math.ceil(math.log2(min(max(probability.max(), prior[sizes].max()), 1)))
    return style.figure(
        [bars, before],
        height=260,
        xaxis=style.count_axis("Variables in the model", np.ptp(sizes), fixedrange=True),
        yaxis=style.axis("Probability", range=[0, top], fixedrange=True),
    )
