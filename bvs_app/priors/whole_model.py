"""The implied priors on the model's size and on R²."""

import numpy as np
import streamlit as st

from bvs_core.datasets.dataset import Dataset
from bvs_core.plots.implied_prior import implied_r2_bars, implied_size_bars
from bvs_core.priors import SVEN, Prior, SuSiE
from bvs_core.scenario import Scenario
from bvs_core.studies.implied_prior import hyperpriors, implied_size, size_caveat
from bvs_core.studies.prior_draws import stand_in

from ..charts import chart
from .draws import drawn


def show(scenario: Scenario, data: Dataset) -> None:
    prior, draws = scenario.prior, drawn(scenario, data)
    sizes = implied_size(data, prior, scenario.intercept)
    left, right = st.columns(2, gap="medium")
    with left:
        formula, lesson = _size_law(prior, data)
        st.latex(formula)
        chart(implied_size_bars(sizes, draws, prior.colour), "implied_size", "The prior on model size")
        caveat = size_caveat(data, prior, scenario.intercept)
        st.caption(f"{lesson} The empty model has probability **{sizes.iloc[0]:.2g}**. {caveat}")
    with right:
        st.latex(r"R^2 = \text{var}(X\beta) \,/\, (\text{var}(X\beta) + \sigma^2)")
        chart(implied_r2_bars(draws, prior.colour), "implied_r2", "The prior on R squared")
        low, median, high = np.quantile(draws.r2, [0.05, 0.5, 0.95])
        st.caption(
            f"For this X, the median R² is **{median:.2f}**, and the middle 90% runs from {low:.2f} to "
            f"{high:.2f}. If that is more than you believe, narrow the slab or expect fewer effects."
        )
    if note := stand_in(data, prior):
        st.caption(note)


def _size_law(prior: Prior, data: Dataset) -> tuple[str, str]:
    if isinstance(prior, SuSiE):
        return (
            r"k = \text{distinct positions among } j_1, \dots, j_K",
            f"Effects can share a variable, so k can be below K = {prior.resolved(data).n_effects}.",
        )
    if "pi" in hyperpriors(data, prior):
        return r"k \sim \text{BetaBinomial}(p, a, b)", "Learning π spreads the size wider than any fixed π."
    if isinstance(prior, SVEN) and len(data.block_sizes) > 1:
        return r"k \sim \text{Binomial}(p_1, w_1) + \text{Binomial}(p_2, w_2)", "Each block has its own w."
    symbol, letter = ("w", "w") if isinstance(prior, SVEN) else (r"\pi", "π")
    return rf"k \sim \text{{Binomial}}(p, {symbol})", f"A fixed {letter} holds the size close to its mean."
