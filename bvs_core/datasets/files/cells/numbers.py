"""Read cells as numbers, under both conventions for the decimal mark."""

from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ....arrays import Bools, Floats

_MISSING = (
    *("", ".", "..", "-", "--", "–", "—", "?", "na", "n/a", "n.a.", "<na>", "nan", "-nan", "null", "missing"),
    *("#n/a", "#na", "#nv", "#null!", "#div/0!", "#value!", "#num!", "#ref!"),
)
_MISSING_AMONG_NUMBERS = ("none", "nil", "unknown", "nd", "n.d.", "*")  # elsewhere these can be categories
_SPACES = " '’\u00a0\u202f\u2009"
_ACCOUNTS = r"^\((.*)\)$|^(.+)-$"  # negative, as a ledger writes it
_UNIT = r"^([-+]?)[$€£¥][ \x{a0}]?|[ \x{a0}\x{202f}]?[%$€£¥]$"


def pattern(decimal: str, spaced: bool = True) -> str:
    """A number with this decimal mark. Its thousands may be parted; by a plain space only if `spaced`."""
    marks = (_SPACES if spaced else _SPACES.strip(" ")) + ("," if decimal == "." else ".")
    whole = "|".join([r"[0-9]+", *(rf"[1-9][0-9]{{0,2}}(?:[{mark}][0-9]{{3}})+" for mark in marks)])
    bare = "|[.]" if decimal == "." else ""
    return rf"^[-+−]?(?:(?:{whole})(?:[{decimal}][0-9]+{bare})?|[{decimal}][0-9]+)(?:[eE][-+]?[0-9]+)?$"


class Numbers(NamedTuple):
    """Cell by cell. A value is NaN where the cell is not a number in that convention."""

    point: Floats
    comma: Floats
    missing: Bools
    maybe_missing: Bools
    with_unit: Bools  # a per cent or currency sign was taken off

    @property
    def numeric(self) -> Bools:
        return ~(np.isnan(self.point) & np.isnan(self.comma))

    @property
    def text(self) -> Bools:
        return ~(self.numeric | self.missing | self.maybe_missing)

    def part(self, rows: Any, columns: Any) -> "Numbers":
        return Numbers._make(table[rows][:, columns] for table in self)


def _flags(array: Any) -> Bools:
    return array.to_numpy(zero_copy_only=False)


def _parsed(cells: Any, decimal: str) -> Floats:
    values, valid = np.full(len(cells), np.nan), pc.match_substring_regex(cells, pattern(decimal))
    digits = pc.replace_substring(cells.filter(valid), "−", "-")
    digits = pc.replace_substring_regex(digits, f"[{_SPACES}{',' if decimal == '.' else '.'}]", "")
    values[_flags(valid)] = pc.replace_substring(digits, ",", ".").cast(pa.float64()).to_numpy()
    return values


def read_numbers(cells: Any, shape: tuple[int, int]) -> Numbers:
    point, comma = _parsed(cells, "."), _parsed(cells, ",")
    missing, maybe_missing, with_unit = np.zeros((3, len(cells)), bool)
    rest = np.flatnonzero(np.isnan(point) & np.isnan(comma))
    words = pc.utf8_lower(cells.take(rest))
    missing[rest] = _flags(pc.is_in(words, pa.array(_MISSING)))
    maybe_missing[rest] = _flags(pc.is_in(words, pa.array(_MISSING_AMONG_NUMBERS)))
    signed = pc.replace_substring_regex(words, _ACCOUNTS, r"-\1\2")
    bare = pc.replace_substring_regex(signed, _UNIT, r"\1", max_replacements=1)
    point[rest], comma[rest] = _parsed(bare, "."), _parsed(bare, ",")
    with_unit[rest] = ~(np.isnan(point[rest]) & np.isnan(comma[rest])) & _flags(pc.not_equal(bare, signed))
    infinite = rest[_flags(pc.match_substring_regex(words, r"^[-+−]?(inf|infinity|∞)$"))]
    point[infinite] = comma[infinite] = np.inf
    return Numbers._make(table.reshape(shape) for table in (point, comma, missing, maybe_missing, with_unit))


def choose_marks(numbers: Numbers, likelier: str) -> tuple[Bools, Bools]:
    """The columns that have a decimal comma, and those where nothing in the file settles it.

    A cell such as 0,5 or 1,234.5 can be read one way only. A column without any follows the others.
    """
    no_point, no_comma = np.isnan(numbers.point), np.isnan(numbers.comma)
    lead = (no_point & ~no_comma).sum(axis=0) - (no_comma & ~no_point).sum(axis=0)
    sides = set(np.sign(lead[lead != 0]).tolist())
    twofold = (~no_point & ~no_comma & (numbers.point != numbers.comma)).any(axis=0)
    usual = sides == {1} if len(sides) == 1 else likelier == ","
    return np.where(lead == 0, usual, lead > 0), twofold & (lead == 0) & (len(sides) != 1)
