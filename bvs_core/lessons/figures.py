"""The charts that a lesson can name."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from .. import plots
from ..errors import InputError, quoted
from ..plots import style
from ..plots.variables import MOST_NAMED, names_at
from .fields import blaming
from .lesson import Chart, Step, Variant
from .quantities import Fitted
from .scene import Scene
from .text import written

PATH = "path"
_TALLEST = 330  # so that the controls, a chart and the first words about it share a projector's screen
_LASSO_ROW = -0.17  # on the scale of the PIPs


class Kind(NamedTuple):
    description: str
    draw: Callable[[Fitted, str | None], go.Figure]
    takes_variable: bool = False


def _violins(fit: Fitted, _: str | None) -> go.Figure:
    y_range = plots.coefficient_range(fit.post.data, fit.scenario.standardize, fit.scenario.intercept)
    return plots.violins(fit.post, y_range=y_range)


def _coefficient(fit: Fitted, variable: str | None) -> go.Figure:
    """Less tall than usual. The density gives up the room, since the intervals' names need theirs."""
    drawn = plots.coefficient(fit.post, variable)
    return drawn.update_layout(height=_TALLEST, yaxis_domain=[0.36, 1], yaxis3_domain=[0, 0.3])


def _lasso(fit: Fitted, _: str | None) -> go.Figure:
    """The PIPs, over a row with a dot for each variable that the LASSO keeps."""
    data, kept = fit.post.data, np.flatnonzero(fit.lasso_keeps)
    dots = style.points(
        kept + (data.p > MOST_NAMED),  # bars are counted from 0, and points from 1
        np.full(len(kept), _LASSO_ROW),
        {"color": style.GREY, "size": 10},
        showlegend=False,
        **style.hover([f"The LASSO keeps {style.plain(name)}" for name in names_at(data, kept)]),
    )
    scale = {
        "range": [_LASSO_ROW - 0.1, 1],
        "tickvals": [_LASSO_ROW, 0, 0.5, 1],
        "ticktext": ["LASSO", "0", "0.5", "1"],
    }
    return plots.pip_bars(fit.post).add_trace(dots).update_layout(height=270, yaxis=scale)


KINDS = {
    "pips": Kind("Each variable's PIP", lambda fit, _: plots.pip_bars(fit.post)),
    "shrinkage": Kind("How far each coefficient is shrunk", lambda fit, _: plots.shrinkage_bars(fit.post)),
    "violins": Kind("Each coefficient's posterior", _violins),
    "intervals": Kind("Each coefficient's mean and 95% interval", lambda fit, _: plots.intervals(fit.post)),
    "coefficient": Kind("One coefficient's posterior", _coefficient, True),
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
    "lasso": Kind("The PIPs and the LASSO's picks", _lasso),
}


def panels(step: Step) -> dict[str, tuple[Chart, Variant]]:
    """Each chart for each variant, by a lasting name. A path is drawn once, for all the variants."""
    return {
        f"lesson_{row}_{column}": (chart, variant)
        for row, chart in enumerate(step.charts, 1)
        for column, variant in enumerate(step.variants[:1] if chart.lines else step.variants, 1)
    }


class Column(NamedTuple):
    label: str
    panels: list[str]
    variant: int | None  # whose cautions stand at its foot


def layout(step: Step, revealed: bool) -> list[list[Column]]:
    """Rows of columns. Variants stand side by side; without them, the charts do.

    Cautions wait for the prediction too, since they could give the answer away.
    """
    shown = {name: pair for name, pair in panels(step).items() if revealed or not pair[0].after_prediction}
    if not shown:
        return []
    if len(step.variants) == 1:
        return [[Column("", [name], None) for name in shown], *[[Column("", [], 0)]] * revealed]
    columns = [
        Column(
            variant.label,
            [name for name, (chart, of) in shown.items() if of is variant and not chart.lines],
            at if revealed else None,
        )
        for at, variant in enumerate(step.variants)
    ]
    return [columns, *([Column("", [name], None)] for name, (chart, _) in shown.items() if chart.lines)]


def description(chart: Chart) -> str:
    return f"{chart.axis} at each stop of the first control" if chart.lines else KINDS[chart.kind].description


def figure(scene: Scene, chart: Chart, variant: Variant) -> go.Figure:
    """A path is the same for every variant, since each of its lines names its own."""
    with blaming(chart.place):
        if chart.lines:
            return _path(scene, chart)
        variable = chart.variable.markdown(scene.look_up) if chart.variable else None
        drawn = KINDS[chart.kind].draw(scene.result(variant), variable)
        if chart.kind == "coefficient" and variable and len(scene.step.variants) > 1:
            drawn.update_layout(xaxis_range=_shared_range(scene, variable))
        return drawn


def _shared_range(scene: Scene, variable: str) -> tuple[float, float]:
    """One axis for a coefficient under all the variants, so that their widths can be compared."""
    fits = [fit for fit in map(scene.result, scene.step.variants) if variable in fit.post.data.index]
    ends = [0, *(end for fit in fits for end in np.quantile(fit.post.draws(variable), [0.001, 0.999]))]
    ends += [fit.truth[variable] for fit in fits if fit.post.data.truth is not None]
    margin = 0.04 * float(np.ptp(ends)) or 1.0
    return min(ends) - margin, max(ends) + margin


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
