"""The controls of the Compare page, and the scenarios that they describe."""

import streamlit as st

from bvs_core import links
from bvs_core.links import Draft, Parameter, Values
from bvs_core.priors import MAIN_PRIORS
from bvs_core.scenario import Scenario

from ..compute import results
from ..state import visit
from ..state.link_parameters import compare
from ..state.link_parameters.compare import SECOND, Comparing
from ..state.sliders import by_block, live_parameters
from ..text import plain
from ..ui import widgets
from .several_priors import (
    changed_settings,
    checked_scenarios,
    chosen_priors,
    differences,
    draft_of,
    scenario_of,
    sidebar,
)

_MOST_DIFFERENCES = 2  # in a label


def comparison_controls() -> tuple[Scenario, dict[str, Scenario]]:
    """Draw the controls. Returns the current scenario, and those to compare by label."""
    here = visit.current()
    several = visit.shown(Comparing).mode == "priors"
    scenario = sidebar("Change the settings of" if several else "The prior, and setting A")
    with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"):
        widgets.buttons(visit.VIEW["versus"], here.view, label_visibility="collapsed")
        widgets.control(visit.VIEW["classical"], here.view)
    with st.container():
        drafts = _several_priors() if several else _two_settings(scenario)
    return scenario, checked_scenarios(drafts)


def _several_priors() -> dict[str, Draft]:
    here = visit.current()
    drafts = chosen_priors("Priors to compare", {*MAIN_PRIORS, visit.current().draft.prior.key})
    changes = {label: changed_settings(each.prior.key) for label, each in drafts.items()}
    notes = [f"{label}: {', '.join(each)}." for label, each in changes.items() if each]
    notes.append(
        f"{'Otherwise the' if notes else 'The'} priors have their defaults; the sidebar changes them."
    )
    if here.draft.prior.label not in drafts:
        notes.append(f"It now shows {here.draft.prior.label}, which is not compared.")
    st.caption(plain(" ".join(notes)))
    return drafts


def _two_settings(scenario: Scenario) -> dict[str, Draft]:
    here = visit.current()
    first, values = here.draft, compare.second_setting(here.draft, here.seconds)
    second = draft_of(first.prior.key, compare.without_prefix(values))
    with st.container(border=True, gap="xsmall"):
        st.markdown(f"**{first.prior.label}, setting B.** Setting A is in the sidebar.")
        _second_controls(second, values)
    return {_label("A", first, second): first, _label("B", second, first): second}


def _second_controls(draft: Draft, values: Values) -> None:
    scenario, _ = scenario_of(draft)
    data, method = results.dataset(scenario), scenario.method
    automatic = vars(draft.prior().resolved(data)) | method.automatic(data.p)

    def draw(parameter: Parameter) -> None:
        for each, number in by_block(parameter, draft, automatic.get(parameter.field)):
            widgets.control(compare.prefixed(SECOND, each), values, number)

    prominent, rest = live_parameters(scenario.prior)
    *columns, last = st.columns([*[3] * len(prominent), 2], gap="medium")
    for parameter, column in zip(prominent, columns, strict=True):
        with column:
            draw(parameter)
    with last.popover("More settings", width="stretch"):
        for parameter in rest:
            draw(parameter)
        if len(draft.prior.methods) > 1:
            widgets.buttons(compare.prefixed(SECOND, links.method_choice(draft.prior)), values)
        for group in live_parameters(method, method.idle_for(scenario.prior) | {"wam_threshold"}):
            for parameter in group:
                draw(parameter)


def _label(letter: str, draft: Draft, other: Draft) -> str:
    found = differences(draft, other)
    return f"{letter} ({', '.join(found)})" if 0 < len(found) <= _MOST_DIFFERENCES else letter
