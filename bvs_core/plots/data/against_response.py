"""Each predictor against the response, one small panel each."""

import math
from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from ...datasets.dataset import Dataset
from ...datasets.marginal import by_strength, response_correlations
from ...formats import number
from .. import style

MOST_POINTS = 500
_USUAL_PANELS, _ACROSS = 9, 3
_ROW_HEIGHT = 165


def against_response(data: Dataset, variables: Sequence[str] | None = None) -> go.Figure:
    """Scatter plots with their least-squares lines: of the nine strongest predictors, unless told.

    Of many rows it draws a random sample, and the extremes, so that an outlier is never thinned away.
    """
    positions = by_strength(data)[:_USUAL_PANELS] if variables is None else data.positions(variables)
    if not len(positions):
        return style.message("Name at least one predictor.")
    working, r = data.working(), response_correlations(data)
    across = min(_ACROSS, len(positions))
    down = math.ceil(len(positions) / across)
    sample = np.random.default_rng(0).choice(data.n, min(data.n, MOST_POINTS), replace=False)
    marker = {"color": style.SERIES[0], "size": 6 if data.n < 100 else 4, "opacity": 0.6}
    traces, axes = [], {}
    for panel, (j, scaled) in enumerate(zip(positions, working.columns(np.asarray(positions)), strict=True)):
        x, name = scaled * working.x_scale[j] + working.x_centre[j], data.names[j]
        ends = [x.argmin(), x.argmax()]
        rows = np.union1d(sample, [*ends, data.y.argmin(), data.y.argmax()])
        fitted = working.y_centre + working.y_scale * r[j] * scaled[ends]
        suffix = str(panel + 1) if panel else ""
        place: style.Spec = {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}"}
        hover = f"{style.plain(name)} %{{x:.4~g}}<br>{style.plain(data.response)} %{{y:.4~g}}<extra></extra>"
        traces += [
            style.points(x[rows], data.y[rows], marker, hovertemplate=hover, **place),
            style.line(x[ends], fitted, style.SERIES[1], hoverinfo="skip", **place),
        ]
        title = f"{style.plain(name, 14)}<br>r = {number(r[j], '.2f')}"
        first = panel % across == 0
        small: style.Spec = {"size": style.SMALL_TEXT_SIZE, "nticks": 4}
        axes[f"xaxis{suffix}"] = style.axis(title, showgrid=False, tickangle=0, **small)
        axes[f"yaxis{suffix}"] = style.axis(
            style.plain(data.response, 14) if first else "", showticklabels=first, **small
        ) | ({"matches": "y"} if panel else {})
    return style.figure(
        traces,
        height=max(_ROW_HEIGHT * down, 260),
        margin={"l": 56, "r": 10, "t": 10, "b": 56},
        grid={"rows": down, "columns": across, "pattern": "independent", "xgap": 0.12, "ygap": 0.45},
        **axes,
    )
