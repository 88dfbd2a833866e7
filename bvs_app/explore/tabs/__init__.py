"""The tabs beneath Explore's charts. A tab is one module and one line here; only the open one is computed."""

from collections.abc import Callable
from typing import NamedTuple

import streamlit as st

from bvs_core.parts import Part
from bvs_core.posterior.posterior import Posterior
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
    offered: Callable[[Posterior], bool] = lambda post: True
    needs: Part | None = None  # without it, the tab says why it is empty
    follows: bool = False  # all that it shows of the result is a frame's chart


def _with(part: Part) -> Callable[[Posterior], bool]:
    return lambda post: post.has(part)


TABS = [
    Tab("sets", "Credible sets", credible_sets.show, needs=Part.INCLUSION, follows=True),
    Tab("trace", "Trace", trace.show, _with(Part.STEPS), follows=True),
    Tab("coefficients", "Coefficients", coefficients.show),
    Tab("models", "Models", models.show, needs=Part.INCLUSION),
    Tab("effects", "Single effects", single_effects.show, _with(Part.SINGLE_EFFECTS)),
    Tab("map", "MAP and WAM", best_models.show, lambda post: post.prior.names_best_models),
    Tab("convergence", "Convergence", convergence.show, _with(Part.CHAINS)),
    Tab("exact", "Exact", exact.show, _with(Part.MISSED_MODELS)),
    Tab("checks", "Checks", checks.show),
    Tab("prediction", "Prediction", prediction.show),
    Tab("save", "Save", save.show),
]


def show_tabs(scenario: Scenario, post: Posterior) -> None:
    useful_first = sorted(TABS, key=lambda tab: bool(tab.needs and post.lacks(tab.needs)))
    tabs = {tab.key: tab for tab in useful_first if tab.offered(post)}
    chosen, place = widgets.tabs("tab", {key: tab.label for key, tab in tabs.items()})
    tab = tabs[chosen]
    with place, st.container() if tab.follows else dragging.waiting("tab"):
        if tab.needs and (reason := post.lacks(tab.needs)):
            st.info(f"{reason} So this view does not apply.")
        else:
            tab.show(scenario, post)
