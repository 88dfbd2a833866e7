"""SVEN's two answers to "which model?"."""

import pandas as pd
import streamlit as st

from bvs_core.errors import counted, listed
from bvs_core.methods import Shotgun
from bvs_core.posterior.posterior import Posterior
from bvs_core.scenario import Scenario

from ..text import plain

_MOST_NAMES = 20


def show(scenario: Scenario, post: Posterior) -> None:
    threshold = (post.method if isinstance(post.method, Shotgun) else Shotgun()).wam_threshold
    models = [
        ("MAP", "the most probable model found", post.map_model),
        (
            "WAM",
            f"the weighted average model, of the variables with a PIP above {threshold:g}",
            post.wam_model,
        ),
    ]
    for column, (name, meaning, variables) in zip(st.columns(2, border=True), models, strict=True):
        column.markdown(f"**{name}:** {plain(listed(variables, _MOST_NAMES)) or 'the empty model'}")
        column.caption(f"{counted(len(variables), 'variable')}. {name} is {meaning}.")
    table = pd.DataFrame({"PIP": post.pip, "MAP estimate": post.beta_map, "WAM estimate": post.beta_wam})
    chosen = table[table.index.isin([*post.map_model, *post.wam_model])]
    if len(chosen):
        number = st.column_config.NumberColumn(format="%.3g")
        st.dataframe(chosen.rename_axis("Variable"), column_config=dict.fromkeys(table, number))
