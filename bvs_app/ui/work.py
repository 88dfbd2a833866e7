"""Work that may take a while: ask first, queue, show progress, let it be stopped, and refuse the absurd."""

import itertools
import time
from collections.abc import Callable
from typing import TypeVar

import streamlit as st

from bvs_core.arrays import Progress
from bvs_core.errors import InputError, counted
from bvs_core.fitting import warm_up
from bvs_core.scenario import Scenario

from ..compute import cache, queues, warming
from ..internals import Container
from ..state import visit
from ..text import duration, plain

ASK_SECONDS = 2
MOST_SECONDS = 600
_QUEUE_SECONDS = 1
_OVERRUN_SECONDS = 4  # work that was thought quick joins the queue after this, if anyone else is working
_QUIET_SECONDS = 0.7  # quick work shows no bar
_REDRAW_SECONDS = 0.1

Result = TypeVar("Result")


_starts = itertools.count(1)
_latest_start = [0]


class _Overrun(Exception):
    pass


class _Bar:
    """Streamlit ends a run at its next drawing call once the visitor clicks anything or leaves.

    So drawing the bar is also what stops the work, and the Stop button has only to be a button.
    Without a `slot`, the bar comes late and at the foot of the window, where it pushes no chart aside.
    """

    def __init__(self, slot: Container | None, key: str, what: str) -> None:
        self._slot, self._key, self._what = slot, key, what
        self._at_foot = slot is None
        self._due = time.monotonic() + (_QUIET_SECONDS if self._at_foot else 0)
        self._bar: Container | None = None

    def __call__(self, share: float) -> None:
        self._draw(share, "is running…")

    def waiting(self, ahead: int) -> None:
        self._draw(0, f"is waiting for {counted(ahead, 'other job')} on this server…")

    def clear(self) -> None:
        if self._slot is not None:
            self._slot.empty()
            if self._at_foot:
                st.session_state["_foot"] = True

    def _draw(self, share: float, news: str) -> None:
        if time.monotonic() < self._due:
            return
        if self._bar is None:
            if self._slot is None:
                self._slot = st.bottom.empty()
            box = self._slot.container(horizontal=True, wrap=False, vertical_alignment="center")
            self._bar = box.empty()
            box.button(
                "Stop", key=f"{self._key}:stop", icon=":material/stop:", on_click=_stop, args=(self._key,)
            )
        self._bar.progress(min(max(share, 0.0), 1.0), f"{self._what} {news}")
        self._due = time.monotonic() + _REDRAW_SECONDS


def end_run() -> None:
    st.session_state.pop("_stopped", None)  # a Stop that came too late must not stop the next work
    # The strip that held a bar would stay at the foot of the window until the next run, so that starts now.
    used, freeing = (st.session_state.pop(key, False) for key in ("_foot", "_freeing"))
    if used and not freeing:  # once only, since failed work is done again
        st.session_state["_freeing"] = True
        st.rerun()


def _stop(key: str) -> None:
    visit.current().touch()
    st.session_state["_stopped"] = key


def _done(
    work: Callable[[Progress], Result], seconds: float, bar: _Bar, ready: Callable[[], Result | None]
) -> Result:
    """Estimates are rough, so the clock is watched too."""
    own = _latest_start[0] = next(_starts)
    begun = time.monotonic()

    def if_quick(share: float) -> None:
        bar(share)
        elapsed = time.monotonic() - begun
        if elapsed > MOST_SECONDS or (elapsed > _OVERRUN_SECONDS and _latest_start[0] != own):
            raise _Overrun(elapsed / max(share, 0.01))

    def within_limit(progress: Progress) -> Result:
        deadline = time.monotonic() + 2 * MOST_SECONDS

        def watched(share: float) -> None:
            if time.monotonic() > deadline:
                raise InputError(f"The work was stopped after {duration(2 * MOST_SECONDS)}. Ask for less.")
            progress(share)

        return work(watched)

    if seconds <= _QUEUE_SECONDS:
        try:
            return work(if_quick)
        except _Overrun as overrun:
            (seconds,) = overrun.args
    return queues.in_turn(within_limit, seconds, bar, bar.waiting, ready)


def wait_for_engines(scenario: Scenario | None = None) -> None:
    """Hold the page, with a word on screen, until the scenario's engine is ready, or else all of them."""
    if warming.finished.is_set():
        return
    with st.spinner(
        "Compiling the samplers for this computer. Only the first start takes long.", show_time=True
    ):
        if scenario is None:
            warming.wanted.set()
            warming.finished.wait()
        else:
            warm_up(scenario.prior, scenario.method)


def run(
    work: Callable[[Progress], Result],
    *,
    key: str,
    what: str,
    seconds: float,
    remedy: str,
    ready: Callable[[], Result | None] = lambda: None,
    always_ask: bool = False,
) -> Result | None:
    """The result of `work(progress)`, or None with the reason on the page. The caller keeps the result.

    `what` names the work ("This fit"), `seconds` is its expected cost, and `remedy` says how to lower that.
    `ready` looks in the cache while the work waits. `work` may get its own thread: no drawing.
    """
    slot = st.empty()
    if seconds > MOST_SECONDS:
        limit = duration(MOST_SECONDS)
        slot.error(f"{what} would take about {duration(seconds)}, and the limit is {limit}. {remedy}")
        return None
    stopped = st.session_state.get("_stopped") == key
    asked = always_ask or stopped or seconds > ASK_SECONDS
    if asked and not st.session_state.get(f"{key}:run"):
        box = slot.container()
        news = "was stopped" if stopped else f"will take about {duration(seconds)}"
        box.info(f"{what} {news}. {remedy}", icon=":material/hourglass_top:")
        box.button(
            "Run it",
            key=f"{key}:run",
            type="primary",
            icon=":material/play_arrow:",
            on_click=visit.current().touch,
        )
        return None
    progress = _Bar(slot if asked else None, key, what)
    progress(0)
    try:
        result = _done(work, seconds, progress, ready)
    except InputError as error:
        progress.clear()
        slot.error(plain(str(error)))
        return None
    progress.clear()
    return result


def kept(
    job: cache.Job[Result], *, key: str, what: str, remedy: str, engine_of: Scenario | None = None
) -> Result | None:
    """`run` for a job, unless its result is kept. Either way it takes one element's place on the page."""
    with st.container():
        if (result := job.kept) is not None:
            st.empty()  # what finished work leaves behind; without it, the charts below would jump
            cache.put(job.key, result)  # to be weighed again: a posterior grows as its tabs are opened
            return result
        wait_for_engines(engine_of)
        return run(job.result, key=key, what=what, seconds=job.cost(), remedy=remedy, ready=lambda: job.kept)
