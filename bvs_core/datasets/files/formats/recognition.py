"""Tell a file's format from its first bytes."""

import re
from typing import Literal

from ....errors import InputError

Format = Literal[
    "text", "json", "zip", "xls", "matlab", "r", "spss", "stata", "sas", "xport", "parquet", "feather",
    "gzip", "bzip2", "xz", "zstd",
]  # fmt: skip

_SAS = rb"\0{12}\xc2\xea\x81%b\xb3\x14\x11\xcf\xbd\x92\x08\0"
_SIGNS: dict[Format, bytes] = {
    "zip": rb"PK(\x03\x04|\x05\x06)",
    "xls": rb"\xd0\xcf\x11\xe0",
    "matlab": rb"MATLAB.{120}(IM|MI)",
    "r": rb"RD[XAB][23]\r?\n|X\n\0\0\0[\x02\x03]|B\n[\x02\x03]\0\0\0|A\r?\n[23]\r?\n\d{6}\r?\n\d{6}\r?\n",
    "spss": rb"\$FL[23]",
    "stata": rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01",
    "sas": _SAS % rb"\x60",
    "xport": rb"HEADER RECORD\*{7}LIB",
    "parquet": rb"PAR1[\x00-\x1f]",
    "feather": rb"ARROW1\0",
    "gzip": rb"\x1f\x8b",
    "bzip2": rb"BZh[1-9](1AY&SY|\x17rE8P)",
    "xz": rb"\xfd7zXZ\0",
    "zstd": rb"\x28\xb5\x2f\xfd",
    "json": rb'(\xef\xbb\xbf)?\s*(\[\s*[{\[]|\{\s*")',
}
_NOT_READ = {
    rb"%PDF": "a PDF",
    rb"\x89HDF|CDF[\x01\x02\x05]": "an HDF5 or netCDF file",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "a picture",
    rb"SQLite format 3": "an SQLite database",
    rb"\0\x01\0\0Standard (Jet|ACE)": "an Access database",
    rb"\x93NUMPY": "a NumPy array",
    rb"\x80[\x02-\x05][\x95c(\]}]": "a Python pickle",
    rb"7z\xbc\xaf": "a 7-Zip archive",
    rb"Rar!\x1a": "a RAR archive",
    rb".{257}ustar[\0 ]": "a tar archive",
    rb"\{\\rtf": "a document in rich text",
    rb".{40}ASCII SPSS PORT FILE": "an SPSS portable file",
    _SAS % rb"\x63": "a SAS catalogue of formats",
    rb"(\xef\xbb\xbf)?\s*(?i:<!doctype html|<html)": "a web page (perhaps the one that links to the data)",
    rb"(\xef\xbb\xbf)?\s*<\?xml": "an XML document",
}


def not_read(what: str) -> InputError:
    return InputError(f"The file is {what}, which cannot be read. Save the table as CSV or xlsx.")


def format_of(content: bytes) -> Format:
    head = content[:1000]
    for name, sign in _SIGNS.items():
        if re.match(sign, head, re.DOTALL):
            return name
    for sign, what in _NOT_READ.items():
        if re.match(sign, head, re.DOTALL):
            raise not_read(what)
    return "text"
