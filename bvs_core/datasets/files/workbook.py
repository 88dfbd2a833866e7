"""Rows of cells from one sheet of an xlsx workbook."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ...errors import InputError, listed, quoted
from .grid import Grid, collect
from .limits import MOST_CELLS, check_cells, check_unpacked

_LAST_ROW = 2**20


def _damaged() -> InputError:
    return InputError("The file is not an xlsx workbook, or is damaged. Save it again as xlsx or CSV.")


def _check_size(content: bytes) -> None:
    """zipfile never unpacks more than an entry declares, so the declared sizes can be trusted."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        check_unpacked(sum(entry.file_size for entry in archive.infolist()))
        for entry in archive.infolist():
            if entry.file_size > 8 * MOST_CELLS:
                with archive.open(entry) as part:
                    cells = 0
                    while chunk := part.read(2**24):
                        check_cells(cells := cells + chunk.count(b"</c>"))


def _text(value: Any) -> str:
    if isinstance(value, float):
        # A fourth decimal keeps 1.234 from looking like a thousand and more.
        text = repr(value).removesuffix(".0")
        return text + "0" if text[-4:-3] == "." and "e" not in text else text
    return "" if value is None else str(value)


def _rows(sheet: Any) -> Iterator[tuple[int, list[str]]]:
    sheet.reset_dimensions()  # the stated ones are often wrong
    seen = 0
    for line, row in enumerate(sheet.iter_rows(values_only=True), 1):
        seen += len(row)
        check_cells(seen // 4)  # formatting alone can make empty cells, so allow for some
        if line > _LAST_ROW:
            raise _damaged()
        yield line, [_text(value) for value in row]


@contextmanager
def _opened(content: bytes) -> Iterator[dict[str, Any]]:
    """The sheets, by name."""
    import openpyxl

    try:
        _check_size(content)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles and the like
            book = openpyxl.load_workbook(
                io.BytesIO(content), read_only=True, data_only=True, keep_links=False
            )
            yield {each.title: each for each in book.worksheets}
    except InputError:
        raise
    except Exception as error:  # a damaged archive can fail in any of the libraries beneath, in any way
        raise _damaged() from error


def read_sheet(content: bytes, sheet: str | None) -> tuple[Grid, str, list[str]]:
    """The named sheet, or the first that looks like a table; its name; and the names of all."""
    with _opened(content) as sheets:
        name = _choose(sheets, sheet)
        return collect(_rows(sheets[name])), name, list(sheets)


def sheet_names(content: bytes) -> list[str]:
    """Even where no sheet holds a table. Empty if the workbook itself cannot be opened."""
    try:
        with _opened(content) as sheets:
            return list(sheets)
    except InputError:
        return []


def _choose(sheets: dict[str, Any], wanted: str | None) -> str:
    if wanted is not None:
        for name in sheets:
            if name.strip().casefold() == str(wanted).strip().casefold():
                return name
        raise InputError(f"There is no sheet {quoted(wanted)}. The workbook has {listed(sheets, 12)}.")
    for name, sheet in sheets.items():
        rows = [row for _, (_, row) in zip(range(100), _rows(sheet), strict=False)]
        if sum(sum(map(bool, row)) > 1 and any(cell[-1:].isdigit() for cell in row) for row in rows) >= 3:
            return name
    return next(iter(sheets))
