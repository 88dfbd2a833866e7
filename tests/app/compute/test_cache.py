import numpy as np
import pytest

from bvs_app.compute import cache, results
from bvs_core.scenario import Scenario


@pytest.fixture(autouse=True)
def empty(monkeypatch):
    monkeypatch.setattr(cache, "_entries", {})


def held(keys):
    return [key for key in keys if cache.get(key) is not None]


def test_the_cache_drops_what_was_used_longest_ago(monkeypatch):
    monkeypatch.setattr(cache, "most_bytes", lambda: 25_000)
    for key in "ab":
        cache.put(key, {"draws": np.zeros(1250)})
    cache.get("a")
    cache.put("c", {"draws": np.zeros(1250)})
    assert held("abc") == ["a", "c"]
    cache.put("too large for the limit", np.zeros(10_000))
    assert held(["a", "c", "too large for the limit"]) == ["too large for the limit"]


def test_small_results_stop_adding_up():
    for key in range(cache.MOST_ENTRIES + 2):
        cache.put(key, "small")
    assert held(range(3)) == [2]


def test_many_quick_results_do_not_push_out_a_slow_one():
    cache.put("slow", "enumeration", work=20)
    cache.put("slow", "enumeration, weighed again")
    for key in range(2 * cache.MOST_ENTRIES):
        cache.put(key, "quick", work=0.03)
    assert held([0, "slow"]) == ["slow"]


def test_weight_counts_each_array_once():
    table = np.zeros((1000, 100))
    assert cache.weight([table, table.T, table[:5]]) == pytest.approx(table.nbytes, rel=0.01)
    assert cache.weight(Scenario().fit()) > Scenario().dataset().X.nbytes


def test_a_fit_is_computed_once_and_then_costs_nothing():
    job = results.fit(Scenario(seed=3))
    assert (job.kept, job.seconds > 0) == (None, True)
    post = job.result()
    again = results.fit(Scenario(seed=3))
    assert (again.seconds, again.result() is post) == (0, True)
    assert post.pip.equals(Scenario(seed=3).fit().pip)


def test_a_small_host_can_lower_the_memory_for_results(monkeypatch):
    monkeypatch.setenv("BVS_LAB_CACHE_MB", "20")
    for key in range(3):
        cache.put(("large", key), np.zeros(1_000_000))
    assert [cache.get(("large", key)) is None for key in range(3)] == [True, False, False]
