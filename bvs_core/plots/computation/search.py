"""The shotgun search: the log posterior of the model in hand, by step and temperature."""

from typing import Any

import numpy as np
import plotly.graph_objects as go
from plotly.colors import find_intermediate_color, hex_to_rgb

from ...engines.output.traces import Search
from .. import style

_COLDEST = style.SERIES[3]


def search(record: Search, colour: str) -> go.Figure:
    temperatures = record.temperatures
    low, high = float(temperatures.min()), float(temperatures.max())
    steps = np.arange(record.log_posterior.shape[1])
    first_restart = len(temperatures) - record.restarts
    paths = [
        style.line(
            steps,
            log_posterior,
            _blend(_COLDEST, colour, (temperature - low) / (high - low or 1)),
            width=2.5 if temperature == low else 1.5,
            customdata=size,
            dash="dot" if at >= first_restart else "solid",
            **({"name": "Restart"} if at == first_restart else dict[str, Any]()),
            hovertemplate=f"Temperature {temperature:.2f}, step %{{x}}<br>"
            "Log posterior %{y:,.2f}<br>Model size %{customdata}<extra></extra>",
        )
        for at, (temperature, log_posterior, size) in enumerate(
            zip(temperatures, record.log_posterior, record.size, strict=True)
        )
    ]
    best = np.nanmax(record.log_posterior)
    traces = [
        *reversed(paths),  # the coldest on top
        style.line(
            steps[[0, -1]], [best, best], style.GREY, dash="dash", name="Best visited", hoverinfo="skip"
        ),
    ]
    if high > low:
        scale = {"color": [low], "cmin": low, "cmax": high, "colorscale": [[0, _COLDEST], [1, colour]]}
        key = scale | {"colorbar": style.colour_bar("Temperature")}
        traces.append(style.points([np.nan], [np.nan], key, hoverinfo="skip"))
    xaxis = style.count_axis("Step", steps[-1], showgrid=False)
    return style.figure(
        traces, height=320, xaxis=xaxis, yaxis=style.axis("Log posterior", exponentformat="none")
    )


def _blend(first: str, second: str, share: float) -> str:
    red, green, blue = find_intermediate_color(hex_to_rgb(first), hex_to_rgb(second), share)
    return f"rgb({red:.0f},{green:.0f},{blue:.0f})"
