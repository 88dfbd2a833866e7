"""How the predictors go with each other, and with the response."""

import numpy as np
import plotly.graph_objects as go

from ...arrays import Floats
from ...datasets.dataset import Dataset
from ...datasets.marginal import by_strength, correlation_matrix
from .. import style
from ..models.model_grid import NEGATIVE, POSITIVE
from ..variables import names_at

MOST_SHOWN = 50
LEADING = 30  # shown of more than that


def correlations(data: Dataset) -> go.Figure:
    """A heat map of the response and the predictors, in their order; of over 50, the 30 leading ones."""
    positions = np.sort(by_strength(data)[: LEADING if data.p > MOST_SHOWN else data.p])
    names = [data.response, *names_at(data, positions)]
    slots = list(range(len(names)))
    cells = correlation_cells(style.compact(correlation_matrix(data, positions)), names, "Correlation") | {
        "x": slots,
        "y": slots,
        "colorbar": style.colour_bar("Correlation", tickvals=[-1, -0.5, 0, 0.5, 1]),
    }
    # A category axis drops the names that would collide.
    named: style.Spec = {
        "type": "category",
        "labelalias": {str(slot): style.plain(name, 12) for slot, name in enumerate(names)},
        "showgrid": False,
        "size": style.SMALL_TEXT_SIZE,
    }
    return style.figure(
        [cells],
        height=max(470, 140 + 15 * len(names)),  # room to name every row
        margin={"l": 10, "r": 10, "t": 24, "b": 10},
        xaxis=style.axis("Variable", tickangle=-90, **named),
        yaxis=style.axis("Variable", autorange="reversed", **named),
    )


def correlation_cells(matrix: Floats, names: list[str], what: str) -> style.Spec:
    """A heat map from −1 to 1 that fades into the background at 0."""
    shown = [style.plain(name) for name in names]
    return {
        "type": "heatmap",
        "z": matrix,
        "zmin": -1,
        "zmax": 1,
        "colorscale": [
            [0, NEGATIVE],
            [0.499, style.translucent(NEGATIVE, 0.03)],
            [0.501, style.translucent(POSITIVE, 0.03)],
            [1, POSITIVE],
        ],
        "hovertext": [[f"<b>{one}</b> and <b>{other}</b>" for other in shown] for one in shown],
        "hovertemplate": f"%{{hovertext}}<br>{what} %{{z:.2f}}<extra></extra>",
    }
