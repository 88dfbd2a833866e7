"""Priors: what a prior says before any data."""

import streamlit as st

from bvs_app.compute import results
from bvs_app.priors import show_tabs
from bvs_app.priors.expectation import expectation, expectation_slider
from bvs_app.text import plain
from bvs_app.ui.controls import scenario_controls
from bvs_core.errors import listed

scenario = scenario_controls(truth=False)
whole = results.dataset(scenario)
data = whole.free

sentence, slider = st.columns([3, 2], vertical_alignment="center", gap="medium")
with sentence.container(key="reading", gap=None):
    st.markdown(f"**{expectation(scenario, data)}**")
    if caveat := scenario.prior.size_caveat(data, data.n - scenario.intercept):
        st.caption(caveat)
    if whole.always:
        st.caption(plain(f"This leaves aside {listed(whole.always)}, with a flat prior in every model."))
with slider:
    expectation_slider(scenario.prior, data)

show_tabs(scenario, data)
