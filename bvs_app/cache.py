"""Results shared between visitors, within a fixed amount of memory."""

import sys
import threading
from collections import OrderedDict
from collections.abc import Hashable
from types import FunctionType, ModuleType
from typing import Any

import numpy as np
import pandas as pd


def weight(value: object) -> int:
    """Roughly the bytes that `value` keeps alive."""
    total, seen, waiting = 0, set(), [value]
    while waiting:
        item = waiting.pop()
        if id(item) in seen or isinstance(item, type | ModuleType | FunctionType):
            continue
        seen.add(id(item))
        if isinstance(item, np.ndarray):
            if isinstance(item.base, np.ndarray):
                waiting.append(item.base)
            else:
                total += item.nbytes
        elif isinstance(item, pd.Series | pd.DataFrame | pd.Index):
            total += 8 * item.size
        else:
            total += sys.getsizeof(item)
            if isinstance(item, dict):
                waiting += list(item.values())
            elif isinstance(item, list | tuple | set | frozenset):
                waiting += list(item)
            else:
                waiting += list(getattr(item, "__dict__", {}).values())
    return total


class Cache:
    """Drops what was used longest ago, but never the newest entry. Values are shared: do not change them."""

    def __init__(self, most_bytes: int) -> None:
        self._most_bytes = most_bytes
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._bytes = 0
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> Any:
        """The value, or None."""
        with self._lock:
            if key not in self._entries:
                return None
            self._entries.move_to_end(key)
            return self._entries[key][0]

    def put(self, key: Hashable, value: Any) -> None:
        """Keep a value. Put it again once it has grown, to have it weighed again."""
        size = weight(value)
        with self._lock:
            self._bytes += size - self._entries.pop(key, (None, 0))[1]
            self._entries[key] = (value, size)
            while self._bytes > self._most_bytes and len(self._entries) > 1:
                self._bytes -= self._entries.popitem(last=False)[1][1]
