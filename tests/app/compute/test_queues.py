import os
import sys
import threading
import time
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import ExitStack

import pytest

from bvs_app.compute import queues
from bvs_app.ui import work
from bvs_core.engines.parallel import side_by_side


def nothing(*_):
    return None


@pytest.fixture(autouse=True)
def one_place(monkeypatch):
    monkeypatch.setattr(queues, "_SHORT", queues.Queue(1))
    monkeypatch.setattr(queues, "_LONG", queues.Queue(1))


def test_places_go_in_order_of_arrival():
    queue = queues.Queue(2)
    with ExitStack() as first, ExitStack() as others:
        first.enter_context(queue.joined())
        line = [others.enter_context(queue.joined()) for _ in range(3)]
        assert [ahead() for ahead in line] == [0, 1, 2]
        first.close()
        assert [ahead() for ahead in line] == [0, 0, 1]


def test_long_work_waits_for_long_work_but_short_work_does_not():
    queued = threading.Event()
    with ThreadPoolExecutor(1) as visitor:
        with queues._LONG.joined():
            late = visitor.submit(
                queues.in_turn, lambda _: "long", 60, nothing, lambda _: queued.set(), nothing
            )
            assert queued.wait(60)
            assert queues.in_turn(lambda _: "short", 2, nothing, nothing, nothing) == "short"
            assert not late.done()
        assert late.result(60) == "long"


def test_a_result_that_another_visitor_computed_ends_the_wait():
    kept = []
    with queues._LONG.joined():
        assert queues.in_turn(nothing, 60, nothing, kept.append, lambda: kept[0] if kept else None) == 1


def test_leaving_stops_the_work_and_frees_the_place():
    ends = []

    def endless(progress):
        try:
            while True:
                progress(0.5)
        except CancelledError:
            ends.append("stopped")

    def leave(share):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        queues.in_turn(endless, 60, leave, nothing, nothing)
    assert ends == ["stopped"]
    with queues._LONG.joined() as ahead:
        assert not ahead()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has a priority for each thread")
def test_heavy_work_alone_gives_way():
    before = os.nice(0)
    assert queues.in_turn(lambda _: os.nice(0), 60, nothing, nothing, nothing) == max(before, 15)
    assert os.nice(0) == before


@pytest.mark.parametrize("others_are_working", [False, True])
def test_work_that_overruns_joins_the_queue_if_others_are_working(others_are_working, monkeypatch):
    monkeypatch.setattr(work, "_OVERRUN_SECONDS", -1)
    monkeypatch.setattr(work, "_QUIET_SECONDS", float("inf"))
    silent = work._Bar(None, "key", "It")

    def thought_quick(progress):
        if others_are_working:
            work._done(nothing, 0, silent, nothing)
        progress(0.5)
        return threading.current_thread().name

    assert work._done(thought_quick, 0, silent, nothing).startswith("heavy") == others_are_working


def test_pages_run_one_at_a_time():
    turnstile, inside, company = queues.Turnstile(patience=600), [], []

    def page(at):
        with turnstile.passed():
            inside.append(at)
            time.sleep(0.002)
            company.append(len(inside))
            inside.remove(at)

    with ThreadPoolExecutor(8) as visitors:
        list(visitors.map(page, range(24)))
    assert company == [1] * 24


def test_a_slow_page_holds_up_nobody():
    turnstile, order = queues.Turnstile(patience=0.01), []
    with turnstile.passed():
        with turnstile.passed():
            order.append("quick")
        order.append("slow")
    assert order == ["quick", "slow"]


def test_heavy_work_pauses_while_a_page_is_drawn(monkeypatch):
    monkeypatch.setattr(queues, "PAGES", queues.Turnstile(patience=600))
    monkeypatch.setattr(queues, "_MOST_PAUSE_SECONDS", 600)
    events, stepped = [], threading.Event()

    def job():
        stepped.set()
        yield 0.5
        events.append("second step")

    def heavy():
        queues.in_turn(lambda progress: side_by_side([job()], progress), 2, print, print, lambda: None)

    with queues.PAGES.passed():
        (worker := threading.Thread(target=heavy)).start()
        assert stepped.wait(60)
        worker.join(0.2)
        events.append("page drawn")
    worker.join(60)
    assert events == ["page drawn", "second step"]
