"""The entries of a comparison side by side: what each selects, and its estimates."""

from itertools import cycle

import numpy as np
import plotly.graph_objects as go

from ...arrays import Ints
from ...errors import shortened
from ...studies.comparison import Comparison
from ...studies.entries import OLS, THRESHOLD
from .. import style
from ..coefficients.coefficient_axis import coefficient_scale
from ..style import Spec
from ..variables import axis_title, by_variable, dot_size, names_at

_MOST_VARIABLES = 40
_WHISKERS_HEIGHT = 450  # pixels, so that the chart fits on a projector
_SYMBOLS = ("circle", "square", "triangle-up", "triangle-down", "pentagon", "star", "hexagram")
_CLASSICAL_SYMBOLS = ("circle-open", "x", "cross")
_HATCHES = ("", "/", ".", "x")
_TITLE_LINE = 16  # characters; longer titles would leave a phone no room for the bars
_ROW = 1.25  # the room for bars of height 1
_THIN_ROW = 0.6


def compared_pips(comparison: Comparison, *, truth: bool = True) -> go.Figure:
    """A row of PIP bars for each prior, and a row of marks for what each classical method selects."""
    data, posteriors = comparison.data, comparison.with_pips
    if not comparison.entries:
        return style.message("Nothing could be fitted.")
    positions = comparison.leading(_MOST_VARIABLES, truth)
    names = [style.plain(name) for name in names_at(data, positions)]
    slots, size = np.arange(len(positions)), min(dot_size(len(positions)), 10)
    traces, shapes, rows = [], [], []
    colours: list[str] = []
    floor = 0.0
    if truth and data.truth is not None:
        true = slots[data.truth.to_numpy()[positions] != 0]
        traces.append(style.truth_markers(true, np.full(len(true), _THIN_ROW / 2), showlegend=False))
        rows.append((_THIN_ROW / 2, "True effects"))
    top = _THIN_ROW if rows else 0
    for label in comparison.entries:
        title = style.plain(label, 26)
        if label in posteriors:
            floor -= _ROW
            pip, colour = comparison.pip[label].to_numpy()[positions], posteriors[label].prior.colour
            hatch = _HATCHES[colours.count(colour) % len(_HATCHES)]
            colours.append(colour)
            texts = [f"<b>{name}</b><br>{title}: PIP {one:.3f}" for name, one in zip(names, pip, strict=True)]
            marker: Spec = {"color": colour, "pattern": {"shape": hatch, "solidity": 0.6}}
            bars = {"type": "bar", "x": slots, "y": pip, "base": floor, "width": 0.7, "marker": marker}
            traces.append(bars | style.hover(texts))
            shapes += [_rule(floor, "solid"), _rule(floor + THRESHOLD, "dot")]
            rows.append((floor + THRESHOLD, style.wrapped(shortened(label, 26), _TITLE_LINE)))
        else:
            floor -= _THIN_ROW
            picked, y = slots[comparison.selected[label].to_numpy()[positions]], floor + 0.4 * _THIN_ROW
            texts = [f"<b>{names[slot]}</b><br>Selected by {title}" for slot in picked]
            marker = {"color": style.GREY, "size": size}
            traces.append(style.points(picked, np.full(len(picked), y), marker, **style.hover(texts)))
            rows.append((y, "OLS, p &lt; 0.05" if label == OLS else title))
    heights, titles = zip(*rows, strict=True)
    return by_variable(
        traces,
        data,
        positions,
        height=round(70 + (top - floor) * (38 if len(posteriors) > 2 else 60)),
        yaxis=style.axis(
            "PIP, 0 to 1 in each row" if len(rows) > 2 else "PIP, 0 to 1",
            range=[floor - 0.1, top],
            tickvals=heights,
            ticktext=titles,
            showgrid=False,
            fixedrange=True,
        ),
        shapes=shapes + _bands(comparison, positions),
        barmode="overlay",
        margin={"l": style.LEFT_MARGIN, "r": 10, "t": 10, "b": 44, "pad": 3},
    )


