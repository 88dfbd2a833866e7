"""The parts of the Calibration page: PIPs, false discoveries, coverage, and how to read it all."""

import numpy as np
import pandas as pd
import streamlit as st

from bvs_core.errors import listed
from bvs_core.plots.studies.coverage import coverage_dots
from bvs_core.plots.studies.power import power_curve
from bvs_core.plots.studies.reliability import reliability_diagram
from bvs_core.studies.calibration import LEAST_REPEATS, Calibration
from bvs_core.studies.calibration_sentences import selection_reading

from ..compare.several_priors import changed_settings
from ..text import plain
from ..ui.charts import chart

TRUTHS = {
    "prior": "Each repeat draws new coefficients from the very prior that is fitted. Bayes' rule then "
    "promises the diagonal, and only the computation can break that promise: short chains, a search that "
    "misses models, or SuSiE's approximation. Each prior meets its own truths, so the power curves are "
    "not a race. The promise is an average over the prior: it does not cover a truth from elsewhere.",
    "wrong": "Each repeat draws new coefficients from a point mass with the true π and τ², and every prior "
    "fits the same data without being told. A prior that expects too many effects gives PIPs that are too "
    "high, and one that expects too few gives PIPs that are too low. Learning π is no sure cure: few "
    "rows say little about it, so its own prior still counts.",
    "simulator": "Every repeat has the same effects, all of size φ, and only the noise is new. A PIP "
    "averages over all the truths that the prior allows, and promises nothing about any one of them. So a "
    "gap here is no fault in the computation: it shows how this truth differs from what the prior expects.",
}
_NUMBER = st.column_config.NumberColumn
_SETS = {
    "prior": st.column_config.TextColumn("Prior"),
    "count": _NUMBER("Sets", help="Credible sets in all the repeats.", format="localized"),
    "size": _NUMBER("Mean size", help="Variables in a set.", format="%.2f"),
    "claimed": _NUMBER("Claimed", help="Their mean probability of holding an effect.", format="%.1f%%"),
    "held": _NUMBER("Held one", help="The share that did hold an effect.", format="%.1f%%"),
}
_RATES = {
    "prior": st.column_config.TextColumn("Prior"),
    "rate": _NUMBER("Limit", format="%.0f%%"),
    "picks": _NUMBER("Picks", help="Variables selected, on average.", format="%.1f"),
    "promised": _NUMBER("Promised", format="%.1f%%"),
    "observed": _NUMBER("False", help="The share of the picks that was false, on average.", format="%.1f%%"),
    "error": _NUMBER("±", help="Two standard errors of the gap between the two.", format="%.1f"),
    "kept": st.column_config.TextColumn(
        "Kept", help="Whether the false share is within the limit, up to that error."
    ),
}


def design(studies: list[Calibration], rows: int) -> str:
    """One line on what was run. `rows` is the number in the whole data set."""
    data, methods = studies[0].experiment.design, [study.experiment.scenario.method for study in studies]
    used = f"{data.n:,} of the {rows:,} rows" if data.n < rows else f"all {rows:,} rows"
    return (
        f"{studies[0].repeats:,} repeats, each with a newly simulated y, on {used} of X (p = {data.p:,}), "
        f"by {listed(dict.fromkeys(method.brief for method in methods))}."
    )


def show_pips(studies: list[Calibration]) -> None:
    left, right = st.columns(2)
    with left:
        chart(reliability_diagram(studies), "reliability", "How often variables are true, against their PIP")
        st.caption(
            "Calibrated PIPs lie on the dashed line. Bars reach two standard errors, so about one in twenty "
            "misses it by chance. A hollow point rests on too few repeats to be judged."
        )
    with right:
        chart(power_curve(studies), "power", "Power against the false discovery rate, over the PIP threshold")
        st.caption(_selections(studies))


def show_false_discoveries(studies: list[Calibration]) -> None:
    st.subheader("Is a false discovery rate kept?", anchor=False)
    left, right = st.columns([3, 2])
    tables = {study.experiment.scenario.prior.label: study.false_discoveries() for study in studies}
    table = pd.concat(tables, names=["prior"]).reset_index()
    table["kept"] = np.where(table["observed"] <= table["rate"] + 2 * table["error"], "Yes", "No")
    table[["rate", "promised", "observed", "error"]] *= [100, 100, 100, 200]
    left.dataframe(table, column_config=_RATES, hide_index=True, key="study_rates")
    right.markdown(
        "Each repeat selects as many of the highest PIPs as keeps the expected share of false picks under "
        "the limit. That share is what it **promised**. Averaged over the repeats, the share that was really "
        "false should match it. Like a PIP, the promise holds only for truths that come from the prior."
    )


def show_coverage(studies: list[Calibration]) -> None:
    st.subheader("Do sets and intervals hold the truth?", anchor=False)
    left, right = st.columns(2)
    with left:
        chart(coverage_dots(studies), "coverage", "How often credible sets and intervals hold the truth")
    with right:
        st.dataframe(
            pd.DataFrame(map(_set_row, studies)),
            column_config=_SETS,
            hide_index=True,
            placeholder="–",
            key="study_sets",
        )
        st.markdown(
            "A set grows until it passes the level, so it claims more than the level. Under a point mass "
            "that is right, intervals too cover **at least** the level, not exactly it: an interval that "
            "reaches zero takes in the whole spike. That is an average over all variables. The true effects "
            "alone can be covered far less often, since a small one is mistaken for zero."
        )


def _set_row(study: Calibration) -> dict[str, object]:
    table = study.coverage()
    value = table["value"]
    return {
        "prior": study.experiment.scenario.prior.label,
        "count": table["count"]["sets"],
        "size": value["set_size"],
        "claimed": 100 * value["sets_claimed"],
        "held": 100 * value["sets"],
    }


def show_notes(studies: list[Calibration], truth_from: str) -> None:
    st.subheader("How the study was run", anchor=False)
    lines = []
    for study in studies:
        prior = study.experiment.scenario.prior
        settings = ", ".join(changed_settings(prior.key)) or "default settings"
        lines.append(f"- **{prior.label}** {plain(' '.join([f'({settings}).', *study.notes]))}")
    lines += [
        "- Each fit has the same prior and scaling as on Explore."
        if truth_from == "simulator"
        else "- Only X is taken from the data: its y, and any φ, play no part. The simulated y is not "
        "standardised, since that would fit a slightly different model from the one that made it.",
        "- “True” means that the variable is in the model. For the mixture that is its indicator, since no "
        "coefficient of a mixture is exactly zero.",
        "- Variables in one repeat share their data, so sampling errors come from the variation between "
        "repeats. A prior that is calibrated is still flagged in a study or two in a hundred. "
        f"A bin that fewer than {LEAST_REPEATS} repeats reach is hollow, and is not judged.",
        "- The curve of power and false discoveries pools the picks of all the repeats.",
        "- Gibbs sampling at its default settings gives way to enumeration where that is cheap, or else "
        "(but for the g-prior) to one short chain, whose own error can show in a long study. Change it "
        "under **Computation** to use your own.",
    ]
    st.markdown("\n".join(lines))


def _selections(studies: list[Calibration]) -> str:
    lines = [f"{study.experiment.scenario.prior.label}: {selection_reading(study)}" for study in studies]
    return "  \n".join(map(plain, ["A lower threshold moves up and to the right. At PIP > 0.5:", *lines]))
