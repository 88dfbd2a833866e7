"""Results shared between visitors, within a fixed amount of memory."""

import itertools
import sys
import threading
from collections import OrderedDict
from collections.abc import Hashable, Iterator
from types import FunctionType, ModuleType
from typing import Any, NamedTuple
from weakref import WeakSet

import numpy as np
import pandas as pd

from bvs_core.datasets.dataset import Dataset

MOST_BYTES_IN_ALL = 600_000_000
MOST_ENTRIES = 200  # in each cache, so that a class's small results stop adding up within a minute

_NOT_DATA = (type, ModuleType, FunctionType)
_TABLES = (pd.Series, pd.DataFrame, pd.Index)
_COLLECTIONS = (list, tuple, set, frozenset)

_CACHES: "WeakSet[Cache]" = WeakSet()
_LOCK = threading.Lock()
_clock = itertools.count()


class _Entry(NamedTuple):
    value: Any
    size: int
    used: int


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


def forget(data: Dataset) -> None:
    """Drop from every cache what was computed from these data, which its key must therefore hold."""
    for cache in list(_CACHES):
        cache.forget(data)


class Cache:
    """Drops what was used longest ago, but never the newest entry. Values are shared: do not change them.

    Each cache has its own limit, and all together have `MOST_BYTES_IN_ALL`.
    """

    def __init__(self, most_bytes: int) -> None:
        self._most_bytes = most_bytes
        self._entries: OrderedDict[Hashable, _Entry] = OrderedDict()
        self._bytes = 0
        with _LOCK:
            _CACHES.add(self)

    def get(self, key: Hashable) -> Any:
        """The value, or None."""
        with _LOCK:
            if key not in self._entries:
                return None
            entry = self._entries[key] = self._entries.pop(key)._replace(used=next(_clock))
            return entry.value

    def put(self, key: Hashable, value: Any) -> None:
        """Keep a value. Put it again once it has grown, to have it weighed again."""
        size = weight(value)
        with _LOCK:
            self._drop(key)
            self._entries[key] = _Entry(value, size, next(_clock))
            self._bytes += size
            while len(self._entries) > (1 if self._bytes > self._most_bytes else MOST_ENTRIES):
                self._drop(next(iter(self._entries)))
            while sum(cache._bytes for cache in _CACHES) > MOST_BYTES_IN_ALL:
                spare = [cache for cache in _CACHES if len(cache._entries) > (cache is self)]
                if not spare:
                    break
                stalest = min(spare, key=lambda cache: next(iter(cache._entries.values())).used)
                stalest._drop(next(iter(stalest._entries)))

    def _drop(self, key: Hashable) -> None:
        if key in self._entries:
            self._bytes -= self._entries.pop(key).size

    def forget(self, data: Dataset) -> None:
        with _LOCK:
            for key in [key for key in self._entries if any(part is data for part in _parts(key))]:
                self._drop(key)
