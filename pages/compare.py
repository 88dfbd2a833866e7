"""Compare: several priors on one data set, or one prior at two settings, beside OLS and the LASSO."""

import streamlit as st

from bvs_app.compare import fits
from bvs_app.compare.choosing import comparison_controls
from bvs_app.compare.details import show_details
from bvs_app.state import visit
from bvs_app.state.link_parameters.compare import Comparing
from bvs_app.text import plain
from bvs_app.ui.charts import chart
from bvs_core.errors import listed
from bvs_core.plots.studies.compared import compared_pips
from bvs_core.studies.comparison_sentences import agreement, classical_choices

scenario, scenarios = comparison_controls()
if not scenarios:
    st.info("Choose one or more priors above.")
    st.stop()

comparison = fits.comparison(scenario, scenarios, visit.shown(Comparing).classical)

if comparison is not None:
    with st.container(gap="xsmall"):
        with st.container(key="reading"):
            st.markdown(f"**{plain(agreement(comparison))}** {plain(classical_choices(comparison))}")
        if kept := listed(comparison.data.always):
            st.caption(
                plain(f"Kept by every prior, though not by the LASSOs, and counted in no selection: {kept}.")
            )
        for label, reason in comparison.failures.items():
            st.info(plain(f"{label} is left out. {reason}"), icon=":material/block:")
        for label, entry in comparison.entries.items():
            for note in entry.notes:
                st.warning(plain(f"{label}: {note}"), icon=":material/warning:")

    if comparison.entries:
        with st.container(gap=None):
            bars = compared_pips(comparison, truth=visit.view().truth)
            chart(bars, "compared_pips", "Each prior's inclusion probabilities, and what the others select")
            st.caption(
                "Dotted lines mark PIP = 0.5, and grey bands mark disagreement. For a method without PIPs, a "
                "dot marks what it selects: a coefficient that the LASSO keeps, or whose 95% interval leaves "
                "out zero."
            )
        show_details(comparison)
