"""A TOML table read field by field, so that every mistake is told with its place."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from numbers import Real
from typing import Any

from ..errors import InputError, listed, quoted

_KINDS = {str: "text in quotes", bool: "true or false", list: "a list", dict: "a table", Real: "a number"}
_REQUIRED: Any = object()


class LessonError(InputError):
    """A mistake in a lesson. The message starts with the file and the field."""

    def __init__(self, place: str, problem: str) -> None:
        super().__init__(f"{place}: {problem}")


@contextmanager
def blaming(place: str) -> Iterator[None]:
    """Gives a place to any `InputError` that has none yet."""
    try:
        yield
    except LessonError:
        raise
    except InputError as error:
        raise LessonError(place, str(error)) from None


class Fields:
    def __init__(self, table: object, place: str, allowed: str, joint: str = ".") -> None:
        """`allowed` names the fields that the table may have, with spaces between them."""
        if not isinstance(table, Mapping):
            raise LessonError(place, f"This must be a table, not {quoted(table)}.")
        self._table, self.place, self._joint = table, place, joint
        for key in table:
            if key not in allowed.split():
                known = listed(allowed.split(), 20)
                raise LessonError(self.at(key), f"There is no such field. The fields here are {known}.")

    def __contains__(self, key: str) -> bool:
        return key in self._table

    def at(self, key: str) -> str:
        return f"{self.place}{self._joint}{key}"

    def get(self, key: str, kind: type, default: Any = _REQUIRED) -> Any:
        if key not in self._table:
            if default is _REQUIRED:
                raise LessonError(self.at(key), "This field is missing.")
            return default
        value = self._table[key]
        if not isinstance(value, kind):
            raise LessonError(self.at(key), f"This must be {_KINDS[kind]}, not {quoted(value)}.")
        if isinstance(value, str) and default is _REQUIRED and not value.strip():
            raise LessonError(self.at(key), "This field is empty.")
        return value

    def table(self, key: str, allowed: str) -> "Fields | None":
        return Fields(self._table[key], self.at(key), allowed) if key in self else None

    def digest(self, keys: str) -> str:
        """A few characters that change when one of these fields does."""
        chosen = json.dumps([self._table.get(key) for key in keys.split()], sort_keys=True, default=str)
        return hashlib.sha256(chosen.encode()).hexdigest()[:8]

    def each(self, key: str, allowed: str, fewest: int, most: int) -> list["Fields"]:
        """The tables of a list, numbered from 1."""
        tables = self.get(key, list, [])
        if not fewest <= len(tables) <= most:
            raise LessonError(self.at(key), f"Give from {fewest} to {most} of these, not {len(tables)}.")
        return [Fields(table, f"{self.at(key)}[{at}]", allowed) for at, table in enumerate(tables, 1)]
