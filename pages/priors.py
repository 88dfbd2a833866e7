"""Priors: what a prior says before any data."""

import streamlit as st

from bvs_app.compute import results
from bvs_app.priors import show_tabs
from bvs_app.priors.expectation import expectation_slider, reading
from bvs_app.ui.controls import scenario_controls
from bvs_core.studies.implied_prior import size_caveat

scenario = scenario_controls(truth=False)
data = results.dataset(scenario)

sentence, slider = st.columns([3, 2], vertical_alignment="center", gap="medium")
with sentence.container(key="reading", gap=None):
    st.markdown(f"**{reading(scenario, data)}**")
    if caveat := size_caveat(data, scenario.prior, scenario.intercept):
        st.caption(caveat)
with slider:
    expectation_slider(scenario.prior, data)

show_tabs(scenario, data)
