"""Compiled code survives a cache that is damaged, full or unwritable."""

import errno
import importlib.util
import pickle
import sys

import numba.core.caching
import pytest

from bvs_core import jit


@pytest.fixture
def kernel(tmp_path, monkeypatch):
    """Makes the same kernel afresh, as a new process would."""
    monkeypatch.setattr(jit, "CACHE_FOLDER", tmp_path / "cache")
    (tmp_path / "source.py").write_text("def double(x):\n    return 2 * x\n")

    def made():
        spec = importlib.util.spec_from_file_location("source", tmp_path / "source.py")
        spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
        monkeypatch.setitem(sys.modules, "source", module)
        return jit.compiled(module.double)

    return made


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
@pytest.mark.parametrize("content", [b"", b"not a pickle", pickle.dumps(numba.__version__)])
def test_a_damaged_file_is_replaced(kernel, pattern, content):
    assert kernel()(2) == 4
    (file,) = jit.CACHE_FOLDER.rglob(pattern)
    file.write_bytes(content)
    assert kernel()(3) == 6
    again = kernel()
    assert (again(4), sum(again.stats.cache_hits.values())) == (8, 1)


def test_a_full_disk_costs_only_a_compilation(kernel, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(numba.core.caching.IndexDataCacheFile, "_open_for_write", full)
    assert kernel()(2) == 4


def test_nothing_is_kept_beside_the_source_if_the_cache_cannot_be_written(kernel, tmp_path):
    jit.CACHE_FOLDER.write_text("a file in the folder's place")
    assert kernel()(2) == 4
    assert not list(tmp_path.rglob("*.nbi"))
