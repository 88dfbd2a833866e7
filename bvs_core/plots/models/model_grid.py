"""The top models by their variables."""

import numpy as np
import plotly.graph_objects as go

from ...posterior.posterior import Posterior
from ...settings import at_least
from .. import style
from ..variables import MOST_NAMED, by_variable, highest, names_at, true_positions

POSITIVE, NEGATIVE = style.SERIES[0], style.SERIES[1]


def model_grid(post: Posterior, count: int = 10, *, truth: bool = True) -> go.Figure:
    """A row for each model, with a cell for each of its variables, coloured by the coefficient's sign."""
    probability = post.models.probability[: at_least(1).checked("count", count)]
    models = [post.models.members(row) for row in range(len(probability))]
    true, positions = true_positions(post.data, truth), np.arange(post.data.p)
    if post.data.p > MOST_NAMED:
        used = np.union1d(np.concatenate(models), true).astype(int)
        positions = np.sort(used[highest(post.pip.to_numpy()[used], MOST_NAMED)])
    if not len(positions):
        return style.message("The only model listed is the null model, which has no variables.")
    means = np.array([(post.evidence.coefficients(model) * post.working.unit)[positions] for model in models])
    inside = np.array([np.isin(positions, model) for model in models])
    names = [style.plain(name) for name in names_at(post.data, positions)]
    rows = np.arange(len(models))
    traces: list[style.Spec] = [
        {
            "type": "heatmap",
            "x": np.arange(len(positions) + 1) - 0.5,
            "y": np.arange(len(models) + 1) - 0.5,
            "z": np.where(inside, np.where(means < 0, -1, 1), 0),
            "zmin": -1,
            "zmax": 1,
            "xgap": 2,
            "ygap": 2,
            "colorscale": [[0, NEGATIVE], [0.5, style.translucent(style.GREY, 0.12)], [1, POSITIVE]],
            "showscale": False,
            **style.hover([]),
            "hovertext": [
                [
                    f"Model {row + 1}: <b>{name}</b> is " + (f"in, with mean {mean:.3g}" if held else "out")
                    for name, mean, held in zip(names, means[row], inside[row], strict=True)
                ]
                for row in rows
            ],
        }
    ]
    for name, colour in (("In, positive", POSITIVE), ("In, negative", NEGATIVE)):
        traces.append(style.points([np.nan], [np.nan], {"color": colour, "symbol": "square"}, name=name))
    marked = np.flatnonzero(np.isin(positions, true))
    if len(marked):
        traces.append(style.truth_markers(marked, np.full(len(marked), len(models) - 0.1)))
    yaxis = style.axis(
        "Model (probability)",
        range=[len(models) + (0.3 if len(marked) else -0.5), -0.5],
        tickvals=rows,
        ticktext=[f"{row + 1} ({share:.2g})" for row, share in enumerate(probability)],
        showgrid=False,
        fixedrange=True,
    )
    return by_variable(traces, post.data, positions, height=max(230, 110 + 20 * len(models)), yaxis=yaxis)
