"""Power against the false discovery rate, as the PIP threshold falls."""

from collections.abc import Sequence

import plotly.graph_objects as go

from ...studies.calibration import HALF, Calibration
from .. import style
from .study_parts import error_bars, listed_studies, look, share_axis


def power_curve(studies: Calibration | Sequence[Calibration]) -> go.Figure:
    """A marker, with two standard errors each way, stands at the threshold 0.5."""
    traces = []
    for study in listed_studies(studies):
        label, colour, symbol = look(study)
        table = study.power()
        if table["power"].isna().all():
            continue
        texts = [
            f"{label}, PIP > {row.Index:g}<br>Power {row.power:.1%}<br>False discovery rate {row.fdr:.1%}"
            for row in table.itertuples()
        ]
        half = table.iloc[[HALF]]
        traces += [
            style.line(
                table["fdr"], table["power"], colour, name=label, legendgroup=label, **style.hover(texts)
            ),
            style.points(
                half["fdr"],
                half["power"],
                {"color": colour, "size": 13, "symbol": symbol, "line": {"width": 1, "color": "white"}},
                error_x=error_bars(half["fdr"], half["fdr_error"], colour),
                error_y=error_bars(half["power"], half["power_error"], colour),
                legendgroup=label,
                **style.hover([texts[HALF]]),
            ),
        ]
    if not traces:
        return style.message("No repeat had a true effect, so there is no power to show.")
    key = style.points([float("nan")], [float("nan")], {"color": style.GREY, "size": 13}, name="PIP > 0.5")
    return style.figure(
        [*traces, key],
        height=370,
        xaxis=share_axis("False discovery rate"),
        yaxis=share_axis("Power: share of effects found"),
    )
