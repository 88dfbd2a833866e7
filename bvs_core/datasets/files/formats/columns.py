"""A table from columns whose types the file states."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa

from ....arrays import Bools, Floats
from ....errors import InputError, listed
from .. import limits
from ..cells.numbers import read_numbers
from ..cells.typed import as_labels
from ..table import Table


class Column(NamedTuple):
    name: str
    values: Any  # whatever pandas takes as one
    value_labels: Mapping[Any, str] | None = None


class _Read(NamedTuple):
    numbers: Floats
    unread: Bools | None = None
    labels: np.ndarray | None = None
    levels: list[str] | None = None


def table_of(columns: Sequence[Column], notes: Sequence[str] = ()) -> Table:
    if len(columns) < 2:
        raise InputError("The table has fewer than two columns. Give a response and a predictor.")
    if not (rows := len(columns[0].values)):
        raise InputError("The table has no rows of data. At least 3 rows are needed.")
    limits.check_cells(rows * len(columns))
    numbers, unread = np.empty((rows, len(columns))), np.zeros((rows, len(columns)), bool)
    labels, levels, partly, characters = {}, {}, [], 0
    for j, column in enumerate(columns):
        read = _read(column)
        numbers[:, j] = read.numbers
        if read.labels is not None:
            labels[j], unread[:, j] = read.labels, False if read.unread is None else read.unread
            limits.check_characters(characters := characters + sum(map(len, read.labels)))
        if read.levels is not None:
            levels[j] = read.levels
        elif column.value_labels and read.labels is None:
            partly += _labels_in_use(column, read.numbers)
    notes = [
        *notes,
        *[f"Kept as numbers, since only some of their values have labels: {listed(partly)}."] * bool(partly),
    ]
    names = [column.name for column in columns]
    return Table(names, numbers, np.arange(1, rows + 1), labels, unread, notes, levels=levels)


def _labels_in_use(column: Column, numbers: Floats) -> list[str]:
    given = (column.value_labels or {}).items()
    used = [
        f"{code:g} is “{label}”" for code, label in given if not isinstance(code, str) and code in numbers
    ]
    return [f"{column.name} ({listed(used, 3)})"] if used else []


def _read(column: Column) -> _Read:
    series = pd.Series(column.values)
    if column.value_labels and series.notna().any() and series.dropna().isin(list(column.value_labels)).all():
        return _labelled(series, column.value_labels)
    series = series.infer_objects()
    if series.dtype == object and series.dropna().map(type).isin([bool, np.bool_]).all():
        series = series.astype("boolean")
    if isinstance(series.dtype, pd.CategoricalDtype):
        levels = [str(level) for level in series.cat.categories]
        labels = np.array([*levels, ""], object)[series.cat.codes]
        return _Read(np.full(len(series), np.nan), labels != "", labels, levels)
    if series.dtype.kind in "iuf":
        return _Read(series.to_numpy(float, na_value=np.nan))
    return _of_text(series)


def _labelled(series: pd.Series, value_labels: Mapping[Any, str]) -> _Read:
    """The codes are kept beside the labels, for when the column is the response."""
    present = set(series.dropna())
    names = {code: str(value_labels[code]).strip() or str(code) for code in sorted(present)}
    labels = series.map(names).to_numpy(object, na_value="")
    codes = pd.to_numeric(series, errors="coerce").to_numpy(float, na_value=np.nan)
    return _Read(codes, np.isnan(codes) & (labels != ""), labels, list(dict.fromkeys(names.values())))


def _of_text(series: pd.Series) -> _Read:
    """It may still hold numbers, as in a CSV file."""
    gaps = series.isna().to_numpy()
    texts = np.array(
        ["" if gap else str(cell).strip() for cell, gap in zip(series, gaps, strict=True)], object
    )
    found = read_numbers(pa.array(texts, pa.string()), (len(texts), 1))
    numbers = np.where(found.with_unit, np.nan, found.point)[:, 0]
    unread = np.isnan(numbers) & ~(found.missing | found.maybe_missing)[:, 0]
    return _Read(numbers, unread, as_labels(texts, found.missing[:, 0])) if unread.any() else _Read(numbers)
