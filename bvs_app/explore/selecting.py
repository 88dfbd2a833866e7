"""The choice of what counts as selected."""

import streamlit as st

from bvs_core.parts import Part
from bvs_core.posterior.posterior import Posterior
from bvs_core.posterior.sentence import HALF, false_picks

from ..state import visit
from ..state.link_parameters.explore import Selecting, rule_of
from ..ui import dragging, widgets


def controls(post: Posterior) -> None:
    if not post.has(Part.INCLUSION):
        return
    view = visit.current().view
    with st.sidebar.expander("Selection", expanded=rule_of(view) != HALF):
        widgets.buttons(visit.VIEW["select"], view, width="stretch")
        widgets.control(visit.VIEW[visit.shown(Selecting).select], view)
        with dragging.waiting("selection"):
            st.caption(false_picks(post, rule_of(view)) or "Nothing is selected.")
