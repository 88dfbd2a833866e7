"""Algorithms: a recording of the real engine, to play, pause, step and scrub."""

import streamlit as st

from bvs_app.algorithms import animations, equations
from bvs_app.algorithms.choosing import algorithm_switch, borrowed_prior
from bvs_app.algorithms.player import play
from bvs_app.compute import results
from bvs_app.state import visit
from bvs_app.state.link_parameters.algorithms import FEW, AlgorithmsView
from bvs_app.text import plain
from bvs_app.ui import widgets
from bvs_app.ui.controls import scenario_controls
from bvs_core.recordings.recording import with_steps

scenario = with_steps(scenario_controls())
data = results.dataset(scenario)
few = data.p > FEW and visit.shown(AlgorithmsView).few_predictors

with st.container(gap="xsmall"):
    with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"):
        algorithm_switch(scenario, data)
        if data.p > FEW:
            widgets.control(visit.VIEW["few_predictors"], visit.current().view)
    with st.container():
        borrowed_prior(scenario)
    if (algorithm := scenario.method.algorithm_for(scenario.prior)) is None:
        st.info(
            f"{scenario.prior.label} has no steps to watch here, since no variable enters or leaves its "
            "model. Choose an algorithm above."
        )
        st.stop()
    with st.container():
        playback = animations.playback(scenario, few)
    if playback is not None:
        play(playback.animation, visit.view().truth)
        st.caption(plain(" ".join(playback.notes)))
        if not few and (reason := animations.missing_exact(scenario)):
            st.caption(plain(reason))
equations.show(algorithm)
