"""Timing and reporting."""

import time
from collections.abc import Callable
from typing import TypeVar

Result = TypeVar("Result")


def fastest(work: Callable[[], Result], repeats: int = 5) -> tuple[float, Result]:
    """The shortest time in seconds, which is the one least disturbed by other programs, and a result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def report(text: str, met: bool | None = None) -> None:
    print({None: "       ", True: "met    ", False: "MISSED "}[met] + text, flush=True)
