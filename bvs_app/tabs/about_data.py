"""Where the data come from, and their first rows."""

import numpy as np
import pandas as pd
import streamlit as st

from bvs_core.datasets.examples import Example, examples
from bvs_core.errors import counted, listed
from bvs_core.posterior.posterior import Posterior
from bvs_core.scenario import Scenario

from .. import visit
from ..text import plain

_ROWS, _COLUMNS = 10, 50


def show(scenario: Scenario, post: Posterior) -> None:
    data = post.data
    size = f"{counted(data.n, 'row')} and {counted(data.p, 'predictor')}"
    if isinstance(scenario.data, str):
        _real(examples()[scenario.data], size)
    else:
        st.markdown(f"**Simulated:** {size}. y = Xβ + e, where the noise e is normal with variance 1.")
        if visit.view().truth and data.truth is not None:
            effects = [f"{name} ({beta:.3g})" for name, beta in data.truth[data.truth != 0].items()]
            st.markdown(f"True effects: {listed(effects, 20) or 'none'}.")
    st.caption("The first rows" + (f", of the first {_COLUMNS} predictors:" if data.p > _COLUMNS else ":"))
    corner = np.column_stack([data.y[:_ROWS], data.X[:_ROWS, :_COLUMNS]])
    st.dataframe(pd.DataFrame(corner, columns=[data.response, *data.names[:_COLUMNS]]), hide_index=True)


def _real(example: Example, size: str) -> None:
    st.markdown(f"**{plain(example.title)}:** {size}. {plain(example.about)}")
    st.caption(f"Source: {plain(example.source)}")
    st.caption(f"Terms: {plain(example.terms)}")
    st.dataframe({"Variable": list(example.variables), "Meaning": list(example.variables.values())})
