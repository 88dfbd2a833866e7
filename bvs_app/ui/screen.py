"""The screen that a page is drawn on: its style sheet, and whether it is a phone's."""

from pathlib import Path

import streamlit as st

from .. import internals
from ..state import visit

_STYLE = f"<style>{Path(__file__).with_name('page.css').read_text(encoding='utf-8')}</style>"
# At this width Streamlit moves its navigation into the sidebar, and lays the sidebar over the page.
_WATCHER = """export default function ({ data, setTriggerValue }) {
  const narrow = matchMedia("(max-width: 768px)");
  narrow.onchange = () => {
    if (narrow.matches !== data.narrow) setTriggerValue("width", { narrow: narrow.matches });
  };
  narrow.onchange();
  return () => (narrow.onchange = null);
}"""


def prepare() -> None:
    """Until the browser has told its width, its name has to do."""
    here = visit.current()
    if not here.page:
        here.narrow = "Mobi" in st.context.headers.get("User-Agent", "")

    def told() -> None:
        if width := st.session_state["screen"].get("width"):
            here.narrow = bool(width["narrow"])

    st.html(_STYLE)
    with internals.unseen():
        watcher = st.components.v2.component("screen", js=_WATCHER)
        watcher(data={"narrow": here.narrow}, key="screen", on_width_change=told)
