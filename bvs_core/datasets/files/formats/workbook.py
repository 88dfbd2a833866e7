"""One sheet of an Excel or OpenDocument workbook."""

import io
import itertools
import re
from collections.abc import Iterator
from typing import Any

from ....errors import InputError
from ..cells.grid import collect
from ..cells.typed import typed_table
from ..limits import check_cells
from ..table import Contents, Options, Table
from .parts import as_part, holding, named
from .recognition import not_read

_SAMPLED_ROWS = 100
_XLS_PASSWORD = re.compile(rb"\x09\x08\x10\0.{16}\x2f\0", re.DOTALL)  # the first record, then FILEPASS


def _text(value: Any) -> str:
    if isinstance(value, float):
        # A fourth decimal keeps 1.234 from looking like a thousand and more.
        text = repr(value).removesuffix(".0")
        return text + "0" if text[-4:-3] == "." and "e" not in text else text
    return str(value)


def _rows(sheet: Any) -> Iterator[tuple[int, list[str]]]:
    check_cells(sheet.height * sheet.width // 4)  # stray cells far out are no part of the table
    if sheet.height:
        for line, row in enumerate(sheet.iter_rows(), 1):
            yield line, [_text(value) for value in row]


def _holds_a_table(sheet: Any) -> bool:
    rows = (row for _, row in itertools.islice(_rows(sheet), _SAMPLED_ROWS))
    return sum(sum(map(bool, row)) > 1 and any(cell[-1:].isdigit() for cell in row) for row in rows) >= 3


def _opened(content: bytes) -> Any:
    import python_calamine as calamine

    if not content.startswith(b"PK"):  # the old Office files share one container
        if "EncryptedPackage".encode("utf-16-le") in content or _XLS_PASSWORD.search(content):
            raise protected()
        if "Book".encode("utf-16-le")[2:] not in content:
            raise not_read("an old Office file that is no workbook")
    try:
        return calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
    except calamine.PasswordError:
        raise protected() from None


def protected() -> InputError:
    return InputError("The workbook has a password. Save it again without one, or as CSV.")


def read_workbook(content: bytes, options: Options) -> Table:
    """The named sheet, or else the first that looks like a table."""
    book = _opened(content)
    contents = Contents("sheet", "sheet", tuple(book.sheet_names))
    names = contents.parts if options.sheet is None else [named(options.sheet, contents)]
    with holding(contents):
        for name in [*names, names[0]] if len(names) > 1 else names:
            if _holds_a_table(sheet := book.get_sheet_by_name(name)):
                break
        grid = collect(_rows(sheet))
        del sheet
        return as_part(typed_table(grid, None, options), contents._replace(chosen=name))
