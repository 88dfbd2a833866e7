"""The charts that a lesson can name."""

from collections.abc import Callable
from typing import NamedTuple

import plotly.graph_objects as go

from .. import plots
from ..errors import InputError, quoted
from ..plots import style
from .fields import blaming
from .lesson import Chart, Variant
from .quantities import Fitted
from .scene import Scene
from .text import written

PATH = "path"
_TALLEST = 330  # so that the controls, a chart and the first words about it share a projector's screen


class Kind(NamedTuple):
    description: str
    draw: Callable[[Fitted, str | None], go.Figure]
    takes_variable: bool = False


def _violins(fit: Fitted, _: str | None) -> go.Figure:
    y_range = plots.coefficient_range(fit.post.data, fit.scenario.standardize, fit.scenario.intercept)
    return plots.violins(fit.post, y_range=y_range)


KINDS = {
    "pips": Kind("Each variable's PIP", lambda fit, _: plots.pip_bars(fit.post)),
    "violins": Kind("Each coefficient's posterior", _violins),
    "intervals": Kind("Each coefficient's mean and 95% interval", lambda fit, _: plots.intervals(fit.post)),
    "coefficient": Kind("One coefficient's posterior", lambda fit, of: plots.coefficient(fit.post, of), True),
    "credible_sets": Kind("The 95% credible sets", lambda fit, _: plots.credible_sets(fit.post)),
    "single_effects": Kind("SuSiE's single effects", lambda fit, _: plots.single_effects(fit.post)),
    "model_size": Kind("The number of variables in the model", lambda fit, _: plots.model_size(fit.post)),
    "top_models": Kind("The most probable models", lambda fit, _: plots.model_grid(fit.post)),
    "trace": Kind("The method's steps", lambda fit, of: plots.trace(fit.post, of), True),
    "running_pips": Kind("Each chain's PIPs as it runs", lambda fit, _: plots.running_pips(fit.post)),
    "residuals": Kind("Residuals against fitted values", lambda fit, _: plots.residuals(fit.post)),
    "quantiles": Kind(
        "Residuals against normal quantiles", lambda fit, _: plots.residual_quantiles(fit.post)
    ),
    "lasso": Kind("The PIPs and the LASSO's picks", lambda fit, _: plots.compared_pips(fit.beside_lasso)),
}


def description(chart: Chart) -> str:
    return f"{chart.axis} at each stop of the first control" if chart.lines else KINDS[chart.kind].description


def figure(scene: Scene, chart: Chart, variant: Variant) -> go.Figure:
    """A path is the same for every variant, since each of its lines names its own."""
    with blaming(chart.place):
        drawn = (
            _path(scene, chart)
            if chart.lines
            else KINDS[chart.kind].draw(scene.result(variant), chart.variable)
        )
    if chart.kind == "coefficient":
        drawn.layout.height = _TALLEST
    return drawn


def _tick(stop: float | str) -> str:
    return stop if isinstance(stop, str) else written(stop, ".4g").replace("e+0", "e")


def _path(scene: Scene, chart: Chart) -> go.Figure:
    """The stops are evenly spaced, as on the slider."""
    key, control = next(iter(scene.step.controls.items()))
    scenes, now = scene.along_first_control(), control.stops.index(scene.values[key])
    slots, traces, probabilities = list(range(len(scenes))), [], True
    for number, (label, expression) in enumerate(chart.lines.items()):
        heights = [expression.value(each.look_up) for each in scenes]
        if not all(isinstance(height, int | float) for height in heights):
            raise InputError(f"A line needs numbers, and {quoted(expression.source)} is not one.")
        probabilities &= all(0 <= height <= 1 + 1e-9 for height in heights)
        marker = {"size": [14 if slot == now else 6 for slot in slots], "opacity": 1, "line": {"width": 0}}
        line = style.line(slots, heights, style.series_colour(number), width=2.5, name=style.plain(label))
        texts = [f"{style.plain(label)}: {written(height)}" for height in heights]
        traces.append(
            line | {"mode": "lines+markers", "marker": marker, "cliponaxis": False} | style.hover(texts)
        )
    title, ticks = style.plain(chart.axis), [_tick(stop) for stop in control.stops]
    here = {"type": "line", "x0": now, "x1": now, "y0": 0, "y1": 1, "yref": "paper", "layer": "below"}
    return style.figure(
        traces,
        height=230,
        xaxis=style.axis(control.parameter.setting.label, tickvals=slots, ticktext=ticks, showgrid=False),
        yaxis=style.probability_axis(title) if probabilities else style.axis(title, rangemode="tozero"),
        shapes=[here | {"line": {"color": style.GREY, "dash": "dot", "width": 1}}],
    )
