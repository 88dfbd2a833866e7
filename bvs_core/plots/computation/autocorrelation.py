"""How long each chain remembers where it was."""

import numpy as np
import plotly.graph_objects as go

from ...parts import Part
from ...posterior.diagnostics import series
from ...posterior.posterior import Posterior
from .. import style
from .chains import chosen_series

_LAGS = 40


def autocorrelation(post: Posterior, variable: str | None = None, parameter: str | None = None) -> go.Figure:
    """Each chain's autocorrelation, for a `variable` or a `parameter` as in `trace`."""
    if not post.has(Part.CHAINS):
        return style.message("This method runs no chains, so its draws are independent.")
    values, title = chosen_series(post, post.chains, variable, parameter)
    found = series.autocorrelation(values, min(_LAGS, values.shape[1] // 2))
    if np.isnan(found).all():
        return style.message("This quantity never moves within a chain, so it has no autocorrelation.")
    last, chance = found.shape[1] - 1, 1.96 / np.sqrt(values.shape[1])
    band = style.line(
        [0, last, last, 0], [chance, chance, -chance, -chance], style.GREY, width=0, hoverinfo="skip"
    )
    paths = [
        style.line(
            np.arange(last + 1),
            path,
            style.series_colour(number),
            name=f"Chain {number + 1}" + (" (never moves)" if np.isnan(path[0]) else ""),
            hovertemplate="Lag %{x}: %{y:.2f}",
        )
        for number, path in enumerate(found)
    ]
    return style.figure(
        [band | style.filled(style.GREY, 0.25) | {"name": "Independent draws (95%)"}, *paths],
        height=320,
        xaxis=style.count_axis(f"Lag, in draws · {title}", last, showgrid=False),
        yaxis=style.axis("Autocorrelation", range=[min(-0.2, np.nanmin(found) - 0.05), 1.02], zeroline=True),
    )
