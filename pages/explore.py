"""Explore: one prior on one data set, live."""

import streamlit as st

from bvs_app import controls, headline, live, results
from bvs_app.exact_overlay import ExactOverlay
from bvs_app.tabs import show_tabs

scenario = controls.scenario_controls(switches=["exact"])
post = results.posterior(scenario)

if post is not None:
    with st.container(gap="xsmall"):
        live.part("words", headline.words, scenario, post)
        exact = ExactOverlay(scenario, post)
    live.part("charts", headline.charts, scenario, post, exact.answer)
    tab = show_tabs(scenario, post)
    exact.finish()
    if tab.in_parts and not exact.wanted:
        live.allow(controls.survey)
