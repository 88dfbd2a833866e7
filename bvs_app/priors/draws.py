"""The draws that the page's tabs share."""

import streamlit as st

from bvs_core.datasets.dataset import Dataset
from bvs_core.scenario import Scenario
from bvs_core.studies.prior_draws import PriorDraws, affordable_count, draw_prior, stand_in

from .. import visit
from ..cache import Cache
from ..views.priors import PriorsView

_DRAWS = Cache(100_000_000)


def drawn(scenario: Scenario, data: Dataset) -> PriorDraws:
    settings = (visit.shown(PriorsView).prior_seed, scenario.standardize, scenario.intercept)
    key = (scenario.source, scenario.prior, settings)
    draws = _DRAWS.get(key)
    if draws is None:
        draws = draw_prior(data, scenario.prior, affordable_count(data, scenario.prior), *settings)
        _DRAWS.put(key, draws)
    return draws


def footnote(scenario: Scenario, data: Dataset) -> None:
    """The scale of the coefficients, and what stands in for anything that cannot be drawn."""
    scale = "for standardised X and y" if scenario.standardize else "in the data's own units"
    st.caption(f"Coefficients are {scale}. {stand_in(data, scenario.prior)}")
