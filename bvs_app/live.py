"""A slider move that leaves the controls as they are redraws only the parts that show its result.

Sending the whole page again would take the server and the browser longer than a classroom fit does.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from bvs_core.posterior.posterior import Posterior
from bvs_core.scenario import Scenario

from . import results, turns, visit

# A new run drops what the last one has yet to send, and only a whole run would send that again.
_SENDING_SECONDS = 0.5

Survey = Callable[[], tuple[Scenario, object]]


def _script() -> str:
    """Names the page that this run is for."""
    context = get_script_run_ctx()
    return context.page_script_hash if context else ""


@dataclass
class _Page:
    script: str = ""
    parts: list[str] = field(default_factory=list)
    survey: Survey | None = None
    controls: object = None
    finished_at: float = float("inf")


def _page() -> _Page:
    return st.session_state["_page"]


def begin() -> None:
    """At the start of each whole run."""
    st.session_state["_page"] = _Page()
    visit.current().moved_to = None


def part(name: str, draw: Callable[..., None], *arguments: Any) -> None:
    """`draw(*arguments)` now, and `draw(scenario, posterior)` after each such move.

    It must draw no control: one inside a fragment could not stop running work.
    """
    unused = [arguments]  # Streamlit keeps the function below, which must not keep an upload alive

    @st.fragment(key=name)
    def drawn() -> None:
        draw(*(unused.pop() if unused else _moved_to()))

    _page().parts.append(name)
    drawn()


def allow(survey: Survey) -> None:
    """Ends a page on which only parts depend on the sliders.

    `survey` gives the visitor's scenario, and a value that changes if the controls would look different.
    """
    page = _page()
    page.script, page.survey, page.controls = _script(), survey, survey()[1]
    page.finished_at = time.monotonic()


def _is_held(page: _Page) -> bool:
    """Whether the visitor has all of the page, and will keep it. AppTest would forget all but the parts."""
    return time.monotonic() > page.finished_at + _SENDING_SECONDS and not st.get_option("global.appTest")


def slider_moved() -> None:
    """For the end of a slider's callback."""
    page = _page()
    if page.script == _script() and _is_held(page):
        visit.current().moved_to = None
        st.rerun(page.parts)


def _moved_to() -> tuple[Scenario, Posterior]:
    """Takes in the move, for the first part to ask. Starts a whole run if the parts will not do."""
    here, page = visit.current(), _page()
    if here.moved_to is None:
        if here.touches != 1 or page.survey is None:  # among several changes, an echo may need undoing
            st.rerun()
        with turns.PAGES.passed():
            visit.follow_address()
            scenario, controls = page.survey()
            post = results.at_once(scenario) if controls == page.controls else None
        if post is None:
            st.rerun()
        here.moved_to = scenario, post
    return here.moved_to
