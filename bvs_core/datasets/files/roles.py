"""Tell predictors from the columns that only label the rows."""

import re
import unicodedata

import numpy as np
import pandas as pd

from ...arrays import Floats, Ints

_MOST_CATEGORIES = 50
_ID = re.compile(r"(?i:(.*[ _.-])?id|[fi]id|seqn|id[ _.-].*|unnamed: \d+|row[ _.]?names?)|.*[a-z]I[dD]")
_COUNTER = re.compile(
    r"index|row|obs|observation|n[or]\.?|number|#|case|subject|patient|participant|sample", re.I
)
_LEAST_SERIAL = 100
_MEASURE = re.compile(r"year|yr|time|day|week|month|age|dose|temp|wave|length|pos|^t$|^bp$|^nm$", re.I)
_DATE_NAME = re.compile(r"(.*[ _.])?(date|datum|timestamp)([ _.].*)?", re.IGNORECASE)
_DATE = re.compile(
    r"(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d\d(\d\d)?|\d\d?[- ][A-Za-z]{3,9}[- ]\d{2,4}"
    r"|[A-Za-z]{3,9} \d\d?, \d{4})([ T].*)?|\d\d?:\d\d(:\d\d.*)?"
)


def is_identifier(name: str, values: Floats, first: bool) -> bool:
    """For a column of numbers."""
    if not (first or has_id_name(name) or _COUNTER.fullmatch(name) or values[0] >= _LEAST_SERIAL):
        return False
    known = values[np.isfinite(values)]
    if (known % 1).any() or not len(known):
        return False
    distinct = len(np.unique(known))
    if has_id_name(name):
        return distinct > 2
    if _COUNTER.fullmatch(name) or not name:
        return distinct == len(known)
    if distinct < len(known) or re.fullmatch(r"[xy]\d*", name):
        return False
    counts_rows = first and len(known) >= 10 and known[0] in (0, 1) and (np.diff(known) == 1).all()
    return bool(counts_rows) or (_are_serial_numbers(known) and not _MEASURE.search(name))


def _are_serial_numbers(distinct: Floats) -> bool:
    """Measurements that lay so close together would repeat, and none has nine digits in every row."""
    low, high = distinct.min(), distinct.max()
    if len(distinct) < 20 or low < _LEAST_SERIAL or 1500 < low < high < 2100:  # those are years
        return False
    return bool(high - low < 2 * len(distinct) or (low >= 1e8 and high < 1.5 * low and (distinct % 10).any()))


def are_dates(labels: np.ndarray) -> bool:
    sample = labels[labels != ""][:200]
    return 2 * sum(bool(_DATE.fullmatch(label)) for label in sample) > len(sample)


def spelling(label: str) -> str:
    """Letter case and a full stop make no difference."""
    return unicodedata.normalize("NFKC", label).casefold().rstrip(".")


def categories(labels: np.ndarray) -> Ints:
    """Each label's category, numbered alphabetically."""
    codes, spellings = pd.factorize(labels)
    keys = [spelling(label) for label in spellings]
    return pd.factorize(np.array(keys, object), sort=True)[0][codes]


def reason_for_numbers(name: str, values: Floats, first: bool) -> str | None:
    """Why the column is not a predictor unless the user says so."""
    if _DATE_NAME.fullmatch(name):
        return "dates"
    return "row names or IDs" if is_identifier(name, values, first) else None


def reason_for_labels(name: str, labels: np.ndarray) -> str | None:
    if are_dates(labels):
        return "dates"
    known = labels[labels != ""]
    distinct = categories(known).max(initial=-1) + 1
    if distinct > max(len(known) / 2, 2) or (has_id_name(name) and distinct > 2):
        return "names or IDs"
    return f"text with over {_MOST_CATEGORIES} categories" if distinct > _MOST_CATEGORIES else None


def has_id_name(name: str) -> bool:
    return bool(_ID.fullmatch(name))
