"""Compile the engines in the background, from the moment the server starts."""

import importlib
import threading

import streamlit as st

_begun = threading.Lock()
_finished = threading.Event()


def _warm() -> None:
    try:
        # Imported here, so that the server answers while numba loads.
        from bvs_core.fitting import warm_up

        warm_up()
    finally:
        _finished.set()
    for slow in ("arviz_stats.base", "sklearn.linear_model"):  # or the first visitor to need one would wait
        importlib.import_module(slow)


def start() -> None:
    if _begun.acquire(blocking=False):
        threading.Thread(target=_warm, name="warm-up", daemon=True).start()


def wait() -> None:
    """Hold the page, with a word on screen, until the engines are ready."""
    start()
    if not _finished.is_set():
        words = "Compiling the samplers for this computer. Only the first start takes long."
        with st.spinner(words, show_time=True):
            _finished.wait()
