"""Rows of XᵀX on demand, for X of any kind."""

import numpy as np

from ...arrays import Floats, Ints
from ...datasets.working import Working

_CELLS = 12_000_000


class GramRows:
    """Keeps the rows most recently used, since a search returns to the same variables."""

    def __init__(self, design: Working) -> None:
        self.design = design
        self._rows: dict[int, Floats] = {}

    def __call__(self, j: int) -> Floats:
        if self.design.has_gram:
            return self.design.gram[j]
        row = self._rows.pop(j, None)
        if row is None:
            row = self.design.transposed_times(self.design.columns([j])[0])
            if len(self._rows) * self.design.p > _CELLS:
                del self._rows[next(iter(self._rows))]
        self._rows[j] = row
        return row

    def part(self, rows: Ints, columns: Ints) -> Floats:
        """Some rows and columns of XᵀX, without a pass over X for each row where the columns are few."""
        design = self.design
        if len(columns) * design.n <= _CELLS // 2 and not self._rows.keys() >= set(rows.tolist()):
            return design.columns(rows) @ design.columns(columns).T
        return np.array([self(j)[columns] for j in rows.tolist()]).reshape(len(rows), len(columns))
