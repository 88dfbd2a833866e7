"""The look that every figure shares.

Figures are put together from plain dicts and validated once, in `figure`. Backgrounds and text
colours are left to the theme, and every colour here shows on both white and near-black.
"""

import textwrap
from collections.abc import Callable, Sequence
from contextvars import ContextVar
from typing import Any, TypeAlias

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike
from plotly.colors import hex_to_rgb

from ..arrays import Floats
from ..errors import shortened

Spec: TypeAlias = dict[str, Any]  # a trace, an axis or an annotation, as Plotly takes it

TRUTH = "#D55E00"
GREY = "#8A8F98"
# For chains and variables: mid-toned, colour-blind safe, and none is the truth's colour.
SERIES = ("#56B4E9", "#AA4499", "#999933", "#6A5ACD", "#44AA99", "#CC6677", "#A6761D", GREY)

TEXT_SIZE = 14
SMALL_TEXT_SIZE = 12
LEFT_MARGIN = 68  # the same in every figure, so that stacked ones line up
PHONE_LINE = 40  # characters that fit across a phone

# What makes a figure of traces and a layout. The dashboard has a quicker way for its busiest charts.
BUILDER: ContextVar[Callable[[list[Spec], Spec], go.Figure]] = ContextVar("builder", default=go.Figure)

# Plotly's own dashes grow with the line's width, and only one would fit in a legend's thick key.
_DASHES = {"dash": "9px,6px"}
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "$": "&#36;", "%": "&#37;"})


def plain(text: str, most: int = 60) -> str:
    """Users' text on one line, cut to `most` characters, and never read as HTML, TeX or a template."""
    return shortened(text, most).translate(_ENTITIES)


def wrapped(text: str, width: int = PHONE_LINE) -> str:
    """`plain` for a sentence, since Plotly breaks no lines itself."""
    return "<br>".join(plain(line, width) for line in textwrap.wrap(text, width))


def translucent(colour: str, opacity: float) -> str:
    red, green, blue = hex_to_rgb(colour)
    return f"rgba({red},{green},{blue},{opacity:g})"


def series_colour(index: int) -> str:
    return SERIES[index % len(SERIES)]


def compact(values: ArrayLike) -> Floats:
    """In single precision, which halves what the browser is sent, unless that would show."""
    exact = np.asarray(values, dtype=float)
    finite = exact[np.isfinite(exact)]
    size = np.abs(finite).max(initial=0)
    safe = 1e-30 < size < 1e30 and np.ptp(finite) > 1e-3 * size
    return exact.astype(np.float32) if safe else exact


def axis(title: str, *, size: int = TEXT_SIZE, **settings: Any) -> Spec:
    return {
        "title": {"text": title, "font": {"size": size}, "standoff": 6},
        "tickfont": {"size": size - 1},
        "exponentformat": "power",
        "automargin": True,
        "zeroline": False,
        **settings,
    }


def count_axis(title: str, span: float, **settings: Any) -> Spec:
    """For whole numbers, which a short axis would otherwise tick in halves."""
    return axis(title, **settings) | ({"dtick": 1} if span <= 10 else {})


def probability_axis(title: str, **settings: Any) -> Spec:
    return axis(title, range=[0, 1], tickvals=[0, 0.5, 1], fixedrange=True) | settings


def colour_bar(title: str, **settings: Any) -> Spec:
    return {
        "title": {"text": title, "side": "right", "font": {"size": TEXT_SIZE}},
        "thickness": 12,
        "outlinewidth": 0,
        "len": 1,
        "y": 0.5,
        "xpad": 4,
        **settings,
    }


def line(
    x: ArrayLike, y: ArrayLike, colour: str, *, width: float = 2, dash: str = "solid", **more: Any
) -> Spec:
    return {
        "type": "scatter",
        "mode": "lines",
        "x": compact(x),
        "y": compact(y),
        "line": {"color": colour, "width": width, "dash": _DASHES.get(dash, dash), "simplify": False},
        **more,
    }


def points(x: ArrayLike, y: ArrayLike, marker: Spec, **more: Any) -> Spec:
    return {
        "type": "scatter",
        "mode": "markers",
        "x": compact(x),
        "y": compact(y),
        # Plotly fades and outlines markers whose sizes vary, unless told.
        "marker": {"opacity": 1, "line": {"width": 0}, **marker},
        "cliponaxis": False,
        **more,
    }


def filled(colour: str, opacity: float = 0.55, to: str = "toself") -> Spec:
    """What turns a `line` into a shape."""
    return {"fill": to, "fillcolor": translucent(colour, opacity)}


def hover(texts: Sequence[str]) -> Spec:
    """One ready-made label a point. Users' text in them has been through `plain`."""
    return {"hovertext": list(texts), "hovertemplate": "%{hovertext}<extra></extra>"}


def truth_markers(x: ArrayLike, y: ArrayLike, *, ring: bool = False, **more: Any) -> Spec:
    """The truth is always a vermilion diamond; as a `ring` it leaves the point under it in sight."""
    marker = (
        {"symbol": "diamond-open", "size": 17, "line": {"width": 2}}
        if ring
        else {"symbol": "diamond", "size": 10, "line": {"width": 1, "color": "white"}}
    )
    return points(x, y, {"color": TRUTH, **marker}, **{"name": "Truth", "hoverinfo": "skip", **more})


def label(text: str, x: float, y: float, *, size: int = TEXT_SIZE - 1, **settings: Any) -> Spec:
    return {"text": text, "x": x, "y": y, "showarrow": False, "font": {"size": size}, **settings}


def figure(traces: Sequence[Spec], *, height: int, **layout: Any) -> go.Figure:
    """Traces with a name are in the legend, which sits above the plot."""
    shared = {
        "height": height,
        "margin": {"l": LEFT_MARGIN, "r": 10, "t": 34, "b": 44, "pad": 3},
        "font": {"size": TEXT_SIZE},
        "hovermode": "closest",
        "hoverlabel": {"font": {"size": TEXT_SIZE}, "align": "left"},
        "showlegend": True,
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": 1.05,
            "yanchor": "bottom",
            "font": {"size": TEXT_SIZE - 1},
            "itemsizing": "constant",
            "traceorder": "normal",
            "bgcolor": "rgba(0,0,0,0)",
        },
    }
    return BUILDER.get()([{"showlegend": "name" in trace, **trace} for trace in traces], shared | layout)


def message(text: str) -> go.Figure:
    """Stands where there is nothing to draw, and says why."""
    return figure(
        [],
        height=130,
        margin={"l": 0, "r": 0, "t": 0, "b": 0},
        xaxis={"visible": False, "fixedrange": True},
        yaxis={"visible": False, "fixedrange": True},
        annotations=[label(wrapped(text), 0.5, 0.5, size=TEXT_SIZE, xref="paper", yref="paper")],
    )
