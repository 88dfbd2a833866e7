"""A student's prediction and controls in one step. They are kept apart from the settings of Explore."""

from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import streamlit as st

from bvs_core.lessons.lesson import Control, Step
from bvs_core.lessons.scene import Scene
from bvs_core.lessons.text import written
from bvs_core.links import Values

from ..state import visit
from ..ui import dragging, widgets

_CONTROL_WIDTH = 440  # pixels


@dataclass
class Attempt:
    step: Step
    revealed: bool
    answer: int | None = None  # None once revealed: shown without a prediction
    moved: Values = field(default_factory=dict)  # by widget

    @property
    def values(self) -> Values:
        return {key: self.moved.get(_widget(key), start) for key, start in self.step.start.items()}

    def commit(self, answer: int | None) -> None:
        visit.current().touch()
        self.revealed, self.answer = True, answer

    def restart(self) -> None:
        visit.current().touch()
        self.revealed, self.answer, self.moved = not self.step.choices, None, {}


def _widget(key: str) -> str:
    return f"lesson_control_{key}"


def attempt_at(step: Step) -> Attempt:
    attempts = st.session_state.setdefault("_attempts", {})
    if step.place not in attempts or attempts[step.place].step is not step:  # or its file has been edited
        attempts[step.place] = Attempt(step, revealed=not step.choices)
    return attempts[step.place]


def prediction(attempt: Attempt, start: Scene) -> None:
    """The choices, or the reply to the one that was made. Their numbers are those of the `start`."""
    choices = attempt.step.choices
    labels = [choice.text.markdown(start.look_up, links=False) for choice in choices]
    if not attempt.revealed:
        st.caption("Commit to a prediction. The controls and the explanation then appear.")
        with st.container(horizontal=True, gap="xsmall", vertical_alignment="center"):
            for at, label in enumerate(labels):
                st.button(label, key=f"lesson_choice_{at + 1}", on_click=attempt.commit, args=(at,))
            reveal = partial(attempt.commit, None)
            st.button("Reveal without answering", key="lesson_reveal", type="tertiary", on_click=reveal)
    elif choices:
        right = next(at for at, choice in enumerate(choices) if choice.correct)
        shown = right if attempt.answer is None else attempt.answer
        reply = choices[shown].reply.markdown(start.look_up)
        if attempt.answer is None:
            st.info(f"**The answer: {labels[right]}.** {reply}", icon=":material/lightbulb:")
        elif shown == right:
            st.success(f"**Right: {labels[right]}.** {reply}", icon=":material/check_circle:")
        else:
            verdict = f"You chose “{labels[shown]}”. {reply} **The answer: {labels[right]}.**"
            st.warning(verdict, icon=":material/lightbulb:")


def controls(attempt: Attempt) -> None:
    if found := attempt.step.controls:
        columns = st.columns(len(found), gap="medium", width=_CONTROL_WIDTH * len(found))
        for control, column in zip(found.values(), columns, strict=True):
            with column:
                _control(control, attempt.moved)


def _control(control: Control, moved: Values) -> None:
    key, setting = _widget(control.parameter.key), control.parameter.setting
    if not control.stops:
        number_only = replace(setting, hyperprior=None, unset=None, rules=None)
        own = replace(control.parameter, key=key, default=control.start, setting=number_only, parts=())
        widgets.control(own, moved)
        if key in visit.current().sliders:
            visit.current().sliders[key]["parameter"] = control.parameter.key
        return
    value, names = moved.get(key, control.start), setting.choices or {}

    def label(stop: Any) -> str:
        return names.get(stop) or written(stop, ",.9g")

    dragging.offer(key, control.parameter.key, control.stops, value, label)
    st.select_slider(
        setting.label,
        options=control.stops,
        value=value,
        format_func=label,
        help=setting.meaning,
        **widgets.bound(key, value, lambda new: moved.update({key: new})),
    )
