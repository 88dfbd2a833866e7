"""The switch among the algorithms. It sets the prior and the method, so it needs no link parameter."""

from typing import NamedTuple

import streamlit as st

from bvs_core import links
from bvs_core.datasets.dataset import Dataset
from bvs_core.fitting import refusal
from bvs_core.methods import IBSS, Gibbs, Method, Shotgun
from bvs_core.priors import SVEN, ContinuousMixture, PointMass, Prior, SuSiE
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
    if method == ALGORITHMS["single-site"].method:
        return isinstance(prior, ContinuousMixture)
    return type(method) in prior.methods and not refusal(data, prior, method)


def algorithm_switch(scenario: Scenario, data: Dataset) -> None:
    def choose(key: str) -> None:
        (_, method, usual_prior), draft = ALGORITHMS[key], visit.current().draft
        if not _computes(method, scenario.prior, data):
            draft.shared[links.prior_choice().key] = usual_prior.key
        draft.own[links.method_choice(draft.prior).key] = method.key
        if isinstance(method, Gibbs):
            draft.own[links.parameters(Gibbs)["sampler"].key] = method.sampler

    playing = scenario.method.sampler if isinstance(scenario.method, Gibbs) else scenario.method.key
    st.segmented_control(
        "Algorithm",
        default=playing,
        required=True,
        label_visibility="collapsed",
        wrap=True,
        **widgets.labelled({key: algorithm.label for key, algorithm in ALGORITHMS.items()}),
        **widgets.bound("algorithm", playing, choose),
    )
