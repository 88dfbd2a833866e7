"""From a grid of text to a table of named columns of numbers or labels."""

import numpy as np

from ....arrays import Bools, Floats, Ints
from ....errors import InputError, listed, quoted
from ..table import TWOFOLD, Contents, Options, Table
from .grid import Grid
from .layout import find_layout
from .numbers import Numbers, choose_marks, read_numbers


def as_labels(texts: np.ndarray, marks_missing: Bools) -> np.ndarray:
    """The marks of a missing value become "", but for the words that can be categories as well."""
    labels = texts.copy()
    labels[marks_missing] = [text if text.casefold() in TWOFOLD else "" for text in texts[marks_missing]]
    return labels


def typed_table(grid: Grid, separator: str | None, options: Options) -> Table:
    """`separator` is None for a workbook."""
    decimal, header, response = options.decimal, options.header, options.response
    if decimal not in (None, ".", ","):
        raise InputError(f'decimal must be "." or ",", not {quoted(decimal)}.')
    numbers = read_numbers(grid.cells, grid.shape)
    given, rows, notes = find_layout(grid, numbers, header, response)
    if not len(rows):
        raise InputError("The file has a header but no rows of data. At least 3 rows are needed.")
    columns = np.flatnonzero(
        np.array([bool(name) for name in given or [""]]) | ~numbers.missing[rows].all(axis=0)
    )
    if len(columns) < 2:
        raise InputError(
            "Only one column was found. Give a response and a predictor, or choose the separator."
        )
    if separator in (" ", "  "):
        _blank_ragged_rows(grid, numbers, rows)
    numbers = numbers.part(slice(rows[0], rows[-1] + 1), columns)
    if given is None:
        names = [*(f"x{j}" for j in range(1, len(columns))), "y"]
        notes.append("The file has no header, so the columns are called x1, x2, …, and the last one y.")
    else:
        names = [given[j] for j in columns]
    values, doubts = _values(numbers, names, separator, decimal, notes)
    unread = np.isnan(values) & ~numbers.missing & ~numbers.maybe_missing
    labels = {
        int(j): as_labels(np.array(grid.texts(rows, columns[j]), object), numbers.missing[:, j])
        for j in np.flatnonzero(unread.any(axis=0))
    }
    table = Table(names, values, grid.lines[rows], labels, unread, notes, doubts)
    table.place = "row" if separator is None else "line"
    table.contents = Contents("sheet" if separator is None else "text")
    return table


def _blank_ragged_rows(grid: Grid, numbers: Numbers, rows: Ints) -> None:
    """Between spaces an empty cell leaves no trace, so nothing in a short row can be placed."""
    usual = np.bincount(grid.lengths[rows]).argmax()
    if len(long := rows[grid.lengths[rows] > usual]):
        raise InputError(
            f"Most lines have {usual} cells, but line {listed(grid.lines[long], 4)} has more. "
            "Put text that holds a space in quotation marks, and write NA for an empty cell."
        )
    short = rows[grid.lengths[rows] < usual]
    numbers.missing[short], numbers.point[short], numbers.comma[short] = True, np.nan, np.nan


def _values(
    numbers: Numbers, names: list[str], separator: str | None, decimal: str | None, notes: list[str]
) -> tuple[Floats, list[str]]:
    """The numbers, and what was truly ambiguous about them."""

    def named(flags: Bools) -> str:
        return listed(names[j] for j in np.flatnonzero(flags))

    comma, unsettled = choose_marks(numbers, "," if separator == ";" else ".")
    if decimal:
        comma[:], unsettled[:] = decimal == ",", False
    values, doubts = np.where(comma, numbers.comma, numbers.point), []
    if unsettled.any():
        # Of the two readings of 1.234 or 1,234, the decimal one is the smaller.
        as_decimal = (np.abs(values) < np.fmax(np.abs(numbers.point), np.abs(numbers.comma))).any(axis=0)
        if (doubtful := unsettled & ~(as_decimal & ~comma)).any():
            taken = "comma" if comma[doubtful][0] else "point"
            doubts.append(
                f"Ambiguous: in {named(doubtful)}, a mark before three digits could be decimal or part "
                f"thousands. The decimal mark was taken to be the {taken}; "
                "choose the other if that is wrong."
            )
    if (
        changed := comma
        & ~np.isnan(values).all(axis=0)
        & (values != numbers.point).any(axis=0, where=~np.isnan(values))
    ).any():
        notes.append(f"Read with a decimal comma: {named(changed)}.")
    # A sign on some cells and not on others may mean two different units.
    mixed = (~np.isnan(values) & ~numbers.with_unit & (values != 0)).any(axis=0)
    values[numbers.with_unit & mixed] = np.nan
    if (signed := numbers.with_unit.any(axis=0) & ~mixed).any():
        notes.append(
            f"Per cent or currency signs were taken off, and the numbers kept as written: {named(signed)}."
        )
    return values, doubts
