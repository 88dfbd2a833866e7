"""Find the table among the cells: its header, its rows, and what stands above and below it."""

import re
from typing import NamedTuple

import numpy as np

from ....arrays import Ints
from ....errors import InputError, counted, listed, quoted
from .grid import Grid
from .numbers import Numbers

_SEARCHED = 100  # rows in which the header may stand
_UNIT = re.compile(r"[(\[].*[)\]]|[%$€°].?|[mckµ]?[mgls]|kg|years?|days?|min|h")
_SUMMARY = re.compile(r"(grand )?(totals?|sum|mean|average)\W*", re.IGNORECASE)


class Layout(NamedTuple):
    names: list[str] | None  # for every column of the grid; None without a header
    rows: Ints
    notes: list[str]


def find_layout(grid: Grid, numbers: Numbers, header: int | bool | None, response: str | None) -> Layout:
    """`header` is its line number, False for none, True for the first row, or None to find out."""
    count, width = grid.shape
    if header is None:
        at, start = _find_header(grid, numbers, response)
    elif header is False:
        at, start = None, 0
    else:
        at = 0 if header is True else _row_of(grid, header)
        start = at + 1
    stop = _end(grid, numbers, start)
    names, notes = None, []
    if at is not None:
        names = grid.texts(at, np.arange(width))
        if names[0] == "#" and numbers.missing[start:stop, grid.lengths[at] - 1].all():
            names = [*names[1:], ""]  # NumPy writes the header as a comment
        names[0] = names[0].removeprefix("# ")
        if _lacks_row_names(grid, numbers, at, np.arange(start, stop)):
            names = ["", *names[:-1]]
    for where, rows in (("above", range(start)), ("below", range(stop, count))):
        if skipped := [row for row in rows if row != at]:
            first = " ".join(filter(None, grid.texts(skipped[0], np.arange(width))))
            notes.append(f"Skipped {counted(len(skipped), 'line')} {where} the data: {quoted(first)}.")
    return Layout(names, np.arange(start, stop), notes)


def _row_of(grid: Grid, line: object) -> int:
    if not isinstance(line, int | np.integer) or line not in grid.lines:
        raise InputError(
            f"header must be the number of a line that is not empty, or False, not {quoted(line)}."
        )
    return int(np.searchsorted(grid.lines, line))


def _find_header(grid: Grid, numbers: Numbers, response: str | None) -> tuple[int | None, int]:
    """The header's row, if there is one, and the first row of data."""
    count, every = grid.shape[0], np.arange(grid.shape[1])
    lower = numbers.part(slice(min(count // 2, _SEARCHED), 3 * _SEARCHED), slice(None))
    numeric = lower.numeric.sum(axis=0) > lower.text.sum(axis=0)
    if not numeric.any():
        return 0, 1
    top = numbers.part(slice(_SEARCHED), numeric)
    words, figures = top.text.sum(axis=1), top.numeric.sum(axis=1)
    usual_length = np.median(grid.lengths[count // 2 :])
    spans = (grid.lengths[:_SEARCHED] >= usual_length - 1) & (2 * (words + figures) >= numeric.sum())
    spans &= (~numbers.missing[:_SEARCHED]).sum(axis=1) > 1
    plain = np.flatnonzero(spans & (words == 0))
    first_plain = int(plain[0]) if len(plain) else len(spans)
    wordy = np.flatnonzero(spans[:first_plain])
    if len(wordy):
        cells = {int(row): [cell.casefold() for cell in grid.texts(int(row), every)] for row in wordy}
        named = [row for row in cells if response is not None and response.strip().casefold() in cells[row]]
        likely = [row for row in cells if words[row] > figures[row] and not _are_units(cells[row])]
        at = (named or likely or list(cells)[:1])[-1]
        start = at + 1
        while start in cells and not figures[start] and _are_units(cells[start]):
            start += 1
        # A line of words that stands apart, or is a comment, is a title unless it names the response.
        apart = grid.lines[min(start, count - 1)] - grid.lines[start - 1] > 1 or cells[at][0].startswith("#")
        if named or response is None or not apart:
            return at, start
    counting = top.point[plain[:1]][top.numeric[plain[:1]]]
    if len(counting) > 2 and np.array_equal(counting, range(len(counting))):
        return first_plain, first_plain + 1  # the column names that pandas gives by default
    return None, int(np.argmax((words == 0) & (figures > 0)))


def _are_units(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    return 2 * sum(bool(_UNIT.fullmatch(cell)) for cell in filled) > len(filled)


def _end(grid: Grid, numbers: Numbers, start: int) -> int:
    """Before any footnotes and rows of totals."""
    stop = grid.shape[0]
    while stop > max(start + 1, grid.shape[0] - _SEARCHED):
        row = numbers.part(slice(stop - 1, stop), slice(None))
        if not row.text.any():
            break
        label = grid.texts(stop - 1, int(row.text.argmax()))[0]
        alone = (~row.missing).sum() == 1 or (
            not row.numeric.any() and row.text.sum() != numbers.text[start].sum()
        )
        if not alone and not (
            _SUMMARY.fullmatch(label)
            and label not in grid.texts(np.arange(start, stop - 1), int(row.text.argmax()))
        ):
            break
        stop -= 1
    return stop


def _lacks_row_names(grid: Grid, numbers: Numbers, header: int, rows: Ints) -> bool:
    """R writes no name above its row names. Any other row that is longer than the header is a mistake."""
    named = int(grid.lengths[header])
    spilling = rows[(~numbers.missing[rows, named:]).any(axis=1)]
    if not len(spilling):
        return False
    if (grid.lengths[rows] == named + 1).all() and len(set(grid.texts(rows, 0))) == len(rows):
        return True
    raise InputError(
        f"The header on line {grid.lines[header]} has {counted(named, 'name')}, but there are more cells on "
        f"line {listed(grid.lines[spilling], 4)}. Look for a stray separator, or choose the separator."
    )
