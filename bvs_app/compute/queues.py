"""Share the computer: heavy work waits its turn, and then gives way to everyone's quick work."""

import os
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from typing import TypeVar

from bvs_core.arrays import Progress
from bvs_core.engines.parallel import BETWEEN_STEPS, cores

Result = TypeVar("Result")

_POLL_SECONDS = 0.05
_NICENESS = 15
_WAKE_SECONDS = 0.05  # after a run's turn, in which it draws and sends the rest
_MOST_PAUSE_SECONDS = 1  # so that heavy work moves on, however busy the class


class Queue:
    """First come, first served, with a fixed number served at once."""

    def __init__(self, places: int) -> None:
        self._places, self._tickets, self._lock = places, list[object](), threading.Lock()

    @contextmanager
    def joined(self) -> Iterator[Callable[[], int]]:
        """Gives a function that counts those who must finish first. Leaving the block frees the place."""
        ticket = object()

        def ahead() -> int:
            with self._lock:
                return max(self._tickets.index(ticket) + 1 - self._places, 0)

        with self._lock:
            self._tickets.append(ticket)
        try:
            yield ahead
        finally:
            with self._lock:
                self._tickets.remove(ticket)


class Turnstile:
    """Lets runs through one at a time, in order of arrival. One that outlasts `patience` holds up nobody.

    Side by side, Python threads keep handing the interpreter to each other, and all of them finish later.
    """

    def __init__(self, patience: float) -> None:
        self._patience, self._changed = patience, threading.Condition()
        self._line: deque[object] = deque()
        self._inside: object = None
        self._open_at = self._calm_at = 0.0

    @contextmanager
    def passed(self, wake: float = _WAKE_SECONDS) -> Iterator[None]:
        ticket = object()
        with self._changed:
            self._line.append(ticket)
            while self._line[0] is not ticket or time.monotonic() < self._open_at:
                self._changed.wait(self._open_at - time.monotonic() if self._line[0] is ticket else None)
            self._inside, self._open_at = self._line.popleft(), time.monotonic() + self._patience
            self._changed.notify_all()
        try:
            yield
        finally:
            with self._changed:
                if self._inside is ticket:
                    self._open_at, self._calm_at = 0.0, time.monotonic() + wake
                    self._changed.notify_all()

    @contextmanager
    def passed_when_free(self) -> Iterator[None]:
        """For work that goes last: it waits until no run is inside, in line or still being sent."""
        with self._changed:
            while self._line or time.monotonic() < max(self._open_at, self._calm_at):
                self._changed.wait(_WAKE_SECONDS / 2)
        with self.passed(wake=0):
            yield

    def wait_for_calm(self) -> None:
        deadline = time.monotonic() + _MOST_PAUSE_SECONDS
        while time.monotonic() < min(max(self._open_at, self._calm_at), deadline):
            time.sleep(_WAKE_SECONDS / 2)


PAGES = Turnstile(patience=0.3)

# Two queues, so that a few seconds' work never waits behind minutes of it.
_SHORT, _LONG = Queue(max(cores() // 2, 1)), Queue(max(cores() // 4, 1))
_LONG_SECONDS = 5


def in_turn(
    work: Callable[[Progress], Result],
    seconds: float,
    progress: Progress,
    waiting: Callable[[int], None],
    ready: Callable[[], Result | None],
) -> Result:
    """`ready` gives the result if another visitor has computed it meanwhile.

    `progress` and `waiting` are called on this thread, and an exception in either gives up the work.
    """
    with (_LONG if seconds > _LONG_SECONDS else _SHORT).joined() as ahead:
        while True:
            count = ahead()
            if (result := ready()) is not None:
                return result
            if not count:
                return _in_background(work, progress)
            waiting(count)
            time.sleep(_POLL_SECONDS)


def _in_background(work: Callable[[Progress], Result], progress: Progress) -> Result:
    stop, done = threading.Event(), [0.0]

    def note(share: float) -> None:
        if stop.is_set():
            raise CancelledError
        done[0] = share

    with ThreadPoolExecutor(1, "heavy", _give_way) as pool:
        try:
            future = pool.submit(work, note)
            while wait([future], _POLL_SECONDS).not_done:
                progress(done[0])
        finally:
            stop.set()
    return future.result()


def _give_way() -> None:
    """A low priority is not enough, since it does not apply to the interpreter's lock."""
    BETWEEN_STEPS.set(PAGES.wait_for_calm)
    # Only Linux has a priority for each thread, which the threads that it starts inherit.
    if sys.platform == "linux":
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), _NICENESS)
