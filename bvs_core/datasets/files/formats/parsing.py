"""From a file's bytes to its table, whatever its format."""

import warnings
from collections.abc import Callable

from ....errors import InputError
from .. import limits
from ..cells.decoding import decode
from ..cells.delimited import split
from ..cells.grid import collect
from ..cells.typed import typed_table
from ..table import Contents, Options, Table
from . import archives, matlab, r_data, records, statistical, workbook
from .parts import holding
from .recognition import Format, format_of

_DEEPEST = 3  # archives within archives


def _text(content: bytes, options: Options) -> Table:
    with holding(Contents("text")):
        text, notes = decode(content, options.encoding)
        limits.check_lines(text)
        rows, separator = split(text, options.separator)
        table = typed_table(collect(rows), separator, options)
    table.notes[:0] = notes
    return table


_READERS: dict[Format, tuple[str, Callable[[bytes, Options], Table]]] = {
    "json": ("JSON file", records.read_json),
    "xls": ("workbook", workbook.read_workbook),
    "matlab": (".mat file", matlab.read_matlab),
    "r": ("R data file", r_data.read_r),
    "spss": ("SPSS file", statistical.reader("read_sav")),
    "stata": ("Stata file", statistical.reader("read_dta")),
    "sas": ("SAS file", statistical.reader("read_sas7bdat")),
    "xport": ("SAS transport file", statistical.reader("read_xport")),
    "parquet": ("Parquet file", records.read_parquet),
    "feather": ("Feather file", records.read_feather),
}


def parse(content: bytes, options: Options, depth: int = 0) -> Table:
    if (found := format_of(content)) == "text":
        try:
            return _text(content, options)
        except MemoryError:
            raise limits.out_of_memory() from None
    if depth == _DEEPEST and found not in _READERS:
        raise InputError(f"The file is packed more than the limit of {_DEEPEST} times over. Unpack it first.")
    name = (
        _READERS[found][0]
        if found in _READERS
        else "workbook or archive"
        if found == "zip"
        else f"{found} file"
    )
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles, classes and the like
            if found in _READERS:
                return _READERS[found][1](content, options)
            if found == "zip":
                return archives.read_zip(
                    content, options, lambda inner, given: parse(inner, given, depth + 1)
                )
            return parse(archives.unpacked(content, found), options, depth + 1)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except MemoryError:
        raise limits.out_of_memory() from None
    except BaseException as error:  # a library can fail in any way, and one in Rust not by an Exception
        raise InputError(
            f"The {name} is damaged, or of a kind that cannot be read. Save it again, or as CSV."
        ) from error
