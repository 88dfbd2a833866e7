"""Where each of SuSiE's single effects sits."""

import streamlit as st

from bvs_core import plots
from bvs_core.posterior.posterior import Posterior
from bvs_core.scenario import Scenario

from ...state import visit
from ...ui.charts import chart


def show(scenario: Scenario, post: Posterior) -> None:
    st.caption(
        "Each single effect sits on exactly one variable, and its row gives the probability of each. "
        "A variable's PIP is the chance that at least one effect sits on it."
    )
    effects_chart(post)


def effects_chart(post: Posterior) -> None:
    figure = plots.single_effects(post, truth=visit.view().truth)
    chart(figure, "effects", "Each single effect's probabilities")
