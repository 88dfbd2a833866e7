"""The cells of a file as text, before anything is known of what they mean."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ....arrays import Ints
from ....errors import InputError
from ..limits import check_cells, check_characters

_BATCH = 200_000  # cells held as Python strings at one time


class Grid(NamedTuple):
    """Rows padded to one width and laid end to end in an Arrow array. Empty rows are left out."""

    cells: Any
    lengths: Ints  # of each row as it was written
    lines: Ints  # where each row is in the file, from 1

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.lines), len(self.cells) // len(self.lines)

    def texts(self, rows: Ints | int, columns: Ints | int) -> list[str]:
        return self.cells.take(np.atleast_1d(rows * self.shape[1] + columns)).to_pylist()


def collect(rows: Iterable[tuple[int, list[str]]]) -> Grid:
    """From each row's line number and cells."""
    batches, batch, lengths, used, lines, widest = [], [""], [], [], [], 0
    characters = 0
    for line, row in rows:
        if not (joined := "".join(row)).strip():
            continue
        check_characters(characters := characters + len(joined))
        lengths.append(len(row))
        while not row[-1]:
            row.pop()
        used.append(len(row))
        lines.append(line)
        batch += row
        widest = max(widest, len(row))
        check_cells(len(lines) * widest)
        if len(batch) >= _BATCH:
            batches.append(pa.array(batch, pa.string()))
            batch = []
    if not lines:
        raise InputError("The file holds no table: it is empty.")
    written = pc.utf8_trim_whitespace(pa.concat_arrays([*batches, pa.array(batch, pa.string())]))
    present = (np.arange(widest) < np.array(used)[:, None]).ravel()
    # Place 0 holds the empty text, which pads the short rows.
    return Grid(
        written.take(np.cumsum(present, dtype=np.int32) * present), np.array(lengths), np.array(lines)
    )
