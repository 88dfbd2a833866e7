"""A heat map over two settings."""

import streamlit as st

from bvs_core.plots.studies.sweep_map import sweep_map
from bvs_core.scenario import Scenario
from bvs_core.studies.robustness import telling

from ..state import visit
from ..state.link_parameters.sensitivity import Sensitivity
from ..ui import widgets
from ..ui.charts import chart
from . import axes, sweeps


def show(scenario: Scenario) -> None:
    here, shown = visit.current(), visit.shown(Sensitivity)
    columns = st.columns(4)
    with columns[0]:
        across = axes.axis_picker("sweep", "Across", scenario)
    with columns[2]:
        up = axes.axis_picker("sweep2", "Up", scenario, beside=across)
    ranges = []
    for axis, column in zip((across, up), columns[1::2], strict=True):
        with column:
            ranges.append((axis, axes.range_slider(axis, scenario, [across, up])))
    news = st.container()
    picture, options = st.columns([3, 1], gap="medium")
    with options:
        widgets.control(visit.VIEW["grid_points"], here.view)
        widgets.buttons(visit.VIEW["grid_shows"], here.view, wrap=True)
    with news:
        swept = sweeps.computed(scenario, ranges, shown.grid_points, level=None)
    if swept is None:
        return
    variable = None
    if shown.grid_shows == "pip":
        with options:
            names = {name: name for name in telling(swept)}
            variable = widgets.pick("sweep_variable", "Variable", names, help="Those that flip come first.")
    with picture:
        description = "A PIP or the expected model size, over two settings"
        chart(sweep_map(swept, variable), "sweep_map", description, on_click=sweeps.adopter(swept, ranges))
    sweeps.caption(swept, "cell")
    sweeps.download(swept)
