"""A Streamlit page with one slider, that draws stored figures and computes nothing."""

import json
import os
from pathlib import Path

import plotly.graph_objects as go
import streamlit as st

st.set_page_config(layout="wide", initial_sidebar_state=340)
st.sidebar.slider("φ", key="phi")
for at, figure in enumerate(json.loads(Path(os.environ["BARE_FIGURES"]).read_text())):
    (st if at else st.sidebar).plotly_chart(go.Figure(json.loads(figure)), key=f"chart_{at}")