def compared_intervals(comparison: Comparison, level: float = 0.95, *, truth: bool = True) -> go.Figure:
    """Each entry's estimate and interval, for as many of the leading variables as can be read.

    The variables run down the page, since a phone has no room for every entry side by side.
    """
    data, posteriors = comparison.data, comparison.posteriors
    if not (count := len(comparison.entries)):
        return style.message("Nothing could be fitted.")
    row = max(9 * count, 22)
    positions = comparison.leading(max(_WHISKERS_HEIGHT // row, 1), truth)
    factors, title = coefficient_scale(data)
    scale, slots = factors[positions], np.arange(len(positions))
    symbols, classical_symbols, traces = cycle(_SYMBOLS), cycle(_CLASSICAL_SYMBOLS), []
    for at, (label, entry) in enumerate(comparison.entries.items()):
        table, name = entry.intervals(level).iloc[positions], style.plain(label)
        centre, lower, upper = table.to_numpy().T * scale
        y = slots + 0.8 * ((at + 0.5) / count - 0.5)
        colour = posteriors[label].prior.colour if label in posteriors else style.GREY
        symbol = next(symbols if label in posteriors else classical_symbols)
        texts = [
            f"<b>{style.plain(variable)}</b><br>{name}: {middle:.3g}"
            + ("" if np.isnan(low) else f" ({low:.3g} to {high:.3g})")
            for variable, middle, low, high in table.itertuples()
        ]
        # Lines and not error bars: the mean of a spike and slab can lie outside its interval.
        ends = np.column_stack([lower, upper, np.full(len(y), np.nan)]).ravel()
        marker = {"color": colour, "size": 8, "symbol": symbol, "line": {"width": 1, "color": colour}}
        traces += [
            style.line(ends, np.repeat(y, 3), colour, hoverinfo="skip", legendgroup=name),
            style.points(centre, y, marker, name=name, legendgroup=name, **style.hover(texts)),
        ]
    if truth and data.truth is not None:
        true = data.truth.to_numpy()[positions] * scale
        down = (slots[:, None] + np.array([-0.45, 0.45, np.nan])).ravel()
        traces.insert(0, style.line(np.repeat(true, 3), down, style.TRUTH, name="Truth", hoverinfo="skip"))
    shapes = [_rule(slot - 0.5, "solid") for slot in slots[1:]]
    yaxis = style.axis(
        axis_title(len(slots), data.p),
        range=[len(slots) - 0.5, -0.5],
        tickvals=slots,
        ticktext=[style.plain(name, 16) for name in names_at(data, positions)],
        showgrid=False,
        zeroline=False,
        fixedrange=True,
    )
    height = 190 + len(slots) * row
    xaxis = style.axis(title, zeroline=True, showgrid=True, side="top")
    figure = style.figure(traces, height=height, xaxis=xaxis, yaxis=yaxis, shapes=shapes)
    return figure.update_layout(legend={"yref": "container", "y": 1, "yanchor": "top"}, margin={"b": 10})


def _rule(y: float, dash: str) -> Spec:
    line = {"color": style.translucent(style.GREY, 0.6), "width": 1, "dash": dash}
    return {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": y, "y1": y, "line": line}


def _bands(comparison: Comparison, positions: Ints) -> list[Spec]:
    disputed = comparison.data.index[positions].isin(comparison.disagreements.index)
    return [_band(slot) for slot in np.flatnonzero(disputed).tolist()]


def _band(slot: int) -> Spec:
    span = {"x0": slot - 0.47, "x1": slot + 0.47, "yref": "paper", "y0": 0, "y1": 1}
    fill = style.translucent(style.GREY, 0.2)
    return {"type": "rect", **span, "fillcolor": fill, "line": {"width": 0}, "layer": "below"}
