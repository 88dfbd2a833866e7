"""The switch among the algorithms.

It sets the prior and the method, so it needs no link parameter. The other pages get theirs back.
"""

from typing import NamedTuple

import streamlit as st

from bvs_core import links
from bvs_core.datasets.dataset import Dataset
from bvs_core.engines import IBSS, Gibbs, Method, Shotgun
from bvs_core.priors import PRIORS, SVEN, ContinuousMixture, PointMass, Prior, SuSiE
from bvs_core.scenario import Scenario

from ..state import visit
from ..ui import widgets


class Algorithm(NamedTuple):
    label: str
    method: Method
    usual_prior: type[Prior]


ALGORITHMS = {
    "collapsed": Algorithm("Collapsed Gibbs", Gibbs(), PointMass),
    "single-site": Algorithm("Single-site Gibbs", Gibbs(sampler="single-site"), ContinuousMixture),
    "ibss": Algorithm("IBSS", IBSS(), SuSiE),
    "shotgun": Algorithm("Shotgun search", Shotgun(), SVEN),
}


def _computes(method: Method, prior: Prior, data: Dataset) -> bool:
    return (
        type(method) in prior.methods
        and bool(method.algorithm_for(prior))
        and not method.refusal(prior, data)
    )


def borrowed_prior(scenario: Scenario) -> None:
    """Say so, if the algorithm has needed another prior than the visitor's."""
    choice = links.prior_choice()
    loans = [loan for loan in visit.current().loans if loan.key == choice.key]
    if loans and loans[-1].lent == scenario.prior.key != (own := loans[0].before or choice.default):
        st.caption(
            f"This algorithm needs another prior, so this page has switched to **{scenario.prior.label}**. "
            f"The other pages keep **{PRIORS[own].label}**."
        )


def algorithm_switch(scenario: Scenario, data: Dataset) -> None:
    def choose(key: str) -> None:
        (_, method, usual_prior), here = ALGORITHMS[key], visit.current()
        if not _computes(method, scenario.prior, data):
            here.lend(here.draft.shared, links.prior_choice().key, usual_prior.key)
        here.lend(here.draft.own, links.method_choice(here.draft.prior).key, method.key)
        if key != method.key:  # one of its samplers
            here.lend(here.draft.own, "sampler", key)

    playing = scenario.method.algorithm_for(scenario.prior)
    st.segmented_control(
        "Algorithm",
        default=playing,
        required=playing is not None,
        label_visibility="collapsed",
        wrap=True,
        **widgets.labelled({key: algorithm.label for key, algorithm in ALGORITHMS.items()}),
        **widgets.bound("algorithm", playing, choose),
    )
