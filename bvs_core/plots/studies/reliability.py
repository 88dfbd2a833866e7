"""How often variables are truly in the model, against their PIP."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from ...studies.calibration import LEAST_REPEATS, Calibration
from .. import style
from .study_parts import error_bars, listed_studies, look, share_axis


def reliability_diagram(studies: Calibration | Sequence[Calibration]) -> go.Figure:
    """Bars reach two standard errors. A bin that draws on too few repeats to be judged is hollow."""
    traces = [style.line([0, 1], [0, 1], style.GREY, width=1.5, dash="dash", hoverinfo="skip")]
    for study in listed_studies(studies):
        label, colour, symbol = look(study)
        table = study.reliability().query("count > 0")
        judged = (table["repeats"] >= LEAST_REPEATS).to_numpy()
        texts = [
            f"{label}<br>{row.count:,} PIPs, from {row.repeats:,} repeats, averaging {row.pip:.2f}"
            f"<br>True: {row.true:.1%} ± {200 * row.error:.1f}"
            for row in table.itertuples()
        ]
        for shown, ending in ((judged, ""), (~judged, "-open")):
            part = table[shown]
            marker = {"color": colour, "size": 10, "symbol": symbol + ending, "line": {"width": 0}}
            more = {"name": label, "error_y": error_bars(part["true"], part["error"], colour)}
            if ending:
                marker, more = marker | {"size": 7, "line": {"width": 1}}, {}
            hover = style.hover(np.array(texts)[shown].tolist())
            traces.append(style.points(part["pip"], part["true"], marker, legendgroup=label, **hover, **more))
    corners = [
        style.label("PIP too low", 0.01, 0.9, xanchor="left"),
        style.label("PIP too high", 1.01, 0.1, xanchor="right"),
    ]
    return style.figure(
        traces,
        height=370,
        xaxis=share_axis("PIP", tickformat=".1f"),
        yaxis=share_axis("Share truly in the model"),
        annotations=corners,
    )
