"""Categories and dates as numbers."""

import numpy as np
import pandas as pd

from ...arrays import Floats, Ints
from ...errors import InputError, listed, quoted
from . import roles
from .limits import check_cells
from .recipe import Step
from .table import Table

_MEANS_ONE = {"yes", "y", "true", "t", "case", "present", "positive", "success", "dead", "died", "high"}


def _categories(table: Table, j: int, rows: Ints) -> tuple[list[str], Ints]:
    """The categories in order, and each row's place among them."""
    if j not in table.labels:
        values, places = np.unique(table.numbers[rows, j], return_inverse=True)
        return [f"{value:.15g}" for value in values], places
    labels = table.labels[j][rows]
    if j in table.levels:
        stated = pd.Categorical(labels, list(dict.fromkeys(table.levels[j]))).remove_unused_categories()
        return list(stated.categories), np.asarray(stated.codes)
    codes = roles.categories(labels)
    return pd.Series(labels, dtype=object).groupby(codes).first().tolist(), codes


def response_values(table: Table, y: int, rows: Ints, notes: list[str]) -> Floats:
    """Two categories become 0 and 1. More are read by their codes, if the file has any."""
    name = table.names[y]
    if table.is_numeric(y) or not len(rows):
        return table.numbers[rows, y]
    levels, codes = _categories(table, y, rows)
    if len(levels) <= 2:
        first, last = (roles.spelling(level) in _MEANS_ONE for level in (levels[0], levels[-1]))
        if y not in table.levels and first and not last:
            levels, codes = levels[::-1], 1 - codes
        notes.append(
            f"The response {name} was read as 1 for {quoted(levels[-1])} and 0 for {quoted(levels[0])}."
        )
        return codes.astype(float)
    if y in table.levels and not table.unread[rows, y].any():
        notes.append(
            f"The response {name} was read by its codes, from {quoted(levels[0])} to {quoted(levels[-1])}."
        )
        return table.numbers[rows, y]
    raise InputError(
        f"The response {name} holds text with {len(levels):,} values, such as {quoted(levels[0])}. "
        "Choose a column of numbers, or one with two values."
    )


def recoded_column(table: Table, j: int, rows: Ints, so_far: int, notes: list[str]) -> tuple[Step, Floats]:
    """Indicators, one a row, for every category but the first in order. `so_far` predictors come before."""
    name = table.names[j]
    if j in table.labels and roles.are_dates(table.labels[j]):
        cells = pd.Series(table.labels[j][rows], dtype=object)
        dates = pd.to_datetime(cells, format="ISO8601", errors="coerce", utc=True)
        if dates.notna().all():
            notes.append(f"{name} counts the days since {dates.min():%Y-%m-%d}.")
            days = ((dates - dates.min()).dt.total_seconds() / 86_400).to_numpy()
            return Step(name, [name], since=dates.min()), days[None]
    levels, codes = _categories(table, j, rows)
    if len(levels) == 1:
        return Step(name, [name]), np.zeros((1, len(rows)))
    check_cells(len(rows) * (so_far + len(levels)))
    names = [f"{name}={level}" for level in levels[1:]]
    notes.append(f"{name} was recoded as 0/1 in {listed(names, 4)}; the baseline is {quoted(levels[0])}.")
    numbers, first = np.unique(table.numbers[rows, j], return_index=True)
    by_number = {
        float(one): int(codes[at]) for one, at in zip(numbers, first, strict=True) if not np.isnan(one)
    }
    return Step(name, names, levels, by_number), (codes == np.arange(1, len(levels))[:, None]).astype(float)
