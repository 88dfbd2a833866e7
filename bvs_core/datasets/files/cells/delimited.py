"""Text to rows of cells, finding out what parts them."""

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterator

from ....errors import InputError, listed, quoted
from .numbers import pattern

SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces", "  ": "wide gaps"}
_SAMPLE_ROWS = 300
_SAMPLE_CHARACTERS = 400_000
_GAP = re.compile(r"[ \t]{2,}|\t")
_DECLARED = re.compile(r'"?sep=([\t;,|])"?(?=[\r\n])')  # as Excel writes it
_NUMBER = re.compile(f"{pattern('.', False)}|{pattern(',', False)}")
_SPACED_NUMBER = re.compile(f"{pattern('.')}|{pattern(',')}")


def _rows(text: str, separator: str) -> Iterator[tuple[int, int, list[str]]]:
    """Each row's first and last line, and its cells."""
    lines: Iterator[str] = io.StringIO(text, newline=None)
    if separator == " ":
        lines = (line.replace("\t", " ").strip() + "\n" for line in lines)
    elif separator == "  ":
        lines, separator = (_GAP.sub("\t", line.strip()) + "\n" for line in lines), "\t"
    reader, last = csv.reader(lines, delimiter=separator, skipinitialspace=True), 0
    try:
        for row in reader:
            yield last + 1, (last := reader.line_num), row
    except csv.Error:
        raise InputError(
            f"Line {last + 1} has a cell too long to be data. Is a quotation mark never closed?"
        ) from None


def _fit(sample: str, separator: str) -> tuple[float, int]:
    """How much this separator makes the text look like a table of numbers, and that table's width."""
    try:
        rows = [row for _, _, row in itertools.islice(_rows(sample, separator), _SAMPLE_ROWS) if any(row)]
    except InputError:
        return 0, 1
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return 0, 1
    width, agreeing = widths.most_common(1)[0]
    number = _SPACED_NUMBER if separator in "\t;|" else _NUMBER
    cells = [cell.strip() for row in rows for cell in row[:100]]
    numeric = sum(len(cell) for cell in cells if number.match(cell)) / max(sum(map(len, cells)), 1)
    regular = (agreeing + widths.total()) / (2 * len(rows))
    return regular * (0.5 + numeric) * (0.8 if " " in separator else 1), width


def split(text: str, separator: str | None) -> tuple[Iterator[tuple[int, list[str]]], str]:
    """Line numbers and cells, and the separator that gave them."""
    if separator is not None and separator not in list(SEPARATORS):
        raise InputError(
            f"separator must be one of {listed(map(repr, SEPARATORS))}, not {quoted(separator)}."
        )
    if declared := _DECLARED.match(text):
        text, separator = text[declared.end() :], separator or declared[1]
    sample = text[:_SAMPLE_CHARACTERS]
    fits = {option: _fit(sample, option) for option in ([separator] if separator else SEPARATORS)}
    best = max(fits, key=lambda option: round(fits[option][0], 9))
    return _checked(text, best, fits[best][1]), best


def _checked(text: str, separator: str, width: int) -> Iterator[tuple[int, list[str]]]:
    for first, last, row in _rows(text, separator):
        if last > first and "".join(row).count(separator[0]) >= max(width - 1, 1) * (last - first) + (
            len(row) == width
        ):
            raise InputError(
                f"Line {first} opens a quotation mark that swallows the rows after it. Close or remove it."
            )
        yield first, row
