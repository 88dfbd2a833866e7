"""A fit on a page: its posterior, or else a word on why there is none yet."""

import streamlit as st

from bvs_core.posterior.posterior import Posterior
from bvs_core.scenario import Scenario

from ..compute import results
from ..text import plain
from . import work


def posterior(scenario: Scenario, key: str = "fit", what: str = "This fit") -> Posterior | None:
    """None when the fit is refused or waits to be asked for. `key` names its buttons."""
    if reason := scenario.method.refusal(scenario.prior, results.dataset(scenario)):
        st.error(f"{plain(reason)} The method is under **Computation**, in the sidebar.")
        return None
    remedy = scenario.method.lighter
    return work.kept(results.fit(scenario), key=key, what=what, remedy=remedy, engine_of=scenario)


def exact(scenario: Scenario, key: str) -> Posterior | None:
    """The same posterior by enumeration."""
    models = 2 ** results.dataset(scenario).free.p
    return posterior(results.enumerated(scenario), key, f"Weighing all {models:,} models")
