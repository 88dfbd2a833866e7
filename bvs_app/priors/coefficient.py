"""The prior of one coefficient."""

import streamlit as st

from bvs_core.datasets.dataset import Dataset
from bvs_core.plots.priors.coefficient_prior import coefficient_prior
from bvs_core.plots.priors.crossing import spike_meets_slab
from bvs_core.plots.priors.prior_shape import shares
from bvs_core.priors import Prior
from bvs_core.priors.descriptions import Crossing
from bvs_core.scenario import Scenario
from bvs_core.studies.implied_prior import hyperpriors
from bvs_core.studies.prior_draws import PriorDraws

from ..ui.charts import chart
from .draws import drawn, footnote


def show(scenario: Scenario, data: Dataset) -> None:
    prior, draws = scenario.prior, drawn(scenario, data)
    if draws is None:
        return
    if points := prior.crossing():
        left, right = st.columns(2, gap="medium")
        with left:
            _density(scenario, data, draws)
        with right:
            _crossing(prior, points, data)
    else:
        _density(scenario, data, draws)
    footnote(scenario, data)


def _density(scenario: Scenario, data: Dataset, draws: PriorDraws) -> None:
    prior = scenario.prior
    st.latex(prior.formulas(data).coefficient)
    figure = coefficient_prior(
        prior, data, draws, standardize=scenario.standardize, intercept=scenario.intercept
    )
    chart(figure, "coefficient_prior", "The prior of one coefficient, with draws from it")
    shape, sentences = prior.shape(data, data.working(scenario.standardize, scenario.intercept)), []
    if shape.has_spike:
        spike_share, slab_share = shares(shape.inclusion)
        spike = "comes from the narrow spike" if shape.spike_sd else "is exactly zero"
        sentences.append(
            f"A coefficient {spike} with probability **{spike_share}**: the stem's height, on the right "
            f"axis. The other **{slab_share}** is the area under the slab."
        )
    st.caption(" ".join([*sentences, prior.formulas(data).remark]))


def _crossing(prior: Prior, points: Crossing, data: Dataset) -> None:
    pi = prior.inclusion(data)[0]
    st.latex(r"(1-\pi)\,N(\beta;\, 0, \sigma^2\varepsilon) = \pi\,N(\beta;\, 0, \sigma^2\tau^2)")
    chart(
        spike_meets_slab(prior, points, data), "crossing", "Where the spike's density falls below the slab's"
    )
    mean = " (its mean)" if "pi" in hyperpriors(data, prior) else ""
    weighted = (
        "the slab is ahead even at zero, so they never cross."
        if points.weighted is None
        else f"they cross at **{points.weighted:.3g} σ**: a larger coefficient is more likely in than out."
    )
    st.caption(
        f"The two densities (dashed) cross at |β| = **{points.densities:.3g} σ**, whatever π is. "
        f"Weighted by π = {pi:.3g}{mean}, {weighted}"
    )
