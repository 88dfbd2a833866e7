"""What the commands that print or write something share."""

import io
import os
import sys
from collections.abc import Callable

from bvs_core.errors import InputError


def run(command: Callable[[], None]) -> None:
    """Bad input, Ctrl+C and a closed pipe all end it without a traceback."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A file or a pipe gets UTF-8. A console gets what it can show, and escapes for the rest.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
    try:
        try:
            command()
        finally:
            sys.stdout.flush()
    except InputError as error:
        sys.exit(f"bvs-lab: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
    except OSError as error:
        # Or Python would try the rest of the output again as it leaves, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1 if isinstance(error, BrokenPipeError) else f"bvs-lab: Cannot write: {error.strerror}.")


def say(*lines: str) -> None:
    print(*lines, sep="\n", file=sys.stderr)
