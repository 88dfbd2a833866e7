"""The controls that choose what is swept, and over what range."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from bvs_core.errors import InputError, quoted
from bvs_core.links import MOST_CELLS, Parameter, as_text
from bvs_core.scenario import Scenario
from bvs_core.studies.ranges import usual_range
from bvs_core.studies.sweep_axes import SweepAxis, chosen, sweep_axes

from ..compute import results
from ..state import visit
from ..state.sliders import grid
from ..text import plain
from ..ui import widgets

Range = tuple[float, float]
_FIRST = ("K", "tau2", "lam", "tau", "g", "epsilon", "pi", "w")


def _go_together(scenario: Scenario, keys: list[str]) -> bool:
    try:
        chosen(scenario, keys)
    except InputError:
        return False
    return True


def axis_picker(key: str, label: str, scenario: Scenario, beside: SweepAxis | None = None) -> SweepAxis:
    offered = sweep_axes(scenario)
    keys = [*(one for one in _FIRST if one in offered), *(one for one in offered if one not in _FIRST)]
    keys = [one for one in keys if beside is None or _go_together(scenario, [beside.key, one])]
    labels = {one: offered[one].setting.label for one in keys}
    return offered[widgets.pick(key, label, labels, help="A setting of the prior, or of the simulated data.")]


def _usual(axis: SweepAxis, scenario: Scenario, swept: Sequence[SweepAxis]) -> Range:
    data = results.dataset(scenario)
    low, high = usual_range(axis, scenario, data, [one.key for one in swept])
    return axis.setting.checked(axis.key, low), axis.setting.checked(axis.key, high)


def _text(ends: Sequence[float]) -> str:
    return "_".join(map(as_text, ends))


def _linked(axis: SweepAxis, key: str) -> Range | None:
    """The visitor's own range, if there is one and it can be read."""
    here = visit.current()
    if key not in here.view:
        return None
    ends = here.view[key].split("_")
    try:
        if len(ends) != 2:
            raise InputError(f"{key} must be two numbers, as in 0.1_0.5, not {quoted(here.view[key])}.")
        setting = replace(axis.setting, unset=None, hyperprior=None, rules=None)
        low, high = sorted(map(Parameter(key, key, setting, None).parse, ends))
    except InputError as error:
        st.warning(plain(f"In the link, {error} The usual range is shown instead."))
        del here.view[key]
        here.write()
        return None
    return low, high


def range_slider(axis: SweepAxis, scenario: Scenario, swept: Sequence[SweepAxis]) -> Range:
    here, key, setting = visit.current(), f"{axis.key}_range", axis.setting
    assert setting.slider is not None
    assert setting.domain is not None
    usual = _usual(axis, scenario, swept)
    ends = _linked(axis, key) or usual
    st.select_slider(
        f"Range of {axis.symbol}",
        options=sorted({*grid(setting.slider, setting.domain.whole), *usual, *ends}),
        value=ends,
        format_func=lambda value: f"{value:g}",
        help=setting.meaning,
        **widgets.bound(key, ends, lambda new: here.view.update({key: _text(new)})),
    )
    return ends


def values(axis: SweepAxis, ends: Range, count: int, scenario: Scenario) -> list[float]:
    if axis.key == "n" and ends[1] * results.dataset(scenario).p > MOST_CELLS:
        raise InputError(
            f"n × p is over the dashboard's limit of {MOST_CELLS:,} cells. Shorten the range of n."
        )
    return axis.spaced(*ends, count)


def hold_still(ranges: Sequence[tuple[SweepAxis, Range]], scenario: Scenario) -> None:
    """Put into the link any range that would otherwise follow the scenario to its new place."""
    for axis, ends in ranges:
        if _usual(axis, scenario, [one for one, _ in ranges]) != ends:
            visit.current().view[f"{axis.key}_range"] = _text(ends)
