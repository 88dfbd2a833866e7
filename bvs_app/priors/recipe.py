"""Draws by the two-step recipe."""

import streamlit as st

from bvs_core.datasets.dataset import Dataset
from bvs_core.plots.priors.prior_recipe import drawn_coefficients, drawn_indicators
from bvs_core.scenario import Scenario
from bvs_core.settings import declared
from bvs_core.studies.implied_prior import hyperpriors

from ..state import visit
from ..state.link_parameters.priors import PriorsView
from ..ui.charts import chart
from .draws import drawn, footnote


def show(scenario: Scenario, data: Dataset) -> None:
    prior, draws = scenario.prior, drawn(scenario, data)
    if draws is None:
        return
    left, right = st.columns(2, gap="medium")
    with left.container(gap=None):
        st.markdown("**Step 1.** Choose which variables are in.")
        st.latex(prior.formulas(data).choose)
        chart(drawn_indicators(draws, data.names, prior.colour), "drawn_indicators", "Each draw's variables")
    with right.container(gap=None):
        st.markdown("**Step 2.** Give them their sizes.")
        st.latex(prior.formulas(data).scale)
        figure = drawn_coefficients(draws, data.names, prior.colour)
        chart(figure, "drawn_coefficients", "Each draw's coefficients")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Draw again", key="prior_seed:next", icon=":material/casino:", on_click=_again)
        with st.container(gap=None):
            if learned := [declared(prior)[name].symbol for name in hyperpriors(data, prior)]:
                st.caption(f"Each row first draws its own {' and '.join(learned)}: see Hyperpriors.")
            footnote(scenario, data)


def _again() -> None:
    here = visit.current()
    here.touch()
    here.view["prior_seed"] = (visit.shown(PriorsView).prior_seed + 1) % 2**32
