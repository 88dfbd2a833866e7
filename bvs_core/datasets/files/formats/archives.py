"""Tables that are compressed, or packed in a zip archive."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
from collections.abc import Callable
from typing import Any

import pyarrow as pa

from ....errors import InputError
from .. import limits
from ..table import Contents, Options, Table
from .parts import as_part, holding, named
from .recognition import not_read
from .workbook import protected, read_workbook

_OPENERS: dict[str, Callable[[Any], Any]] = {
    "gzip": gzip.open,
    "bzip2": bz2.open,
    "xz": lzma.open,
    "zstd": lambda file: pa.CompressedInputStream(file, "zstd"),
}
_NOT_TABLES = {
    r"word/document\.xml": "a Word document",
    r"ppt/presentation\.xml": "a PowerPoint presentation",
    r"Index/Document\.iwa": "an Apple Numbers or Pages document",
    r"[^/]+\.npy": "a NumPy archive",
}
_CLUTTER = re.compile(r"__MACOSX/.*|(.*/)?\.[^/]*|.*/")
_ABOUT_THE_DATA = re.compile(
    r"read.?me|licen[cs]e|codebook|dictionary|\.(names|md|pdf|docx?|html?|png|r|py)$", re.I
)


def _whole(file: Any) -> bytes:
    most, pieces = min(limits.MOST_BYTES, limits.MOST_UNPACKED_BYTES), io.BytesIO()
    while piece := file.read(2**22):
        pieces.write(piece)
        limits.check_unpacked(pieces.tell(), most)
    return pieces.getvalue()


def unpacked(content: bytes, compression: str) -> bytes:
    with _OPENERS[compression](io.BytesIO(content)) as file:
        return _whole(file)


def read_zip(content: bytes, options: Options, parse: Callable[[bytes, Options], Table]) -> Table:
    """Workbooks are zip archives too. Of any other, the largest file that may be a table is read."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        entries = {one.filename: one for one in archive.infolist() if not _CLUTTER.fullmatch(one.filename)}
        if "content.xml" in entries and b"spreadsheet" not in archive.open("mimetype").read(100):
            raise not_read("an OpenDocument file that is no spreadsheet")
        if "META-INF/manifest.xml" in entries and b"encryption-data" in archive.open(
            "META-INF/manifest.xml"
        ).read(2**16):
            raise protected()
        if "content.xml" in entries or any(name.startswith("xl/") for name in entries):
            limits.check_unpacked(sum(one.file_size for one in entries.values()), limits.MOST_UNPACKED_BYTES)
            return read_workbook(content, options)
        for pattern, what in _NOT_TABLES.items():
            if any(re.fullmatch(pattern, name) for name in entries):
                raise not_read(what)
        if not entries:
            raise InputError("The archive holds no file.")
        names = [name for name in entries if not _ABOUT_THE_DATA.search(name)] or list(entries)
        contents = Contents(
            "columns", "file", tuple(names), max(names, key=lambda name: entries[name].file_size)
        )
        if len(names) > 1:  # or else the choice is one of the sheets within
            chosen = contents.chosen if options.sheet is None else named(options.sheet, contents)
            contents, options = contents._replace(chosen=chosen), options._replace(sheet=None)
        with holding(contents):
            if entries[contents.chosen].flag_bits & 1:
                raise InputError("The archive has a password. Unpack it first.")
            with archive.open(contents.chosen) as file:
                return as_part(parse(_whole(file), options), contents)
