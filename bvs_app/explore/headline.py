"""What Explore shows above its tabs."""

import streamlit as st

from bvs_core import links
from bvs_core.frames import CHARTS, Frame
from bvs_core.posterior.diagnostics.caution import Caution, Remedy
from bvs_core.resources import ROOT

from ..state import visit
from ..state.link_parameters.explore import FRAME_VIEW
from ..text import plain
from ..ui import dragging
from ..ui.charts import frame_chart

_AROUND = 160  # pixels for the navigation, the picker, the caption and the row of tabs


def room(frame: Frame) -> int:
    """The pixels that are kept for the words, so that the charts hold still as those grow and shrink."""
    lines = (4 if visit.current().narrow else 2) + bool(frame.pinned)
    return lines * (32 if frame.look.large else 24) + 8


def words(frame: Frame) -> None:
    with st.container(horizontal=True, wrap=False, vertical_alignment="center", gap=None):
        with st.container(gap=None):
            st.container(key="reading").markdown(f"**{plain(frame.sentence)}**")
            if frame.pinned:
                st.container(key="since_pin").markdown(plain(frame.since_the_pin))
        st.container(height=room(frame), width=1, border=False).empty()
    with dragging.waiting("cautions"):
        if frame.post.cautions:
            st.space(1)
        for at, caution in enumerate(frame.post.cautions):
            _caution(caution, f"remedy_{at}")


def _caution(caution: Caution, key: str) -> None:
    with st.container(
        horizontal=not visit.current().narrow, wrap=False, vertical_alignment="center", gap="xsmall"
    ):
        st.warning(plain(caution), icon=":material/warning:")
        if remedy := caution.remedy:
            st.button(remedy.label, key=key, icon=":material/build:", on_click=_apply, args=(remedy,))


def _apply(remedy: Remedy) -> None:
    here = visit.current()
    here.touch()
    here.draft.change(remedy.changes)


def charts(frame: Frame) -> None:
    with st.container(gap=None):
        for name in ("pips", "violins"):
            frame_chart(frame, name, f"min((100svh - {_AROUND + room(frame)}px) / 2, 30vw)")
        with st.container(horizontal=not visit.current().narrow, gap="xsmall", vertical_alignment="center"):
            st.container(key="violin_key").caption(plain(frame.caption))
            st.page_link(
                ROOT / "pages" / "lessons.py",
                label="New to this? Start with the lessons",
                icon=":material/school:",
            )


def follow_sliders(frame: Frame) -> None:
    here = visit.current()
    link = here.draft.link(private=True) | (here.pin_link(private=True) if frame.pinned else {})
    link |= {key: links.as_text(here.view[key]) for key in FRAME_VIEW if key in here.view}
    dragging.follow(link, CHARTS, frame.texts)
