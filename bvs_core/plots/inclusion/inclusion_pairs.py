"""Which variables enter the model together, and which instead of each other."""

import numpy as np
import plotly.graph_objects as go

from ...posterior.models.inclusion import uncertain_pairs
from ...posterior.posterior import Posterior
from .. import style
from ..data.correlations import correlation_cells
from ..variables import by_variable, names_at

_MOST_SHOWN = 15


def inclusion_pairs(post: Posterior) -> go.Figure:
    """The posterior correlation between the indicators of the variables most in doubt."""
    pairs = uncertain_pairs(post, _MOST_SHOWN)
    count, names = len(pairs.positions), names_at(post.data, pairs.positions)
    if count < 2:
        return style.message("Fewer than two variables are in doubt, so there are no pairs to show.")
    edges, matrix = np.arange(count + 1) - 0.5, np.where(np.eye(count), np.nan, pairs.correlation)
    cells = correlation_cells(matrix, names, "Correlation of inclusion") | {
        "x": edges,
        "y": edges,
        "xgap": 2,
        "ygap": 2,
        "colorbar": style.colour_bar("", tickvals=[-1, 0, 1], ticktext=["−1 instead", "0", "1 together"]),
        "hoverongaps": False,
    }
    yaxis = style.axis(
        "Variable",
        range=[count - 0.5, -0.5],
        tickvals=np.arange(count),
        ticktext=[style.plain(name, 12) for name in names],
        showgrid=False,
        fixedrange=True,
    )
    return by_variable([cells], post.data, pairs.positions, height=max(230, 100 + 20 * count), yaxis=yaxis)
