"""Compile inner loops with numba, once per version of their source."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba
import platformdirs
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])


def _cache_folder() -> Path:
    # numba misses a change to a callee in another file, so the folder is named after all kernels.
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parent.rglob("*.py")):
        source = path.read_bytes()
        if b"@compiled" in source:  # as this file does too
            digest.update(source)
    base = getattr(numba.config, "CACHE_DIR", "") or platformdirs.user_cache_dir("bvs-lab", appauthor=False)
    return Path(base) / digest.hexdigest()[:16]


CACHE_FOLDER = _cache_folder()


_OPTIONS = {"error_model": "numpy", "fastmath": {"reassoc", "contract"}, "no_cfunc_wrapper": True}


def compiled(function: Function) -> Function:
    """A kernel called from Python. It releases the GIL, so that chains run side by side."""
    users_folder = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(CACHE_FOLDER)
    try:
        return numba.njit(cache=True, nogil=True, **_OPTIONS)(function)
    except RuntimeError:  # no folder can be written: compile in memory at each start
        return numba.njit(nogil=True, **_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = users_folder


def compiled_inside(function: Function) -> Function:
    """Compiled where a kernel calls it, and plain Python elsewhere.

    It must not allocate: it skips reference counting, which would dominate short calls.
    """
    return register_jitable(_nrt=False, forceinline=True, **_OPTIONS)(function)
