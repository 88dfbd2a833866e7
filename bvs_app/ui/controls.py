"""The controls of a scenario, which every page shares. They follow from the declared settings."""

from collections.abc import Callable, Iterable
from contextlib import nullcontext
from dataclasses import replace
from itertools import groupby
from typing import Any

import streamlit as st

from bvs_core import frames, links
from bvs_core.datasets.dataset import Dataset
from bvs_core.datasets.simulation import Simulation
from bvs_core.links import Draft, Parameter, Values
from bvs_core.priors import PRIORS
from bvs_core.resources import ROOT
from bvs_core.scenario import Scenario

from .. import internals
from ..compute import results
from ..state import visit
from ..state.sliders import by_block, live_parameters
from ..text import plain
from . import dragging, knowledge, sliders, widgets
from .charts import chart

_SCENARIO = links.parameters(Scenario)


def current_scenario() -> Scenario:
    """The visitor's scenario. If it needs a file that is not there, the page ends by asking for it."""
    if visit.current().draft.needs_file:
        with internals.main_area():  # a page may have put its controls in the sidebar, which a phone hides
            ask_for_the_file()
            st.page_link(
                ROOT / "pages" / "data.py", label="Upload it on the Data page", icon=":material/upload:"
            )
        st.stop()
    return results.suited_scenario(visit.current().draft)[0]


def scenario_controls(
    switches: Iterable[str] = (),
    *,
    truth: bool = True,
    buttons: Callable[[], None] = lambda: None,
    ghost: Scenario | None = None,
) -> Scenario:
    """Draw the prior picker and the sidebar, and return the scenario that they now describe.

    `switches` are the keys of the page's own view settings, to stand beside "Show the truth", and `buttons`
    draws what follows them. A page that marks no true effects leaves that switch out, with `truth=False`.
    `ghost` is drawn behind the prior's picture.
    """
    here, scenario = visit.current(), current_scenario()
    draft, data = here.draft, results.dataset(scenario)
    row: dict[str, Any] = {"horizontal": True, "vertical_alignment": "center"}
    with st.container(gap="xsmall"):
        with st.container(horizontal_alignment="distribute", gap="xsmall", **row):
            if here.narrow:
                widgets.control(links.prior_choice(), draft.shared, label_visibility="collapsed")
            else:
                _picker(draft)
            with st.container(width="content", **row):
                with st.sidebar if here.narrow else nullcontext():
                    for key in ["truth", *switches] if truth and data.truth is not None else switches:
                        widgets.control(visit.VIEW[key], here.view)
                buttons()
        problems()
    if here.narrow and not here.typing:
        _foot(scenario)
    with st.sidebar:
        with st.container(gap="xsmall"):
            _prior(draft, scenario, data, ghost)
        with st.container(gap="xsmall"):
            _data(draft, scenario)
        knowledge.controls(draft.shared, scenario, data)
        with st.expander("Computation"):
            _computation(draft, scenario, data)
    return scenario


def _picker(draft: Draft) -> None:
    """The main priors and the present one are in sight. The rest are one click away."""
    choice = links.prior_choice()
    shown = {key: kind.label for key, kind in PRIORS.items() if kind.is_main or kind is draft.prior}
    others = {kind.label: key for key, kind in PRIORS.items() if not kind.is_main}

    def choose() -> None:
        visit.current().touch()
        draft.shared[choice.key] = others.get(st.session_state["more_priors"], draft.prior.key)

    with st.container(horizontal=True, width="content", gap="xsmall", vertical_alignment="center"):
        in_sight = replace(choice, setting=replace(choice.setting, choices=shown))
        widgets.buttons(in_sight, draft.shared, label_visibility="collapsed", wrap=True)
        st.menu_button("More", list(others), key="more_priors", type="tertiary", on_click=choose)


def problems() -> None:
    """What was wrong with the link or the last entry, and the settings that clash."""
    here = visit.current()
    with dragging.waiting("problems"):
        for problem in here.problems + here.draft.scenario()[1]:
            st.warning(plain(problem), icon=":material/error:")


def _foot(scenario: Scenario) -> None:
    """On a phone the sidebar covers the charts, so any one slider can stand at the foot of the screen."""
    here, offered = visit.current(), sliders.offered(scenario)
    if not offered:
        return
    key = sliders.chosen(offered)[0]
    with (
        internals.main_area(),
        st.bottom,
        st.container(horizontal=True, wrap=False, vertical_alignment="bottom"),
    ):
        st.selectbox(
            "Setting",
            index=list(offered).index(key),
            label_visibility="collapsed",
            width=150,
            filter_mode=None,
            **widgets.labelled({key: one.parameter.setting.label for key, one in offered.items()}),
            **widgets.bound("foot_slider", key, lambda new: here.view.update(sliders=new)),
        )
        sliders.draw(offered[key], label_visibility="collapsed")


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


def prior_picture(scenario: Scenario, ghost: Scenario | None) -> None:
    earlier = (ghost, results.dataset(ghost)) if ghost else None
    picture = frames.prior_picture(scenario, results.dataset(scenario), earlier)
    chart(picture, "prior_shape", frames.CHARTS["prior_shape"], toolbar=False)


def _prior(draft: Draft, scenario: Scenario, data: Dataset, ghost: Scenario | None) -> None:
    prior = scenario.prior
    automatic = draft.prior().resolved(data)

    def draw(parameters: list[Parameter]) -> None:
        for parameter in parameters:
            setting = parameter.setting
            for each, usual in by_block(parameter, draft, getattr(automatic, parameter.field)):
                widgets.control(each, draft.own, usual)
            if parameter.value(draft.own) in (setting.rules or ()):
                st.caption(prior.rule_in_words(data))

    st.caption(f"**{prior.label}.** {prior.gist}")
    prior_picture(scenario, ghost)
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
    automatic = method.automatic(data.free.p)
    prominent, rest = live_parameters(method, method.idle_for(scenario.prior))
    for parameter in prominent + rest:
        widgets.control(parameter, draft.own, automatic.get(parameter.field))
    if method.effort:
        st.caption(method.effort)
    for name, parameter in _SCENARIO.items():
        if not (name == "seed" and draft.simulated) and name not in (*scenario.idle(), *links.NAMING):
            widgets.control(parameter, draft.shared)
