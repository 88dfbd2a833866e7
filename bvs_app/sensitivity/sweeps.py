"""A sweep on the page: computed once, described in words, and open to a click."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from typing import TypeVar

import pandas as pd
import streamlit as st

from bvs_core import links
from bvs_core.errors import InputError, counted, listed
from bvs_core.export.tables import csv_file
from bvs_core.parts import Part
from bvs_core.scenario import Scenario
from bvs_core.settings import Configured
from bvs_core.studies.robustness import verdict
from bvs_core.studies.sweep import Sweep, check_size, smooth_method, sweep, sweep_seconds
from bvs_core.studies.sweep_axes import SweepAxis, held_fixed

from ..compute import cache, results
from ..state import visit
from ..text import plain
from ..ui import widgets, work
from . import axes

Result = TypeVar("Result")
Ranges = Sequence[tuple[SweepAxis, axes.Range]]

_LIGHTER = "Fewer points, smaller data, or lighter settings under Computation make it quicker."


def kept(
    key: Hashable, compute: Callable[[work.Progress], Result], seconds: Callable[[], float]
) -> Result | None:
    """None when the work is refused or waits to be asked for; the page then says why."""
    return work.kept(
        cache.Job(("sweep", key), compute, seconds), key="sweeping", what="This sweep", remedy=_LIGHTER
    )


def computed(scenario: Scenario, ranges: Ranges, count: int, level: float | None) -> Sweep | None:
    """The sweep, with its verdict on the page. None when there is nothing to draw."""
    data = results.dataset(scenario)
    try:
        grid = {axis.key: axes.values(axis, ends, count, scenario) for axis, ends in ranges}
        check_size(list(grid.values()), data)
    except InputError as error:
        st.error(plain(str(error)))
        return None
    scenario = replace(scenario, method=smooth_method(scenario, data, list(grid)))
    rest = held_fixed(scenario, [(axis, low) for axis, (low, _) in ranges])
    found = kept(
        (rest, tuple(grid), *map(tuple, grid.values()), level, tuple(data.names)),
        lambda progress: sweep(scenario, grid, level=level, progress=progress, data=data),
        lambda: sweep_seconds(scenario, data, grid),
    )
    if found is None:
        return None
    swept = replace(found, scenario=scenario, data=data)
    with st.container(key="verdict", gap="xsmall"):
        say(verdict(swept))
        _troubles(swept)
    return swept if len(swept.failures) < len(swept.pip) else None


def say(sentences: Sequence[str]) -> None:
    """What stands before a colon is bold, so that the eye can find a variable."""
    parts = (sentence.partition(": ") for sentence in sentences)
    st.markdown(" ".join(f"**{plain(lead + colon.strip())}** {plain(rest)}" for lead, colon, rest in parts))


def _troubles(swept: Sweep) -> None:
    def told(points: Sequence[tuple[float, ...]], news: str, reason: str) -> str:
        place = ", ".join(
            f"{axis.symbol} = {value:g}" for axis, value in zip(swept.axes, points[0], strict=True)
        )
        return plain(f"{news}: {len(points):,} of {counted(len(swept.pip), 'point')}. At {place}: {reason}")

    if failed := list(swept.failures):
        st.warning(told(failed, "Failed (✖)", swept.failures[failed[0]]), icon=":material/error:")
    if doubtful := list(swept.cautions):
        reason = " ".join(swept.cautions[doubtful[0]])
        st.warning(told(doubtful, "In doubt (▲)", reason), icon=":material/warning:")


def caption(swept: Sweep, thing: str) -> None:
    """`thing` is what can be clicked."""
    notes = [f"Selected means a PIP above ½. Click a {thing} to make it the scenario."]
    notes.append(swept.scenario.method.precision(swept.pip_error.max().max()))
    if reason := swept.scenario.prior.lacks(Part.MODELS):
        notes.append(f"{reason} Its model size is the sum of its PIPs.")
    unmarked = [
        axis.symbol
        for level, (axis, now) in enumerate(zip(swept.axes, swept.current, strict=True))
        if now is None
        or not swept.pip.index.unique(level).min() <= now <= swept.pip.index.unique(level).max()
    ]
    if unmarked:
        notes.append(
            f"The scenario has no fixed value of {listed(unmarked)} in this range, so none is marked."
        )
    with st.container(key="method_note"):
        st.caption(plain(" ".join(notes)))


def table(swept: Sweep) -> pd.DataFrame:
    """A row for each point and variable. A point that failed keeps its rows, with no numbers."""
    parts = ({"pip": swept.pip, "pip_error": swept.pip_error} if swept.selects else {}) | {"mean": swept.mean}
    if swept.lower.notna().any(axis=None):
        parts |= {"lower": swept.lower, "upper": swept.upper}
    points = swept.pip.index.repeat(swept.data.p).to_frame(index=False)
    numbers = {name: part.to_numpy().ravel() for name, part in parts.items()}
    return points.assign(variable=list(swept.pip.columns) * len(swept.pip), **numbers)


def download(swept: Sweep) -> None:
    meaning = "A row for each point and variable, with its PIP and posterior mean."
    widgets.download("sweep", "Sweep (CSV)", "sweep.csv", lambda: csv_file(table(swept)), meaning)


def adopter(swept: Sweep, ranges: Ranges) -> Callable[[int], None]:
    """What makes one row of the sweep the visitor's scenario. A point that failed is left alone."""

    def adopt(row: int) -> None:
        at = tuple(swept.pip.index.to_frame().iloc[row])
        if at in swept.failures:
            return
        point, draft = swept.at(*at), visit.current().draft
        for axis in swept.axes:
            if axis.owner == "prior_odds":
                draft.shared[axis.owner] = point.prior_odds
                continue
            holder = getattr(point, axis.owner)
            parameter, value = (
                links.parameters(type(holder))[axis.field],
                getattr(holder, axis.field),
            )
            values = draft.own if axis.owner == "prior" else draft.shared
            if isinstance(value, Configured):
                values[parameter.key] = links.LEARNED
                values |= {part.key: getattr(value, part.field) for part in parameter.parts}
            elif parameter.setting.per_block and draft.two_blocks:
                values |= {block.key: value for block in parameter.by_block}
            else:
                values[parameter.key] = value
        axes.hold_still(ranges, point)

    return adopt
