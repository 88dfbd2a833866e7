"""The implied priors on the model's size and on R²."""

import numpy as np
import streamlit as st

from bvs_core.datasets.dataset import Dataset
from bvs_core.errors import counted
from bvs_core.parts import Part
from bvs_core.plots.priors.implied_prior import implied_r2_bars, implied_size_bars
from bvs_core.scenario import Scenario
from bvs_core.studies.implied_prior import implied_size
from bvs_core.studies.prior_draws import PriorDraws

from ..state import visit
from ..ui import widgets
from ..ui.charts import chart
from .draws import drawn


def show(scenario: Scenario, data: Dataset) -> None:
    prior, draws = scenario.prior, drawn(scenario, data)
    if draws is None:
        return
    left, right = st.columns(2, gap="medium")
    with left:
        _size(scenario, data, draws)
    with right:
        st.latex(r"R^2 = \text{var}(X\beta) \,/\, (\text{var}(X\beta) + \sigma^2)")
        chart(implied_r2_bars(draws, prior.colour), "implied_r2", "The prior on R squared")
        low, median, high = map(_share, np.quantile(draws.r2, [0.05, 0.5, 0.95]))
        remedy = (
            "make the prior narrower"
            if prior.lacks(Part.INCLUSION)
            else "narrow the slab or expect fewer effects"
        )
        st.caption(
            f"For this X, the median R² is **{median}**, and the middle 90% runs from {low} to "
            f"{high}. If that is more than you believe, {remedy}."
        )
    if note := prior.stand_in(data):
        st.caption(note)


def _share(value: float) -> str:
    """With enough digits to tell it from 1."""
    return f"{value:.2g}" if value < 0.99 else f"{value:.4f}" if value < 0.9999 else "over 0.9999"


def _size(scenario: Scenario, data: Dataset, draws: PriorDraws) -> None:
    prior = scenario.prior
    if reason := prior.lacks(Part.INCLUSION):
        st.info(f"{reason} Its model always has {counted(data.p, 'variable')}.")
        return
    sizes, formulas = implied_size(data, prior, scenario.intercept), prior.formulas(data)
    st.latex(formulas.model_size)
    truth = data.truth if visit.view().truth else None
    chart(implied_size_bars(sizes, draws, prior.colour, truth), "implied_size", "The prior on model size")
    st.caption(f"{formulas.size_remark} The empty model has probability **{sizes.iloc[0]:.2g}**.")
    if data.truth is not None:
        widgets.control(visit.VIEW["truth"], visit.current().view)
