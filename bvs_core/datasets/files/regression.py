"""From a table and the user's choices to a regression, with an account of all that was changed."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...arrays import Bools, Ints
from ...errors import InputError, counted, listed, quoted
from ..dataset import Dataset, Places
from . import missing
from .recipe import Recipe, Step
from .recoding import recoded_column, response_values
from .table import TWOFOLD, USUAL_RESPONSES, Table, distinct

_MANY = 0.2  # of the rows
_MOST_BLAMED = 3
_MOST_NOTES = 12


class Choices(NamedTuple):
    """As `read_table` describes them."""

    response: str | None = None
    predictors: Sequence[str] | None = None
    categorical: Sequence[str] = ()
    missing: Sequence[str] = ()
    not_missing: Sequence[str] = ()
    fill_missing: bool = False


class Regression:
    """`data` is the result. `suspected` and `to_blame` are for offering remedies."""

    def __init__(self, table: Table, choices: Choices) -> None:
        self._table, self._choices, self._notes = table, choices, [*table.doubts, *table.notes]
        self._declared, self._spared = (
            missing.declared(table, one) for one in (choices.missing, choices.not_missing)
        )
        self._cautions: list[str] = []
        self.suspected: list[str] = []  # as `missing` would take them
        self.to_blame: list[str] = []
        y, forced = self._response(), set(table.positions(choices.categorical))
        used = self._predictors(y, forced)
        columns = [y, *used]
        self._are_labels = {j for j in columns if (j in forced and j != y) or not table.is_numeric(j)}
        gaps = self._gaps(columns)
        self._check_numbers(columns, gaps)
        rows = self._rows(columns, gaps)
        self.data = self._dataset(y, used, rows, gaps[rows, 1:])

    def _response(self) -> int:
        table, wanted = self._table, self._choices.response
        (y,) = table.positions([table.usual_response if wanted is None else wanted])
        if wanted is None and table.names[y] not in USUAL_RESPONSES:
            self._notes.append(f"The response was taken to be {table.names[y]}, the last column of numbers.")
        return y

    def _predictors(self, y: int, forced: set[int]) -> list[int]:
        table, wanted = self._table, self._choices.predictors
        if wanted is None:
            used = [
                j
                for j, name in enumerate(table.names)
                if j != y and (name not in table.left_out or j in forced)
            ]
        elif y in (used := sorted(set(table.positions(wanted)))):
            raise InputError(f"{table.names[y]} is the response, so it cannot be a predictor too.")
        unused: dict[str, list[str]] = {}
        for j in sorted(set(range(len(table.names))) - {y, *used}):
            reason = table.left_out.get(table.names[j])
            unused.setdefault(f"as holding {reason}" if reason else "by choice", []).append(table.names[j])
        account = [f"Left out {reason}: {listed(names)}." for reason, names in unused.items()]
        if not used:
            raise InputError(" ".join(["No predictor is left.", *account, "Choose at least one."]))
        self._notes += account
        return used

    def _gaps(self, columns: list[int]) -> Bools:
        """Rows × columns: whether a value is missing."""
        table, decided = self._table, dict[str, list[str]]()
        gaps, coded = np.isnan(table.numbers[:, columns]) & ~table.unread[:, columns], []
        for at, j in enumerate(columns):
            declared = self._declared.texts(j)
            matches = np.isin(table.numbers[:, j], self._declared.numbers(j)) if declared else False
            if j in table.labels:
                labels = pd.Series(table.labels[j], dtype=object)
                matches |= labels.str.casefold().isin(declared).to_numpy()
                if j in self._are_labels:
                    gaps[:, at] = labels.isin(["", *self._words_for_missing(j, decided)])
            if np.any(matches):
                gaps[:, at] |= matches
                coded.append(f"{table.names[j]} ({np.sum(matches):,})")
        self._notes += [f"{what.replace('{}', listed(names, 4), 1)}." for what, names in decided.items()][
            :_MOST_NOTES
        ]
        if self._choices.missing:
            self._notes.append(
                f"Read as missing, as declared: {listed(coded) or 'no cell has such a value'}."
            )
        return gaps

    def _words_for_missing(self, j: int, decided: dict[str, list[str]]) -> list[str]:
        """Also files the column's name under each decision that was made about it."""
        table, words = self._table, []
        if table.is_numeric(j):  # it was asked to be categories
            return [word for word in set(table.labels[j]) if word.casefold() in TWOFOLD]
        for word, reason in table.twofold.get(j, {}).items():
            if word.casefold() in self._declared.texts(j):
                continue
            reason = "you chose so" if word.casefold() in self._spared.texts(j) else reason
            words += [] if reason else [word]
            what = f"a category, since {reason}" if reason else "a missing value, and not as a category"
            decided.setdefault(f"In {{}}, {quoted(word)} was read as {what}", []).append(table.names[j])
        for word in set(table.labels[j]) & {"None", "none", "NONE"}:
            if word.casefold() not in self._declared.texts(j):
                decided.setdefault(f"In {{}}, {quoted(word)} was read as a category", []).append(
                    table.names[j]
                )
        return words

    def _check_numbers(self, columns: list[int], gaps: Bools) -> None:
        table = self._table
        places = [at for at, j in enumerate(columns) if j not in self._are_labels]
        numeric, present = [columns[at] for at in places], ~gaps[:, places]
        values = np.where(present, table.numbers[:, numeric], np.nan)
        for faults, what in (
            (table.unread[:, numeric] & present, "not a number"),
            (np.isinf(values), "infinite"),
        ):
            if not faults.any():
                continue
            at = int(faults.any(axis=0).argmax())
            j, rows = numeric[at], np.flatnonzero(faults[:, at])
            cell = quoted(table.labels.get(j, table.numbers[:, j])[rows[0]])
            more = f", as are {len(rows) - 1:,} more of its cells" if len(rows) > 1 else ""
            others = (
                ", leave the column out, or treat it as categories" if j != columns[0] else " or empty it"
            )
            raise InputError(
                f"Column {table.names[j]}, {table.place} {table.lines[rows[0]]}: {cell} is {what}{more}. "
                f"Correct it, declare it missing{others}."
            )
        for code, found in missing.suspected(values).items():
            names = [
                table.names[numeric[at]] for at in found if code not in self._spared.numbers(numeric[at])
            ]
            if names:
                self._notes.append(missing.suspicion(code, names))
                self.suspected += (
                    [f"{code:g}"] if len(names) > _MOST_BLAMED else [f"{name}={code:g}" for name in names]
                )

    def _rows(self, columns: list[int], gaps: Bools) -> Ints:
        """Those that are kept. A row without a response never is."""
        names, fill = [self._table.names[j] for j in columns], self._choices.fill_missing
        fatal = gaps[:, :1] if fill else gaps
        rows, counts = np.flatnonzero(~fatal.any(axis=1)), fatal.sum(axis=0)
        worst = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]
        if not (blame := listed(f"{names[at]} ({counts[at]:,})" for at in worst)):
            return rows
        if len(rows) < 3:
            remedy = (
                "choose another response"
                if fill or counts[0] > len(gaps) - 3
                else "leave those columns out, or fill in their means"
            )
            raise InputError(
                f"Missing values in {blame} leave {counted(len(rows), 'complete row')}. "
                f"At least 3 rows are needed: {remedy}."
            )
        self._notes.append(
            f"Dropped {len(gaps) - len(rows):,} of {len(gaps):,} rows for missing values, in {blame}."
        )
        answered = ~gaps[:, 0]
        if answered.sum() - len(rows) >= max(_MANY * len(gaps), 5):
            self._caution_for_lost_rows(names[1:], gaps[answered, 1:])
        return rows

    def _caution_for_lost_rows(self, names: list[str], gaps: Bools) -> None:
        kept, left, blamed = int((~gaps.any(axis=1)).sum()), gaps.copy(), list[int]()
        while len(blamed) < min(_MOST_BLAMED, len(names) - 1) and left.any(axis=1).mean() > _MANY / 2:
            blamed.append(int(left.sum(axis=0).argmax()))
            left[:, blamed[-1]] = False
        leaving = ""
        if (then := int((~left.any(axis=1)).sum())) >= (kept + len(gaps)) / 2:
            self.to_blame = [names[at] for at in blamed]
            leaving = (
                f"Leaving out {listed(self.to_blame)} would keep {then:,}, but nothing could be learned of "
                f"{'them' if len(blamed) > 1 else 'it'}. "
            )
        self._cautions.append(
            f"Only {kept:,} of {len(gaps):,} rows are complete, so effects can be missed, and those rows may "
            f"be untypical. {leaving}Filling in the columns' means would keep all, but treats guesses as "
            "data. Choose on the Data page, or with fill_missing."
        )

    def _dataset(self, y: int, used: list[int], rows: Ints, gaps: Bools) -> Dataset:
        table = self._table
        response = response_values(table, y, rows, self._notes)
        names, blocks, steps, recoded, filled = list[str](), [], [], list[str](), []
        for at, j in enumerate(used):
            present = ~gaps[:, at]
            if j in self._are_labels and present.any():
                step, known = recoded_column(table, j, rows[present], len(names), recoded)
            else:
                step, known = Step(table.names[j], [table.names[j]]), table.numbers[rows[present], j][None]
            block = known
            if self._choices.fill_missing:
                step = step._replace(means=known.mean(axis=1) if present.any() else np.zeros(1))
                block = np.repeat(np.c_[step.means], len(rows), axis=1)
                block[:, present] = known
                filled += [] if present.all() else [f"{table.names[j]} ({(~present).sum():,})"]
            step = step._replace(missing=frozenset(self._declared.texts(j)))
            if (
                step.levels
                or step.since is not None
                or (j not in self._are_labels and (step.missing or step.means is not None))
            ):
                steps.append(step)
            names += step.names
            blocks.append(block)
        more = [f"{len(recoded) - _MOST_NOTES:,} more columns were recoded likewise."] * (
            len(recoded) > _MOST_NOTES
        )
        self._notes += recoded[:_MOST_NOTES] + more
        if filled:
            self._notes.append(
                f"Filled in the column's mean for the missing values in {listed(filled)}. That blurs those "
                "variables' effects, and the intervals do not allow for the guessing."
            )
        data = Dataset(
            np.concatenate(blocks).T,
            response,
            names=distinct(names),
            response=table.names[y],
            notes=self._notes,
        )
        data.places, data.cautions = Places(table.place, table.lines[rows]), tuple(self._cautions)
        data.recode = Recipe(steps) if steps else None
        return data
