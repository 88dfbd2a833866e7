"""The parts of the ASGI application that `app.py` makes.

Its main script lies here, away from `pages/`. Beside that folder, Streamlit would discover the pages itself
and skip the main script when the first visit to a server is a link to one of them.
"""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

import streamlit as st

from . import starting
from .compute import route
from .ui import plotly_js

MAIN_SCRIPT = Path(__file__).resolve().with_name("main.py")
ROUTES = [plotly_js.ROUTE, route.ROUTE]


@asynccontextmanager
async def lifespan(_: st.App) -> AsyncIterator[None]:
    starting.start()
    yield
