"""Where the data come from, and their first rows."""

import pandas as pd
import streamlit as st
from scipy import sparse

from bvs_core.datasets.dataset import Dataset
from bvs_core.datasets.examples import Example, examples
from bvs_core.errors import counted, listed
from bvs_core.posterior.posterior import Posterior
from bvs_core.scenario import Scenario

from .. import visit
from ..text import plain

_ROWS, _COLUMNS = 10, 50
_COLUMNS_A_BLOCK = 5  # few, so that every block is in sight


def show(scenario: Scenario, post: Posterior) -> None:
    data = post.data
    size = f"{counted(data.n, 'row')} and {counted(data.p, 'predictor')}"
    if isinstance(scenario.data, str):
        _real(examples()[scenario.data], size)
    else:
        st.markdown(f"**Simulated:** {size}. y = Xβ + e, where the noise e is normal with variance 1.")
        if len(data.block_sizes) == 2:
            dense, genotypes = data.block_sizes
            st.markdown(
                f"X has two blocks: x, with {counted(dense, 'column')}, and z, with "
                f"{counted(genotypes, 'sparse column')} of genotypes (0, 1 or 2 copies of a rare allele)."
            )
        if visit.view().truth and data.truth is not None:
            effects = [f"{name} ({beta:.3g})" for name, beta in data.truth[data.truth != 0].items()]
            st.markdown(f"True effects: {listed(effects, 20) or 'none'}.")
    corner = _corner(data)
    shown = corner.shape[1] - 1
    st.caption("The first rows" + (f", of {shown} of the predictors:" if shown < data.p else ":"))
    st.dataframe(corner, hide_index=True)


def _corner(data: Dataset) -> pd.DataFrame:
    """The first rows of the response, and of the first columns of each block."""
    parts, start = [pd.DataFrame({data.response: data.y[:_ROWS]})], 0
    for block in data.blocks:
        cells = block[:_ROWS, : _COLUMNS if len(data.blocks) == 1 else _COLUMNS_A_BLOCK]
        names = data.names[start : start + cells.shape[1]]
        parts.append(pd.DataFrame(cells.toarray() if sparse.issparse(cells) else cells, columns=names))
        start += block.shape[1]
    return pd.concat(parts, axis=1)


def _real(example: Example, size: str) -> None:
    st.markdown(f"**{plain(example.title)}:** {size}. {plain(example.about)}")
    st.caption(f"Source: {plain(example.source)}")
    st.caption(f"Terms: {plain(example.terms)}")
    st.dataframe({"Variable": list(example.variables), "Meaning": list(example.variables.values())})
