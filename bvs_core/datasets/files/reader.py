"""Read a table as people really save it. Nothing is written to disk."""

import os
from collections.abc import Sequence
from typing import IO, Any, Literal, TypeAlias

from ...errors import InputError, listed, quoted
from ..dataset import Dataset, Origin
from .decoding import decode
from .delimited import split
from .grid import collect
from .limits import MOST_BYTES, check_bytes
from .matlab import read_matlab
from .table import Table
from .typed import typed_table
from .workbook import read_sheet

Source: TypeAlias = str | os.PathLike[str] | bytes | IO[Any]

_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel file",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed, or an R data file",
    b"$FL2": "an SPSS file",
    b"PAR1": "a Parquet file",
    b"\x89HDF": "an HDF5 file",
}


def _content(source: Source) -> bytes:
    if isinstance(source, str | os.PathLike):
        try:
            with open(source, "rb") as file:
                check_bytes(os.fstat(file.fileno()).st_size)
                return _content(file)
        except OSError as error:
            raise InputError(
                f"Cannot open {quoted(source, 200)}: {error.strerror}. Check the path."
            ) from None
    content = source.read(MOST_BYTES + 1) if hasattr(source, "read") else source
    if not isinstance(content, bytes | bytearray | str):
        raise InputError(f"Give a path, bytes or an open file, not {type(source).__name__}.")
    check_bytes(len(content))
    return content.encode(errors="replace") if isinstance(content, str) else bytes(content)


def kind_of(content: bytes) -> Literal["matlab", "workbook", "text"]:
    if content.startswith(b"MATLAB") and content[126:128] in (b"IM", b"MI"):
        return "matlab"
    return "workbook" if content.startswith(b"PK\x03\x04") else "text"


def open_table(
    source: Source,
    *,
    sheet: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    header: int | bool | None = None,
    response: str | None = None,
) -> Table:
    """The columns of a file. The `response`'s name, if known, helps to find the header."""
    content = _content(source)
    for start, kind in _OTHER_FORMATS.items():
        if content.startswith(start):
            raise InputError(f"The file is {kind}, which cannot be read. Save the table as CSV or xlsx.")
    if kind_of(content) == "matlab":
        return read_matlab(content)
    if kind_of(content) == "workbook":
        grid, sheet, sheets = read_sheet(content, sheet)
        table = typed_table(grid, None, decimal, header, response)
        table.sheet, table.sheets = sheet, sheets
        if others := [name for name in sheets if name != sheet]:
            table.notes.insert(0, f"Read the sheet {quoted(sheet)}. The workbook also has {listed(others)}.")
        return table
    text, notes = decode(content, encoding)
    rows, separator = split(text, separator)
    table = typed_table(collect(rows), separator, decimal, header, response)
    table.notes[:0] = notes
    return table


def read_table(
    source: Source,
    response: str | None = None,
    *,
    predictors: Sequence[str] | None = None,
    categorical: Sequence[str] = (),
    sheet: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    header: int | bool | None = None,
) -> Dataset:
    """A data set from CSV, TSV, text in columns, xlsx, or a MATLAB .mat file that holds X and y.

    `response` defaults to the column y, or the last one of numbers. `predictors` defaults to the others,
    less IDs, names and dates. Text columns, and those named in `categorical`, become indicators. Rows with a
    missing value are dropped. The data set's `notes` tell all of this.

    The remaining arguments overrule what is otherwise found out; `header` is its line number, or False.
    """
    options: dict[str, Any] = {
        "sheet": sheet,
        "separator": separator,
        "decimal": decimal,
        "encoding": encoding,
        "header": header,
    }
    table = open_table(source, response=None if response is None else str(response), **options)
    data = table.dataset(response, predictors, categorical)
    file = source if isinstance(source, str | os.PathLike) else getattr(source, "name", "data")
    given = {
        "response": data.response,
        "predictors": predictors,
        "categorical": categorical if len(categorical) else None,
    } | options
    data.origin = Origin(str(file), {name: value for name, value in given.items() if value is not None})
    return data
