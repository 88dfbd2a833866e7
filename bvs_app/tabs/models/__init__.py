"""The posterior over models, one view at a time."""

import streamlit as st

from bvs_core.posterior.posterior import Posterior
from bvs_core.scenario import Scenario

from ... import visit, widgets
from . import leaders, own_model, prior_and_posterior, variables, without_models

_VIEWS = {
    "top": ("Top models", leaders.table),
    "picture": ("Picture", leaders.picture),
    "size": ("Size", prior_and_posterior.size),
    "inclusion": ("Inclusion", variables.inclusion),
    "pairs": ("Stand-ins", variables.pairs),
    "own": ("Your model", own_model.show),
    "hyperparameters": ("Hyperparameters", prior_and_posterior.hyperparameters),
}


def show(scenario: Scenario, post: Posterior) -> None:
    if post.model_size is None:
        without_models.show(post)
        return
    here = visit.current()
    chosen = here.picked("models", list(_VIEWS))
    st.segmented_control(
        "View of the models",
        default=chosen,
        required=True,
        label_visibility="collapsed",
        **widgets.labelled({key: label for key, (label, _) in _VIEWS.items()}),
        **widgets.bound("models", chosen, lambda key: here.view.update(models=key)),
    )
    _VIEWS[chosen][1](post)
