"""The files of SPSS, Stata and SAS. Values that they declare missing are read as missing."""

import io
from collections.abc import Callable
from functools import partial

from .. import limits
from ..table import Options, Table
from .columns import Column, table_of


def reader(function: str) -> Callable[[bytes, Options], Table]:
    """By the name of pyreadstat's function."""
    return partial(_read, function)


def _read(function: str, content: bytes, options: Options) -> Table:
    import pyreadstat

    def attempt(encoding: str | None) -> Table:
        read = partial(getattr(pyreadstat, function), encoding=encoding)
        about = read(io.BytesIO(content), metadataonly=True)[1]
        limits.check_cells((about.number_rows or 0) * about.number_columns)
        frame, about = read(
            io.BytesIO(content), row_limit=limits.MOST_CELLS // max(about.number_columns, 1) + 1
        )
        return table_of([Column(name, frame[name], about.variable_value_labels.get(name)) for name in frame])

    try:
        return attempt(options.encoding)
    except (UnicodeError, pyreadstat.ReadstatError):  # older files often misstate their encoding
        table = attempt("latin1")
        table.notes.insert(0, "Read as Western European text, since the file's own encoding failed.")
        return table
