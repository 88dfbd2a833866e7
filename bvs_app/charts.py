"""One way to put a figure on a page."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from . import visit

_SVG_BUTTON = f"<script>{Path(__file__).with_name('svg_button.js').read_text(encoding='utf-8')}</script>"


def offer_svg() -> None:
    """Streamlit sends a toolbar's settings as JSON, which cannot hold a second download button's action."""
    st._event.html(_SVG_BUTTON, unsafe_allow_javascript=True)  # where it takes no room on the page


def _config(name: str, toolbar: bool) -> dict[str, Any]:
    return {
        "displaylogo": False,
        "displayModeBar": "hover" if toolbar else False,
        "modeBarButtonsToRemove": ["select2d", "lasso2d"],
        "toImageButtonOptions": {"filename": name, "scale": 2},
    }


def chart(figure: go.Figure, name: str, description: str, *, toolbar: bool = True) -> None:
    """`name` is the chart's lasting key, and `description` is what a screen reader says."""
    st.plotly_chart(figure, key=f"chart_{name}", config=_config(name, toolbar), alt=description)


def clickable_chart(figure: go.Figure, name: str, description: str, on_click: Callable[[Any], None]) -> None:
    """A chart that hands `on_click` the `customdata` of a clicked marker, once, before the page is drawn."""
    key, clicks = f"chart_{name}", f"_{name}:clicks"

    def selected() -> None:
        st.session_state[clicks] = st.session_state.get(clicks, 0) + 1
        for point in st.session_state[key]["selection"]["points"][:1]:
            if "customdata" in point:
                visit.current().touch()
                on_click(point["customdata"])

    # To Streamlit a changed figure is a new widget, so the count clears the selection after every click.
    figure.layout.meta = st.session_state.get(clicks, 0)
    st.plotly_chart(
        figure,
        key=key,
        config=_config(name, True),
        alt=description,
        on_select=selected,
        selection_mode="points",
    )
