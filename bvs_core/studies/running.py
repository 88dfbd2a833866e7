"""Run many independent tasks, on every core or on any `concurrent.futures.Executor`."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, CancelledError, Executor, ThreadPoolExecutor, wait
from contextlib import ExitStack
from functools import partial
from typing import TypeVar

from ..arrays import Progress
from ..engines.parallel import cores
from ..errors import InputError, quoted

Task = TypeVar("Task")
Result = TypeVar("Result")


def run_all(
    work: Callable[[Task, Progress | None], Result],
    tasks: Sequence[Task],
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> list[Result]:
    """`work(task, progress)` for each task, in order. For another process, `work` and the tasks must pickle.

    An exception in `progress` cancels the waiting tasks; without an `executor`, the running ones too.
    """
    if executor is not None and not isinstance(executor, Executor):
        raise InputError(f"executor must be a concurrent.futures.Executor, not {quoted(executor)}.")
    stop = threading.Event()
    check = None if executor else partial(_raise_if_set, stop)
    with ExitStack() as stack:
        pool = executor or stack.enter_context(ThreadPoolExecutor(cores()))
        futures = [pool.submit(work, task, check) for task in tasks]
        try:
            pending = set(futures)
            while pending:
                done, pending = wait(pending, timeout=0.1, return_when=FIRST_EXCEPTION)
                for future in done:
                    future.result()
                if progress:
                    progress(1 - len(pending) / len(futures))
        finally:
            for future in futures:
                future.cancel()
            stop.set()
    return [future.result() for future in futures]


def _raise_if_set(stop: threading.Event, share: float) -> None:
    if stop.is_set():
        raise CancelledError
