"""The tabs of the Priors page. Only the open one is computed."""

import streamlit as st

from bvs_core.datasets.dataset import Dataset
from bvs_core.scenario import Scenario

from .. import visit, widgets
from . import coefficient, hyperpriors, recipe, shrinkage, whole_model

TABS = {
    "coefficient": ("One coefficient", coefficient.show),
    "draws": ("Draws", recipe.show),
    "model": ("Model size and R²", whole_model.show),
    "hyperpriors": ("Hyperpriors", hyperpriors.show),
    "shrinkage": ("Shrinkage", shrinkage.show),
}


def show_tabs(scenario: Scenario, data: Dataset) -> None:
    here, keys = visit.current(), {label: key for key, (label, _) in TABS.items()}
    with st.container():
        label, show = TABS[here.picked("priors_tab", list(TABS))]
    st.session_state["priors_tab"] = label
    binding = widgets.bound("priors_tab", label, lambda new: here.view.update(priors_tab=keys[new]))
    with st.tabs(list(keys), **binding)[list(keys).index(label)]:
        show(scenario, data)
