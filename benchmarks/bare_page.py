"""A Streamlit page with one slider, that draws stored figures and computes nothing."""

import json
import os
from pathlib import Path
from typing import Any

import plotly.graph_objects as go
import streamlit as st


@st.cache_resource
def figures(name: str, stop: str) -> list[Any]:
    return [go.Figure(json.loads(spec)) for spec in stored(name)[stop]]


@st.cache_resource
def stored(name: str) -> dict[str, list[str]]:
    return json.loads((Path(os.environ["BARE_FIGURES"]) / f"{name}.json").read_text())


st.set_page_config(layout="wide", initial_sidebar_state=340)
name = st.query_params["figures"]
stop = st.sidebar.select_slider("φ", list(stored(name)), key="phi")
for at, figure in enumerate(figures(name, stop)):
    (st if at else st.sidebar).plotly_chart(figure, key=f"chart_{at}")
