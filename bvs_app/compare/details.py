"""The tabs beneath the Compare page's chart. Only the open one is computed."""

import pandas as pd
import streamlit as st

from bvs_core.errors import counted, listed, shortened
from bvs_core.export.tables import csv_file
from bvs_core.plots.studies.compared import compared_intervals
from bvs_core.studies.comparison import Comparison
from bvs_core.studies.comparison_sentences import held_out_reading

from ..state import visit
from ..text import plain
from ..ui import widgets
from ..ui.charts import chart

_NUMBER = st.column_config.NumberColumn
_COLUMNS = {
    "entry": st.column_config.TextColumn("Method"),
    "selected": _NUMBER("Selected"),
    "found": _NUMBER("Found", help="True effects that it selects."),
    "missed": _NUMBER("Missed", help="True effects that it does not select."),
    "false": _NUMBER("False", help="Variables that it selects and that have no effect."),
    "seconds": _NUMBER("Run time", help="Of the fit to all rows, when it was computed.", format="%.3f s"),
}
_ERRORS = {
    "coefficient_error": ("Coefficient error", "√Σ(estimate − truth)²."),
    "held_out_rmse": ("Held-out error", "Root mean squared error, in the units of the response."),
}


def _format(values: pd.Series) -> str:
    """The same decimals down a column, so that its numbers line up."""
    return "%.3f" if 0.01 <= values.max() < 1000 else "%.3e"


def _scores(comparison: Comparison) -> None:
    table = comparison.scores()
    if not visit.view().truth:
        table = table[["selected", "held_out_rmse", "seconds"]]
    if sentence := held_out_reading(comparison):
        st.markdown(plain(sentence))
    columns = _COLUMNS | {
        name: _NUMBER(label, help=meaning, format=_format(table[name]))
        for name, (label, meaning) in _ERRORS.items()
        if name in table
    }
    st.dataframe(table.reset_index(), column_config=columns, hide_index=True, placeholder="–", key="scores")
    st.caption(
        "For the held-out error, every method is fitted again to the same three quarters of the rows and "
        "predicts the rest. A LASSO's run time includes its five-fold cross-validation. "
        "Chance is judged by paired t tests at 5%, with Bonferroni's correction. "
        "This is one sample, and another may rank the methods differently."
    )
    widgets.download("scores", "Scores (CSV)", "scores.csv", lambda: csv_file(table))


def _level(explanation: str) -> float:
    widgets.explained("level", explanation)
    return visit.view().level


def _coefficients(comparison: Comparison) -> None:
    level = _level(
        "For a prior, the posterior mean over all models with its equal-tailed credible interval. For OLS, "
        "a confidence interval. A LASSO gives an estimate and no interval."
    )
    figure = compared_intervals(comparison, level, truth=visit.view().truth)
    chart(figure, "compared_intervals", "Each method's estimate and interval for the leading variables")
    with st.expander("Every variable, as a table"):
        table = comparison.coefficients(level).dropna(axis=1, how="all")
        table.columns = [f"{label}: {part}" for label, part in table.columns]
        st.dataframe(table, column_config={name: _NUMBER(format="%.3g") for name in table.columns})


def _sets(comparison: Comparison) -> None:
    level = _level(
        "Each number is the probability that the set holds an effect; a dash means that the prior does not "
        "give that set. SuSiE builds its sets from single effects, and the others from their models."
    )
    table, truth = comparison.credible_sets(level), comparison.data.truth
    if table.empty:
        st.info(f"No prior gives a credible set at {100 * level:g}%.")
        return
    shared = int(table.notna().all(axis=1).sum())
    st.markdown(f"Given by every posterior: {shared:,} of {counted(len(table), 'set')}.")
    formats = {label: _NUMBER(format="%.3f") for label in table.columns}
    if truth is not None and visit.view().truth:
        table["Holds a true effect"] = ["yes" if truth[list(each)].any() else "no" for each in table.index]
    table.insert(0, "Set", [listed(map(shortened, members), 8) for members in table.index])
    st.dataframe(table.reset_index(drop=True), column_config=formats, hide_index=True, placeholder="–")


_TABS = {
    "scores": ("Scores", _scores),
    "coefficients": ("Coefficients", _coefficients),
    "sets": ("Credible sets", _sets),
}


def show_details(comparison: Comparison) -> None:
    chosen, place = widgets.tabs("compare_tab", {key: label for key, (label, _) in _TABS.items()})
    with place:
        _TABS[chosen][1](comparison)
