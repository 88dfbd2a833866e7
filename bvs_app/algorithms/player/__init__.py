"""The player: plain JavaScript and SVG, which need the server only for a new recording."""

from pathlib import Path

import streamlit as st

_HERE = Path(__file__).parent
# A component takes one module, so these share one scope, in this order.
_SCRIPTS = ("drawing.js", "gibbs.js", "ibss.js", "shotgun.js", "player.js")


def _read(*names: str) -> str:
    return "\n".join((_HERE / name).read_text(encoding="utf-8") for name in names)


_SOURCES = {"html": _read("player.html"), "css": _read("player.css"), "js": _read(*_SCRIPTS)}


def play(animation: str, truth: bool) -> None:
    """`animation` is JSON. The player keeps its place for as long as that stays the same."""
    # Registered at each run, since a registration belongs to one runtime and a module can outlive it.
    component = st.components.v2.component(
        "algorithm_player", html=_SOURCES["html"], css=_SOURCES["css"], js=_SOURCES["js"]
    )
    component(key="player", data={"animation": animation, "truth": truth})
