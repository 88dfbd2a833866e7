"""Sensitivity: how the answer moves with the settings."""

import streamlit as st

from bvs_app.sensitivity import one_setting, priors_on_pi, two_settings
from bvs_app.state import visit
from bvs_app.state.link_parameters.sensitivity import Sensitivity
from bvs_app.ui import widgets
from bvs_app.ui.controls import scenario_controls
from bvs_core.parts import Part

VIEWS = {"one": one_setting.show, "two": two_settings.show, "pi": priors_on_pi.show}

scenario = scenario_controls(truth=visit.shown(Sensitivity).vary != "two")
widgets.buttons(visit.VIEW["vary"], visit.current().view, label_visibility="collapsed", wrap=True)
vary = visit.shown(Sensitivity).vary
if vary == "two" and (reason := scenario.prior.lacks(Part.INCLUSION)):
    st.info(f"{reason} This view maps those, so vary one setting or choose another prior.")
else:
    VIEWS[vary](scenario)
