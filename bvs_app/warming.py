"""Load the core and compile its engines in the background, from the moment the server starts."""

import gc
import importlib
import threading
from typing import TYPE_CHECKING

import streamlit as st

from . import plotly_js

if TYPE_CHECKING:
    from bvs_core.scenario import Scenario

_PAUSE_SECONDS = 5  # in which the first page is drawn without competition

_begun = threading.Lock()
_imported = threading.Event()
_wanted = threading.Event()
_finished = threading.Event()


def _load() -> None:
    """What the first page needs. Collecting garbage meanwhile would only search the libraries, and slowly."""
    gc.disable()
    try:
        importlib.import_module("bvs_app.controls")
        gc.freeze()  # or each later search would stop everyone
        _imported.set()
        from bvs_core import fitting, simulate

        fitting.fit(simulate(n=20, p=4))
    finally:
        gc.enable()
        _imported.set()  # after a failure too, which the page then shows


def _warm() -> None:
    try:
        _load()
        from bvs_core import fitting

        _wanted.wait(_PAUSE_SECONDS)
        fitting.warm_up()
    finally:
        _finished.set()
    for slow in ("arviz_stats.base", "sklearn.linear_model"):  # or the first visitor to need one would wait
        importlib.import_module(slow)


def start() -> None:
    if _begun.acquire(blocking=False):
        threading.Thread(target=_warm, name="warm-up", daemon=True).start()
        threading.Thread(target=plotly_js.compressed, daemon=True).start()


def wait_for_imports() -> None:
    """Call this before importing the core: two threads that import it at once can deadlock."""
    start()
    if not _imported.is_set():
        with st._event:  # where it takes no room on the page
            plotly_js.mount({})  # the browser can be loading too
        with st.spinner("Starting…"):
            _imported.wait()


def wait(scenario: "Scenario | None" = None) -> None:
    """Hold the page, with a word on screen, until the scenario's engine is ready, or else all of them."""
    if _finished.is_set():
        return
    with st.spinner(
        "Compiling the samplers for this computer. Only the first start takes long.", show_time=True
    ):
        if scenario is None:
            _wanted.set()
            _finished.wait()
        else:
            from bvs_core.fitting import warm_up

            warm_up(scenario.prior, scenario.method)
