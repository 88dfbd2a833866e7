"""The one cache of results, which all visitors share, within a fixed amount of memory.

Values are shared, so do not change them. A key holds the scenario or its `source`: `forget` goes by that.
"""

import os
import sys
import threading
import time
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from types import FunctionType, ModuleType
from typing import Any, Generic, TypeVar

import numpy as np
import pandas as pd

from bvs_core.arrays import Progress
from bvs_core.datasets.dataset import Dataset

from .. import CACHE_VARIABLE

_USUAL_MEGABYTES = 500
MOST_ENTRIES = 400  # so that a class's small results stop adding up within a minute
# Each second of work counts as a use this much later, or a drag's quick fits would push out an enumeration.
_RESPITE = 300

_NOT_DATA = (type, ModuleType, FunctionType)
_TABLES = (pd.Series, pd.DataFrame, pd.Index)
_COLLECTIONS = (list, tuple, set, frozenset)

Result = TypeVar("Result")


@dataclass
class _Entry:
    value: Any
    size: int
    work: float  # the seconds that it took
    used: float


_entries: dict[Hashable, _Entry] = {}
_lock = threading.Lock()


def most_bytes() -> int:
    given = os.environ.get(CACHE_VARIABLE, "")
    return 10**6 * (int(given) if given.isdecimal() else _USUAL_MEGABYTES)


def _parts(value: object) -> Iterator[object]:
    """Everything that `value` keeps alive, once each."""
    seen, waiting = set(), [value]
    while waiting:
        item = waiting.pop()
        if id(item) in seen or isinstance(item, _NOT_DATA):
            continue
        seen.add(id(item))
        yield item
        if isinstance(item, np.ndarray):
            waiting += [item.base] if isinstance(item.base, np.ndarray) else []
        elif isinstance(item, dict):
            waiting += list(item.values())
        elif isinstance(item, _COLLECTIONS):
            waiting += list(item)
        elif not isinstance(item, _TABLES):
            waiting += list(getattr(item, "__dict__", {}).values())


def _own_bytes(item: Any) -> int:
    if isinstance(item, np.ndarray):
        return 0 if isinstance(item.base, np.ndarray) else item.nbytes
    return 8 * item.size if isinstance(item, _TABLES) else sys.getsizeof(item)


def weight(value: object) -> int:
    """Roughly the bytes that `value` keeps alive."""
    return sum(map(_own_bytes, _parts(value)))


def get(key: Hashable) -> Any:
    """The value, or None."""
    with _lock:
        if (entry := _entries.get(key)) is None:
            return None
        entry.used = time.monotonic()
        return entry.value


def put(key: Hashable, value: Any, work: float = 0) -> None:
    """Keep a value that took `work` seconds. Put it again once it has grown, to have it weighed again.

    What was used longest ago makes room for it.
    """
    entry = _Entry(value, weight(value), work, time.monotonic())
    with _lock:
        if earlier := _entries.pop(key, None):
            entry.work = max(work, earlier.work)
        size = entry.size + sum(other.size for other in _entries.values())
        while _entries and (size > most_bytes() or len(_entries) >= MOST_ENTRIES):
            stalest, dropped = min(_entries.items(), key=lambda item: item[1].used + _RESPITE * item[1].work)
            size -= dropped.size
            del _entries[stalest]
        _entries[key] = entry


def remembered(key: Hashable, compute: Callable[[], Result]) -> Result:
    """The value that is kept, or else the one that `compute` now gives."""
    if (value := get(key)) is None:
        begun = time.monotonic()
        value = compute()
        put(key, value, time.monotonic() - begun)
    return value


def forget(data: Dataset) -> None:
    """Drop all that was computed from these data."""
    with _lock:
        for key in [key for key in _entries if any(part is data for part in _parts(key))]:
            del _entries[key]


@dataclass(frozen=True)
class Job(Generic[Result]):
    """Work that may take a while, and whose result is kept under `key`."""

    key: Hashable
    compute: Callable[[Progress], Result]
    cost: Callable[[], float]  # the seconds that `compute` is expected to take

    @property
    def kept(self) -> Result | None:
        return get(self.key)

    @property
    def seconds(self) -> float:
        """The expected wait for the result."""
        return self.cost() if self.kept is None else 0

    def result(self, progress: Progress = lambda share: None) -> Result:
        return remembered(self.key, lambda: self.compute(progress))
