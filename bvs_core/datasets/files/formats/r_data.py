"""R's .rds and .RData files: a data frame, a matrix, or vectors and matrices with one number of rows."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ....errors import InputError, listed
from ..table import Contents, Options, Table
from .columns import Column, table_of
from .parts import as_part, holding, named

_TOGETHER = "the vectors and matrices"


class _Frame(NamedTuple):
    """Unlike a DataFrame, it can hold a matrix as one column."""

    parts: Mapping[str, Any]


class _Labelled(NamedTuple):
    values: Any
    value_labels: Mapping[Any, str]


def _labelled(values: Any, attributes: Mapping[str, Any]) -> _Labelled:
    """As the haven package keeps a column from SPSS or Stata."""
    series, labels = _as_series(values), attributes.get("labels")
    low, high = attributes.get("na_range", (np.inf, -np.inf))
    declared = series.isin(attributes.get("na_values", ()))
    series = series.mask(declared | series.between(low, high) if series.dtype.kind in "iuf" else declared)
    names = _names(labels, 0)
    return _Labelled(series, dict(zip(np.asarray(labels).tolist(), names, strict=True)) if names else {})


def _objects(content: bytes) -> dict[str, Any]:
    import rdata

    constructors: dict[Any, Any] = {
        "data.frame": lambda parts, attributes: _Frame(parts),
        "Date": lambda days, attributes: pd.to_datetime(_as_series(days), unit="D"),
        "POSIXct": lambda seconds, attributes: pd.to_datetime(_as_series(seconds), unit="s"),
        "haven_labelled": _labelled,
        "ts": lambda values, attributes: values,
    }
    is_workspace = content.startswith(b"RD")
    parsed = rdata.parser.parse_data(content, extension=".rda" if is_workspace else ".rds")
    known = {**rdata.conversion.DEFAULT_CLASS_MAP, **constructors}
    convert = rdata.conversion.SimpleConverter(
        known, default_encoding=parsed.extra.encoding or "utf-8"
    ).convert
    if not is_workspace:
        whole = convert(parsed)
        return {str(name): one for name, one in whole.items()} if isinstance(whole, dict) else {"data": whole}
    # One by one, so that a function or a fitted model that cannot be converted does not hide the tables.
    objects, link = dict[str, Any](), parsed.object
    while link.tag is not None:
        (value, rest), name = link.value, str(convert(link.tag))
        try:
            objects[name] = convert(value)
        except (AssertionError, NotImplementedError, TypeError, ValueError, KeyError, RecursionError):
            objects[name] = None
        link = rest
    return objects


def _names(array: Any, axis: int) -> list[str]:
    """R's names along one side of a vector or a matrix, if it has any."""
    if not hasattr(array, "coords") or array.dims[axis] not in array.coords:
        return []
    return [str(name) for name in array.coords[array.dims[axis]].to_numpy()]


def _as_series(values: Any) -> pd.Series:
    if isinstance(values, pd.Categorical | pd.DatetimeIndex):
        return pd.Series(values)
    if np.ma.is_masked(values):
        return pd.Series(np.where(values.mask, None, values.data.astype(object))).infer_objects()
    return pd.Series(np.asarray(values))


def _columns(name: str, one: Any) -> Iterator[Column]:
    """Nothing, for what is neither a vector nor a matrix."""
    if isinstance(one, _Frame):
        for inner, part in one.parts.items():
            yield from _columns(f"{name}.{inner}" if name else str(inner), part)
    elif isinstance(one, _Labelled):
        yield Column(name, *one)
    elif getattr(one, "ndim", 0) == 1:
        yield Column(name, one if isinstance(one, pd.Series) else _as_series(one))
    elif getattr(one, "ndim", 0) == 2:
        own, count = _names(one, 1), one.shape[1]
        stem = name if name not in ("", "X") else "x"
        names = [name] if count == 1 and name else own or [f"{stem}{j + 1}" for j in range(count)]
        cells = one if isinstance(one, np.ndarray) else np.asarray(one)
        yield from (Column(each, _as_series(cells[:, j])) for j, each in enumerate(names))


def _together(objects: Mapping[str, Any]) -> list[Column]:
    """The columns of all the objects that have the commonest number of rows."""
    columns = [
        column
        for name, one in objects.items()
        for column in _columns("" if isinstance(one, _Frame) else str(name), one)
    ]
    lengths = Counter(len(column.values) for column in columns if len(column.values) > 2)
    return [column for column in columns for rows, _ in lengths.most_common(1) if len(column.values) == rows]


def read_r(content: bytes, options: Options) -> Table:
    # A fitted model is a list too, known by the call that made it.
    objects = {
        name: None if isinstance(one, dict) and "call" in one else one
        for name, one in _objects(content).items()
    }
    tables = {
        name: _together(one) if isinstance(one, dict) else list(_columns("", one))
        for name, one in objects.items()
    }
    tables = {name: columns for name, columns in tables.items() if len(columns) > 1}
    # X and y are often saved side by side.
    loose = _together({name: one for name, one in objects.items() if not isinstance(one, _Frame)})
    if len(loose) > 1 and not any(
        len(loose) == len(tables.get(name, ())) for name in objects if not isinstance(objects[name], _Frame)
    ):
        tables[_TOGETHER] = loose
    if not tables:
        raise InputError(f"The R file holds no data frame or matrix, only {listed(objects) or 'nothing'}.")
    contents = Contents(
        "columns",
        "object",
        tuple(tables),
        max(tables, key=lambda name: len(tables[name]) * len(tables[name][0].values)),
    )
    contents = contents if options.sheet is None else contents._replace(chosen=named(options.sheet, contents))
    with holding(contents):
        return as_part(table_of(tables[contents.chosen]), contents)
