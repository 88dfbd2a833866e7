"""Each variable's posterior inclusion probability, against its prior one."""

import numpy as np
import plotly.graph_objects as go

from ...arrays import Floats, Ints
from ...parts import Part
from ...posterior.diagnostics.accuracy import pip_errors
from ...posterior.posterior import Posterior
from .. import style
from ..ghost import FILL, Ghost
from ..style import Spec
from ..variables import MOST_NAMED, by_variable, highest, names_at, position_axis, true_positions
from .pip_labels import pip_labels

_HEIGHT = 230
_MOST_POINTS = 2000
_SCREEN = (800, 150)  # pixels across and up


def pip_bars(
    post: Posterior, *, truth: bool = True, exact: Posterior | None = None, ghost: Ghost | None = None
) -> go.Figure:
    """A bar for each PIP, or a point where there are too many. `truth=False` hides the true effects.

    `exact` is the same posterior by `Exact()`, whose PIPs are laid over the bars.
    """
    if reason := post.lacks(Part.INCLUSION):
        return style.message(reason)
    ghost = ghost if ghost and ghost.post.has(Part.INCLUSION) else None
    true = true_positions(post.data, truth)
    yaxis = style.probability_axis("PIP")
    if post.data.p <= MOST_NAMED:
        return _bars(post, true, yaxis, exact, ghost)
    return _points(post, true, yaxis, ghost)


def selection_line(cut: float) -> Spec:
    """A shape for the layout of `pip_bars`."""
    label = {"text": "Selected above", "textposition": "end", "yanchor": "top" if cut > 0.85 else "bottom"}
    line = {"color": style.GREY, "dash": "dot", "width": 2}
    return {
        "type": "line",
        "xref": "paper",
        "x0": 0,
        "x1": 1,
        "y0": cut,
        "y1": cut,
        "line": line,
        "label": label,
    }


def _bars(
    post: Posterior, true: Ints, yaxis: Spec, exact: Posterior | None, ghost: Ghost | None
) -> go.Figure:
    everything = np.arange(post.data.p)
    bars = {
        "type": "bar",
        "name": "Posterior",
        "x": everything,
        "y": post.pip.to_numpy(),
        "width": 0.75,
        "marker": {"color": post.prior.colour, "line": {"width": 0}},
        **_hover(post, everything),
    }
    traces = [bars, _prior_line(post.prior_inclusion.to_numpy(), first=0)]
    if kept := post.data.positions(post.data.always):  # a veil, so that they do not read as findings
        veil = {"color": "rgba(200,204,210,0.85)", "line": {"width": 0}}
        traces.insert(
            1,
            {
                "type": "bar",
                "name": "Always in",
                "x": kept,
                "y": np.ones(len(kept)),
                "width": 0.75,
                "marker": veil,
                "hoverinfo": "skip",
            },
        )
    if ghost is not None:
        traces.insert(0, _ghost_bars(post, ghost))
    if exact is not None:
        traces.append(_exact_rings(post, exact))
    if len(true):
        traces.append(style.truth_markers(true, np.ones(len(true)), ring=exact is not None))
    return by_variable(
        traces, post.data, everything, height=_HEIGHT, yaxis=yaxis, hovermode="x", barmode="overlay"
    )


def _ghost_bars(post: Posterior, ghost: Ghost) -> Spec:
    """Wider than the bars in front, so that they show beside one that has grown."""
    slots, own = ghost.matched(post.data, np.arange(post.data.p))
    return {
        "type": "bar",
        "name": ghost.name,
        "x": slots,
        "y": ghost.post.pip.to_numpy()[own],
        "width": 0.96,
        "marker": {"color": FILL, "line": {"width": 1, "color": style.GREY}},
        "hovertemplate": f"{ghost.name} %{{y:.3f}}<extra></extra>",
    }


def _ghost_points(post: Posterior, ghost: Ghost) -> Spec:
    """Only the leading ones: the rest would be a second carpet under the first."""
    positions, own = ghost.matched(post.data, np.arange(post.data.p))
    pip = ghost.post.pip.to_numpy()[own]
    leading = highest(pip, MOST_NAMED)
    marker = {"color": FILL, "size": 14, "line": {"width": 1, "color": style.GREY}}
    return style.points(positions[leading] + 1, pip[leading], marker, name=ghost.name, hoverinfo="skip")


def _exact_rings(post: Posterior, exact: Posterior) -> Spec:
    """White with a dark edge, to show on any bar in either theme."""
    marker = {"color": "white", "size": 9, "line": {"width": 2, "color": "#1F2630"}}
    return style.points(
        np.arange(post.data.p),
        exact.pip.to_numpy(),
        marker,
        name="Exact",
        customdata=pip_errors(post, exact).to_numpy(),
        hovertemplate="Exact %{y:.3f}<br>Error %{customdata:+.2~g}<extra></extra>",
    )


def _points(post: Posterior, true: Ints, yaxis: Spec, ghost: Ghost | None) -> go.Figure:
    pip = post.pip.to_numpy()
    shown = np.union1d(_distinguishable(pip), true)
    marker = {"color": post.prior.colour, "size": style.compact(4 + 5 * np.sqrt(pip[shown]))}
    traces = [
        style.points(shown + 1, pip[shown], marker, name="Posterior", **_hover(post, shown)),
        _prior_line(post.prior_inclusion.to_numpy(), first=1),
    ]
    if ghost is not None:
        traces.insert(0, _ghost_points(post, ghost))
    if len(true):
        traces.append(style.truth_markers(true + 1, pip[true], ring=True))
    labels = pip_labels(post, shown)
    return style.figure(
        traces, height=_HEIGHT, xaxis=position_axis(post.data.p), yaxis=yaxis, annotations=labels
    )


def _hover(post: Posterior, positions: Ints) -> Spec:
    return {
        "hovertext": [style.plain(name) for name in names_at(post.data, positions)],
        "customdata": style.compact(post.prior_inclusion.to_numpy()[positions]),
        "hovertemplate": "<b>%{hovertext}</b><br>PIP %{y:.3f}<br>Prior %{customdata:.3~g}<extra></extra>",
    }


def _prior_line(inclusion: Floats, first: int) -> Spec:
    """A mark for each variable. Those of neighbours with the same prior probability join."""
    edges = np.concatenate([[0], np.flatnonzero(np.diff(inclusion)) + 1, [len(inclusion)]])
    x = np.column_stack([edges[:-1], edges[1:], np.full(len(edges) - 1, np.nan)]).ravel()[:-1] + first - 0.5
    y = np.repeat(inclusion[edges[:-1]], 3)[:-1]
    has_short_marks = (np.diff(edges) == 1).any() and len(inclusion) > 1  # which dashes would hide
    dash = "solid" if has_short_marks else "dash"
    return style.line(x, y, style.GREY, dash=dash, name="Prior", hoverinfo="skip", cliponaxis=False)


def _distinguishable(pip: Floats) -> Ints:
    """Every position, except that of the points that fall on one pixel only the highest is kept."""
    if len(pip) <= _MOST_POINTS:
        return np.arange(len(pip))
    across, up = _SCREEN
    pixel = np.arange(len(pip)) * across // len(pip) * (up + 1) + (pip * up).astype(int)
    best = np.zeros(across * (up + 1))
    np.maximum.at(best, pixel, pip)
    tops = np.flatnonzero(pip == best[pixel])
    tops = tops[np.unique(pixel[tops], return_index=True)[1]]
    return np.union1d(tops, highest(pip, _MOST_POINTS // 10))
