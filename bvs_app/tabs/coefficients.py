"""The numbers behind the bars and the violins."""

import streamlit as st

from bvs_core.posterior.posterior import Posterior
from bvs_core.scenario import Scenario

from .. import visit, widgets

_COLUMNS = {
    "mean": ("Mean", "Posterior mean, averaged over models with and without the variable."),
    "sd": ("SD", "Posterior standard deviation."),
    "lower": ("Lower", "Lower end of the equal-tailed credible interval."),
    "upper": ("Upper", "Upper end of the equal-tailed credible interval."),
    "mean_if_included": ("Mean if in", "Posterior mean, given that the variable is in the model."),
    "sd_if_included": ("SD if in", "Posterior standard deviation, given that the variable is in the model."),
    "truth": ("Truth", "The coefficient that the data were simulated with."),
}


def show(scenario: Scenario, post: Posterior) -> None:
    view = visit.view()
    slider, words = st.columns([1, 2], gap="medium", vertical_alignment="center")
    with slider:
        widgets.control(visit.VIEW["level"], visit.current().view)
    words.caption(
        f"In the data's own units, highest PIP first. The intercept is put at {post.intercept:.4g}, "
        f"and the noise variance σ² at {post.sigma2:.4g}."
    )
    table = post.summary(view.level)
    if view.truth and post.data.truth is not None:
        table = table.assign(truth=post.data.truth)
    columns = {
        name: st.column_config.NumberColumn(label, help=meaning, format="%.3g")
        for name, (label, meaning) in _COLUMNS.items()
    }
    columns["pip"] = st.column_config.ProgressColumn(
        "PIP",
        help="Posterior inclusion probability.",
        format="%.3f",
        min_value=0,
        max_value=1,
        color=post.prior.colour,
    )
    columns["_index"] = st.column_config.TextColumn("Variable")
    st.dataframe(table.sort_values("pip", ascending=False, kind="stable"), column_config=columns)
