"""The line in which frames wait, behind every page. Under load they thin out, and the pages do not."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import Generic, NamedTuple, TypeVar

from .queues import Turnstile

Result = TypeVar("Result")

_STALE_SECONDS = 0.5  # of waiting. By then the hand has moved on, and a browser that still cares asks again


class _Request(NamedTuple, Generic[Result]):
    work: Callable[[], Result]
    answer: Future[Result | None]
    made_at: float


class Previews(Generic[Result]):
    """Serves one request at a time. A visitor has one place in the line, and their newest takes it."""

    def __init__(self, pages: Turnstile, patience: float = _STALE_SECONDS) -> None:
        self._pages, self._patience, self._changed = pages, patience, threading.Condition()
        self._line: dict[str, _Request[Result]] = {}
        self._worker: threading.Thread | None = None

    def ask(self, visitor: str, work: Callable[[], Result], ahead: bool = False) -> Future[Result | None]:
        """The answer is None for a request that is overtaken, stale, or looks `ahead` while anyone waits."""
        answer: Future[Result | None] = Future()
        answer.set_running_or_notify_cancel()
        with self._changed:
            if ahead and self._line:
                answer.set_result(None)
                return answer
            if visitor in self._line:
                self._line[visitor].answer.set_result(None)
            self._line[visitor] = _Request(work, answer, time.monotonic())
            if self._worker is None:
                self._worker = threading.Thread(target=self._serve, name="previews", daemon=True)
                self._worker.start()
            self._changed.notify()
        return answer

    def _serve(self) -> None:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._line)
            with self._pages.passed_when_free():
                self._serve_first()

    def _serve_first(self) -> None:
        with self._changed:
            work, answer, made_at = self._line.pop(next(iter(self._line)))
        try:
            answer.set_result(work() if time.monotonic() < made_at + self._patience else None)
        except Exception as error:
            answer.set_exception(error)
