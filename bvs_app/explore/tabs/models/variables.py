"""What the models say of single variables and of pairs."""

import math

import pandas as pd
import streamlit as st

from bvs_core.formats import ratio_text
from bvs_core.hyperpriors import Beta
from bvs_core.plots.inclusion.inclusion_evidence import inclusion_evidence
from bvs_core.plots.inclusion.inclusion_pairs import inclusion_pairs
from bvs_core.posterior.models.inclusion import STAND_IN, inclusion_bayes_factors, stand_ins
from bvs_core.posterior.models.model_space import prior_caveat, probability_source
from bvs_core.posterior.posterior import Posterior

from ....state import visit
from ....ui.charts import chart

_PAIR_COLUMNS = {
    "correlation": (
        "Inclusion r",
        "Posterior correlation of the two indicators: at −1, just one is ever in.",
    ),
    "either": ("At least one in", "The probability that the model holds one of them, or both."),
    "both": ("Both in", "The probability that the model holds both."),
    "both_if_independent": ("Both, if independent", "The product of the two inclusion probabilities."),
    "column_correlation": ("Column r", "The correlation of the two columns of the data."),
}


def inclusion(post: Posterior) -> None:
    table = inclusion_bayes_factors(post).sort_values("pip", ascending=False, kind="stable")
    bounds = "A bound stands where the PIP is closer to 0 or 1 than this method can resolve."
    st.caption(
        "An inclusion Bayes factor is the posterior odds that a variable is in the model, over its prior "
        "odds. Above 1, the data speak for the variable. It is as accurate as the PIP. "
        f"{bounds if table['bound'].any() else ''} {prior_caveat(post)}"
    )
    chart(inclusion_evidence(post, truth=visit.view().truth), "inclusion", "Inclusion Bayes factors")
    factors = [
        f"{bound} {ratio_text(log_bf)}".strip()
        if not math.isnan(log_bf)
        else "always in"
        if name in post.data.always
        else "in no model found"
        for name, log_bf, bound in table[["log_bf", "bound"]].itertuples()
    ]
    shown = pd.DataFrame({"Prior probability": table["prior"], "PIP": table["pip"], "Inclusion BF": factors})
    number = st.column_config.NumberColumn(format="%.3g")
    columns = {"Prior probability": number, "PIP": number}
    st.dataframe(
        shown.rename_axis("Variable"),
        column_config=columns | {"Inclusion BF": st.column_config.TextColumn(alignment="right")},
    )


def pairs(post: Posterior) -> None:
    st.caption(
        "Two variables stand in for each other when the model wants one of them but not both. Each PIP can "
        f"then be modest, though one of the two is almost surely in. {probability_source(post)}"
    )
    found = stand_ins(post)
    if found.empty:
        st.markdown(f"No stand-ins: no pair in doubt has a correlation of inclusion below {STAND_IN:g}.")
    else:
        columns = {"first": st.column_config.TextColumn("Variable")}
        columns["second"] = st.column_config.TextColumn("Stand-in")
        for key, (label, meaning) in _PAIR_COLUMNS.items():
            columns[key] = st.column_config.NumberColumn(label, help=meaning, format="%.3f")
        st.dataframe(found, column_config=columns, hide_index=True)
    chart(inclusion_pairs(post), "pairs", "The correlation of inclusion between the variables most in doubt")
    if isinstance(post.evidence.problem.spike_slab.pi, Beta):
        st.caption(
            "A learned π pulls every pair together: each variable that enters makes the others likelier."
        )
