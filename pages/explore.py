"""Explore: one prior on one data set, live."""

import streamlit as st

from bvs_app.explore import headline
from bvs_app.explore.exact_overlay import ExactOverlay
from bvs_app.explore.tabs import show_tabs
from bvs_app.ui import controls, fits

scenario = controls.scenario_controls(switches=["exact"])
post = fits.posterior(scenario)

if post is not None:
    with st.container(gap="xsmall"):
        headline.words(scenario, post)
        exact = ExactOverlay(scenario, post)
    headline.charts(scenario, post, exact.answer)
    show_tabs(scenario, post)
    exact.finish()
