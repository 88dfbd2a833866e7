"""Explore: one prior on one data set, live."""

import streamlit as st

from bvs_app import results, visit
from bvs_app.charts import chart
from bvs_app.controls import scenario_controls
from bvs_app.exact_overlay import ExactOverlay
from bvs_app.quick_figures import quickly
from bvs_app.tabs import show_tabs
from bvs_app.text import plain
from bvs_core import plots
from bvs_core.plots.violins import violin_key
from bvs_core.posterior.reading import reading

scenario = scenario_controls(switches=["exact"])
post = results.posterior(scenario)

if post is not None:
    truth = visit.view().truth
    with st.container(gap="xsmall"):
        with st.container(key="reading", horizontal=True, wrap=False, vertical_alignment="center", gap=None):
            st.markdown(f"**{plain(reading(post, truth=truth))}**", width="stretch")
            # Keeps room for two lines, so that the charts hold still as the sentence grows and shrinks.
            st.container(height=48, width=1, border=False).empty()
        for caution in post.cautions:
            st.warning(plain(caution), icon=":material/warning:")
        exact = ExactOverlay(scenario, post)

    with st.container(gap=None):
        bars = quickly(plots.pip_bars, post, truth=truth, exact=exact.answer)
        chart(bars, "pips", "Each variable's posterior inclusion probability")
        y_range = plots.coefficient_range(post.data, scenario.standardize, scenario.intercept)
        chart(
            quickly(plots.violins, post, truth=truth, y_range=y_range),
            "violins",
            "Each coefficient's posterior",
        )
        notes = [note for note in post.warnings if note not in post.cautions]
        st.caption(plain(" ".join([violin_key(post), *notes])))

    show_tabs(scenario, post)
    exact.finish()
