"""Draws from a prior in its two steps: which variables are in, and then how large they are."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go
from plotly.colors import hex_to_rgb

from ...arrays import Floats
from ...studies.prior_draws import PriorDraws
from .. import style

ROWS = 15
MOST_VARIABLES = 100


def drawn_indicators(draws: PriorDraws, names: Sequence[str], colour: str) -> go.Figure:
    scale = [[0, style.translucent(style.GREY, 0.15)], [1, colour]]
    cells = draws.included[:ROWS, :MOST_VARIABLES].astype(float)
    figure = _grid(cells, names, "γ", colorscale=scale, zmin=0, zmax=1, showscale=False)
    rows = np.arange(1, len(cells) + 1)
    sizes = draws.included[:ROWS].sum(axis=1)
    labels = [f"k = {size:,}" for size in sizes]
    if draws.pi is not None and np.ptp(draws.pi):
        labels = [f"π = {pi:.2g}, {label}" for pi, label in zip(draws.pi, labels, strict=False)]
    return figure.update_yaxes(tickvals=rows, ticktext=labels, title_text="Each draw's size")


def drawn_coefficients(draws: PriorDraws, names: Sequence[str], colour: str) -> go.Figure:
    cells, symbol = draws.relative_beta[:ROWS, :MOST_VARIABLES], "β / σ" if draws.scaled else "β"
    sizes = np.abs(cells[draws.included[:ROWS, :MOST_VARIABLES]])
    reach = float(np.quantile(sizes, 0.9)) if len(sizes) else 1.0
    negative = style.SERIES[3 if _is_reddish(colour) else 1]
    scale = [[0, negative], [0.5, style.translucent(style.GREY, 0.15)], [1, colour]]
    return _grid(
        cells, names, symbol, colorscale=scale, zmin=-reach, zmax=reach, colorbar=style.colour_bar(symbol)
    )


def _is_reddish(colour: str) -> bool:
    red, green, blue = hex_to_rgb(colour)
    return red > blue > green


def _grid(cells: Floats, names: Sequence[str], symbol: str, **look: object) -> go.Figure:
    rows, columns = cells.shape
    shown, gap = [style.plain(name, 12) for name in names[:columns]], 1 if columns <= 60 else 0
    heat = {"type": "heatmap", "z": cells, "y0": 1, "xgap": gap, "ygap": 2, "text": [shown] * rows, **look}
    heat["hovertemplate"] = f"%{{text}}: {symbol} = %{{z:.3~g}}<extra></extra>"
    ticks = list(range(0, columns, columns // 8 + 1))
    title = "Variable" if columns == len(names) else f"The first {columns} of {len(names):,} variables"
    still = {"showgrid": False, "fixedrange": True}
    return style.figure(
        [heat],
        height=320,
        margin={"l": 40, "r": 10, "t": 14, "b": 44, "pad": 3},
        xaxis=style.axis(title, tickvals=ticks, ticktext=[shown[at] for at in ticks], **still),
        yaxis=style.axis("Draw", range=[rows + 0.5, 0.5], **still),
    )
