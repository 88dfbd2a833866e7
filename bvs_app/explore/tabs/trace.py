"""How the method got to its answer."""

import streamlit as st

from bvs_core import plots
from bvs_core.posterior.convergence import PARAMETER_NAMES
from bvs_core.posterior.posterior import Posterior
from bvs_core.posterior.traces import Ascent, Chains, Search
from bvs_core.scenario import Scenario

from ...ui import widgets
from ...ui.charts import chart

PARAMETERS = PARAMETER_NAMES | {"model_size": "Model size"}
_COEFFICIENT = "beta_"  # keeps a column named "pi" apart from π
_READING = {
    Chains: "Chains that have converged overlap and show no trend, and their densities agree.",
    Ascent: "Each iteration refits every single effect. The ELBO never falls, and levels off at the end.",
    Search: "Each search starts from the empty model. Hotter ones accept worse models, and so roam further.",
}


def show(scenario: Scenario, post: Posterior) -> None:
    if isinstance(post.trace, Chains):
        picker, words = st.columns([1, 2], gap="medium", vertical_alignment="bottom")
        with picker:
            chosen = pick_quantity(post, post.trace)
        words.caption(_READING[Chains])
        figure = plots.trace(post, *chosen)
    else:
        st.caption(_READING[type(post.trace)])
        figure = plots.trace(post)
    chart(figure, "trace", "The course of the computation")


def pick_quantity(post: Posterior, chains: Chains) -> tuple[str | None, str | None]:
    """The variable or the parameter that the visitor chooses; the other is None."""
    labels = {key: PARAMETERS[key] for key in chains.parameters}
    labels |= {_COEFFICIENT + name: f"β of {name}" for name in post.data.names}
    meaning = "The model size, a learned hyperparameter, or any coefficient. Type to search."
    chosen = widgets.pick("trace", "Quantity", labels, help=meaning)
    return (chosen.removeprefix(_COEFFICIENT), None) if chosen.startswith(_COEFFICIENT) else (None, chosen)
