"""The tabs beneath Explore's charts. A tab is one module and one line here; only the open one is computed."""

from collections.abc import Callable
from typing import NamedTuple

import streamlit as st

from bvs_core.engines.output.traces import Ascent, Chains, Enumeration
from bvs_core.posterior.posterior import Posterior
from bvs_core.priors import SVEN
from bvs_core.scenario import Scenario

from ...ui import dragging, widgets
from . import (
    best_models,
    checks,
    coefficients,
    convergence,
    credible_sets,
    exact,
    models,
    prediction,
    save,
    single_effects,
    trace,
)


class Tab(NamedTuple):
    key: str  # its name in links
    label: str
    show: Callable[[Scenario, Posterior], None]
    applies: Callable[[Posterior], bool] = lambda post: True
    follows: bool = False  # all that it shows of the result is a frame's chart


TABS = [
    Tab("sets", "Credible sets", credible_sets.show, follows=True),
    Tab("trace", "Trace", trace.show, lambda post: not isinstance(post.trace, Enumeration), follows=True),
    Tab("coefficients", "Coefficients", coefficients.show),
    Tab("models", "Models", models.show),
    Tab("effects", "Single effects", single_effects.show, lambda post: isinstance(post.trace, Ascent)),
    Tab("map", "MAP and WAM", best_models.show, lambda post: isinstance(post.prior, SVEN)),
    Tab("convergence", "Convergence", convergence.show, lambda post: isinstance(post.trace, Chains)),
    Tab("exact", "Exact", exact.show, lambda post: not isinstance(post.trace, Ascent | Enumeration)),
    Tab("checks", "Checks", checks.show),
    Tab("prediction", "Prediction", prediction.show),
    Tab("save", "Save", save.show),
]


def show_tabs(scenario: Scenario, post: Posterior) -> None:
    tabs = {tab.key: tab for tab in TABS if tab.applies(post)}
    chosen, place = widgets.tabs("tab", {key: tab.label for key, tab in tabs.items()})
    with place, st.container() if tabs[chosen].follows else dragging.waiting("tab"):
        tabs[chosen].show(scenario, post)
