"""A step's question: the ways to answer it, or the reply to the answer that was given."""

from functools import partial

import streamlit as st

from bvs_core.lessons.prompt import MOST_CHARACTERS, Given, Prompt

from ..state import visit
from ..text import plain
from . import record

_BOXES = {
    "right": partial(st.success, icon=":material/check_circle:"),
    "wrong": partial(st.warning, icon=":material/lightbulb:"),
    "shown": partial(st.info, icon=":material/lightbulb:"),
}


def ask(key: str, asked: Prompt) -> None:
    def answer(given: Given) -> None:
        record.current().answer(key, asked, given)

    def typed() -> None:
        given = st.session_state[f"lesson_typed_{key}"]
        if (given := given.strip() if isinstance(given, str) else given) not in (None, ""):
            answer(given)

    st.caption("Commit to a prediction. The controls and the explanation then appear.")
    if asked.kind != "choice":
        with st.form("lesson_form", border=False, width=220 if asked.kind == "number" else 700):
            if asked.kind == "number":
                st.number_input("Your answer", value=None, format="%g", key=f"lesson_typed_{key}")
            else:
                st.text_area(
                    "Your answer, in a few sentences", max_chars=MOST_CHARACTERS, key=f"lesson_typed_{key}"
                )
            st.form_submit_button("Answer", key="lesson_answer", on_click=typed)
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="center"):
        for at, label in enumerate(asked.labels):
            st.button(label, key=f"lesson_choice_{at + 1}", on_click=answer, args=(at,))
        st.button(
            "Reveal without answering", key="lesson_reveal", type="tertiary", on_click=answer, args=(None,)
        )


def reply(key: str, asked: Prompt) -> None:
    given = record.current().shown(key)
    given = given if asked.takes(given) else None  # the browser's storage may hold anything
    if given is not None and asked.kind != "choice":
        st.markdown(f"Your answer: {plain(given if isinstance(given, str) else f'{given:.10g}')}")
    verdict = asked.verdict(given)
    _BOXES[verdict.tone](verdict.markdown)


def again_button(key: str) -> None:
    def reopen() -> None:
        visit.current().touch()
        visit.current().lesson_sliders.clear()
        record.current().reopened.add(key)

    meaning = "Ask this question again. Your record keeps the first answer."
    st.button("Ask again", key="lesson_restart", type="tertiary", help=meaning, on_click=reopen)
