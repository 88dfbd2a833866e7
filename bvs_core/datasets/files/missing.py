"""Codes that stand for a missing value: those that the user declares, and those that the values suggest."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Floats
from ...errors import InputError, listed, quoted
from .table import Table

Declared = str | float | Iterable[str | float] | Mapping[str, Any]

_HIGH = (9, 88, 97, 98, 99, 99.9, 888, 997, 998, 999, 999.9, 9998, 9999, 99_999, 999_999, 9_999_999)
_LOW = (-1, -7, -8, -9, -77, -88, -98, -99, -99.9, -888, -999, -999.9, -9999, -99_999, -999_999)


class Values(NamedTuple):
    """Values as they were written: some for every column, and some for one."""

    everywhere: list[str]
    by_column: dict[int, list[str]]

    def texts(self, j: int) -> set[str]:
        return {text.casefold() for text in (*self.everywhere, *self.by_column.get(j, ()))}

    def numbers(self, j: int) -> list[float]:
        return [number for text in self.texts(j) if not np.isnan(number := as_number(text))]


def as_number(text: str) -> float:
    try:
        return float(text.replace("−", "-").replace(",", "."))
    except ValueError:
        return np.nan


def as_texts(given: Declared, argument: str) -> list[str]:
    """Each as "999" or "age=999"."""
    if isinstance(given, Mapping):
        return [f"{name}={text}" for name, values in given.items() for text in as_texts(values, argument)]
    items = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    texts = []
    for item in items:
        if not isinstance(item, str | int | float | np.number):
            raise InputError(f'{argument} must list values, such as 999 or "age=999", not {quoted(item)}.')
        texts.append(str(item).strip())
    return texts


def declared(table: Table, texts: Iterable[str]) -> Values:
    values = Values([], {})
    for text in texts:
        name, _, value = text.rpartition("=")
        if name.strip("<>"):  # a category may be written "<=5"
            values.by_column.setdefault(table.positions(name)[0], []).append(value.strip())
        else:
            values.everywhere.append(text)
    return values


def suspected(numbers: Floats) -> dict[float, list[int]]:
    """By code, the columns in which it stands apart from all the other values."""
    found: dict[float, list[int]] = {}
    for extremes, codes in (
        (np.fmin.reduce(numbers, axis=0), _LOW),
        (np.fmax.reduce(numbers, axis=0), _HIGH),
    ):
        for j in np.flatnonzero(np.isin(extremes, codes)).tolist():
            if _stands_apart(extremes[j], numbers[:, j]):
                found.setdefault(float(extremes[j]), []).append(j)
    return found


def _stands_apart(code: float, column: Floats) -> bool:
    count = int((column == code).sum())
    reach = 2 if abs(code) > 90 else 0  # surveys use neighbouring codes, such as 998 and 999
    rest = column[np.isfinite(column) & (np.abs(column - code) > reach)]
    if len(rest) < 2 or rest.min() == rest.max():
        return code <= -99 and len(rest) > 0
    if code == -1:  # among genotypes or counts
        return bool(
            rest.min() == 0 and rest.max() >= 2 and not (rest % 1).any() and count < (rest == 0).sum() / 2
        )
    spreads = 3 if count > 1 or abs(code) > 90 else 5
    return bool(code < 0 <= rest.min() or np.abs(rest - code).min() > spreads * rest.std())


def suspicion(code: float, names: list[str]) -> str:
    return (
        f"The value {code:g} in {listed(names, 4)} stands far from the others, and may be a code for a "
        "missing value. It was kept as a number: declare it missing if it is one."
    ).replace("The value -", "The value −")
