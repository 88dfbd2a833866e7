"""The controls of the Calibration page."""

import streamlit as st

from bvs_core.errors import listed, quoted
from bvs_core.priors import PRIORS, ContinuousMixture, PointMass
from bvs_core.scenario import Scenario

from .. import visit, widgets
from ..compare.choosing import _differences, _draft, _scenario
from ..controls import scenario_controls
from ..text import plain
from ..views import compare
from ..views.calibration import Calibrating

_SLIDERS = {
    "prior": ["study_rows", "level"],
    "wrong": ["study_rows", "level", "true_pi", "true_tau2"],
    "simulator": ["level"],
}


def calibration_controls() -> list[Scenario]:
    """Draw the controls. Returns the scenario of each chosen prior."""
    here = visit.current()
    # A fault in the link is told on the page, since a phone hides the sidebar.
    problems, here.problems = here.problems, []
    try:
        with st.sidebar:
            st.markdown("**Change the settings of**")
            scenario_controls(truth=False)
    finally:
        here.problems = problems
    widgets.buttons(visit.VIEW["truth_from"], here.view, label_visibility="collapsed", wrap=True)
    keys = _chosen_priors()
    sliders = ["repeats", *_SLIDERS[visit.shown(Calibrating).truth_from]]
    for key, column in zip(sliders, st.columns(5), strict=False):
        with column:
            widgets.control(visit.VIEW[key], here.view)
    warnings, scenarios = list(problems), []
    if unknown := [quoted(word) for word in compare.named(here.view) if word not in (*PRIORS, "none")]:
        warnings.append(f"In the link, compare takes {listed(PRIORS)}, not {listed(unknown)}.")
    for key in keys:
        scenario, clashes = _scenario(_draft(key, here.draft.by_prior.get(key, {})))
        scenarios.append(scenario)
        warnings += [f"{scenario.prior.label}: {clash}" for clash in clashes]
    for warning in warnings:
        st.warning(plain(warning), icon=":material/error:")
    return scenarios


def changed_settings(key: str) -> list[str]:
    """Where a prior's settings depart from its defaults."""
    return _differences(_draft(key, visit.current().draft.by_prior.get(key, {})), _draft(key, {}))


def _chosen_priors() -> list[str]:
    here = visit.current()
    words, usual = compare.named(here.view), (PointMass.key, ContinuousMixture.key, here.draft.prior.key)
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
        "Priors to fit",
        selection_mode="multi",
        default=keys,
        label_visibility="collapsed",
        wrap=True,
        **widgets.labelled({key: prior.label for key, prior in PRIORS.items()}),
        **widgets.bound("compare", keys, keep),
    )
    return keys
