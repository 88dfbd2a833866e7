"""The controls of the Calibration page."""

import streamlit as st

from bvs_core.priors import ContinuousMixture, PointMass
from bvs_core.scenario import Scenario

from ..compare.several_priors import checked_scenarios, chosen_priors, sidebar
from ..state import visit
from ..state.link_parameters.calibration import Calibrating
from ..ui import widgets

_SLIDERS = {
    "prior": ["study_rows", "level"],
    "wrong": ["study_rows", "level", "true_pi", "true_tau2"],
    "simulator": ["level"],
}


def calibration_controls() -> list[Scenario]:
    """Draw the controls. Returns the scenario of each chosen prior."""
    here = visit.current()
    sidebar("Change the settings of", truth=False)
    widgets.buttons(visit.VIEW["truth_from"], here.view, label_visibility="collapsed", wrap=True)
    drafts = chosen_priors("Priors to fit", (PointMass.key, ContinuousMixture.key, here.draft.prior.key))
    sliders = ["repeats", *_SLIDERS[visit.shown(Calibrating).truth_from]]
    for key, column in zip(sliders, st.columns(5), strict=False):
        with column:
            widgets.control(visit.VIEW[key], here.view)
    return list(checked_scenarios(drafts).values())
