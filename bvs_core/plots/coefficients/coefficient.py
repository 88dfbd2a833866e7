"""One coefficient's posterior in detail."""

import numpy as np
import plotly.graph_objects as go

from ...arrays import Floats
from ...parts import Part
from ...posterior.diagnostics import series
from ...posterior.posterior import Posterior
from ...settings import PROBABILITY
from .. import style
from ..computation.chains import position
from ..density import binned_density, can_smooth, normal_curve
from ..style import Spec

_HEADROOM = 1.15


def coefficient(
    post: Posterior, variable: str | None = None, level: float = 0.95, *, truth: bool = True
) -> go.Figure:
    """The slab as a density of area PIP, the mass at zero as a stem, and the intervals beneath.

    The default is the variable with the highest PIP.
    """
    level, j = PROBABILITY.checked("level", level), position(post, variable)
    moments, draws, unit = post.estimate.moments, post.estimate.draws, post.working.unit[j]
    values, included = draws.coefficients([j])[:, 0] * unit, draws.indicators([j])[:, 0]
    pip, colour, selects = float(moments.pip[j]), post.prior.colour, post.has(Part.INCLUSION)
    selects &= post.data.names[j] not in post.data.always
    name, curve = f"In the model: {pip:.1%}" if selects else "Posterior", None
    if can_smooth(values[included]):
        curve = binned_density(values[included], 120)
    elif sd := np.sqrt(moments.variance_if_included[j]) * unit:
        curve = normal_curve(moments.mean_if_included[j] * unit, sd, 61)
        name += " (too few draws: a normal curve)"
    traces, peak = [], 1.0
    if curve is not None:
        peak = float(pip * curve[1].max())
        slab = style.line(curve[0], pip * curve[1], colour, name=name, hoverinfo="skip")
        traces.append(slab | style.filled(colour, 0.4, "tozeroy"))
    # The stem has its own axis, and the slab's peak stands at the height of its PIP on that axis.
    on_right: Spec = {"yaxis": "y2", "hoverinfo": "skip"}
    mass = f"{'Exactly zero' if draws.spike is None else 'In the spike, near zero'}: {1 - pip:.1%}"
    traces += [
        style.line([0, 0], [0, 1 - pip], style.GREY, width=4, **on_right),
        style.points([0], [1 - pip], {"color": style.GREY, "size": 11}, name=mass, **on_right),
    ] * selects
    tail = (1 - level) / 2
    spans = {"Equal-tailed": np.quantile(values, [tail, 1 - tail]), "HDI": series.hdi(values, level)}
    traces += [_span(kind, ends, row, colour) for row, (kind, ends) in enumerate(spans.items())]
    mean = moments.mean[j] * unit
    cross = {"color": style.GREY, "size": 9, "symbol": "x"}
    traces.append(style.points([mean], [0], cross, name=f"Mean: {mean:.3g}", **on_right))
    if truth and post.data.truth is not None:
        traces.append(style.truth_markers([post.data.truth.iloc[j]], [0], yaxis="y2"))
    return style.figure(
        traces,
        height=400,
        xaxis=style.axis(f"Coefficient of {style.plain(post.data.names[j], 30)}", anchor="y3"),
        yaxis=style.axis(
            "Density", domain=[0.28, 1], range=[0, _HEADROOM * peak / pip if peak else 1], showgrid=False
        ),
        yaxis2=style.probability_axis(
            "Probability of the stem",
            overlaying="y",
            side="right",
            visible=selects,
            range=[0, _HEADROOM],
            tickmode="array",
            showgrid=False,
        ),
        yaxis3=style.axis(
            f"{100 * level:g}%",
            domain=[0, 0.22],
            range=[1.6, -0.6],
            tickvals=[0, 1],
            ticktext=["Equal<br>tails", "HDI"],
            fixedrange=True,
        ),
    )


def _span(kind: str, ends: Floats, row: int, colour: str) -> Spec:
    text = f"{kind}: {ends[0]:.3g} to {ends[1]:.3g}"
    marker = {"symbol": "line-ns", "size": 11, "line": {"width": 3, "color": colour}}
    return style.line(
        ends, [row, row], colour, width=3, yaxis="y3", marker=marker, **style.hover([text, text])
    ) | {"mode": "lines+markers"}
