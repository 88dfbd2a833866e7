"""Which lesson and step are open, and the ways on from them."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from bvs_core.lessons.lesson import Lesson

from ..state import visit
from ..text import plain
from ..ui import widgets
from . import record

_TICK = " ✓"


def _open(name: str, step: str = "1") -> None:
    here = visit.current()
    # The first step is not named, or the address would change twice, and Back would need two clicks.
    here.view.pop("lesson_step", None)
    here.view |= {"lesson": name} | ({"lesson_step": step} if step != "1" else {})
    here.lesson_sliders = {}


def _bound(key: str, shown: str, titles: Mapping[str, str], keep: Callable[[str], None]) -> dict[str, Any]:
    """The browser names its choice by the label, which a tick changes. So it is told anew on every run."""
    st.session_state[key] = shown
    return widgets.labelled(titles) | widgets.bound(
        key, shown, lambda new: keep(new) if new in titles else None
    )


def chosen_lesson(lessons: Mapping[str, Lesson]) -> Lesson:
    name = visit.current().picked("lesson", list(lessons))
    titles = {
        key: f"{at}. {one.title}{_TICK * record.current().is_done(one)}"
        for at, (key, one) in enumerate(lessons.items(), 1)
    }
    menu: Any = st.selectbox
    if not visit.current().narrow:  # only these labels are read as Markdown
        menu, titles = st.sidebar.radio, {key: plain(title) for key, title in titles.items()}
    menu(
        "Lessons",
        index=list(lessons).index(name),
        **_bound("lesson", name, titles, _open),
    )
    return lessons[name]


def chosen_step(lesson: Lesson) -> int:
    """Counted from 0."""
    done = record.current().first
    titles = {
        str(at + 1): plain(
            (f"{at + 1}. {step.title}" if step.title else f"Step {at + 1}") + _TICK * (lesson.key(at) in done)
        )
        for at, step in enumerate(lesson.steps)
    }
    number = visit.current().picked("lesson_step", list(titles))
    if len(titles) > 1:
        st.segmented_control(
            "Step",
            default=number,
            required=True,
            label_visibility="collapsed",
            wrap=True,
            **_bound("lesson_step", number, titles, lambda new: _open(lesson.name, new)),
        )
    return int(number) - 1


def start_at_the_top(lesson: int, step: int) -> None:
    """Streamlit keeps the scroll position. The browser runs this script again only when its text changes."""
    script = f"""/* {lesson}.{step} */ document.querySelector('[data-testid="stMain"]')?.scrollTo(0, 0)"""
    st.html(f"<script>{script}</script>", unsafe_allow_javascript=True)


def next_button(lessons: Mapping[str, Lesson], lesson: Lesson, at: int) -> None:
    later = list(lessons.values())[list(lessons).index(lesson.name) + 1 :]
    if at + 1 < len(lesson.steps):
        label, target = f"Next step: {lesson.steps[at + 1].title or at + 2}", (lesson.name, str(at + 2))
    elif later:
        label, target = f"Next lesson: {later[0].title}", (later[0].name, "1")
    else:
        st.caption("That was the last lesson. Try a table of your own on the Data page.", width="content")
        return

    def go() -> None:
        visit.current().touch()
        _open(*target)

    look: dict[str, Any] = {"type": "primary", "icon": ":material/arrow_forward:", "icon_position": "right"}
    st.button(plain(label), key="lesson_next", on_click=go, **look)
