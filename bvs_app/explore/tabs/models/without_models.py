"""What SuSiE offers in place of a posterior over models."""

import streamlit as st

from bvs_core.errors import counted
from bvs_core.posterior.models.model_space import median_model
from bvs_core.posterior.posterior import Posterior

from ....state import visit
from ..single_effects import effects_chart
from .leaders import named


def show(post: Posterior) -> None:
    view = visit.view()
    st.info(
        f"{post.prior.label} has no posterior over models or on the number of effects, and so no top models "
        "or Bayes factors between them. Choose another prior for those."
    )
    sets = counted(len(post.credible_sets(view.level)), "credible set")
    st.markdown(f"**Median-probability model (PIP above ½):** {named(median_model(post))}")
    st.caption(
        f"In place of a model size, count the credible sets: it has {sets} at {view.level:.0%}. Variables "
        f"that share a row below stand in for each other. σ² = {post.sigma2:.3g} has no posterior."
    )
    effects_chart(post)
