"""How a file's columns became predictors, so that new rows in the same form can follow."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...errors import InputError, listed, quoted
from .missing import as_number
from .roles import spelling

_READ_AS_EMPTY = ("none", "na", "n/a")  # by pandas, though here they can be categories


class Step(NamedTuple):
    """One column of the file."""

    source: str
    names: list[str]  # of the predictors that it gives
    levels: list[str] | None = None  # its categories, the baseline first
    codes: dict[float, int] | None = None  # the numbers that stand for them
    since: pd.Timestamp | None = None  # for dates
    missing: frozenset[str] = frozenset()  # the values declared so
    means: Floats | None = None  # that fill in a missing value

    def applied(self, cells: pd.Series) -> Floats:
        """Rows × predictors. A missing value that is not filled in is NaN."""
        numbers = pd.to_numeric(cells, errors="coerce")
        declared = cells.astype(str).str.casefold().isin(self.missing)
        cells = cells.astype(object).mask(
            declared | numbers.isin([as_number(text) for text in self.missing]) & numbers.notna()
        )
        if self.levels is not None:
            positions = cells.map(self._position).to_numpy(float)[:, None]
            values = np.where(np.isnan(positions), np.nan, positions == np.arange(1, len(self.levels)))
        elif self.since is not None:
            dates = pd.to_datetime(cells, format="ISO8601", errors="coerce", utc=True)
            values = ((dates - self.since).dt.total_seconds() / 86_400).to_numpy()[:, None]
        else:
            if len(words := cells[cells.notna() & numbers.isna()]):
                raise InputError(
                    f"In X_new, {self.source} holds {quoted(words.iloc[0])}, which is not a number."
                )
            values = numbers.mask(cells.isna()).to_numpy(float, na_value=np.nan)[:, None]
        return values if self.means is None else np.where(np.isnan(values), self.means, values)

    def _position(self, cell: object) -> float:
        spellings = [spelling(level) for level in self.levels or ()]
        if pd.isna(cell) or cell == "":
            return next((at for at, word in enumerate(spellings) if word in _READ_AS_EMPTY), np.nan)
        text = str(cell).strip()
        for known, wanted in ((self.levels or [], text), (spellings, spelling(text))):
            if wanted in known:
                return known.index(wanted)
        if (at := (self.codes or {}).get(as_number(text))) is None:
            raise InputError(
                f"In X_new, {self.source} has the category {quoted(cell)}, which the fit has not seen. "
                f"It knows {listed(self.levels or (), 12)}."
            )
        return at


@dataclass(frozen=True)
class Recipe:
    """The steps of the columns that were changed in some way."""

    steps: list[Step]

    def __call__(self, rows: pd.DataFrame) -> pd.DataFrame:
        """Columns that are there as predictors already are left as they are."""
        rows = rows.rename(columns=str)
        if not rows.columns.is_unique:
            return rows
        steps = [step for step in self.steps if step.source in rows and step.names]
        steps = [step for step in steps if step.levels is None or not set(step.names) <= set(rows)]
        made = [pd.DataFrame(step.applied(rows[step.source]), rows.index, step.names) for step in steps]
        return pd.concat([rows.drop(columns=[step.source for step in steps]), *made], axis=1)
