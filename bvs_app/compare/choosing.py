"""The controls of the Compare page, and the scenarios that they describe."""

from dataclasses import replace

import streamlit as st

from bvs_core import links
from bvs_core.errors import listed, quoted
from bvs_core.links import Draft, Parameter, Values
from bvs_core.methods import Shotgun
from bvs_core.priors import PRIORS
from bvs_core.scenario import Scenario

from .. import results, visit, widgets
from ..controls import for_one_block, live_parameters, scenario_controls
from ..text import plain
from ..views import compare
from ..views.compare import SECOND, Comparing

_MOST_DIFFERENCES = 2  # in a label


def comparison_controls() -> tuple[Scenario, dict[str, Scenario]]:
    """Draw the controls. Returns the current scenario, and those to compare by label."""
    here = visit.current()
    several = visit.shown(Comparing).mode == "priors"
    # A fault in the link is told on the page, since a phone hides the sidebar.
    problems, here.problems = here.problems, []
    try:
        with st.sidebar:
            st.markdown("**Change the settings of**" if several else "**The prior, and setting A**")
            scenario = scenario_controls()
    finally:
        here.problems = problems
    with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"):
        widgets.buttons(visit.VIEW["versus"], here.view, label_visibility="collapsed")
        widgets.control(visit.VIEW["classical"], here.view)
    with st.container():
        drafts = _several_priors() if several else _two_settings(scenario)
    scenarios = {}
    with st.container():
        for problem in problems:
            st.warning(plain(problem), icon=":material/error:")
        for label, draft in drafts.items():
            scenarios[label], clashes = _scenario(draft)
            for clash in clashes:
                st.warning(plain(f"{label}: {clash}"), icon=":material/error:")
    return scenario, scenarios


def _draft(key: str, own: Values) -> Draft:
    return Draft(visit.current().draft.shared | {"prior": key}, {key: own})


def _scenario(draft: Draft) -> tuple[Scenario, list[str]]:
    """The scenario, and the clashes among its prior's settings. The sidebar tells of the data's."""
    scenario, clashes = draft.scenario()
    if len((data := results.dataset(scenario)).block_sizes) == 1:
        scenario = replace(scenario, prior=for_one_block(scenario.prior, data))
    of_data = _draft(draft.prior.key, {}).scenario()[1]
    return scenario, [clash for clash in clashes if clash not in of_data]


def _several_priors() -> dict[str, Draft]:
    here = visit.current()
    words = compare.named(here.view)
    if unknown := [quoted(word) for word in words if word not in (*PRIORS, "none")]:
        st.warning(
            plain(f"In the link, compare takes {listed(PRIORS)}, not {listed(unknown)}. That is left out."),
            icon=":material/error:",
        )
    keys = [key for key in PRIORS if key in words] or ([] if "none" in words else list(PRIORS))
    # The link holds the settings of the priors that it names, so it names them once one is changed.
    if not words and compare.others_link(here.draft, keys):
        here.view["compare"] = " ".join(keys)
        here.write()

    def keep(chosen: list[str]) -> None:
        here.view["compare"] = " ".join(key for key in PRIORS if key in chosen) or "none"

    st.pills(
        "Priors to compare",
        selection_mode="multi",
        default=keys,
        label_visibility="collapsed",
        wrap=True,
        **widgets.labelled({key: prior.label for key, prior in PRIORS.items()}),
        **widgets.bound("compare", keys, keep),
    )
    drafts = {PRIORS[key].label: _draft(key, here.draft.by_prior.get(key, {})) for key in keys}
    changes = {label: _differences(each, _draft(each.prior.key, {})) for label, each in drafts.items()}
    notes = [f"{label}: {', '.join(each)}." for label, each in changes.items() if each]
    notes.append(
        f"{'Otherwise the' if notes else 'The'} priors have their defaults; the sidebar changes them."
    )
    if here.draft.prior.key not in keys:
        notes.append(f"It now shows {here.draft.prior.label}, which is not compared.")
    st.caption(plain(" ".join(notes)))
    return drafts


def _two_settings(scenario: Scenario) -> dict[str, Draft]:
    here = visit.current()
    first, values = here.draft, compare.second_setting(here.draft, here.seconds)
    second = _draft(first.prior.key, compare.without_prefix(values))
    with st.container(border=True, gap="xsmall"):
        st.markdown(f"**{first.prior.label}, setting B.** Setting A is in the sidebar.")
        _second_controls(second, values)
    return {_label("A", first, second): first, _label("B", second, first): second}


def _second_controls(draft: Draft, values: Values) -> None:
    scenario, _ = _scenario(draft)
    data, method = results.dataset(scenario), scenario.method
    automatic = vars(draft.prior().resolved(data))
    if isinstance(method, Shotgun):
        automatic = automatic | {"t_max": method.highest_temperature(data.p)}

    def draw(parameter: Parameter) -> None:
        usual = automatic.get(parameter.field) if parameter.setting.unset else None
        blocks = parameter.by_block if parameter.setting.per_block and draft.two_blocks else (parameter,)
        for block, each in enumerate(blocks):
            number = usual[block] if isinstance(usual, tuple) else usual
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


def _differences(draft: Draft, other: Draft) -> list[str]:
    """'τ² = 100', for each setting in use in `draft` that has another value in `other`."""
    found = []
    for parameter, values in draft.in_use():
        if values is not draft.own:
            continue
        value, name = parameter.value(values), parameter.setting.symbol or parameter.key
        if value == links.LEARNED:
            parts = [part.value(values) for part in parameter.parts]
            if value != parameter.value(other.own) or parts != [p.value(other.own) for p in parameter.parts]:
                family = type(parameter.setting.hyperprior).__name__
                found.append(f"{name} ~ {family}({', '.join(map(links.as_text, parts))})")
        elif value != parameter.value(other.own):
            found.append(f"{name} = {links.as_text(value)}")
    return found


def _label(letter: str, draft: Draft, other: Draft) -> str:
    differences = _differences(draft, other)
    return f"{letter} ({', '.join(differences)})" if 0 < len(differences) <= _MOST_DIFFERENCES else letter
