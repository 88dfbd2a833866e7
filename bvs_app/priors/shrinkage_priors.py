"""The shrinkage priors side by side."""

import streamlit as st

from bvs_core.datasets.dataset import Dataset
from bvs_core.errors import listed
from bvs_core.plots.priors.shrinkage_priors import factor_densities, shrinkage_curves
from bvs_core.priors import PRIORS
from bvs_core.priors.shrinkage import ShrinkagePrior
from bvs_core.scenario import Scenario
from bvs_core.studies.shrinkage import shrinkage

from ..state import visit
from ..state.link_parameters.priors import PriorsView
from ..ui import widgets
from ..ui.charts import chart


def show(scenario: Scenario, data: Dataset) -> None:
    """The others are fixed at one standard error, which gives the pictures in the textbooks."""
    switches = scenario.standardize, scenario.intercept
    error = shrinkage(data, scenario.prior, *switches).standard_error
    kinds = [kind for kind in PRIORS.values() if issubclass(kind, ShrinkagePrior)]
    priors = [scenario.prior if kind.key == scenario.prior.key else kind.at_scale(error) for kind in kinds]
    rules = {prior: shrinkage(data, prior, *switches) for prior in priors}
    estimate = visit.shown(PriorsView).observed_z * error
    means = [
        f"**{rule.at(estimate)['mean'].item():.3g}** under the {prior.label}" for prior, rule in rules.items()
    ]
    left, right = st.columns(2, gap="medium", vertical_alignment="center")
    left.markdown(f"An estimate of {estimate:.3g} gets the posterior mean {listed(means)}.")
    with right:
        widgets.control(visit.VIEW["observed_z"], visit.current().view)
    left, right = st.columns(2, gap="medium")
    with left:
        chart(shrinkage_curves(rules, estimate), "shrinkage_means", "Each prior's posterior mean")
        st.caption(
            f"Only one estimate is seen, with standard error {error:.3g}, and σ² = 1 stands in as known. "
            f"{scenario.prior.label} has the sidebar's settings, and the other has its scale (τ or 1/λ) "
            "fixed at that standard error."
        )
    with right:
        chart(factor_densities(rules), "shrinkage_factors", "The prior density of the shrinkage factor")
        st.caption(
            "Given its variance v, a coefficient's estimate loses the share κ = 1/(1 + xᵀx v). The horseshoe "
            "is named after this density, which rises at both ends: an estimate is left alone, or else "
            "removed."
        )
