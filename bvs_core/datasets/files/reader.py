"""Read a table as people really save it. Nothing is written to disk."""

import os
from collections.abc import Sequence
from typing import IO, Any, TypeAlias

from ...errors import InputError, quoted
from ...settings import Setting
from ..dataset import Dataset, Origin
from .formats.parsing import parse
from .formats.recognition import format_of
from .isolation import parsed_apart
from .limits import MOST_BYTES, check_bytes
from .missing import Declared, as_texts
from .regression import Choices, Regression
from .table import Options, Table

Source: TypeAlias = str | os.PathLike[str] | bytes | IO[Any]

_SWITCH = Setting("Switch", "On or off.")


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


def open_table(source: Source, options: Options, *, trusted: bool = False) -> Table:
    """The columns of a file. Only plain text from a `trusted` source is parsed in this process."""
    content = _content(source)
    return (
        parse(content, options)
        if format_of(content) == "text" and trusted
        else parsed_apart(content, options)
    )


def read_table(
    source: Source,
    response: str | None = None,
    *,
    predictors: Sequence[str] | None = None,
    categorical: Sequence[str] = (),
    missing: Declared = (),
    not_missing: Declared = (),
    fill_missing: bool = False,
    sheet: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    header: int | bool | None = None,
) -> Dataset:
    """A data set from text, a workbook, or a file of SPSS, Stata, SAS, R, MATLAB, Parquet or JSON.

    `response` defaults to the column y, or the last one of numbers. `predictors` defaults to the others,
    less IDs, names and dates. Text columns, and those named in `categorical`, become indicators.

    `missing` lists codes for a missing value, as 999 for every column or "age=999" for one. `not_missing`
    likewise lists words such as NA that are categories. Rows with a missing value are dropped, unless
    `fill_missing` puts in the predictor's mean. The data set's `notes` tell all of this.

    The remaining arguments overrule what is otherwise found out. `sheet` names a sheet, an R object or a file
    in an archive, and `header` is its line number, or False.
    """
    options = Options(sheet, separator, decimal, encoding, header)
    codes, spared = as_texts(missing, "missing"), as_texts(not_missing, "not_missing")
    choices = Choices(
        response, predictors, categorical, codes, spared, _SWITCH.checked("fill_missing", fill_missing)
    )
    table = open_table(
        source, options._replace(response=None if response is None else str(response)), trusted=True
    )
    data = Regression(table, choices).data
    file = source if isinstance(source, str | os.PathLike) else getattr(source, "name", "data")
    data.origin = origin(str(file), choices._replace(response=data.response), options)
    return data


def origin(file: str, choices: Choices, options: Options) -> Origin:
    """With only the arguments that differ from their defaults."""
    given = options._asdict() | choices._asdict()
    unused = {name for name in ("categorical", "missing", "not_missing") if not len(given[name])}
    unused |= set() if choices.fill_missing else {"fill_missing"}
    names = [name for name in (*choices._fields, *options._fields) if name not in unused]
    return Origin(file, {name: given[name] for name in names if given[name] is not None})
