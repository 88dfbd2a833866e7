"""The browser's side of the dashboard and of published files."""

from functools import cache
from importlib.resources import files
from pathlib import Path

import plotly


@cache
def scripts(*names: str) -> str:
    """These files of this package, end to end."""
    return "".join((Path(__file__).parent / name).read_text(encoding="utf-8") for name in names)


def plotly_js() -> bytes:
    """The installed Plotly's own."""
    return (files(plotly) / "package_data" / "plotly.min.js").read_bytes()
