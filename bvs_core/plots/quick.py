"""Figures that go to the browser as they were written.

Plotly's checking and copying take longer than all the rest of a figure, at every slider move.
"""

import base64
from collections.abc import Callable
from typing import Any

import numpy as np

from .style import BUILDER, Spec

_PLAIN = {str, int, float, bool}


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


def _unchecked(traces: list[Spec], layout: Spec) -> Any:
    return _packed({"data": traces, "layout": layout})


def quickly(draw: Callable[..., Any], *arguments: Any, **options: Any) -> Spec:
    """`draw(…).to_dict()`, for a figure that a test shows to come out the same either way."""
    token = BUILDER.set(_unchecked)
    try:
        return draw(*arguments, **options)
    finally:
        BUILDER.reset(token)
