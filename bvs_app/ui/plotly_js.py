"""The browser's side of charts: the installed Plotly's own plotly.js, and the component that drives it."""

import gzip
from functools import cache
from typing import Any

import plotly
import streamlit as st
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from ..scripts import plotly_js, scripts

_NAME = f"plotly-{plotly.__version__}.js"
_COMPONENT = scripts("ui/repaint.js", "ui/chart.js", "ui/chart_component.js")


def mount(data: dict[str, Any], **options: Any) -> None:
    """Hand `data` to chart.js. Without a figure, it only fetches plotly.js."""
    # Registered at each run, since a registration belongs to one runtime and a module can outlive it.
    component = st.components.v2.component("chart", js=_COMPONENT, isolate_styles=False)
    component(data=data | {"script": _NAME}, **options)


@cache
def compressed() -> bytes:
    """Once, and not again for each student who arrives."""
    return gzip.compress(plotly_js(), compresslevel=1)


def _send(request: Request) -> Response:
    headers = {"Cache-Control": "public, max-age=31536000, immutable", "Vary": "Accept-Encoding"}
    if "gzip" in request.headers.get("Accept-Encoding", ""):
        return Response(compressed(), 200, headers | {"Content-Encoding": "gzip"}, "text/javascript")
    return Response(plotly_js(), 200, headers, "text/javascript")


# In any folder, since Streamlit does not put its base path before an application's own routes.
ROUTE = Route(f"/{{folder:path}}{_NAME}", _send)
