"""Parse a file in a process of its own, so that no file can crash or starve the one that asked.

The file and the table pass through pipes, and never touch the disk.
"""

import os
import pickle
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

import psutil

from ...errors import InputError
from . import limits
from .table import Options, Table

_CHILD = Path(__file__).with_name("child.py")
_TURNS = threading.Semaphore(2)  # or a class's files could together take what none may take alone
_LOOK_SECONDS = 0.02
_OUT_OF_MEMORY = (b"memory", b"bad_alloc", b"failed to map segment", b"can't start new thread")


def parsed_apart(content: bytes, options: Options) -> Table:
    in_force = {name: value for name, value in vars(limits).items() if name.isupper()}
    with _TURNS:
        output, complaints = _run(pickle.dumps((content, options._asdict(), in_force)))
    try:
        answer = pickle.loads(output)
    except (EOFError, pickle.UnpicklingError):
        if any(sign in complaints.lower() for sign in _OUT_OF_MEMORY):
            raise limits.out_of_memory() from None
        raise InputError("The file is damaged: its reader crashed. Save it again, or as CSV.") from None
    if isinstance(answer, InputError):
        raise answer
    return answer


def _run(request: bytes) -> tuple[bytes, bytes]:
    """The child's output and its complaints. It is watched from here, which works on every system."""
    lean = {"OPENBLAS_NUM_THREADS": "1", "ARROW_DEFAULT_MEMORY_POOL": "system", "RUST_BACKTRACE": "0"}
    pipe, stopped_for = subprocess.PIPE, list[InputError]()
    command = [sys.executable, "-P", str(_CHILD)]
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, env=os.environ | lean) as child:
        watcher = threading.Thread(target=_watch, args=(child, stopped_for), daemon=True)
        watcher.start()
        try:
            streams = child.communicate(request)
        finally:
            child.kill()
    watcher.join()
    if stopped_for:
        raise stopped_for[0]
    return streams


def _watch(child: "subprocess.Popen[bytes]", stopped_for: list[InputError]) -> None:
    deadline = time.monotonic() + limits.MOST_SECONDS
    with suppress(psutil.Error):  # it has ended
        process = psutil.Process(child.pid)
        while child.returncode is None:
            # On Windows, an environment's Python only starts the real one.
            family = [process, *process.children()] if os.name == "nt" else [process]
            too_large = sum(one.memory_info().rss for one in family) > limits.MOST_MEMORY
            if too_large or time.monotonic() > deadline:
                stopped_for.append(limits.out_of_memory() if too_large else limits.out_of_time())
                for one in reversed(family):
                    one.kill()
                return
            time.sleep(_LOOK_SECONDS)
