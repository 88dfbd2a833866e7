"""The controls of a scenario, which every page shares. They follow from the declared settings."""

from collections.abc import Iterable
from typing import Any

import streamlit as st

from bvs_core import links, plots
from bvs_core.datasets.dataset import Dataset
from bvs_core.datasets.simulation import Simulation
from bvs_core.links import Draft, Parameter, Values
from bvs_core.methods import Shotgun
from bvs_core.scenario import Scenario

from . import results, visit, widgets
from .charts import chart
from .text import plain

_SCENARIO = links.parameters(Scenario)


def scenario_controls() -> Scenario:
    """Draw the prior picker and the sidebar, and return the scenario that they now describe."""
    here = visit.current()
    draft = here.draft
    scenario, clashes = draft.scenario()
    data = results.dataset(scenario)
    with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"):
        widgets.buttons(links.prior_choice(), draft.shared, label_visibility="collapsed", wrap=True)
        if data.truth is not None:
            widgets.control(visit.VIEW["truth"], here.view)
    with st.container():
        for problem in here.problems + clashes:
            st.warning(plain(problem), icon=":material/error:")
    with st.sidebar:
        with st.container(gap="xsmall"):
            _prior(draft, scenario, data)
        with st.container(gap="xsmall"):
            _data(draft, scenario)
        with st.expander("Computation"):
            _computation(draft, scenario, data)
    return scenario


def _live(item: Any, idle: Iterable[str] = ()) -> tuple[list[Parameter], list[Parameter]]:
    """The parameters that now have an effect: those to keep in sight, and the rest."""
    hidden = item.idle() | set(idle)
    live = [parameter for name, parameter in links.parameters(type(item)).items() if name not in hidden]
    return [one for one in live if one.setting.prominent], [one for one in live if not one.setting.prominent]


def _prior(draft: Draft, scenario: Scenario, data: Dataset) -> None:
    prior, resolved = scenario.prior, scenario.prior.resolved(data)

    def draw(parameters: list[Parameter]) -> None:
        for parameter in parameters:
            number = getattr(resolved, parameter.field)
            widgets.control(parameter, draft.own, number if isinstance(number, float) else None)

    st.caption(f"**{prior.label}.** {prior.gist}")
    chart(plots.prior_shape(prior, data), "prior_shape", "The prior of one coefficient", toolbar=False)
    prominent, rest = _live(prior)
    with st.container(gap="xsmall"):
        draw(prominent)
    if rest:
        with st.expander("More about the prior"):
            draw(rest)


def _in_pairs(parameters: list[Parameter], values: Values) -> None:
    for start in range(0, len(parameters), 2):
        for parameter, column in zip(parameters[start : start + 2], st.columns(2), strict=False):
            with column:
                widgets.control(parameter, values)


def _data(draft: Draft, scenario: Scenario) -> None:
    def next_seed() -> None:
        visit.current().touch()
        draft.shared["seed"] = (_SCENARIO["seed"].value(draft.shared) + 1) % 2**32

    widgets.control(links.data_choice(), draft.shared)
    if not isinstance(scenario.data, Simulation):
        return
    prominent, rest = _live(scenario.data)
    with st.container(gap="xsmall"):
        _in_pairs(prominent, draft.shared)
    seed, button = st.columns(2, vertical_alignment="bottom")
    with seed:
        widgets.control(_SCENARIO["seed"], draft.shared)
    button.button(
        "New sample",
        key="seed:next",
        icon=":material/casino:",
        help="Draw other data with the same settings, from the next seed.",
        on_click=next_seed,
        width="stretch",
    )
    with st.expander("More about the data"):
        for parameter in rest:
            widgets.control(parameter, draft.shared)


def _computation(draft: Draft, scenario: Scenario, data: Dataset) -> None:
    method = scenario.method
    if len(scenario.prior.methods) > 1:
        widgets.buttons(links.method_choice(draft.prior), draft.own, width="stretch")
    else:
        st.caption(f"Method: {method.label}")
    automatic = {"t_max": method.highest_temperature(data.p)} if isinstance(method, Shotgun) else {}
    prominent, rest = _live(method, method.idle_for(scenario.prior))
    for parameter in prominent + rest:
        widgets.control(parameter, draft.own, automatic.get(parameter.field))
    for name, parameter in _SCENARIO.items():
        if not (name == "seed" and draft.simulated):
            widgets.control(parameter, draft.shared)
