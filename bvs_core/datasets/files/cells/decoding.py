"""Bytes to text."""

import codecs
import re

from ....errors import InputError, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp932": "Japanese",
    "gbk": "Simplified Chinese",
    "cp949": "Korean",
    "cp950": "Traditional Chinese",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_WORD = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][A-Za-z\x80-\xff]{0,40}")
# Western text has lone accents and signs. Other scripts show runs of them, or signs inside words.
_NOT_WESTERN = re.compile(
    rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]|[A-Za-z][\x9f\xa3\xa5\xaf\xb3\xb9\xbe\xbf][a-z]"
)


def decode(content: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """The text, and a note if its encoding had to be guessed."""
    notes = []
    if encoding is None and _is_damaged_utf8(content):
        content = content.decode(errors="replace").encode()
        notes = ["Some bytes are not UTF-8 text, and are shown as \ufffd."]
    if encoding is None and (encoding := _unicode_form(content)) is None:
        encoding = _code_page(content)
        notes = [
            f"Read as {CODE_PAGES[encoding]} ({encoding}) text. If names look wrong, choose the encoding."
        ]
    try:
        text = content.decode(encoding).lstrip("\ufeff").rstrip("\x1a\x00")
        text.encode()  # some codecs let half a character through
    except (LookupError, TypeError):
        raise InputError(
            f"There is no text encoding called {quoted(encoding)}. Try utf-8 or cp1252."
        ) from None
    except ValueError:
        raise InputError(
            f"The file is not {encoding} text. Choose another encoding, or save it as UTF-8."
        ) from None
    if _CONTROL.search(text):
        raise InputError("The file is neither text nor of a known format. Save the table as CSV or xlsx.")
    return text, notes


def _is_damaged_utf8(content: bytes) -> bool:
    """Text in a code page hardly ever forms valid UTF-8 sequences by chance."""
    text = content.decode(errors="replace")
    invalid = text.count("\ufffd")
    return 0 < invalid <= len(text) - len(text.encode("ascii", "ignore")) - invalid and b"\0" not in content


def _unicode_form(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:4000]
    if head.count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        content.decode()
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _code_page(content: bytes) -> str:
    """Judged on the words that hold the unusual bytes: the numbers of a table would drown them."""
    start = next(re.finditer(rb"[\x80-\xff]", content)).start()
    words = b" ".join(list(dict.fromkeys(_WORD.findall(content[max(start - 20, 0) : start + 200_000])))[:500])
    if not _NOT_WESTERN.search(words):
        return "cp1252"
    from charset_normalizer import from_bytes

    for match in from_bytes(words, cp_isolation=list(CODE_PAGES)):
        if match.encoding in CODE_PAGES:
            return match.encoding
    return "cp1252"
