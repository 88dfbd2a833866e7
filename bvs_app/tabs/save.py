"""The results, to take away. A file is made only when its button is pressed."""

import streamlit as st

from bvs_core.export import tables
from bvs_core.posterior.posterior import Posterior
from bvs_core.scenario import Scenario

from .. import visit


def show(scenario: Scenario, post: Posterior) -> None:
    level = visit.view().level
    st.download_button(
        "Results",
        lambda: tables.csv_file(post.summary(level)),
        "results.csv",
        "text/csv",
        key="download_summary",
        on_click="ignore",
        icon=":material/download:",
    )
