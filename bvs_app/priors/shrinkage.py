"""What the prior makes of one observed estimate."""

import math

import streamlit as st

from bvs_core.datasets.dataset import Dataset
from bvs_core.plots.priors.shrinkage import shrinkage_means, shrinkage_pips
from bvs_core.scenario import Scenario
from bvs_core.studies.implied_prior import hyperpriors
from bvs_core.studies.shrinkage import Shrinkage, shrinkage

from ..state import visit
from ..state.link_parameters.priors import PriorsView
from ..text import plain
from ..ui import widgets
from ..ui.charts import chart


def show(scenario: Scenario, data: Dataset) -> None:
    prior = scenario.prior
    rule = shrinkage(data, prior, scenario.standardize, scenario.intercept)
    estimate = visit.shown(PriorsView).observed_z * rule.standard_error
    here = rule.at(estimate).iloc[0]
    left, right = st.columns(2, gap="medium", vertical_alignment="center")
    left.markdown(
        f"An estimate of {estimate:.3g} gets PIP **{here['pip']:.2f}** and posterior mean "
        f"**{here['mean']:.3g}**. Ridge makes it {here['ridge']:.3g}, and the LASSO {here['lasso'] + 0:.3g}."
    )
    with right:
        widgets.control(visit.VIEW["observed_z"], visit.current().view)
    left, right = st.columns(2, gap="medium")
    with left:
        chart(shrinkage_means(rule, prior.colour, estimate), "shrinkage_means", "Each method's estimate")
        st.caption(_matching(rule, bool(hyperpriors(data, prior).keys() & {"tau2", "g"})))
    with right:
        chart(shrinkage_pips(rule, prior.colour, estimate), "shrinkage_pips", "The PIP against the estimate")
        st.caption(_setting(rule, scenario, data))


def _matching(rule: Shrinkage, learned: bool) -> str:
    median = ", with the learned variance at its median" if learned else ""
    lasso = f"The LASSO (λ = {rule.lasso_penalty:.3g}) leaves zero where the PIP reaches ½"
    if not 0 < rule.threshold < math.inf:
        lasso += f", which here is {'nowhere' if rule.threshold else 'at once'}"
    return f"Ridge (λ = {rule.ridge_penalty:.3g}) has the same prior variance as this prior{median}. {lasso}."


def _setting(rule: Shrinkage, scenario: Scenario, data: Dataset) -> str:
    prior, error = scenario.prior, rule.standard_error
    noise = "is known" if isinstance(getattr(prior, "sigma2", None), float) else "stands in as known"
    sentences = [
        f"Only the estimate of {plain(data.names[0])} is seen, with standard error {error:.3g}; "
        f"σ² = {rule.sigma2:g} {noise}."
    ]
    if 0 < rule.threshold < math.inf:
        sentences.append(f"The PIP reaches ½ at **{rule.threshold / error:.2f}** standard errors.")
    if (shape := prior.shape(data, data.working())).provisional:
        sentences.append(f"τ² = {shape.scales[0] ** 2:g} stands in for {prior.label}'s estimate.")
    return " ".join(sentences)
