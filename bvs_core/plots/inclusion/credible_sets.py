"""The credible sets, one a row: its members as dots, under a caption with its numbers."""

import numpy as np
import plotly.graph_objects as go

from ...arrays import Ints
from ...errors import counted, listed, shortened
from ...parts import Part
from ...posterior.credible_sets import CredibleSet
from ...posterior.posterior import Posterior
from .. import style
from ..style import Spec
from ..variables import MOST_NAMED, by_variable, highest, names_at, position_axis, true_positions

_MOST_ACCEPTED, _MOST_REJECTED = 20, 4
_MOST_DOTS = 200  # a set
_LINE, _DOTS = 17, 34  # pixels for a line of caption, and for the row of dots


def credible_sets(post: Posterior, level: float = 0.95, *, truth: bool = True) -> go.Figure:
    """A dot's area follows its variable's PIP. Rejected sets are grey, with the reason."""
    if reason := post.lacks(Part.INCLUSION):
        return style.message(reason)
    found = post.credible_sets(level, rejected=True)
    if not found:
        return style.message(
            f"No credible set at {100 * level:g}%: no variable, and no group of "
            "similar variables, is that likely to hold an effect."
        )
    accepted = [each for each in found if not each.rejection]
    shown = accepted[:_MOST_ACCEPTED] + [each for each in found if each.rejection][:_MOST_REJECTED]
    known = truth and post.data.truth is not None
    true = true_positions(post.data, truth)
    named = post.data.p <= MOST_NAMED
    first = 0 if named else 1

    traces, captions = [], []
    rings: list[tuple[int, int]] = []
    depth = 0  # the y axis counts pixels from the top
    for number, each in enumerate(shown, start=1):
        members = np.array(post.data.positions(each.variables))
        held = np.intersect1d(members, true)
        text = _caption(each, number, bool(len(held)) if known else None)
        captions.append(_placed(text, depth, opacity=0.85 if each.rejection else 1))
        depth += _LINE * (text.count("<br>") + 1) + _DOTS
        row = depth - _DOTS // 2
        traces.append(_dots(post, members, first, row, bool(each.rejection)))
        traces[-1]["showlegend"] = number == 1 or bool(each.rejection) != bool(shown[number - 2].rejection)
        rings += [(j + first, row) for j in held]
    if len(found) > len(shown):
        captions.append(_placed(f"{counted(len(found) - len(shown), 'more set')} not shown", depth))
        depth += 2 * _LINE
    if rings:
        traces.append(style.truth_markers(*np.transpose(rings), ring=True))

    layout = {
        "margin": {"l": 30, "r": 10, "t": 32, "b": 44},
        "annotations": captions,
        "yaxis": style.axis(
            f"{100 * level:g}% sets",
            range=[depth, 0],
            tickvals=[trace["y"][0] for trace in traces[: len(shown)]],
            showticklabels=False,
            fixedrange=True,
        ),
    }
    height = depth + 100  # with room for a legend and names that take two lines on a phone
    if named:
        return by_variable(traces, post.data, np.arange(post.data.p), height=height, **layout)
    return style.figure(traces, height=height, xaxis=position_axis(post.data.p), **layout)


def _caption(each: CredibleSet, number: int, holds_effect: bool | None) -> str:
    title = "Rejected" if each.rejection else f"Set {number}"
    members = listed((shortened(name, 30) for name in each.variables), 5)
    lines = [
        f"<b>{style.wrapped(f'{title}: {members}')}</b>",
        f"Coverage {each.coverage:.3f} (prior {each.prior_probability:.3f}), purity {each.purity:.2f}",
    ]
    if each.rejection:
        lines.append(style.wrapped(f"({each.rejection})", style.PHONE_LINE + 15))
    elif holds_effect is False:
        lines.append("Holds no true effect")
    return "<br>".join(lines)


def _placed(text: str, depth: int, opacity: float = 1) -> Spec:
    return style.label(
        text, 0, depth, xref="paper", xanchor="left", yanchor="top", align="left", opacity=opacity
    )


def _dots(post: Posterior, members: Ints, first: int, row: int, rejected: bool) -> Spec:
    pip = post.pip.to_numpy()
    members = np.sort(members[highest(pip[members], _MOST_DOTS)])
    colour = style.GREY if rejected else post.prior.colour
    names = names_at(post.data, members)
    return style.points(
        members + first,
        np.full(len(members), row),
        {"color": colour, "size": np.maximum(13 * np.sqrt(pip[members]), 4)},
        mode="lines+markers",
        line={"color": style.translucent(colour, 0.5), "width": 2},
        name="Rejected" if rejected else "Member (PIP)",
        legendgroup="rejected" if rejected else "accepted",
        **style.hover(
            [
                f"<b>{style.plain(name)}</b><br>PIP {pip[j]:.3f}"
                for name, j in zip(names, members, strict=True)
            ]
        ),
    )
