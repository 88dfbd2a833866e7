"""The most probable models, as a table and as a picture."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from bvs_core.errors import counted, listed
from bvs_core.formats import ratio_text
from bvs_core.plots.models.cumulative_probability import cumulative_probability
from bvs_core.plots.models.model_grid import model_grid
from bvs_core.posterior.models import model_space
from bvs_core.posterior.posterior import Posterior

from ....state import visit
from ....state.link_parameters.models import ModelsView
from ....text import plain
from ....ui import widgets
from ....ui.charts import chart

NULL = "no variables (the null model)"


def named(variables: Sequence[str]) -> str:
    return plain(listed(variables, 20) or NULL)


def _count(caption: str) -> int:
    widgets.explained("top_models", caption, room=3)
    return visit.shown(ModelsView).top_models


def table(post: Posterior) -> None:
    answers = [
        ("Best (MAP) model", post.map_model, "The most probable model found."),
        ("Median-probability model", model_space.median_model(post), "Every variable with a PIP above ½."),
    ]
    for column, (name, variables, meaning) in zip(st.columns(2, border=True), answers, strict=True):
        column.markdown(f"**{name}:** {named(variables)}", help=meaning)
    count = _count(
        f"{model_space.probability_source(post)} The Bayes factors (BF) are exact. They leave out the prior "
        "on models, so a less probable model can have the higher one."
    )
    top = model_space.model_comparison(post, count)
    shown = {
        "Variables": [", ".join(variables) or NULL for variables in top["variables"]],
        "Size": top["variables"].map(len),
        "Probability": top["probability"],
        "Cumulative": top["cumulative"],
        "BF against null": top["log_bf_null"].map(ratio_text),
        "BF against best": top["log_bf_best"].map(ratio_text),
    }
    factor = "How many times as probable the data are under this model as under the {} model."
    columns = {
        "Probability": st.column_config.NumberColumn(format="%.3g"),
        "Cumulative": st.column_config.ProgressColumn(
            format="%.3f", min_value=0, max_value=1, color=post.prior.colour
        ),
        "BF against null": st.column_config.TextColumn(help=factor.format("null"), alignment="right"),
        "BF against best": st.column_config.TextColumn(help=factor.format("MAP"), alignment="right"),
    }
    st.dataframe(pd.DataFrame(shown).rename_axis("Rank"), column_config=columns)


def picture(post: Posterior) -> None:
    count = _count(f"A row is a model, the most probable first. {model_space.probability_source(post)}")
    chart(model_grid(post, count, truth=visit.view().truth), "model_grid", "The variables of each top model")
    chart(cumulative_probability(post), "cumulative", "The probability that the top models hold together")
    if needed := model_space.models_needed(post):
        exact = post.trace.weighs_every_model
        rest = "." if exact else " found. Counting the models that were never met, it may take many more."
        st.caption(f"It takes {counted(needed, 'model')} to hold 95% of the probability{rest}")
    else:
        kept = post.models.probability
        st.caption(f"Only the top {len(kept):,} models are listed. They hold {kept.sum():.1%} between them.")
