"""A file's columns, as they were read."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from ...arrays import Bools, Floats, Ints
from ...errors import InputError, listed, quoted
from . import roles

TWOFOLD = ("na", "n/a")  # words that mark a missing value in one column, and a category in another
_COMMON = 0.2  # the share of a column from which such a word is taken for a category
_FEW = 12  # stated categories, which are no IDs however few the rows
USUAL_RESPONSES = ("y", "Y", "PHENOTYPE")


class Options(NamedTuple):
    """What overrules how a file is parsed. The `response`'s name, if known, helps to find the header."""

    sheet: str | None = None
    separator: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    header: int | bool | None = None
    response: str | None = None


class Contents(NamedTuple):
    """What a file holds, which decides the options that apply to it."""

    kind: Literal["text", "sheet", "columns"] = "columns"
    word: str = "sheet"  # for one of its parts
    parts: tuple[str, ...] = ()
    chosen: str = ""

    def within(self, outer: "Contents") -> "Contents":
        """The choice among the parts of an outer file comes before any among this one's."""
        return outer._replace(kind=self.kind) if len(outer.parts) > 1 or not self.parts else self


class Unread(InputError):
    """A table cannot be read, though with other options it may be."""

    def __init__(self, message: str, contents: Contents | None = None) -> None:
        super().__init__(message)
        self.contents = contents or Contents()


class Table:
    """`numbers` is NaN where a cell is missing or is text; `unread` marks the text.

    `labels` holds every cell of the columns that have any text, with "" for one that is surely missing.
    `levels` has the categories in order, where the file states them.
    `doubts` are the places where the file could be read in another way.
    """

    def __init__(
        self,
        names: Sequence[str],
        numbers: Floats,
        lines: Ints,
        labels: dict[int, np.ndarray] | None = None,
        unread: Bools | None = None,
        notes: Sequence[str] = (),
        doubts: Sequence[str] = (),
        levels: dict[int, list[str]] | None = None,
    ) -> None:
        self.numbers, self.lines, self.labels, self.levels = numbers, lines, labels or {}, levels or {}
        self.unread = np.zeros(numbers.shape, bool) if unread is None else unread
        self.notes, self.doubts = list(notes), list(doubts)
        self.place, self.contents = "row", Contents()
        self._written = list(names)
        self.names = distinct(
            name or (f"column {j + 1}" if j else "row names") for j, name in enumerate(names)
        )
        if renamed := [new for old, new in zip(names, self.names, strict=True) if old and old != new]:
            self.notes.append(f"Names that repeat were numbered: {listed(renamed)}.")

    def is_numeric(self, j: int) -> bool:
        """A few words among numbers are mistakes, not categories."""
        if j not in self.labels or j in self.levels:
            return j not in self.levels
        known, words = self.numbers[:, j][~np.isnan(self.numbers[:, j])], int(self.unread[:, j].sum())
        return len(known) >= words or (4 * len(known) >= words and len(np.unique(known)) > 10)

    @cached_property
    def twofold(self) -> dict[int, dict[str, str | None]]:
        """By column of text, its words such as NA, each with the reason to take it for a category, if any."""
        found = {}
        for j, labels in self.labels.items():
            if j in self.levels or self.is_numeric(j):
                continue
            counts = pd.Series(labels).value_counts()
            words = [word for word in counts.index if word.casefold() in TWOFOLD]
            if words:
                found[j] = {word: _reason_for_category(word, counts) for word in words}
        return found

    def _usually_missing(self, j: int) -> Bools:
        if self.is_numeric(j):
            return np.isnan(self.numbers[:, j]) & ~self.unread[:, j]
        words = [word for word, reason in self.twofold.get(j, {}).items() if not reason]
        return pd.Series(self.labels[j]).isin(["", *words]).to_numpy()

    @cached_property
    def left_out(self) -> dict[str, str]:
        """The columns that are not predictors unless the user says so, with what they seem to hold."""
        reasons, missing = {}, np.isnan(self.numbers).mean(axis=0)
        for j, (name, written) in enumerate(zip(self.names, self._written, strict=True)):
            if j in self.labels:
                missing[j] = self._usually_missing(j).mean()
            if j in self.levels and len(self.levels[j]) <= _FEW and not roles.has_id_name(written):
                reason = None
            elif not self.is_numeric(j):
                reason = roles.reason_for_labels(written, self.labels[j])
            elif j in self.labels and roles.has_id_name(written):
                reason = "names or IDs"
            else:
                reason = roles.reason_for_numbers(written, self.numbers[:, j], j == 0 and len(self.names) > 2)
            if missing[j] > 0.5:
                reason = "no values" if missing[j] == 1 else "mostly missing values"
            if reason:
                reasons[name] = reason
        return reasons

    @property
    def usual_response(self) -> str:
        """The column called y, or else the last one of numbers."""
        numeric = [
            name for j, name in enumerate(self.names) if name not in self.left_out and self.is_numeric(j)
        ]
        called_y = [name for name in USUAL_RESPONSES if name in self.names]
        return (called_y or numeric[::-1] or self.names[::-1])[0]

    def positions(self, wanted: str | Iterable[str]) -> list[int]:
        """By name; failing that, in any letter case and without stray spaces."""
        exact, found = {name: j for j, name in enumerate(self.names)}, []
        for name in map(
            str, [wanted] if isinstance(wanted, str) or not isinstance(wanted, Iterable) else wanted
        ):
            loose = name.strip().casefold()
            close = (
                [exact[name]] if name in exact else [j for own, j in exact.items() if own.casefold() == loose]
            )
            if len(close) != 1:
                choices = listed(self.names[j] for j in close) or listed(self.names, 12)
                raise InputError(f"No column is called {quoted(name)}. Choose from {choices}.")
            found += close
        return found

    def preview(self, rows: int = 100, columns: int = 200) -> pd.DataFrame:
        """The top left corner as it was read, indexed by its place in the file."""
        cells = {
            name: self.labels.get(j, self.numbers[:, j])[:rows] for j, name in enumerate(self.names[:columns])
        }
        return pd.DataFrame(cells, index=pd.Index(self.lines[:rows], name=self.place))


def _reason_for_category(word: str, counts: pd.Series) -> str | None:
    others = [label for label in counts.index if label not in ("", word)]
    if "" in counts.index:
        return "other cells are empty"
    if word == "NA" and len(others) > 1 and all(len(label) == 2 and label.isupper() for label in others):
        return "the others are codes of two letters too"
    share = counts[word] / counts.sum()
    return f"it fills {share:.0%} of the column" if share >= _COMMON and counts[word] >= 5 else None


def distinct(names: Iterable[str]) -> list[str]:
    given = list(names)
    taken, uses, result = set(given), dict[str, int](), []
    for name in given:
        new = name
        while name in uses and new in taken:
            uses[name] += 1
            new = f"{name}_{uses[name]}"
        uses.setdefault(name, 1)
        taken.add(new)
        result.append(new)
    return result
