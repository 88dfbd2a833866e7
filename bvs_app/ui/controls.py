"""The controls of a scenario, which every page shares. They follow from the declared settings."""

from collections.abc import Iterable
from itertools import groupby
from typing import Any

import streamlit as st

from bvs_core import links, plots
from bvs_core.datasets.dataset import Dataset
from bvs_core.datasets.simulation import Simulation
from bvs_core.links import Draft, Parameter, Values
from bvs_core.methods import Shotgun
from bvs_core.plots.quick import quickly
from bvs_core.resources import ROOT
from bvs_core.scenario import Scenario

from ..compute import results
from ..state import visit
from ..text import plain
from . import widgets
from .charts import chart

_SCENARIO = links.parameters(Scenario)


def scenario_controls(switches: Iterable[str] = (), *, truth: bool = True) -> Scenario:
    """Draw the prior picker and the sidebar, and return the scenario that they now describe.

    `switches` are the keys of the page's own view settings, to stand beside "Show the truth".
    A page that marks no true effects leaves that switch out, with `truth=False`.
    """
    here = visit.current()
    draft = here.draft
    if draft.needs_file:
        with st._main:  # a page may have put its controls in the sidebar, which a phone hides
            ask_for_the_file()
            st.page_link(
                ROOT / "pages" / "data.py", label="Upload it on the Data page", icon=":material/upload:"
            )
        st.stop()
    scenario, clashes = results.suited_scenario(draft)
    data = results.dataset(scenario)
    with st.container(
        horizontal=True, horizontal_alignment="distribute", vertical_alignment="center", gap="xsmall"
    ):
        widgets.buttons(links.prior_choice(), draft.shared, label_visibility="collapsed", wrap=True)
        with st.container(horizontal=True, width="content"):
            for key in ["truth", *switches] if truth and data.truth is not None else switches:
                widgets.control(visit.VIEW[key], here.view)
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


def ask_for_the_file() -> None:
    """In place of the controls: results on other data would pass for the ones that the link was made from."""
    here = visit.current()
    for problem in here.problems:
        st.warning(plain(problem), icon=":material/error:")
    st.info(
        f"{links.FILE_NEEDED} The prior and the other settings are kept, and apply once you upload it.",
        icon=":material/upload_file:",
    )
    with st.sidebar:
        widgets.control(links.data_choice(), here.draft.shared)


def by_block(parameter: Parameter, draft: Draft, automatic: Any) -> list[tuple[Parameter, float | None]]:
    """The parameter, or one for each block, with the number that "auto" stands for."""
    usual = automatic if parameter.setting.unset else None
    blocks = parameter.by_block if parameter.setting.per_block and draft.two_blocks else (parameter,)
    return [(each, usual[block] if isinstance(usual, tuple) else usual) for block, each in enumerate(blocks)]


def live_parameters(item: Any, idle: Iterable[str] = ()) -> tuple[list[Parameter], list[Parameter]]:
    """The parameters that now have an effect: those to keep in sight, and the rest."""
    hidden = item.idle() | set(idle)
    used = [parameter for name, parameter in links.parameters(type(item)).items() if name not in hidden]
    return [one for one in used if one.setting.prominent], [one for one in used if not one.setting.prominent]


def _prior_shape(scenario: Scenario) -> None:
    switches = {"standardize": scenario.standardize, "intercept": scenario.intercept}
    shape = quickly(plots.prior_shape, scenario.prior, results.dataset(scenario), **switches)
    chart(shape, "prior_shape", "The prior of one coefficient", toolbar=False)


def _prior(draft: Draft, scenario: Scenario, data: Dataset) -> None:
    prior = scenario.prior
    resolved, automatic = prior.resolved(data), draft.prior().resolved(data)

    def draw(parameters: list[Parameter]) -> None:
        for parameter in parameters:
            setting = parameter.setting
            for each, usual in by_block(parameter, draft, getattr(automatic, parameter.field)):
                widgets.control(each, draft.own, usual)
            if parameter.value(draft.own) in (setting.rules or ()):
                st.caption(f"{setting.symbol} ~ {getattr(resolved, parameter.field)}")

    st.caption(f"**{prior.label}.** {prior.gist}")
    _prior_shape(scenario)
    prominent, rest = live_parameters(prior)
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

    widgets.control(links.data_choice(upload=draft.upload is not None), draft.shared)
    if not isinstance(scenario.data, Simulation):
        return
    prominent, rest = live_parameters(scenario.data)
    with st.container(gap="xsmall"):
        for switch, run in groupby(prominent, lambda parameter: isinstance(parameter.default, bool)):
            if switch:
                for parameter in run:
                    widgets.control(parameter, draft.shared)
            else:
                _in_pairs(list(run), draft.shared)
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
    prominent, rest = live_parameters(method, method.idle_for(scenario.prior))
    for parameter in prominent + rest:
        widgets.control(parameter, draft.own, automatic.get(parameter.field))
    for name, parameter in _SCENARIO.items():
        if not (name == "seed" and draft.simulated):
            widgets.control(parameter, draft.shared)
