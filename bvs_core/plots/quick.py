"""Figures that go to the browser as they were written.

Plotly's checking and copying take longer than all the rest of a figure, at every stop of a slider.
"""

import base64
from collections.abc import Callable
from typing import Any

import numpy as np
import plotly.graph_objects as go
from plotly.io.json import to_json_plotly

from .style import BUILDER, Spec

_PLAIN = {str, int, float, bool}
_LENGTHS = {"size", "standoff", "height", "l", "r", "t", "b"}  # in pixels, wherever they stand


def _unchecked(traces: list[Spec], layout: Spec) -> Any:
    return {"data": traces, "layout": layout}


def quickly(draw: Callable[..., Any], *arguments: Any, **options: Any) -> Spec:
    """`draw(…).to_dict()`, for a figure that a test shows to come out the same either way."""
    token = BUILDER.set(_unchecked)
    try:
        return draw(*arguments, **options)
    finally:
        BUILDER.reset(token)


def enlarged(part: Any, factor: float) -> Any:
    """A figure, or a part of one, with larger type, markers and margins."""
    if isinstance(part, dict):
        return {
            key: item * factor if key in _LENGTHS else enlarged(item, factor) for key, item in part.items()
        }
    return [enlarged(item, factor) for item in part] if isinstance(part, list) else part


def _packed(value: Any) -> Any:
    """Without the settings that are None, and with arrays of floats in plotly.js's binary form."""
    if type(value) in _PLAIN:
        return value
    if isinstance(value, dict):
        return {key: _packed(item) for key, item in value.items() if item is not None}
    if isinstance(value, list | tuple):
        return [_packed(item) for item in value]
    if isinstance(value, np.ndarray) and value.dtype.kind == "f" and value.ndim == 1 and value.size:
        return {"dtype": f"f{value.itemsize}", "bdata": base64.b64encode(value.tobytes()).decode()}
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value


def as_spec(figure: go.Figure) -> Spec:
    spec = figure.to_dict()
    spec["layout"].pop("template", None)  # the browser knows the theme
    return spec


def as_json(spec: Spec) -> str:
    return to_json_plotly(_packed(spec))
