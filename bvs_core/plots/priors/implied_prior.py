"""What a prior says of the whole model: its size, and the share of variance that it explains."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ...studies.prior_draws import PriorDraws
from .. import style

_ALL_SIZES = 50  # up to this p, the axis shows every size and so holds still
_MOST_POINTS = 60
_R2_BINS = 25


def implied_size_bars(
    sizes: pd.Series, draws: PriorDraws, colour: str, truth: pd.Series | None = None
) -> go.Figure:
    """The formula as bars and the draws as dots. A long range is gathered into equal bins."""
    probability = sizes.to_numpy()
    drawn = np.bincount(draws.included.sum(axis=1), minlength=len(sizes)) / len(draws.included)
    last = len(sizes) - 1
    if last > _ALL_SIZES:
        last = min(last, max(20, int(np.searchsorted(np.cumsum(probability), 0.9995))))
    width = last // _MOST_POINTS + 1
    starts = np.arange(0, last + 1, width)
    ends = np.minimum(starts + width, len(sizes)) - 1
    probability, drawn = (np.add.reduceat(each[: ends[-1] + 1], starts) for each in (probability, drawn))
    names = [
        f"{start}" if start == end else f"{start} to {end}" for start, end in zip(starts, ends, strict=True)
    ]
    x = starts + (width - 1) / 2
    bars = {"type": "bar", "x": x, "y": probability, "name": "Formula", "marker": {"color": colour}}
    bars |= style.hover([f"Size {name}: {share:.3g}" for name, share in zip(names, probability, strict=True)])
    dots = style.points(
        x[drawn > 0],
        drawn[drawn > 0],
        {"color": style.GREY, "size": 7, "line": {"width": 1, "color": "white"}},
        name=f"{len(draws.included):,} draws",
        hovertemplate="%{y:.1%} of the draws<extra></extra>",
    )
    marks = [] if truth is None else [style.truth_markers([np.count_nonzero(truth)], [0])]
    title = "Variables in the model" + (f" (bins of {width})" if width > 1 else "")
    return style.figure(
        [bars, dots, *marks],
        height=290,
        xaxis=style.count_axis(title, last, fixedrange=True),
        yaxis=style.axis("Prior probability", rangemode="tozero", fixedrange=True),
    )


def implied_r2_bars(draws: PriorDraws, colour: str) -> go.Figure:
    """The empty model's R² of exactly zero stands apart."""
    zero = np.count_nonzero(draws.beta, axis=1) == 0
    counts, edges = np.histogram(draws.r2[~zero], _R2_BINS, (0, 1))
    bars = {
        "type": "bar",
        "x": (edges[1:] + edges[:-1]) / 2,
        "y": counts / len(zero),
        "name": f"{len(zero):,} draws",
        "marker": {"color": colour},
        "hovertemplate": "R² near %{x:.2f}: probability %{y:.3f}<extra></extra>",
    }
    traces = [bars]
    if zero.any():
        tip = style.points([0], [zero.mean()], {"color": style.GREY, "size": 10}, name="Exactly 0")
        stem = style.line([0, 0], [0, zero.mean()], style.GREY, hoverinfo="skip")
        traces += [stem, tip | {"hovertemplate": "No effect at all: probability %{y:.3f}<extra></extra>"}]
    return style.figure(
        traces,
        height=290,
        bargap=0.08,
        xaxis=style.axis("R² · share of variance explained", range=[-0.02, 1.02], fixedrange=True),
        yaxis=style.axis("Prior probability", rangemode="tozero", fixedrange=True),
    )
