"""Held-out responses against their predictions."""

import numpy as np
import plotly.graph_objects as go

from ...studies.held_out import Score
from .. import style

_MOST_ROWS = 400


def held_out(score: Score) -> go.Figure:
    """Each interval stands at its prediction, so a point off its bar is a miss."""
    total, colour = len(score.table), score.post.prior.colour
    table = score.table.iloc[np.linspace(0, total - 1, min(total, _MOST_ROWS)).round().astype(int)]
    gaps = np.full(len(table), np.nan)
    bars = style.line(
        np.c_[table["mean"], table["mean"], gaps].ravel(),
        np.c_[table["lower"], table["upper"], gaps].ravel(),
        style.translucent(colour, 0.35),
        width=1.5,
        name=f"{100 * score.level:g}% interval",
        hoverinfo="skip",
    )
    ends = [table["mean"].min(), table["mean"].max()]
    traces = [bars, style.line(ends, ends, style.GREY, dash="dash", name="Prediction", hoverinfo="skip")]
    for name, rows, marker in (
        ("Inside", table[table["covered"]], {"color": colour, "size": 7}),
        ("Outside", table[~table["covered"]], {"color": style.TRUTH, "size": 10, "symbol": "x"}),
    ):
        texts = [
            f"Row {row.Index + 1}: observed {row.observed:.4g}<br>"
            f"predicted {row.mean:.4g} ({row.lower:.4g} to {row.upper:.4g})"
            for row in rows.itertuples()
        ]
        traces.append(style.points(rows["mean"], rows["observed"], marker, name=name, **style.hover(texts)))
    response = style.plain(score.post.data.response, 30)
    part = f" ({len(table)} of {total:,} rows)" if len(table) < total else ""
    return style.figure(
        traces,
        height=380,
        xaxis=style.axis(f"Predicted {response}{part}"),
        yaxis=style.axis(f"Observed {response}"),
    )
