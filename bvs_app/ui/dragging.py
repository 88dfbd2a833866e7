"""Lets a page's charts follow its sliders while they are held. The browser's side is dragging.js."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any

import streamlit as st

from bvs_core.links import as_text

from .. import internals
from ..compute import route
from ..internals import Container
from ..scripts import scripts
from ..state import visit

# Streamlit asks for each stop's text several times a run.
stop_text = lru_cache(maxsize=4096, typed=True)(as_text)
_COMPONENT = scripts("ui/element.js", "ui/dragging.js")


def offer(
    key: str,
    parameter: str,
    stops: Sequence[Any],
    shown: Any,
    label: Callable[[Any], str],
    in_links: Sequence[str] = (),
) -> None:
    """Tell of the slider with this key. It sets that link parameter to its stop, or else to `in_links`."""
    slider = {"parameter": parameter, "labels": list(map(label, stops)), "shown": label(shown)}
    texts = in_links or ([] if label is stop_text else list(map(as_text, stops)))
    visit.current().sliders[key] = slider | ({"stops": texts} if texts else {})


def waiting(name: str) -> Container:
    """A container for what cannot follow a drag. It fades until the page has caught up."""
    return st.container(key=f"waits_{name}")


def follow(link: Mapping[str, str], charts: Iterable[str], texts: Mapping[str, str] | None = None) -> None:
    """Ends a page whose `charts` and `texts` the frame route can make from `link`."""
    here = visit.current()
    data = {"route": route.NAME, "secret": here.secret, "link": link, "sliders": here.sliders}
    with internals.unseen():
        st.components.v2.component("dragging", js=_COMPONENT)(
            data=data | {"charts": list(charts), "texts": texts or {}}, key="dragging"
        )
