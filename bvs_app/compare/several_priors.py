"""Choosing several priors, each with its own settings: for the Compare and Calibration pages."""

from collections.abc import Collection, Iterable, Mapping

import streamlit as st

from bvs_core import links
from bvs_core.errors import listed, quoted
from bvs_core.links import Draft, Values
from bvs_core.priors import PRIORS
from bvs_core.scenario import Scenario

from ..compute import results
from ..state import visit
from ..state.link_parameters import compare
from ..text import plain
from ..ui import widgets
from ..ui.controls import scenario_controls


def sidebar(heading: str, *, truth: bool = True) -> Scenario:
    here = visit.current()
    # `checked_scenarios` tells of a fault in the link on the page, since a phone hides the sidebar.
    problems, here.problems = here.problems, []
    try:
        with st.sidebar:
            st.markdown(f"**{heading}**")
            return scenario_controls(truth=truth)
    finally:
        here.problems = problems


def chosen_priors(label: str, usual: Collection[str]) -> dict[str, Draft]:
    """Draw a pill for each prior. Returns the settings of the chosen ones, by label."""
    here = visit.current()
    words = compare.named(here.view)
    if unknown := [quoted(word) for word in words if word not in (*PRIORS, "none")]:
        _warn([f"In the link, compare takes {listed(PRIORS)}, not {listed(unknown)}. That is left out."])
    keys = [key for key in PRIORS if key in words]
    if not keys and "none" not in words:
        keys = [key for key in PRIORS if key in usual]
    # The link holds the settings of the priors that it names, so it names them once one is changed.
    if not words and compare.others_link(here.draft, keys):
        here.view["compare"] = " ".join(keys)
        here.write()

    def keep(chosen: list[str]) -> None:
        here.view["compare"] = " ".join(key for key in PRIORS if key in chosen) or "none"

    st.pills(
        label,
        selection_mode="multi",
        default=keys,
        label_visibility="collapsed",
        wrap=True,
        **widgets.labelled({key: prior.label for key, prior in PRIORS.items()}),
        **widgets.bound("compare", keys, keep),
    )
    return {PRIORS[key].label: _current_draft(key) for key in keys}


def checked_scenarios(drafts: Mapping[str, Draft]) -> dict[str, Scenario]:
    """The scenario of each draft. Warns of faults in the link, and of settings that clash."""
    scenarios = {}
    with st.container():
        _warn(visit.current().problems)
        for label, draft in drafts.items():
            scenarios[label], clashes = scenario_of(draft)
            _warn(f"{label}: {clash}" for clash in clashes)
    return scenarios


def changed_settings(key: str) -> list[str]:
    """Where a prior's settings depart from its defaults."""
    return differences(_current_draft(key), draft_of(key, {}))


def draft_of(key: str, own: Values) -> Draft:
    return Draft(visit.current().draft.shared | {"prior": key}, {key: own})


def scenario_of(draft: Draft) -> tuple[Scenario, list[str]]:
    """The scenario, and the clashes among its prior's settings. The sidebar tells of the data's."""
    scenario, clashes = results.suited_scenario(draft)
    of_data = draft_of(draft.prior.key, {}).scenario()[1]
    return scenario, [clash for clash in clashes if clash not in of_data]


def differences(draft: Draft, other: Draft) -> list[str]:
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
                found.append(
                    f"{parameter.setting.learned_symbol or name} ~ "
                    f"{family}({', '.join(map(links.as_text, parts))})"
                )
        elif value != parameter.value(other.own):
            found.append(f"{name} = {links.as_text(value)}")
    return found


def _current_draft(key: str) -> Draft:
    return draft_of(key, visit.current().draft.by_prior.get(key, {}))


def _warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        st.warning(plain(warning), icon=":material/error:")
