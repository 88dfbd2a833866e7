"""What the figures of a sweep share."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Ints
from ...errors import InputError
from ...studies.robustness import robustness, telling
from ...studies.sweep import Sweep
from .. import style
from ..style import Spec
from ..variables import MOST_NAMED

INK = "#767C87"  # for what Plotly would draw in a fixed dark grey, which the dark theme hides
_MOST_DRAWN = 30
_MOST_COLOURED = len(style.SERIES) - 1  # the last is grey
_FEWEST_COLOURED = 3


def require_dials(swept: Sweep, count: int) -> None:
    if len(swept.axes) != count:
        raise InputError(f"This figure needs a sweep of {'one setting' if count == 1 else 'two settings'}.")


def leading(swept: Sweep) -> list[str]:
    """The variables that are ever selected, those that come nearest the top first; then the others."""
    always, _, flips = robustness(swept)
    selected = swept.support[[*always, *flips]].mean().sort_values(ascending=False, kind="stable").index
    return [*selected, *telling(swept)[len(selected) :]]


def drawn(swept: Sweep) -> Ints:
    """Every variable if they fit, else the flipping and the leading ones; in the data's order."""
    if swept.data.p <= MOST_NAMED:
        return np.arange(swept.data.p)
    return np.sort(swept.data.index.get_indexer(leading(swept)[:_MOST_DRAWN]))


def colours(swept: Sweep) -> dict[str, str]:
    """The variables that stand out from the grey, in the data's order."""
    count = np.clip((swept.support.max() > 0.5).sum(), _FEWEST_COLOURED, _MOST_COLOURED)
    names = sorted(leading(swept)[:count], key=swept.data.index.get_loc)
    return {name: style.series_colour(at) for at, name in enumerate(names)}


def setting_axis(swept: Sweep, **settings: Any) -> Spec:
    axis, ends = swept.axes[0], swept.pip.index.to_numpy(float)[[0, -1]]
    low, high = np.log10(ends) if axis.logarithmic else ends
    room = 0.015 * (high - low) or 0.5
    scale: Spec = {"type": "linear"}
    if axis.logarithmic and high - low < 2.5:
        steps = "D2" if high - low > 1 else None
        scale = {"type": "log", "dtick": steps, "tickformat": "~g", "minorloglabels": "complete"}
    elif axis.logarithmic:
        scale = {"type": "log", "dtick": 1 + (high - low > 9)}
    return style.axis(
        axis.setting.label, range=[low - room, high + room], fixedrange=True, **scale, **settings
    )


def path(swept: Sweep, y: ArrayLike, colour: str, what: str, *, width: float = 2.5, **more: Any) -> Spec:
    """A line whose markers carry their row of the sweep, for whoever handles a click."""
    return style.line(swept.pip.index, y, colour, width=width) | {
        "mode": "lines+markers",
        "marker": {"size": 2.4 * width, "color": colour},
        "customdata": list(range(len(swept.pip))),
        "hovertemplate": f"<b>{what}</b> %{{y:.3~f}}<br>{swept.axes[0].symbol} = %{{x:.4~g}}<extra></extra>",
        "cliponaxis": False,
        **more,
    }


def band(swept: Sweep, lower: ArrayLike, upper: ArrayLike, colour: str, **more: Any) -> Spec:
    """Each run of computed points is a shape of its own."""
    x, lower, upper = swept.pip.index.to_numpy(float), np.asarray(lower), np.asarray(upper)
    known = np.flatnonzero(np.isfinite(lower))
    runs = np.split(known, np.flatnonzero(np.diff(known) > 1) + 1)
    across = np.concatenate([[*x[run], *x[run][::-1], np.nan] for run in runs])
    up = np.concatenate([[*lower[run], *upper[run][::-1], np.nan] for run in runs])
    return style.line(across, up, colour, width=0, hoverinfo="skip", **style.filled(colour, 0.2), **more)


def error_bars(reach: ArrayLike, *, visible: bool) -> Spec:
    return {"array": reach, "visible": visible, "width": 0, "color": INK}


def current_line(swept: Sweep, low: float, high: float, **more: Any) -> list[Spec]:
    """Nothing, where the scenario learns the setting or has it outside the range."""
    now, values = swept.current[0], swept.pip.index
    if now is None or not values[0] <= now <= values[-1]:
        return []
    name = f"Now: {swept.axes[0].symbol} = {now:.4g}"
    return [style.line([now, now], [low, high], style.GREY, dash="dash", name=name, hoverinfo="skip", **more)]


def flags(swept: Sweep, places: dict[tuple[float, ...], tuple[float, float]], **more: Any) -> list[Spec]:
    """Marks on the points that failed or are in doubt. `places` says where each point is drawn."""
    kinds = [("Failed", "x", list(swept.failures)), ("In doubt", "triangle-up", list(swept.cautions))]
    marker = {"size": 10, "color": "#F0E442", "line": {"width": 1, "color": "#1F2630"}}
    return [
        style.points(
            [places[at][0] for at in points],
            [places[at][1] for at in points],
            marker | {"symbol": symbol},
            name=name,
            hoverinfo="skip",
            **more,
        )
        for name, symbol, points in kinds
        if points
    ]
