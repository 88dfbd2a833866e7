"""How the method got to its answer."""

import streamlit as st

from bvs_core.frames import GRID, Frame, traceable, traced
from bvs_core.parts import Part
from bvs_core.plots.computation.trace_grid import MOST_SHOWN
from bvs_core.posterior.diagnostics.computation import checks_made
from bvs_core.posterior.diagnostics.convergence import PARAMETER_NAMES
from bvs_core.posterior.posterior import Posterior
from bvs_core.scenario import Scenario

from ...state import visit
from ...state.link_parameters.explore import look_of
from ...text import plain
from ...ui import widgets
from ...ui.charts import frame_chart

PARAMETERS = PARAMETER_NAMES | {"model_size": "Model size"}


def show(scenario: Scenario, post: Posterior) -> None:
    if post.has(Part.CHAINS):
        picker, words = st.columns([1, 2], gap="medium", vertical_alignment="bottom")
        with picker:
            _pick(traceable(post))
        words.caption(f"{post.trace.how_to_read} {post.method.effort} {plain(checks_made(post))}")
    else:
        st.caption(f"{post.trace.how_to_read} {plain(checks_made(post))}")
    frame_chart(Frame(scenario, post, look_of(visit.current().view)), "trace")


def pick_quantity(post: Posterior) -> tuple[str | None, str | None]:
    """The variable or the parameter that the visitor chooses; the other is None."""
    if visit.current().view.get("trace") == GRID:  # the Trace tab's choice, which is no single quantity
        del visit.current().view["trace"]
        visit.current().write()
    return traced(_pick([choice for choice in traceable(post) if choice != GRID]))


def _pick(choices: list[str]) -> str:
    names = PARAMETERS | {GRID: f"Leading coefficients, up to {MOST_SHOWN}"}
    labels = {choice: names.get(choice) or f"β of {traced(choice)[0]}" for choice in choices}
    meaning = "The model size, a learned hyperparameter, or any coefficient. Type to search."
    return widgets.pick("trace", "Quantity", labels, help=meaning)
