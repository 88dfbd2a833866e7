"""How quickly the top models use up the probability."""

import numpy as np
import plotly.graph_objects as go

from ...posterior.posterior import Posterior
from .. import style


def cumulative_probability(post: Posterior) -> go.Figure:
    cumulative = np.minimum(np.cumsum(post.models.probability), 1)
    counts = np.unique(np.geomspace(1, len(cumulative), 200).round().astype(int))
    curve = style.line(
        counts,
        cumulative[counts - 1],
        post.prior.colour,
        mode="lines+markers",
        marker={"size": np.where(counts <= 10, 7, 0), "opacity": 1, "line": {"width": 0}},
        cliponaxis=False,
        hovertemplate="The top %{x:,d} hold %{y:.3f}<extra></extra>",
    )
    span = [-0.05, max(np.log10(len(cumulative)), 1) + 0.05]
    return style.figure(
        [curve],
        height=230,
        xaxis=style.axis(
            "Number of top models (log scale)", type="log", range=span, dtick=1, tickformat=",d"
        ),
        yaxis=style.probability_axis("Cumulative probability", range=[0, 1.02]),
    )
