import weakref

import numpy as np
import pytest

from bvs_app.cache import MOST_ENTRIES, Cache, weight
from bvs_core.scenario import Scenario


def megabyte():
    return np.zeros(1_000_000, np.uint8)


def test_the_cache_drops_what_was_used_longest_ago():
    cache = Cache(25_000)
    for key in "ab":
        cache.put(key, {"draws": np.zeros(1250)})
    cache.get("a")
    cache.put("c", {"draws": np.zeros(1250)})
    assert [cache.get(key) is not None for key in "abc"] == [True, False, True]
    cache.put("huge", np.zeros(10_000))
    assert [cache.get(key) is not None for key in ("a", "c", "huge")] == [False, False, True]


def test_small_results_stop_adding_up():
    cache = Cache(10**9)
    for key in range(MOST_ENTRIES + 2):
        cache.put(key, "small")
    assert [cache.get(key) for key in range(3)] == [None, None, "small"]


def test_weight_counts_each_array_once():
    table = np.zeros((1000, 100))
    assert weight([table, table.T, table[:5]]) == pytest.approx(table.nbytes, rel=0.01)
    assert weight(Scenario().fit()) > Scenario().dataset().X.nbytes


def test_all_caches_share_one_limit(monkeypatch):
    monkeypatch.setattr("bvs_app.cache._CACHES", weakref.WeakSet())
    monkeypatch.setattr("bvs_app.cache.MOST_BYTES_IN_ALL", 2_500_000)
    one, other = Cache(10**9), Cache(10**9)
    one.put("old", megabyte())
    one.put("newer", megabyte())
    other.put("newest", megabyte())
    assert one.get("old") is None
    assert one.get("newer") is not None
    other.put("too large for any limit", [megabyte() for _ in range(3)])
    assert one.get("newer") is other.get("newest") is None
    assert other.get("too large for any limit") is not None
