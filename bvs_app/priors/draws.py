"""The draws that the page's tabs share."""

import streamlit as st

from bvs_core.datasets.dataset import Dataset
from bvs_core.scenario import Scenario
from bvs_core.studies.prior_draws import PriorDraws, draw_prior

from ..compute import cache
from ..state import visit
from ..state.link_parameters.priors import PriorsView
from ..ui import work

_MOMENT_SECONDS = 0.25
_FEWEST, _MOST = 100, 4000


def drawn(scenario: Scenario, data: Dataset) -> PriorDraws | None:
    """None when the draws are refused or wait to be asked for; the page then says why."""
    prior, seed = scenario.prior, visit.shown(PriorsView).prior_seed
    settings = (seed, scenario.standardize, scenario.intercept)
    each = prior.seconds_a_draw(data)
    count = int(min(max(round(_MOMENT_SECONDS / each, -2), _FEWEST), _MOST))
    job = cache.Job(
        ("prior draws", scenario.source, prior, settings),
        lambda progress: draw_prior(data, prior, count, *settings, progress=progress),
        lambda: count * each,
    )
    return work.kept(
        job,
        key="prior_draws",
        what="Drawing from this prior",
        remedy="Smaller data, or fewer expected effects, make it quicker.",
    )


def footnote(scenario: Scenario, data: Dataset) -> None:
    """The scale of the coefficients, and what stands in for anything that cannot be drawn."""
    scale = "for standardised X and y" if scenario.standardize else "in the data's own units"
    st.caption(f"Coefficients are {scale}. {scenario.prior.stand_in(data)}")
