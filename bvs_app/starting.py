"""The first seconds of a server, in which the pages are loaded in the background."""

import threading

import streamlit as st

from . import internals
from .compute import warming
from .ui import plotly_js

_begun = threading.Lock()


def _import_pages() -> None:
    from . import navigation  # noqa: F401
    from .compute import frames  # noqa: F401
    from .ui import controls  # noqa: F401


def start() -> None:
    if _begun.acquire(blocking=False):
        threading.Thread(target=warming.warm, args=[_import_pages], name="warm-up", daemon=True).start()
        threading.Thread(target=plotly_js.compressed, daemon=True).start()


def wait_for_imports() -> None:
    start()
    if not warming.imported.is_set():
        with internals.unseen():
            plotly_js.mount({})  # the browser can be loading too
        with st.spinner("Starting…"):
            warming.imported.wait()
