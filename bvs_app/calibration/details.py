"""What stands beneath the Calibration page's first charts: coverage, and how to read it all."""

import pandas as pd
import streamlit as st

from bvs_core.errors import listed
from bvs_core.plots.studies.coverage import coverage_dots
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


def design(studies: list[Calibration], rows: int) -> str:
    """One line on what was run. `rows` is the number in the whole data set."""
    data, methods = studies[0].experiment.design, [study.experiment.scenario.method for study in studies]
    used = f"{data.n:,} of the {rows:,} rows" if data.n < rows else f"all {rows:,} rows"
    return (
        f"{studies[0].repeats:,} repeats, each with a newly simulated y, on {used} of X (p = {data.p:,}), "
        f"by {listed(dict.fromkeys(method.brief for method in methods))}."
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
        "- Power and the false discovery rate are pooled over the repeats.",
        "- Gibbs sampling at its default settings gives way to enumeration where that is cheap, or else "
        "(but for the g-prior) to one short chain, whose own error can show in a long study. Change it "
        "under **Computation** to use your own.",
    ]
    st.markdown("\n".join(lines))


def selections(studies: list[Calibration]) -> str:
    lines = [f"{study.experiment.scenario.prior.label}: {selection_reading(study)}" for study in studies]
    return "  \n".join(map(plain, ["A lower threshold moves up and to the right. At PIP > 0.5:", *lines]))
