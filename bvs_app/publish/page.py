"""The file itself: its scripts, its style and its packed parts, with a policy that forbids every request."""

import base64
import gzip
import json
from collections.abc import Mapping, Sequence
from functools import cache
from html import escape
from string import Template
from typing import Any

from bvs_core import __version__
from bvs_core.lessons.glossary import glossary

from ..scripts import plotly_js, scripts

_SHARED = (
    "ui/element.js",
    "ui/repaint.js",
    "ui/chart.js",
    "publish/browser/page.js",
    "publish/browser/stage.js",
)
EMPTY_BYTES = 2_000_000  # of a file with no frames, nearly all of it Plotly


def _packed_bytes(content: bytes) -> str:
    return base64.b64encode(gzip.compress(content, compresslevel=6, mtime=0)).decode()


def packed(content: Any) -> str:
    """The browser unpacks a part only when it is opened."""
    return _packed_bytes(json.dumps(content, separators=(",", ":"), allow_nan=False).encode())


@cache
def _plotly() -> str:
    return _packed_bytes(plotly_js())


def page(title: str, own_scripts: Sequence[str], contents: Mapping[str, Any], parts: Sequence[str]) -> str:
    """`parts` are `packed`, and `contents` names them by their places in that list."""
    named = {"plotly": _plotly(), "contents": packed({**contents, "title": title, "glossary": glossary()})}
    named |= {str(number): part for number, part in enumerate(parts)}
    return Template(scripts("publish/browser/page.html")).substitute(
        title=escape(title).encode("ascii", "xmlcharrefreplace").decode(),
        version=__version__,
        style=scripts("publish/browser/page.css", "ui/record.css"),
        parts="\n".join(
            f'<script type="text/plain" id="part-{name}">{part}</script>' for name, part in named.items()
        ),
        script=scripts(*_SHARED, *own_scripts),
    )
