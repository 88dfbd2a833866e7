"""How often credible sets and intervals hold the truth, beside their level."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from ...studies.calibration import Calibration
from .. import style
from .study_parts import error_bars, listed_studies, look, share_axis

_ROWS = {
    "sets": "Credible sets",
    "intervals": "Intervals: all",
    "intervals_of_effects": "of true effects",
    "intervals_of_others": "of the others",
}


def coverage_dots(studies: Calibration | Sequence[Calibration]) -> go.Figure:
    """Bars reach two standard errors."""
    given, traces, lowest = listed_studies(studies), [], 0.8
    level = given[0].experiment.level
    for at, study in enumerate(given):
        label, colour, symbol = look(study)
        table = study.coverage().loc[list(_ROWS)]
        lowest = np.nanmin([lowest, level, *(table["value"] - 2 * table["error"])])
        texts = [
            f"{label}<br>{row.value:.1%} ± {200 * row.error:.1f}, of {row.count:,}"
            for row in table.itertuples()
        ]
        traces.append(
            style.points(
                table["value"],
                np.arange(len(_ROWS)) + 0.7 * ((at + 0.5) / len(given) - 0.5),
                {"color": colour, "size": 10, "symbol": symbol},
                error_x=error_bars(table["value"], table["error"], colour),
                name=label,
                **style.hover(texts),
            )
        )
    ends = [len(_ROWS) - 0.5, -0.5]
    name = f"Level {100 * level:g}%"
    mark = style.line([level, level], ends, style.GREY, width=1.5, dash="dash", name=name, hoverinfo="skip")
    start = max(np.floor(10 * lowest) / 10, 0) - 0.01
    return style.figure(
        [*traces, mark],
        height=230 + 30 * len(given),
        xaxis=share_axis("Share that hold the truth", range=[start, 1.01], dtick=0.1 if start > 0.3 else 0.2),
        yaxis=style.axis(
            "", range=ends, tickvals=list(range(len(_ROWS))), ticktext=list(_ROWS.values()), fixedrange=True
        ),
    )
