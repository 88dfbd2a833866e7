"""Run compiled work on all cores, while the calling thread reports progress and may stop it."""

import os
import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from contextvars import ContextVar
from typing import Any, TypeAlias, TypeVar

from ..arrays import Progress

Result = TypeVar("Result")
Job: TypeAlias = Generator[float, None, Result]  # yields its share done wherever it can be stopped

# What a worker calls between its steps. A server holds heavy work there while it draws a page.
BETWEEN_STEPS: ContextVar[Callable[[], None]] = ContextVar("between_steps", default=lambda: None)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def side_by_side(jobs: Sequence[Job[Result]], progress: Progress) -> list[Result]:
    stop, pause = threading.Event(), BETWEEN_STEPS.get()
    shares = [0.0] * len(jobs)

    def drive(at: int) -> Any:
        try:
            while not stop.is_set():
                shares[at] = next(jobs[at])
                pause()
        except StopIteration as end:
            shares[at] = 1.0
            return end.value

    with ThreadPoolExecutor(min(len(jobs), cores())) as pool:
        try:
            futures = [pool.submit(drive, at) for at in range(len(jobs))]
            pending = set(futures)
            while pending:
                done, pending = wait(pending, timeout=0.1, return_when=FIRST_EXCEPTION)
                for future in done:
                    future.result()
                progress(sum(shares) / len(shares))
        finally:
            stop.set()
    return [future.result() for future in futures]
