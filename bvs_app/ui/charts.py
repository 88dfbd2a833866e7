"""One way to put a figure on a page.

`st.plotly_chart` builds a changed chart anew, which takes the browser twice as long as updating it.
"""

from collections.abc import Callable
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from bvs_core.frames import CHARTS, Frame
from bvs_core.plots.quick import as_json, as_spec
from bvs_core.plots.style import Spec

from ..state import visit
from . import plotly_js


def chart(
    figure: go.Figure | Spec,
    name: str,
    description: str,
    *,
    toolbar: bool = True,
    on_click: Callable[[Any], None] | None = None,
    fill: str | None = None,
) -> None:
    """`name` is the chart's lasting key, and `description` is what a screen reader says.

    `on_click` is handed the `customdata` of a clicked marker, before the page is drawn.
    With `fill`, a CSS length, the chart takes that height or each figure's own, whichever is more.
    """
    key, spec = f"chart_{name}", as_spec(figure) if isinstance(figure, go.Figure) else figure

    def clicked() -> None:
        if on_click and (click := st.session_state[key].get("click")):
            visit.current().touch()
            on_click(click["customdata"])

    data = {
        "figure": as_json(spec),
        "name": name,
        "description": description,
        "toolbar": toolbar,
        "clickable": on_click is not None,
        "fill": fill,
    }
    height = "content" if fill else int(spec["layout"]["height"])
    plotly_js.mount(data, key=key, height=height, on_click_change=clicked)


def frame_chart(frame: Frame, name: str, fill: str = "0px") -> None:
    chart(frame.chart(name), name, CHARTS[name], fill=fill)
