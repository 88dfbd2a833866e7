"""Compile inner loops with numba, once per version of their source."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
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


class _ForgivingCache:
    """numba's cache of one kernel, but a file that cannot be read or written only costs a compilation."""

    def __init__(self, cache: Any) -> None:
        self._cache = cache

    def __getattr__(self, name: str) -> Any:
        return getattr(self._cache, name)

    def load_overload(self, *arguments: Any) -> Any:
        try:
            return self._cache.load_overload(*arguments)
        except Exception:  # a damaged pickle can fail in any way
            with suppress(OSError):
                self._cache.flush()
            return None

    def save_overload(self, *arguments: Any) -> None:
        with suppress(Exception):
            self._cache.save_overload(*arguments)


def compiled(function: Function) -> Function:
    """A kernel called from Python. It releases the GIL, so that chains run side by side."""
    users_folder = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(CACHE_FOLDER)
    try:
        kernel = numba.njit(cache=True, nogil=True, **_OPTIONS)(function)
        # If it cannot write there, numba falls back on folders where an update would leave stale code.
        if Path(kernel.stats.cache_path).is_relative_to(CACHE_FOLDER) and hasattr(kernel, "_cache"):
            kernel._cache = _ForgivingCache(kernel._cache)
            return kernel
    except RuntimeError:  # no folder can be written
        pass
    finally:
        numba.config.CACHE_DIR = users_folder
    return numba.njit(nogil=True, **_OPTIONS)(function)


def compiled_inside(function: Function) -> Function:
    """Compiled where a kernel calls it, and plain Python elsewhere.

    It must not allocate: it skips reference counting, which would dominate short calls.
    """
    return register_jitable(_nrt=False, forceinline=True, **_OPTIONS)(function)
