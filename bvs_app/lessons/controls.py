"""A step's controls. They are kept apart from the settings of Explore, and the address holds them."""

from dataclasses import replace

import streamlit as st

from bvs_core.errors import InputError, quoted
from bvs_core.lessons.lesson import Control, Step
from bvs_core.links import Values, as_text

from ..state import visit
from ..state.link_parameters.lessons import SLIDER
from ..text import plain
from ..ui import dragging, widgets

_CONTROL_WIDTH = 440  # pixels


def positions(step: Step) -> Values:
    """Where the controls stand, by their parameters. What a link asks for in vain is said, and dropped."""
    here, values = visit.current(), step.start
    for name, given in here.lesson_sliders.items():
        try:
            if (key := name.removeprefix(SLIDER)) not in step.controls:
                raise InputError(f"this step has no control called {quoted(key)}.")
            values[key] = step.controls[key].value_of(as_text(given))
        except InputError as error:
            if here.as_linked:
                st.warning(plain(f"In the link, {error}"), icon=":material/error:")
    moved = {SLIDER + key: value for key, value in values.items() if value != step.start[key]}
    if moved != here.lesson_sliders:
        here.lesson_sliders.clear()  # in place, since the widgets of the last run write to it
        here.lesson_sliders.update(moved)
        here.write()
    return values


def controls(step: Step) -> None:
    if step.controls:
        columns = st.columns(len(step.controls), gap="medium", width=_CONTROL_WIDTH * len(step.controls))
        for control, column in zip(step.controls.values(), columns, strict=True):
            with column:
                _control(control, visit.current().lesson_sliders)


def _control(control: Control, moved: Values) -> None:
    key, setting = SLIDER + control.parameter.key, control.parameter.setting
    if not control.stops:
        number_only = replace(setting, hyperprior=None, unset=None, rules=None)
        own = replace(control.parameter, key=key, default=control.start, setting=number_only, parts=())
        widgets.control(own, moved)
        if key in visit.current().sliders:
            visit.current().sliders[key]["parameter"] = control.parameter.key
        return
    value = moved.get(key, control.start)
    dragging.offer(key, control.parameter.key, control.stops, value, control.label)
    st.select_slider(
        setting.label,
        options=control.stops,
        value=value,
        format_func=control.label,
        help=setting.meaning,
        **widgets.bound(key, value, lambda new: moved.update({key: new})),
    )
