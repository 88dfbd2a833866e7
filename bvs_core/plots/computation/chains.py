"""One quantity's Gibbs chains, with the distribution of its draws beside them."""

import math

import numpy as np
import plotly.graph_objects as go

from ...arrays import Bools, Floats, Ints
from ...engines.output.traces import Chains
from ...errors import InputError, listed, quoted
from ...posterior.posterior import Posterior
from .. import style
from ..density import binned_density, can_smooth
from ..style import Spec

_TITLES = {
    "model_size": "Model size",
    "pi": "Inclusion probability π",
    "tau2": "Slab variance τ²",
    "g": "Prior scale g",
    "lam": "Penalty λ",
    "tau": "Global scale τ",
    "sigma2": "Noise variance σ²",
}
_MOST_POINTS = 2000  # over all the chains


def chosen_series(
    post: Posterior, record: Chains, variable: str | None, parameter: str | None
) -> tuple[Floats, str]:
    """One quantity's draws and its title; by default, the coefficient with the highest PIP."""
    if parameter is None:
        j = position(post, variable)
        return record.coefficient(j), f"Coefficient of {style.plain(post.data.names[j], 18)}"
    if variable is not None:
        raise InputError("A trace shows one thing. Give a variable or a parameter, not both.")
    if parameter not in record.parameters:
        raise InputError(
            f"This fit has no draws of {quoted(parameter)}. "
            f"Choose from {listed([*record.parameters, 'the variables'])}."
        )
    return record.parameters[parameter], _TITLES[parameter]


def position(post: Posterior, variable: str | None) -> int:
    return int(post.prominence.argmax()) if variable is None else post.data.positions(variable)[0]


def chains(post: Posterior, record: Chains, variable: str | None, parameter: str | None) -> go.Figure:
    colour = post.prior.colour
    values, name = chosen_series(post, record, variable, parameter)
    if parameter is None:
        included = record.indicator(position(post, variable)).ravel().astype(bool)
        yaxis, beside = style.axis(name), in_and_out(values.ravel(), included, colour)
    else:
        yaxis, beside = _parameter(parameter, values.ravel(), colour)

    stride = math.ceil(values.size / _MOST_POINTS)
    paths = [
        style.line(
            record.sweeps[::stride],
            path[::stride],
            style.series_colour(number),
            width=1,
            opacity=0.8,
            name=f"Chain {number + 1}",
            hovertemplate="Sweep %{x:,d}: %{y:.4~g}",
        )
        for number, path in enumerate(values)
    ]
    title = "Sweep" if stride == 1 else f"Sweep (1 in {stride} draws shown)"
    return style.figure(
        [*paths, *(part | {"xaxis": "x2"} for part in beside)],
        height=320,
        xaxis=style.axis(title, domain=[0, 0.78], showgrid=False),
        xaxis2=style.axis(
            "Posterior",
            domain=[0.81, 1],
            rangemode="tozero",
            showticklabels=False,
            showgrid=False,
            fixedrange=True,
        ),
        yaxis=yaxis,
    )


def _parameter(name: str, draws: Floats, colour: str) -> tuple[Spec, list[Spec]]:
    title = _TITLES[name]
    if name == "model_size":
        return style.count_axis(title, float(np.ptp(draws))), [_histogram(draws.astype(int), colour)]
    if not can_smooth(draws):
        return style.axis(title), []
    if name in ("tau2", "g"):  # their tails are too long for a linear axis
        grid, density = binned_density(np.log(draws), 80)
        return style.axis(
            f"{title} (log scale)", type="log", nticks=5, tickformat="~g", minorloglabels="complete"
        ), [_sideways(np.exp(grid), density, colour)]
    grid, density = binned_density(draws, 80)
    possible = (grid >= 0) & (grid <= (1 if name == "pi" else np.inf))
    return style.axis(title), [_sideways(grid[possible], density[possible], colour)]


def in_and_out(draws: Floats, included: Bools, colour: str) -> list[Spec]:
    """The slab and the spike apart, as in the violins: each as wide as its share of the draws."""
    parts = []
    for chosen, shade, side in ((included, colour, "In"), (~included, style.GREY, "Out")):
        share = float(chosen.mean())
        name = f"{side}: {share:.1%}"
        if can_smooth(draws[chosen]):
            grid, density = binned_density(draws[chosen], 80)
            parts.append(_sideways(grid, share * density / density.max(), shade) | {"name": name})
        elif share and not draws[chosen].any():
            stem = style.line([0, share], [0, 0], shade, width=4, hoverinfo="skip")
            parts.append(stem | {"name": f"Zero: {share:.1%}"})
    return parts


def _sideways(grid: Floats, density: Floats, colour: str) -> Spec:
    return style.line(density, grid, colour, hoverinfo="skip") | style.filled(colour, 0.45, "tozerox")


def _histogram(draws: Ints, colour: str) -> Spec:
    sizes, counts = np.unique(draws, return_counts=True)
    return {
        "type": "bar",
        "orientation": "h",
        "x": counts / len(draws),
        "y": sizes,
        "width": 0.8,
        "marker": {"color": colour, "line": {"width": 0}},
        "hovertemplate": "Size %{y}: %{x:.1%} of draws<extra></extra>",
    }
