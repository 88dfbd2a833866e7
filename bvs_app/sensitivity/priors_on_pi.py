"""Beta priors on π, side by side."""

from dataclasses import replace

import streamlit as st

from bvs_core.errors import InputError, listed, shortened
from bvs_core.plots.studies.pi_priors import compared, pi_densities, pi_pips
from bvs_core.plots.variables import names_at
from bvs_core.scenario import Scenario
from bvs_core.studies.pi_priors import USUAL, PiPriors, pi_priors, read_betas, under, with_pi
from bvs_core.studies.sweep import smooth_method

from ..compute import results
from ..state import visit
from ..text import plain
from ..ui import widgets
from ..ui.charts import chart
from . import sweeps

_USUAL_TEXT = "; ".join(f"{prior.a:g}, {prior.b:g}" for prior in USUAL)


def show(scenario: Scenario) -> None:
    view, data, base = visit.view(), results.dataset(scenario), with_pi(scenario)
    text = _list_of_priors()
    with st.container():
        if base is not scenario:
            st.info(f"{scenario.prior.label} has no Beta prior on π, so this view uses the point mass.")
        try:
            priors = read_betas(text)
        except InputError as error:
            st.error(plain(str(error)))
            return
    base = under(base, priors[0])
    base = replace(base, method=smooth_method(base, data, ["pi_a"]))
    # The time grows with the size of the model, which a fixed π at the prior's mean stands for.
    alike = [replace(base.prior, **{"pi": prior.a / (prior.a + prior.b)}) for prior in priors]
    found = sweeps.kept(
        (base, tuple(priors), view.level),
        lambda progress: pi_priors(base, priors, level=view.level, progress=progress, data=data),
        lambda: sum(base.method.seconds(prior, data.n, data.p) for prior in alike),
    )
    if found is None:
        return
    with st.container(key="verdict", gap="xsmall"):
        sweeps.say(_reading(found))
        for prior, cautions in found.cautions.items():
            st.warning(plain(f"Under {prior}: {' '.join(cautions)}"), icon=":material/warning:")
    with st.container(gap=None):
        chart(pi_densities(found), "pi_densities", "The density of each prior on π")
        chart(pi_pips(found, truth=view.truth), "pi_pips", "The leading variables' PIPs under each prior")
    st.caption(plain(base.method.precision(found.pip_error.max().max())))
    _quantiles(found, view.level)


def _list_of_priors() -> str:
    here = visit.current()
    text = here.view.get("pi_priors", _USUAL_TEXT)

    def keep(new: str) -> None:
        here.view["pi_priors"] = new
        if new.strip() in ("", _USUAL_TEXT):
            del here.view["pi_priors"]

    st.text_input(
        "Priors on π: a, b of each Beta(a, b), with semicolons between",
        value=text,
        help="Edit the list and press Enter; empty it to start again. The mean of π is a/(a + b). "
        "Where a text writes Beta(a/2, b/2), enter the halves.",
        **widgets.bound("pi_priors", text, keep),
    )
    return text


def _reading(found: PiPriors) -> list[str]:
    share, size = (found.pip.drop(columns=list(found.data.always)) > 0.5).mean(), found.pip.sum(axis=1)
    always, some = (
        listed(map(shortened, share.index[rows])) or "none" for rows in (share == 1, share % 1 > 0)
    )
    sizes = ", ".join(f"{value:.1f} under {prior}" for prior, value in size.items())
    return [
        f"Selected under every prior: {always}.",
        f"Under only some: {some}.",
        f"Expected model size: {sizes}.",
    ]


def _quantiles(found: PiPriors, level: float) -> None:
    words, slider = st.columns([3, 1], vertical_alignment="center")
    words.markdown("**Posterior quantiles of the leading coefficients**")
    with slider:
        widgets.control(visit.VIEW["level"], visit.current().view)
    headings = {"lower": f"{50 * (1 - level):.3g}%", "median": "Median", "upper": f"{50 * (1 + level):.3g}%"}
    st.dataframe(
        found.quantiles(names_at(found.data, compared(found))).reset_index(),
        hide_index=True,
        column_config={
            "variable": "Variable",
            "prior": "Prior on π",
            "pip": st.column_config.NumberColumn("PIP", format="%.3f"),
            **{name: st.column_config.NumberColumn(text, format="%.3g") for name, text in headings.items()},
        },
    )
