"""Compile inner loops with numba, once per version of their source."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba
import platformdirs

Function = TypeVar("Function", bound=Callable[..., Any])


def _cache_folder() -> Path:
    # numba misses a change to a callee in another file, so the folder is named after all kernels.
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parent.rglob("*.py")):
        source = path.read_bytes()
        if b"@compiled" in source:
            digest.update(source)
    base = getattr(numba.config, "CACHE_DIR", "") or platformdirs.user_cache_dir("bvs-lab", appauthor=False)
    return Path(base) / digest.hexdigest()[:16]


CACHE_FOLDER = _cache_folder()


def _compile(function: Function, **options: Any) -> Function:
    options |= {"nogil": True, "error_model": "numpy", "fastmath": {"reassoc", "contract"}}
    users_folder = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(CACHE_FOLDER)
    try:
        return numba.njit(cache=True, **options)(function)
    except RuntimeError:  # no folder can be written: compile in memory at each start
        return numba.njit(**options)(function)
    finally:
        numba.config.CACHE_DIR = users_folder


def compiled(function: Function) -> Function:
    """A kernel that releases the GIL, so that chains run side by side."""
    return _compile(function)


def compiled_in_place(function: Function) -> Function:
    """A kernel that allocates nothing and so skips reference counting, which would dominate short calls."""
    return _compile(function, _nrt=False)
