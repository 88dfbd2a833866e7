"""Explore: one prior on one data set, live."""

from dataclasses import replace

import streamlit as st

from bvs_app.explore import headline, pin, present, selecting
from bvs_app.explore.exact_overlay import ExactOverlay
from bvs_app.explore.tabs import show_tabs
from bvs_app.state import visit
from bvs_app.state.link_parameters.explore import look_of, presented
from bvs_app.ui import controls, fits
from bvs_core.frames import Frame
from bvs_core.parts import Part


def buttons() -> None:
    pin.button()
    present.button()


view, ghost = visit.current().view, pin.scenario()
if presenting := presented(view):
    side, stage = st.columns([2, 7], gap="medium")
    with side:
        scenario = present.panel(ghost)
    with (stage := stage.container(gap=None)):
        controls.problems()
else:
    with (stage := st.container(gap=None)):
        selects = Part.INCLUSION in visit.current().draft.prior.parts
        scenario = controls.scenario_controls(switches=["exact"] * selects, buttons=buttons, ghost=ghost)

with stage:
    if (post := fits.posterior(scenario)) is not None:
        frame = Frame(scenario, post, look_of(view), pin.result(ghost))
        headline.words(frame)
        exact = ExactOverlay(scenario, post)
        frame = replace(frame, exact=exact.answer)
        if presenting:
            present.charts(frame)
        else:
            headline.charts(frame)
            selecting.controls(post)
            show_tabs(scenario, post)
        headline.follow_sliders(frame)
        exact.finish()
