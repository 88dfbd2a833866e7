"""The widget of a declared setting. Its key is the link parameter, and its value lives in `values`."""

from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from bvs_core.errors import InputError
from bvs_core.links import LEARNED, Parameter, Values, as_text

from ..internals import Container
from ..state import visit
from ..state.sliders import grid, number_shown, rounded
from . import dragging

FIXED = "fixed"
_REMEMBERED = 16
_MOST_STOPS = 200  # past this, a box to type in serves better than a slider


def bound(key: str, shown: Any, keep: Callable[[Any], None]) -> dict[str, Any]:
    """The arguments that hand a widget's changes to `keep`. Give it `shown` as its default value too."""
    here = visit.current()
    history = here.history.setdefault(key, deque([shown], maxlen=_REMEMBERED))
    if history[-1] != shown:
        history.append(shown)

    def on_change() -> None:
        here.report(visit.Change(key, st.session_state[key], keep))

    # Only when it differs: a value sent to the browser would pull a slider out of the hand dragging it.
    if st.session_state.get(key) != shown:
        st.session_state[key] = shown
    return {"key": key, "on_change": on_change}


def _stored(parameter: Parameter, values: Values, shown: Any) -> dict[str, Any]:
    return bound(parameter.key, shown, lambda value: values.update({parameter.key: value}))


def labelled(labels: Mapping[str, str]) -> dict[str, Any]:
    """The arguments of a widget that offers the keys of `labels` and shows their values."""
    return {"options": list(labels), "format_func": lambda key: labels.get(key, key)}


def buttons(parameter: Parameter, values: Values, **options: Any) -> None:
    """A choice with every option in sight."""
    setting, value = parameter.setting, parameter.value(values)
    st.segmented_control(
        setting.label,
        default=value,
        required=True,
        help=setting.meaning,
        **labelled(setting.choices or {}),
        **_stored(parameter, values, value),
        **options,
    )


def tabs(key: str, labels: Mapping[str, str]) -> tuple[str, Container]:
    """A row of tabs, whose link parameter is `key`. Returns the open one's name, and the place to fill."""
    here, names = visit.current(), {label: name for name, label in labels.items()}
    with st.container():
        name = here.picked(key, list(labels))
    # Set on every run: to Streamlit, another list of tabs is another widget, which would open on its first.
    st.session_state[key] = labels[name]
    binding = bound(key, labels[name], lambda label: here.view.update({key: names[label]}))
    return name, st.tabs(list(names), **binding)[list(labels).index(name)]


def download(
    key: str, label: str, file: str, make: Callable[[], str | bytes], meaning: str | None = None
) -> None:
    """The file is made only when the button is pressed."""
    st.download_button(
        label, make, file, key=f"download_{key}", help=meaning, on_click="ignore", icon=":material/download:"
    )


def control(parameter: Parameter, values: Values, automatic: float | None = None, **options: Any) -> None:
    """The widget that suits the setting. `automatic` is the number that "auto" now stands for."""
    setting, value = parameter.setting, parameter.value(values)
    options |= {"label": setting.label, "help": setting.meaning}
    if setting.choices is not None:
        index = list(setting.choices).index(value)
        st.selectbox(index=index, **labelled(setting.choices), **_stored(parameter, values, value), **options)
    elif setting.slider is None:
        st.toggle(value=value, **_stored(parameter, values, value), **options)
    elif setting.most:
        _box(parameter, values, value, placeholder="such as 4, 5, 6", **options)
    elif parameter.words:
        _number_or_word(parameter, values, automatic)
    elif (step := setting.slider.step) and setting.slider.high - setting.slider.low > _MOST_STOPS * step:
        low, high, _ = setting.slider
        options |= {"min_value": low, "max_value": high, "step": step}
        st.number_input(value=value, **_stored(parameter, values, value), **options)
    else:
        number(parameter, values, value, **options)


def explained(key: str, caption: str, room: int = 2) -> None:
    """The control of a view setting, and beside it a caption that is `room` times as wide."""
    left, right = st.columns([1, room], gap="medium", vertical_alignment="center")
    with left:
        control(visit.VIEW[key], visit.current().view)
    right.caption(caption)


def number(parameter: Parameter, values: Values, shown: float, **options: Any) -> None:
    """A slider, or a box if the visitor would rather type. A second one on a page gets a key of its own."""
    setting, here = parameter.setting, visit.current()
    assert setting.slider is not None
    if here.typing:
        _box(parameter, values, shown, **options)
        return
    usual = shown if parameter.default in parameter.words else parameter.default
    stops = sorted({*grid(setting.slider, isinstance(shown, int)), shown, usual})
    key = parameter.key + ":again" * (parameter.key in here.sliders)
    dragging.offer(key, parameter.key, stops, shown, dragging.stop_text)
    binding = bound(key, shown, lambda value: values.update({parameter.key: value}))
    st.select_slider(options=stops, value=shown, format_func=dragging.stop_text, **binding, **options)


def _box(parameter: Parameter, values: Values, shown: Any, **options: Any) -> None:
    """Takes whatever a link would. Anything else gets a message, and changes nothing."""

    def keep(text: str) -> None:
        try:
            name = parameter.setting.symbol or parameter.setting.name
            values[parameter.key] = replace(parameter, key=name).parse(text)
        except InputError as error:
            visit.current().problems.append(f"{error} It stays as it was.")

    st.text_input(
        value=as_text(shown), autocomplete="off", **bound(parameter.key, as_text(shown), keep), **options
    )


def _number_or_word(parameter: Parameter, values: Values, automatic: float | None) -> None:
    """A setting that is fixed at a number, or else auto, estimated or learned."""
    setting, key, value = parameter.setting, parameter.key, parameter.value(values)
    mode = value if isinstance(value, str) else FIXED
    shown = number_shown(parameter, values, automatic)
    start = shown or setting.start or rounded(automatic) or 1.0
    rules = setting.rules or {}
    # A named rule takes the place of the general hyperprior, which then shows only if a link has set it.
    words = [word for word in (FIXED, *parameter.words) if word != LEARNED or not rules or mode == LEARNED]
    words.sort(key=lambda word: word != setting.unset)

    def switch(new: str) -> None:
        if mode == FIXED:
            values[f"{key}:{FIXED}"] = parameter.value(values)  # it may have moved since it was drawn
        values[key] = values.get(f"{key}:{FIXED}", start) if new == FIXED else new

    with st.container(gap="xsmall"):
        st.segmented_control(
            setting.label,
            default=mode,
            required=True,
            help=setting.meaning,
            width="stretch",
            wrap=True,
            **labelled({word: rules.get(word, word.capitalize()) for word in words}),
            **bound(f"{key}:mode", mode, switch),
        )
        if shown is not None:
            number(parameter, values, shown, label=setting.label, label_visibility="collapsed")
        elif mode == LEARNED:
            family = type(setting.hyperprior).__name__
            given = ", ".join(as_text(part.value(values)) for part in parameter.parts)
            st.caption(f"{setting.learned_symbol or setting.symbol} ~ {family}({given})")
            for part, column in zip(parameter.parts, st.columns(len(parameter.parts)), strict=True):
                with column:
                    control(part, values)


def pick(key: str, label: str, labels: Mapping[str, str], **options: Any) -> str:
    """A drop-down list for one of the `PICKS`. Returns the chosen key of `labels`."""
    here = visit.current()
    value = here.picked(key, list(labels))
    st.selectbox(
        label,
        index=list(labels).index(value),
        **labelled(labels),
        **bound(key, value, lambda new: here.view.update({key: new})),
        **options,
    )
    return value
