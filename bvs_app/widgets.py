"""The widget of a declared setting. Its key is the link parameter, and its value lives in `values`."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import streamlit as st

from bvs_core.links import LEARNED, Parameter, Values, as_text
from bvs_core.settings import Slider

from . import visit

FIXED = "fixed"
_ROUND_NUMBERS = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9)
_FEWER_ROUND_NUMBERS = (1, 2, 3, 5, 7)
_MOST_STOPS = 200  # past this, a box to type in serves better than a slider


@cache
def grid(slider: Slider, whole: bool) -> tuple[float, ...]:
    """A slider's stops: even steps, or round numbers on a logarithmic scale."""
    low, high, step = slider
    if step:
        stops = [round(low + step * i, 10) for i in range(round((high - low) / step) + 1)]
    else:
        decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
        leads = _ROUND_NUMBERS if len(decades) <= 6 else _FEWER_ROUND_NUMBERS
        stops = [float(f"{lead}e{decade}") for decade in decades for lead in leads]
    inside = {low, high, *(stop for stop in stops if low < stop < high)}
    return tuple(sorted({round(stop) if whole else float(stop) for stop in inside}))


def bound(key: str, shown: Any, keep: Callable[[Any], None]) -> dict[str, Any]:
    """The arguments that make a widget show `shown` and hand each change to `keep`."""

    def on_change() -> None:
        visit.current().touch()
        keep(st.session_state[key])

    # Only when it differs: a value sent to the browser would pull a slider out of the hand dragging it.
    if st.session_state.get(key) != shown:
        st.session_state[key] = shown
    return {"key": key, "on_change": on_change}


def _stored(parameter: Parameter, values: Values, shown: Any = None) -> dict[str, Any]:
    return bound(
        parameter.key,
        parameter.value(values) if shown is None else shown,
        lambda value: values.update({parameter.key: value}),
    )


def buttons(parameter: Parameter, values: Values, **options: Any) -> None:
    """A choice with every option in sight."""
    setting = parameter.setting
    labels = dict(setting.choices or {})
    st.segmented_control(
        setting.label,
        list(labels),
        format_func=labels.__getitem__,
        required=True,
        help=setting.meaning,
        **_stored(parameter, values),
        **options,
    )


def control(parameter: Parameter, values: Values, automatic: float | None = None, **options: Any) -> None:
    """The widget that suits the setting. `automatic` is the number that "auto" now stands for."""
    setting = parameter.setting
    options |= {"label": setting.label, "help": setting.meaning}
    if setting.choices is not None:
        labels = dict(setting.choices)
        st.selectbox(options=list(labels), format_func=labels.get, **_stored(parameter, values), **options)
    elif setting.slider is None:
        st.toggle(**_stored(parameter, values), **options)
    elif parameter.words:
        _number_or_word(parameter, values, automatic)
    elif (step := setting.slider.step) and setting.slider.high - setting.slider.low > _MOST_STOPS * step:
        low, high, _ = setting.slider
        st.number_input(min_value=low, max_value=high, step=step, **_stored(parameter, values), **options)
    else:
        _slider(parameter, values, parameter.value(values), **options)


def _slider(parameter: Parameter, values: Values, shown: float, **options: Any) -> None:
    setting = parameter.setting
    assert setting.slider is not None
    stops = sorted({*grid(setting.slider, isinstance(shown, int)), shown})
    st.select_slider(options=stops, format_func=as_text, **_stored(parameter, values, shown), **options)


def _number_or_word(parameter: Parameter, values: Values, automatic: float | None) -> None:
    """A setting that is fixed at a number, or else auto, estimated or learned."""
    setting, key, value = parameter.setting, parameter.key, parameter.value(values)
    mode = value if isinstance(value, str) else FIXED
    rounded = None if automatic is None else float(f"{automatic:.3g}")
    number = value if mode == FIXED else None if mode == LEARNED else rounded

    def switch(new: str) -> None:
        if mode == FIXED:
            values[f"{key}:{FIXED}"] = value
        values[key] = values.get(f"{key}:{FIXED}", number or setting.start or 1.0) if new == FIXED else new

    with st.container(gap="xsmall"):
        st.segmented_control(
            setting.label,
            sorted([FIXED, *parameter.words], key=lambda word: (word == LEARNED, word == FIXED)),
            format_func=str.capitalize,
            required=True,
            help=setting.meaning,
            width="stretch",
            **bound(f"{key}:mode", mode, switch),
        )
        if number is not None:
            _slider(parameter, values, number, label=setting.label, label_visibility="collapsed")
        elif mode == LEARNED:
            family = type(setting.hyperprior).__name__
            given = ", ".join(as_text(part.value(values)) for part in parameter.parts)
            st.caption(f"{setting.symbol} ~ {family}({given})")
            for part, column in zip(
                parameter.parts, st.columns(len(parameter.parts), wrap=False), strict=True
            ):
                with column:
                    control(part, values)
