"""The tabs of the Priors page. Only the open one is computed."""

import streamlit as st

from bvs_core.datasets.dataset import Dataset
from bvs_core.parts import Part
from bvs_core.scenario import Scenario

from ..ui import widgets
from . import coefficient, hyperpriors, recipe, shrinkage, shrinkage_priors, whole_model

# By name in links: the label, what draws the tab, and whether it needs inclusion probabilities.
TABS = {
    "coefficient": ("One coefficient", coefficient.show, False),
    "draws": ("Draws", recipe.show, True),
    "model": ("Model size and R²", whole_model.show, False),
    "hyperpriors": ("Hyperpriors", hyperpriors.show, False),
    "shrinkage": ("Shrinkage", shrinkage.show, True),
}


def show_tabs(scenario: Scenario, data: Dataset) -> None:
    chosen, place = widgets.tabs("priors_tab", {key: label for key, (label, *_) in TABS.items()})
    _, show, needs_inclusion = TABS[chosen]
    with place:
        if chosen == "shrinkage" and not scenario.prior.lacks(Part.SHRINKAGE):
            shrinkage_priors.show(scenario, data)
        elif needs_inclusion and (reason := scenario.prior.lacks(Part.INCLUSION)):
            st.info(f"{reason} So this view does not apply.")
        else:
            show(scenario, data)
