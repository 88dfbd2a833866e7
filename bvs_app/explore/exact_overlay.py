"""What "Exact answer" does. Slow enumeration waits until the rest of the page is drawn."""

import streamlit as st

from bvs_core.posterior.diagnostics.accuracy import error_reading, why_no_exact
from bvs_core.posterior.posterior import Posterior
from bvs_core.scenario import Scenario

from ..compute import results
from ..state import visit
from ..state.link_parameters.explore import ExactView
from ..text import plain
from ..ui import dragging, fits


class ExactOverlay:
    """Takes its place on the page when made. `answer` is the exact posterior, if wanted and at hand."""

    def __init__(self, scenario: Scenario, post: Posterior) -> None:
        self._scenario, self._box, self._waiting = (
            scenario,
            dragging.waiting("exact").container(key="exact_news"),
            False,
        )
        self.answer: Posterior | None = None
        self.wanted = visit.shown(ExactView).exact
        if self.wanted:
            with self._box:
                self._begin(post)

    def _begin(self, post: Posterior) -> None:
        if post.method.is_exact:
            st.markdown("These bars are the exact answer. Choose another method to see its error.")
        elif reason := why_no_exact(post.data, self._scenario.prior):
            st.markdown(plain(reason))
        elif results.exact_is_at_hand(self._scenario):
            self.answer = fits.exact(self._scenario, "exact")
            if self.answer is not None:
                st.markdown(plain(error_reading(post, self.answer)))
        else:
            self._waiting = True

    def finish(self) -> None:
        """Ask for, or do, the slow work; then draw the page again with its answer."""
        with self._box:
            if self._waiting and fits.exact(self._scenario, "exact") is not None:
                st.rerun()
