"""How many variables are in the model."""

import streamlit as st

from bvs_core import plots
from bvs_core.posterior.posterior import Posterior
from bvs_core.scenario import Scenario

from ..charts import chart


def show(scenario: Scenario, post: Posterior) -> None:
    if post.model_size is None:
        st.info(f"{post.prior.label} gives no posterior on the number of effects. Count its credible sets.")
    else:
        chart(plots.model_size(post), "size", "The posterior of the number of variables in the model")
