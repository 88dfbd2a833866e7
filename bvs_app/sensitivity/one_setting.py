"""Paths along one setting."""

import streamlit as st

from bvs_core.plots.studies.pip_paths import pip_paths
from bvs_core.plots.studies.sweep_parts import leading
from bvs_core.plots.studies.sweep_paths import coefficient_paths, size_path
from bvs_core.scenario import Scenario

from ..state import visit
from ..state.link_parameters.sensitivity import Sensitivity
from ..ui import widgets
from ..ui.charts import chart
from . import axes, sweeps


def show(scenario: Scenario) -> None:
    here, view = visit.current(), visit.view()
    setting, span, points = st.columns([3, 4, 2], gap="medium")
    with setting:
        axis = axes.axis_picker("sweep", "Setting", scenario)
    with span:
        ranges = [(axis, axes.range_slider(axis, scenario, [axis]))]
    with points:
        widgets.control(visit.VIEW["sweep_points"], here.view)
    swept = sweeps.computed(scenario, ranges, visit.shown(Sensitivity).sweep_points, view.level)
    if swept is None:
        return
    adopt = sweeps.adopter(swept, ranges)
    if swept.selects:
        paths = pip_paths(swept, truth=view.truth)
        chart(
            paths, "pip_paths", "Each variable's PIP along the sweep, and at one point of it", on_click=adopt
        )
        sweeps.caption(swept, "point of a path")
    else:
        st.caption(
            "This prior has no PIPs, so its coefficients are followed. Click a point to make it the scenario."
        )

    picker, level, _ = st.columns([1, 1, 2], gap="medium")
    with picker:
        names = {name: name for name in leading(swept)}
        variable = widgets.pick("sweep_variable", "Interval of", names, help="The lines are posterior means.")
    with level:
        widgets.control(visit.VIEW["level"], here.view)
    left, right = st.columns(2, gap="medium") if swept.selects else (st.container(), None)
    with left:
        figure = coefficient_paths(swept, variable)
        chart(figure, "coefficient_paths", "The leading coefficients along the sweep", on_click=adopt)
    if right is not None:
        with right:
            figure = size_path(swept, truth=view.truth)
            chart(figure, "size_path", "The expected model size along the sweep", on_click=adopt)
    sweeps.download(swept)
