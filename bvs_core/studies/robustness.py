"""Which conclusions of a sweep hold throughout, and where the others turn."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ..errors import counted, listed, shortened
from ..formats import significant
from .sweep import Sweep

_MOST_FLIPS_TOLD = 5
_LINE = 150  # characters


class Robustness(NamedTuple):
    """A variable is selected where its PIP is above ½. One that is kept in every model is in no list."""

    always: list[str]
    never: list[str]
    flips: list[str]  # the most often selected first


def robustness(swept: Sweep) -> Robustness:
    share = (swept.support.dropna(how="all").drop(columns=list(swept.data.always)) > 0.5).mean()
    flips = share[(share > 0) & (share < 1)].sort_values(ascending=False, kind="stable")
    return Robustness(
        share.index[share == 1].tolist(), share.index[share == 0].tolist(), flips.index.tolist()
    )


def telling(swept: Sweep) -> list[str]:
    """Every variable: those that flip, then those always selected, then the rest by their highest PIP."""
    always, never, flips = robustness(swept)
    rest = swept.support[never].max().sort_values(ascending=False, kind="stable").index
    return [*flips, *always, *rest, *swept.data.always]


def crossings(path: pd.Series, logarithmic: bool) -> list[float]:
    """The values of the setting at which a PIP passes ½, interpolated between the points."""
    path = path.dropna()
    x, excess = path.index.to_numpy(float), path.to_numpy() - 0.5
    x = np.log(x) if logarithmic else x
    at = np.flatnonzero(np.diff(excess > 0))
    found = x[at] + np.diff(x)[at] * excess[at] / (excess[at] - excess[at + 1])
    return (np.exp(found) if logarithmic else found).tolist()


def verdict(swept: Sweep) -> list[str]:
    """Plain sentences, which hold the user's column names as they are."""
    if len(swept.failures) == len(swept.pip):
        return ["No point of this sweep could be computed."]
    always, never, flips = robustness(swept)
    if not swept.selects:
        return [
            f"Intervals clear of zero throughout: {_names(always) or 'none'}.",
            f"At some settings only: {_names(flips) or 'none'}.",
            f"Never clear of zero: {_names(never) or 'none'}.",
        ]
    sentences = [f"Selected throughout: {_names(always) or 'none'}."]
    places = _places(swept, flips) or ["No variable changes sides."]
    is_wordy = len(swept.axes) == 2 and sum(map(len, places)) > _LINE
    sentences += [_shares_of_grid(swept, flips)] if is_wordy else places
    return [*sentences, f"Never selected: {_names(never) or 'none'}."]


def _shares_of_grid(swept: Sweep, flips: list[str]) -> str:
    """The map shows where; bounds for each of many variables would fill a paragraph."""
    pip = swept.pip.dropna(how="all")
    counts = (f"{shortened(name)} ({(pip[name] > 0.5).sum():,})" for name in flips)
    return f"Selected at some of the {len(pip):,} points: {listed(counts)}."


def _places(swept: Sweep, flips: list[str]) -> list[str]:
    by_place: dict[str, list[str]] = {}
    for name in flips:
        by_place.setdefault(_where(swept, swept.pip[name]), []).append(name)
    told = list(by_place.items())[:_MOST_FLIPS_TOLD]
    sentences = [f"{_names(names)}: selected {where}." for where, names in told]
    if untold := [name for names in list(by_place.values())[_MOST_FLIPS_TOLD:] for name in names]:
        sentences.append(
            f"{counted(len(untold), 'more variable')} selected in part of the range: {_names(untold)}."
        )
    return sentences


def _names(names: list[str]) -> str:
    return listed(map(shortened, names))


def _number(value: float) -> str:
    rounded = significant(value, 2)
    return f"{rounded:,.0f}" if 100 <= rounded < 1e7 else np.format_float_positional(rounded, trim="-")


def _where_in_grid(swept: Sweep, path: pd.Series) -> str:
    """How much of the grid selects a variable, and the bounds of that part where they lie inside the grid."""
    selected, bounds = path.index[path > 0.5], []
    for level, axis in enumerate(swept.axes):
        inside, whole = selected.unique(level), path.index.unique(level)
        bounds += [f"{axis.symbol} ≥ {_number(inside.min())}"] * int(inside.min() > whole.min())
        bounds += [f"{axis.symbol} ≤ {_number(inside.max())}"] * int(inside.max() < whole.max())
    share = f"at {len(selected):,} of {len(path):,} points"
    return f"{share}, all with {listed(bounds)}" if bounds else share


def _span(low: str | None, high: str | None) -> str:
    if low is None or high is None:
        return f"below {high}" if low is None else f"above {low}"
    return f"near {low}" if low == high else f"between {low} and {high}"


def _where(swept: Sweep, path: pd.Series) -> str:
    path, axis = path.dropna(), swept.axes[0]
    if len(swept.axes) == 2:
        return _where_in_grid(swept, path)
    symbol, turns = axis.symbol, crossings(path, axis.logarithmic)
    ends = (
        [None] * int(path.iloc[0] > 0.5)
        + [_number(turn) for turn in turns]
        + [None] * int(path.iloc[-1] > 0.5)
    )
    spans = [_span(low, high) for low, high in zip(ends[::2], ends[1::2], strict=True)]
    if len(spans) > 2:
        return f"on and off for {symbol} from {_number(turns[0])} to {_number(turns[-1])}"
    return f"for {symbol} {' or '.join(spans)}"
