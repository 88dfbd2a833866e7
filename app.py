"""`streamlit run app.py` serves the dashboard."""

import streamlit as st

from bvs_app.server import MAIN_SCRIPT, ROUTES, lifespan

# Streamlit looks for this very call in the file's text, so importing `bvs_app.server.app` would not do.
app = st.App(MAIN_SCRIPT, lifespan=lifespan, routes=ROUTES)
