"""What the data changed: the model size and the learned hyperparameters."""

import numpy as np
import streamlit as st

from bvs_core.plots.models.hyperparameter import hyperparameter
from bvs_core.plots.models.model_size import model_size
from bvs_core.posterior.models.hyperparameters import Learned, learned_parameters
from bvs_core.posterior.models.model_space import prior_caveat, probability_source
from bvs_core.posterior.posterior import Posterior

from ....ui.charts import chart


def size(post: Posterior) -> None:
    st.caption(f"{probability_source(post)} {prior_caveat(post)}")
    chart(model_size(post), "size", "The prior and the posterior of the number of variables in the model")


def hyperparameters(post: Posterior) -> None:
    found = learned_parameters(post)
    if not found:
        st.info("Every hyperparameter is fixed. Set one to Learned to see its prior beside its posterior.")
        return
    for column, (name, learned) in zip(st.columns(len(found)), found.items(), strict=True):
        with column:
            chart(hyperparameter(post, name), f"learned_{name}", f"Prior and posterior of {learned.symbol}")
            st.caption(_reading(learned))


def _reading(learned: Learned) -> str:
    lower, median, upper = np.quantile(learned.draws, [0.025, 0.5, 0.975], method="nearest")
    prior = f"The prior is {learned.prior}"
    if learned.prior is None:
        prior = "The prior 1/σ² is flat on the log scale and has no finite area, so only its shape is shown"
    elif learned.unit != 1:
        prior += " for standardised y, and is drawn in the units of y²"
    if learned.prior is not None and np.ptp(learned.prior_below(np.array([lower, upper]))) < 0.01:
        prior += ". It lies along the axis, because nearly all of it is elsewhere"
    return f"Posterior median of {learned.symbol}: {median:.3g} (95%: {lower:.3g} to {upper:.3g}). {prior}."
