"""One way to put a figure on a page."""

import plotly.graph_objects as go
import streamlit as st


def chart(figure: go.Figure, name: str, description: str, *, toolbar: bool = True) -> None:
    """`name` is the chart's lasting key, and `description` is what a screen reader says."""
    config = {
        "displaylogo": False,
        "displayModeBar": "hover" if toolbar else False,
        "modeBarButtonsToRemove": ["select2d", "lasso2d"],
        "toImageButtonOptions": {"filename": name, "scale": 2},
    }
    st.plotly_chart(figure, key=f"chart_{name}", config=config, alt=description)
