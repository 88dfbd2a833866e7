"""A file's columns, from which a response and predictors are chosen."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from ...arrays import Bools, Floats, Ints
from ...errors import InputError, counted, listed, quoted
from ..dataset import Dataset, Places
from . import roles
from .limits import check_cells

_CODES_FOR_MISSING = (-999, -9999, -99999)


class Table:
    """`numbers` is NaN where a cell is missing or is text; `unread` marks the text.

    `labels` holds every cell of the columns that have any text, with "" for a missing one.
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
    ) -> None:
        self.numbers, self.lines, self.labels = numbers, lines, labels or {}
        self.unread = np.zeros(numbers.shape, bool) if unread is None else unread
        self.notes, self.doubts = list(notes), list(doubts)
        self.place, self.sheets, self.sheet = "row", list[str](), ""
        self._written = list(names)
        self.names = _distinct(
            name or (f"column {j + 1}" if j else "row names") for j, name in enumerate(names)
        )
        if renamed := [new for old, new in zip(names, self.names, strict=True) if old and old != new]:
            self.notes.append(f"Names that repeat were numbered: {listed(renamed)}.")
        self._missing = np.isnan(numbers) & ~self.unread

    def _is_numeric(self, j: int) -> bool:
        """A few words among numbers are mistakes, not categories."""
        if j not in self.labels:
            return True
        known, words = self.numbers[:, j][~np.isnan(self.numbers[:, j])], int(self.unread[:, j].sum())
        return len(known) >= words or (4 * len(known) >= words and len(np.unique(known)) > 10)

    @cached_property
    def left_out(self) -> dict[str, str]:
        """The columns that are not predictors unless the user says so, with what they seem to hold."""
        reasons, missing = {}, self._missing.mean(axis=0)
        for j, (name, written) in enumerate(zip(self.names, self._written, strict=True)):
            if not self._is_numeric(j):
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
            name for j, name in enumerate(self.names) if name not in self.left_out and self._is_numeric(j)
        ]
        called_y = [name for y in "yY" for name in self.names if name == y]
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

    def dataset(
        self,
        response: str | None = None,
        predictors: Sequence[str] | None = None,
        categorical: Sequence[str] = (),
    ) -> Dataset:
        """The regression, with an account in its notes of everything dropped, recoded or left out."""
        notes = [*self.doubts, *self.notes]
        (y,) = self.positions([self.usual_response if response is None else response])
        if response is None and self.names[y] not in ("y", "Y"):
            notes.append(f"The response was taken to be {self.names[y]}, the last column of numbers.")
        forced = set(self.positions(categorical))
        used = self._predictors(y, predictors, forced, notes)
        as_labels = {j for j in used if j in forced or not self._is_numeric(j)}
        numeric = [y, *(j for j in used if j not in as_labels)]
        self._check_numbers(numeric, notes)
        rows = self._complete_rows([y, *used], as_labels, notes)
        names, columns, recoded = list[str](), [], list[str]()
        for j in used:
            if j in as_labels:
                own, block = self._recoded(j, rows, len(names), recoded)
            else:
                own, block = [self.names[j]], self.numbers[rows, j][None]
            names += own
            columns.append(block)
        notes += recoded[:12] + [f"{len(recoded) - 12:,} more columns were recoded likewise."] * (
            len(recoded) > 12
        )
        X = np.concatenate(columns).T
        data = Dataset(X, self.numbers[rows, y], names=_distinct(names), response=self.names[y], notes=notes)
        data.places = Places(self.place, self.lines[rows])
        return data

    def _predictors(
        self, y: int, wanted: Sequence[str] | None, forced: set[int], notes: list[str]
    ) -> list[int]:
        if wanted is None:
            used = [
                j
                for j, name in enumerate(self.names)
                if j != y and (name not in self.left_out or j in forced)
            ]
        elif y in (used := sorted(set(self.positions(wanted)))):
            raise InputError(f"{self.names[y]} is the response, so it cannot be a predictor too.")
        unused: dict[str, list[str]] = {}
        for j in sorted(set(range(len(self.names))) - {y, *used}):
            reason = self.left_out.get(self.names[j])
            unused.setdefault(f"as holding {reason}" if reason else "by choice", []).append(self.names[j])
        account = [f"Left out {reason}: {listed(names)}." for reason, names in unused.items()]
        if not used:
            raise InputError(" ".join(["No predictor is left.", *account, "Choose at least one."]))
        notes += account
        return used

    def _check_numbers(self, columns: list[int], notes: list[str]) -> None:
        """The response comes first."""
        values = self.numbers[:, columns]
        for faults, what in ((self.unread[:, columns], "not a number"), (np.isinf(values), "infinite")):
            if not faults.any():
                continue
            at = int(faults.any(axis=0).argmax())
            j, rows = columns[at], np.flatnonzero(faults[:, at])
            name, cell = self.names[j], quoted(self.labels.get(j, self.numbers[:, j])[rows[0]])
            if not self._is_numeric(j):
                raise InputError(
                    f"The response {name} holds text, such as {cell}. Choose a column of numbers."
                )
            more = f", as are {len(rows) - 1:,} more of its cells" if len(rows) > 1 else ""
            others = ", leave the column out, or treat it as categories" if at else " or empty it"
            raise InputError(
                f"Column {name}, {self.place} {self.lines[rows[0]]}: {cell} is {what}{more}. "
                f"Correct it{others}."
            )
        lowest = np.fmin.reduce(values, axis=0)
        if coded := [self.names[columns[at]] for at in np.flatnonzero(np.isin(lowest, _CODES_FOR_MISSING))]:
            notes.append(f"A code such as -999 in {listed(coded)} was kept. Empty it if it means missing.")

    def _complete_rows(self, columns: list[int], as_labels: set[int], notes: list[str]) -> Ints:
        missing = self._missing[:, columns]
        for at, j in enumerate(columns):
            if j in as_labels and j in self.labels:
                missing[:, at] = self.labels[j] == ""
        rows, counts = np.flatnonzero(~missing.any(axis=1)), missing.sum(axis=0)
        worst = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]
        blame = listed(f"{self.names[columns[at]]} ({counts[at]:,})" for at in worst)
        if blame and len(rows) < 3:
            raise InputError(
                f"Missing values in {blame} leave {counted(len(rows), 'complete row')}. "
                "At least 3 rows are needed: leave those columns out."
            )
        if blame:
            dropped = len(missing) - len(rows)
            notes.append(f"Dropped {dropped:,} of {len(missing):,} rows for missing values, in {blame}.")
        return rows

    def _recoded(self, j: int, rows: Ints, so_far: int, notes: list[str]) -> tuple[list[str], Floats]:
        """Indicators, one a row, for every category but the first in order."""
        name = self.names[j]
        if j in self.labels:
            cells = pd.Series(self.labels[j][rows], dtype=object)
            if roles.are_dates(self.labels[j]):
                dates = pd.to_datetime(cells, format="ISO8601", errors="coerce", utc=True)
                if dates.notna().all():
                    notes.append(f"{name} counts the days since {dates.min():%Y-%m-%d}.")
                    return [name], ((dates - dates.min()).dt.total_seconds() / 86_400).to_numpy()[None]
            codes = roles.categories(self.labels[j][rows])
            levels = cells.groupby(codes).first().tolist()
        else:
            values, codes = np.unique(self.numbers[rows, j], return_inverse=True)
            levels = [f"{value:.15g}" for value in values]
        if len(levels) == 1:
            return [name], np.zeros((1, len(rows)))
        check_cells(len(rows) * (so_far + len(levels)))
        names = [f"{name}={level}" for level in levels[1:]]
        notes.append(f"{name} was recoded as 0/1 in {listed(names, 4)}; the baseline is {quoted(levels[0])}.")
        return names, (codes == np.arange(1, len(levels))[:, None]).astype(float)


def _distinct(names: Iterable[str]) -> list[str]:
    given = list(names)
    taken, uses, distinct = set(given), dict[str, int](), []
    for name in given:
        new = name
        while name in uses and new in taken:
            uses[name] += 1
            new = f"{name}_{uses[name]}"
        uses.setdefault(name, 1)
        taken.add(new)
        distinct.append(new)
    return distinct
