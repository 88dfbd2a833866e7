"""What Explore shows above its tabs."""

import streamlit as st

from bvs_core import plots
from bvs_core.plots.quick import quickly
from bvs_core.plots.violins import violin_key
from bvs_core.posterior.posterior import Posterior
from bvs_core.posterior.reading import reading
from bvs_core.scenario import Scenario

from ..state import visit
from ..text import plain
from ..ui.charts import chart


def words(_: Scenario, post: Posterior) -> None:
    with st.container(gap="xsmall"):
        with st.container(key="reading", horizontal=True, wrap=False, vertical_alignment="center", gap=None):
            st.markdown(f"**{plain(reading(post, truth=visit.view().truth))}**", width="stretch")
            # Keeps room for two lines, so that the charts hold still as the sentence grows and shrinks.
            st.container(height=48, width=1, border=False).empty()
        for caution in post.cautions:
            st.warning(plain(caution), icon=":material/warning:")


def charts(scenario: Scenario, post: Posterior, exact: Posterior | None = None) -> None:
    truth = visit.view().truth
    y_range = plots.coefficient_range(post.data, scenario.standardize, scenario.intercept)
    bars = quickly(plots.pip_bars, post, truth=truth, exact=exact)
    violins = quickly(plots.violins, post, truth=truth, y_range=y_range)
    notes = [note for note in post.warnings if note not in post.cautions]
    with st.container(gap=None):
        chart(bars, "pips", "Each variable's posterior inclusion probability")
        chart(violins, "violins", "Each coefficient's posterior")
        st.caption(plain(" ".join([violin_key(post), *notes])))
