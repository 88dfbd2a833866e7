"""Where the data come from, what was done to them, and what they look like."""

import pandas as pd
import streamlit as st
from scipy import sparse

from bvs_core.datasets.dataset import Dataset
from bvs_core.datasets.examples import examples
from bvs_core.datasets.marginal import by_strength
from bvs_core.errors import counted, listed
from bvs_core.plots.data.against_response import MOST_POINTS, against_response
from bvs_core.plots.data.correlations import LEADING, MOST_SHOWN, correlations
from bvs_core.scenario import Scenario

from ..state import visit
from ..text import plain
from ..ui import widgets
from ..ui.charts import chart

_ROWS, _COLUMNS = 100, 50
_COLUMNS_A_BLOCK = 5  # few, so that every block is in sight
_PANELS = 9
_MOST_PAGES = 1000


def summary(scenario: Scenario, data: Dataset) -> None:
    size = f"{counted(data.n, 'row')} and {counted(data.p, 'predictor')}"
    if isinstance(scenario.data, str):
        example = examples()[scenario.data]
        st.markdown(f"**{plain(example.title)}:** {size}. {plain(example.about)}")
        st.caption(f"Source: {plain(example.source)}  \nTerms: {plain(example.terms)}")
    elif data.origin is not None:
        st.markdown(f"**{plain(data.origin.file)}:** {size}. The response is {plain(data.response)}.")
        st.caption("Every page now uses your file. It is in no link, and reloading the page lets go of it.")
    else:
        _simulated(data, size)
    account = [*data.notes, *data.redundancy] or ["Nothing was dropped, recoded or left out."]
    with st.container(key="account"):
        st.markdown("\n".join(f"- {plain(note)}" for note in account))


def _simulated(data: Dataset, size: str) -> None:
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


def heat_map(data: Dataset) -> None:
    st.markdown("**Correlations**")
    chart(correlations(data), "correlations", "The correlation of each pair of variables")
    some = f"The {LEADING} of {data.p:,} predictors most correlated with the response. "
    st.caption(some * (data.p > MOST_SHOWN) + "Strongly correlated predictors can stand in for each other.")


def panels(data: Dataset) -> None:
    starts = range(1, data.p + 1, _PANELS)[:_MOST_PAGES]
    labels = {str(at): f"From rank {at:,}" if at > 1 else "Strongest nine" for at in starts}
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        st.markdown("**Each predictor against the response**", width="content")
        if len(labels) > 1:
            label = "Predictors shown, strongest first"
            chosen = widgets.pick("panels", label, labels, label_visibility="collapsed", width=170)
        else:
            chosen = visit.current().picked("panels", list(labels))
    positions = by_strength(data)[int(chosen) - 1 :][:_PANELS]
    figure = against_response(data, [data.names[j] for j in positions])
    chart(figure, "against_response", "Each predictor against the response")
    thinned = (
        f" The points are {MOST_POINTS:,} rows at random and the extremes; r and the line use all {data.n:,}."
    )
    st.caption(
        "The predictors are ranked by |r|. Each line is the least-squares fit of that one alone."
        + thinned * (data.n > MOST_POINTS)
    )


def preview(scenario: Scenario, data: Dataset) -> None:
    corner = _corner(data)
    shown = corner.shape[1] - 1
    rows = f"the first {_ROWS} rows" if data.n > _ROWS else "every row"
    columns = f", and {shown} of the {data.p:,} predictors" if shown < data.p else ""
    st.markdown(f"**The data as fitted:** {rows}{columns}")
    st.dataframe(corner, hide_index=True, height=min(len(corner) + 1, 8) * 35)
    if isinstance(scenario.data, str):
        variables = examples()[scenario.data].variables
        st.markdown("**What the variables mean**")
        st.dataframe({"Variable": list(variables), "Meaning": list(variables.values())})


def _corner(data: Dataset) -> pd.DataFrame:
    """The first rows of the response, and of the first columns of each block."""
    parts, start = [pd.DataFrame({data.response: data.y[:_ROWS]})], 0
    for block in data.blocks:
        cells = block[:_ROWS, : _COLUMNS if len(data.blocks) == 1 else _COLUMNS_A_BLOCK]
        names = data.names[start : start + cells.shape[1]]
        parts.append(pd.DataFrame(cells.toarray() if sparse.issparse(cells) else cells, columns=names))
        start += block.shape[1]
    return pd.concat(parts, axis=1)
