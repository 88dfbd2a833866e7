"""The controls for what the visitor knows of single variables."""

from collections.abc import Sequence

import streamlit as st

from bvs_core.datasets.dataset import Dataset
from bvs_core.errors import shortened
from bvs_core.knowledge import ALWAYS, PRIOR_ODDS
from bvs_core.links import Values, as_text
from bvs_core.scenario import Scenario

from ..state.sliders import grid
from ..text import plain
from . import dragging, widgets

_MOST_OFFERED = 2000  # any other can be typed
_FIRST_FACTOR = 4.0
_MOST_SLIDERS = 12


def controls(values: Values, scenario: Scenario, data: Dataset) -> None:
    always, odds = values.get("always", ()), dict(values.get("prior_odds", ()))

    def keep_odds(names: Sequence[str]) -> None:
        now = dict(values.get("prior_odds", ()))
        values["prior_odds"] = tuple((name, now.get(name, _FIRST_FACTOR)) for name in names)

    with st.expander("What you already know", expanded=bool(always or odds)):
        binding = widgets.bound("always", list(always), lambda new: values.update(always=tuple(new)))
        _names(ALWAYS.name, ALWAYS.meaning, always, data, binding)
        if "prior_odds" in scenario.idle():
            st.caption("Prior odds need a prior that can leave a variable out.")
            return
        binding = widgets.bound("prior_odds", list(odds), keep_odds)
        _names("Raise or lower the prior odds of", PRIOR_ODDS.meaning, list(odds), data, binding)
        for at, name in enumerate(list(odds)[:_MOST_SLIDERS]):
            _factor(values, odds, name, f"prior_odds_{at}")


def _names(label: str, meaning: str, chosen: Sequence[str], data: Dataset, binding: Values) -> None:
    offered = list(dict.fromkeys([*data.names[:_MOST_OFFERED], *chosen]))
    more = data.p > _MOST_OFFERED
    st.multiselect(
        label, offered, list(chosen), help=meaning, placeholder="None", accept_new_options=more, **binding
    )


def _factor(values: Values, odds: dict[str, float], name: str, key: str) -> None:
    def keep(factor: float) -> None:
        now = values.get("prior_odds", ())
        values["prior_odds"] = tuple((each, factor if each == name else old) for each, old in now)

    assert PRIOR_ODDS.slider is not None
    stops = sorted({*grid(PRIOR_ODDS.slider, False), odds[name]})
    in_links = [as_text(tuple((odds | {name: stop}).items())) for stop in stops]
    dragging.offer(key, "prior_odds", stops, odds[name], dragging.stop_text, in_links)
    label = plain(f"Factor for {shortened(name, 24)}")
    st.select_slider(
        label, stops, odds[name], format_func=dragging.stop_text, **widgets.bound(key, odds[name], keep)
    )
