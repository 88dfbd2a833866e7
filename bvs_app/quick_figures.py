"""Figures that go to the browser as they were written.

Plotly's checking and copying take longer than all the rest of a figure, at every slider move.
"""

import base64
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
import plotly.graph_objects as go
import plotly.io

from bvs_core.plots.style import BUILDER, Spec


@cache
def _template(name: str) -> Spec:
    return plotly.io.templates[name].to_plotly_json()


def _packed(value: Any) -> Any:
    """Without the settings that are None, and with arrays of floats in plotly.js's binary form."""
    if isinstance(value, dict):
        return {key: _packed(item) for key, item in value.items() if item is not None}
    if isinstance(value, list | tuple):
        return [_packed(item) for item in value]
    if isinstance(value, np.ndarray) and value.dtype.kind == "f" and value.ndim == 1 and value.size:
        return {"dtype": f"f{value.itemsize}", "bdata": base64.b64encode(value.tobytes()).decode()}
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value


class _Unchecked(go.Figure):
    """Good for `st.plotly_chart`, which only asks for `to_dict`, and for nothing else."""

    def __init__(self, traces: list[Spec], layout: Spec) -> None:
        template = _template(plotly.io.templates.default)
        self.__dict__["_written"] = {
            "data": _packed(traces),
            "layout": _packed(layout) | {"template": template},
        }

    def to_dict(self) -> Spec:
        return self._written


def quickly(draw: Callable[..., go.Figure], *arguments: Any, **options: Any) -> go.Figure:
    """`draw(…)`, for a figure that a test shows to come out the same either way."""
    token = BUILDER.set(_Unchecked)
    try:
        return draw(*arguments, **options)
    finally:
        BUILDER.reset(token)
