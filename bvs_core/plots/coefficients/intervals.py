"""Credible intervals, with least squares beside them."""

from contextlib import suppress

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ...arrays import Floats
from ...errors import InputError
from ...least_squares import least_squares
from ...posterior.coefficient_details import coefficient_details
from ...posterior.posterior import Posterior
from .. import style
from ..style import Spec
from ..variables import by_variable, detailed, names_at
from .coefficient_axis import coefficient_scale

_APART = 0.17


def intervals(post: Posterior, level: float = 0.95, *, hdi: bool = False, truth: bool = True) -> go.Figure:
    """Each posterior mean with its equal-tailed interval or its HDI, and least squares where it exists."""
    positions = detailed(post, truth)
    names, slots = names_at(post.data, positions), np.arange(len(positions), dtype=float)
    factors, title = coefficient_scale(post.data)
    scale = factors[positions]
    ends = ["hdi_lower", "hdi_upper"] if hdi else ["lower", "upper"]
    table = coefficient_details(post, level, names).loc[names, ["mean", *ends]]
    share, traces = f"{100 * level:g}%", []
    with suppress(InputError):
        classical = least_squares(post.data, post.working.intercept).summary(level)
        classical = classical.loc[names, ["estimate", "lower", "upper"]]
        traces = _whiskers(slots + _APART, classical, scale, f"OLS, {share} confidence interval", style.GREY)
        slots -= _APART
    kind = "HDI" if hdi else "equal-tailed interval"
    traces = _whiskers(slots, table, scale, f"Posterior mean, {share} {kind}", post.prior.colour) + traces
    if truth and post.data.truth is not None:
        true = post.data.truth.to_numpy()[positions] * scale
        traces.append(style.truth_markers(slots[true != 0], true[true != 0]))
    return by_variable(traces, post.data, positions, height=340, yaxis=style.axis(title, zeroline=True))


def _whiskers(slots: Floats, table: pd.DataFrame, scale: Floats, name: str, colour: str) -> list[Spec]:
    """Lines and not error bars: the mean of a spike and slab can lie outside its interval."""
    centre, lower, upper = table.to_numpy().T * scale
    ends = np.column_stack([lower, upper, np.full(len(slots), np.nan)]).ravel()
    texts = [
        f"{style.plain(variable)}<br>β: {middle:.3g} ({low:.3g} to {high:.3g})"
        for variable, middle, low, high in table.itertuples()
    ]
    return [
        style.line(np.repeat(slots, 3), ends, colour, width=2.5, hoverinfo="skip", legendgroup=name),
        style.points(
            slots, centre, {"color": colour, "size": 7}, name=name, legendgroup=name, **style.hover(texts)
        ),
    ]
