"""SVEN's two answers to "which model?"."""

import numpy as np
import pandas as pd
import streamlit as st

from bvs_core.errors import counted, listed
from bvs_core.posterior.posterior import Posterior
from bvs_core.scenario import Scenario
from bvs_core.settings import declared

from ...text import plain

_MOST_NAMES = 20
_TOP_MODELS = 10
_NUMBER = st.column_config.NumberColumn(format="%.3g")


def show(scenario: Scenario, post: Posterior) -> None:
    threshold = post.method.threshold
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
    _blocks(post)
    _estimates(post)
    _top_models(post)


def _blocks(post: Posterior) -> None:
    prior, data = post.prior, post.data
    ends = np.cumsum(data.block_sizes)
    starts = ends - data.block_sizes
    spans = [dict.fromkeys([data.names[a], data.names[b - 1]]) for a, b in zip(starts, ends, strict=True)]
    table = {
        "Block": [" to ".join(span) for span in spans],
        "Predictors": data.block_sizes,
        **{setting.symbol: getattr(prior, name) for name, setting in declared(prior).items()},
        "Effects expected before": np.add.reduceat(post.prior_inclusion.to_numpy(), starts),
        "Effects expected after": np.add.reduceat(post.pip.to_numpy(), starts),
    }
    st.caption("Each block's settings, and the number of effects expected in it before and after the data:")
    st.dataframe(pd.DataFrame(table), hide_index=True, column_config=dict.fromkeys(list(table)[2:], _NUMBER))


def _estimates(post: Posterior) -> None:
    table = pd.DataFrame({"PIP": post.pip, "beta_map": post.beta_map, "beta_wam": post.beta_wam})
    chosen = table[table.index.isin([*post.map_model, *post.wam_model])]
    if len(chosen):
        st.caption(
            "The variables in either model. `beta_map` is the MAP model's ridge estimate, and `beta_wam` is "
            "the average of the models' estimates, by their weights:"
        )
        st.dataframe(chosen.rename_axis("Variable"), column_config=dict.fromkeys(table, _NUMBER))


def _top_models(post: Posterior) -> None:
    top = post.top_models(_TOP_MODELS)
    table = {
        "Variables": [", ".join(variables) or "(none)" for variables in top["variables"]],
        "Weight": top["probability"],
        "Log posterior": top["log_posterior"],
    }
    st.caption(f"The top {counted(len(top), 'model')}, with {top['probability'].sum():.1%} of the weight:")
    formats = {"Weight": _NUMBER, "Log posterior": st.column_config.NumberColumn(format="%.2f")}
    st.dataframe(pd.DataFrame(table).rename_axis("Rank"), column_config=formats)
