"""One way to put a figure on a page.

`st.plotly_chart` builds a changed chart anew, which takes the browser twice as long as updating it.
"""

from collections.abc import Callable
from typing import Any

import plotly.graph_objects as go
import streamlit as st
from plotly.io.json import to_json_plotly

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
) -> None:
    """`name` is the chart's lasting key, and `description` is what a screen reader says.

    `on_click` is handed the `customdata` of a clicked marker, before the page is drawn.
    """
    key = f"chart_{name}"
    if isinstance(figure, go.Figure):
        figure = figure.to_dict()
        figure["layout"].pop("template", None)  # the browser knows the theme

    def clicked() -> None:
        if on_click and (click := st.session_state[key].get("click")):
            visit.current().touch()
            on_click(click["customdata"])

    data = {
        "figure": to_json_plotly(figure),
        "name": name,
        "description": description,
        "toolbar": toolbar,
        "clickable": on_click is not None,
    }
    plotly_js.mount(data, key=key, height=int(figure["layout"]["height"]), on_click_change=clicked)
