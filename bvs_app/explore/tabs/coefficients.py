"""The numbers behind the bars and the violins."""

import numpy as np
import pandas as pd
import streamlit as st

from bvs_core.errors import InputError
from bvs_core.least_squares import least_squares
from bvs_core.parts import Part
from bvs_core.plots.coefficients.coefficient import coefficient
from bvs_core.plots.coefficients.intervals import intervals
from bvs_core.posterior.coefficient_details import FEWEST_INCLUDED, QUANTILES, coefficient_details
from bvs_core.posterior.posterior import Posterior
from bvs_core.scenario import Scenario

from ...compute import cache
from ...state import visit
from ...state.link_parameters.coefficients import CoefficientsView
from ...text import plain
from ...ui import widgets
from ...ui.charts import chart

_MOST_DETAILED = 100
_SUMMARY = {
    "mean": ("Mean", "Posterior mean"),
    "sd": ("SD", "Posterior standard deviation"),
    "variance": ("Variance", "Posterior variance"),
    "lower": ("Lower", "Lower end of the equal-tailed credible interval"),
    "upper": ("Upper", "Upper end of the equal-tailed credible interval"),
    "hdi_lower": ("HDI lower", "Lower end of the shortest credible interval"),
    "hdi_upper": ("HDI upper", "Upper end of the shortest credible interval"),
}
_COLUMNS = {
    **{name: (label, f"{meaning}, over all models.") for name, (label, meaning) in _SUMMARY.items()},
    **{
        f"{name}_if_included": (f"{label} if in", f"{meaning}, given that the variable is in the model.")
        for name, (label, meaning) in _SUMMARY.items()
    },
    **{name: (f"{100 * share:g}%", "A quantile of the draws.") for name, share in QUANTILES.items()},
    "mean_of_draws": ("Mean of draws", "The plain average. The Summary's mean is more precise."),
    "naive_se": ("Naive SE", "The SD of the draws over the square root of their number."),
    "time_series_se": (
        "Time-series SE",
        "The SD of the draws over the square root of their effective number.",
    ),
    "ols": ("OLS", "The least-squares estimate, with every variable in the model."),
    "ols_se": ("OLS SE", "The standard error of the least-squares estimate."),
    "truth": ("Truth", "The coefficient that the data were simulated with."),
}
_HDI = (
    "The HDI is the shortest single interval that reaches the level, spike included: it shrinks onto zero "
    "when the spike alone is enough, and it can span unlikely values between spike and slab."
)


def show(scenario: Scenario, post: Posterior) -> None:
    widgets.buttons(visit.VIEW["coefficients"], visit.current().view, label_visibility="collapsed", wrap=True)
    match visit.shown(CoefficientsView).coefficients:
        case "summary":
            _summary(scenario, post)
        case "included":
            _included(scenario, post)
        case "quantiles":
            _quantiles(scenario, post)
        case "intervals":
            _intervals(post)
        case "one":
            _one_variable(post)


def _ranked(post: Posterior) -> list[str]:
    return list(post.data.index[np.argsort(-post.prominence, kind="stable")])


def _details(scenario: Scenario, post: Posterior) -> pd.DataFrame:
    level, leading = visit.view().level, _ranked(post)[:_MOST_DETAILED]
    return cache.remembered(("details", scenario, level), lambda: coefficient_details(post, level, leading))


def _level() -> None:
    widgets.control(visit.VIEW["level"], visit.current().view)


def _level_beside(text: str) -> None:
    widgets.explained("level", text, room=3)


def _leading_only(post: Posterior, what: str = "Rows") -> str:
    return f" {what} are for the {_MOST_DETAILED} leading variables." if post.data.p > _MOST_DETAILED else ""


def _table(post: Posterior, table: pd.DataFrame, digits: int = 4) -> None:
    columns = {
        name: st.column_config.NumberColumn(label, help=meaning, format=f"%.{digits}g")
        for name, (label, meaning) in _COLUMNS.items()
    }
    columns["pip"] = st.column_config.ProgressColumn(
        "PIP",
        help="Posterior inclusion probability.",
        format="%.3f",
        min_value=0,
        max_value=1,
        color=post.prior.colour,
        width=110,
    )
    # Left to itself, the column clips the intercept's name.
    width = min(8 * max(9, *map(len, table.index)), 200)
    columns["_index"] = st.column_config.TextColumn("Variable", width=width)
    st.dataframe(table, column_config=columns, placeholder="–")


def _summary(scenario: Scenario, post: Posterior) -> None:
    view, table, absent = visit.view(), _details(scenario, post), ""
    if rest := _ranked(post)[_MOST_DETAILED:]:
        table = pd.concat([table, post.summary(view.level).loc[rest].eval("variance = sd ** 2")])
    table = table.filter(["pip", *_SUMMARY])
    try:
        classical = least_squares(post.data, scenario.intercept)
        table = table.assign(ols=classical.estimate, ols_se=classical.se)
    except InputError as reason:
        absent = f" {plain(str(reason))}"
    if view.truth and post.data.truth is not None:
        table = table.assign(truth=post.data.truth)
    _level_beside(
        f"In the data's own units, leading variables first. The noise variance σ² is {post.sigma2:.4g}. "
        f"{_HDI}{_leading_only(post, 'HDIs')}{absent}"
    )
    _table(post, table, digits=3)


def _included(scenario: Scenario, post: Posterior) -> None:
    if reason := post.lacks(Part.INCLUSION):
        st.info(f"{reason} So this view does not apply.")
        return
    _level_beside(
        "These numbers say how large each effect is, given that there is one. An interval needs "
        f"{FEWEST_INCLUDED} draws that include the variable.{_leading_only(post)}"
    )
    table = _details(scenario, post).dropna(subset="pip")
    _table(post, table[["pip", *(f"{name}_if_included" for name in _SUMMARY)]])


def _quantiles(scenario: Scenario, post: Posterior) -> None:
    difference = (
        "The time-series one allows for autocorrelation; the naive one does not."
        if post.has(Part.CHAINS)
        else "This method's draws are independent, so the two coincide."
    )
    st.caption(
        "The standard errors say how far the mean of the draws would move in another run, not how uncertain "
        f"the coefficient is. {difference}{_leading_only(post)}"
    )
    _table(post, _details(scenario, post)[[*QUANTILES, "mean_of_draws", "naive_se", "time_series_se"]])


def _intervals(post: Posterior) -> None:
    slider, kind, words = st.columns([1, 1, 2], gap="medium", vertical_alignment="center")
    with slider:
        _level()
    with kind:
        widgets.buttons(visit.VIEW["interval"], visit.current().view)
    view, hdi = visit.view(), visit.shown(CoefficientsView).interval == "hdi"
    words.caption(_HDI if hdi else "A low PIP makes most draws zero, so the interval shrinks onto zero.")
    chart(intervals(post, view.level, hdi=hdi, truth=view.truth), "intervals", "Each coefficient's interval")


def _one_variable(post: Posterior) -> None:
    view, names = visit.view(), {name: name for name in _ranked(post)}
    picker, slider, words = st.columns([1, 1, 2], gap="medium", vertical_alignment="center")
    with picker:
        chosen = widgets.pick(
            "coefficient_of", "Variable", names, help="The leading variables come first. Type to search."
        )
    with slider:
        _level()
    words.caption(f"The area under the curve is the PIP, and the stem at zero is 1 − PIP. {_HDI}")
    figure = coefficient(post, chosen, view.level, truth=view.truth)
    chart(figure, "coefficient", "One coefficient's posterior, with its mass at zero")
