"""No fault of the cache on disk stops a run, and the run after it is quick again."""

import errno
import logging
import os

import pytest
from numba import config
from numba.core.caching import IndexDataCacheFile

from fibersec import InputError
from fibersec.jit import cache
from fibersec.jit.functions import Kernel


def halve(value):
    return value / 2


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(config, "CACHE_DIR", str(tmp_path))
    return tmp_path


def is_read_from_cache(value=7.0):
    kernel = Kernel(halve)
    assert kernel(value) == value / 2
    return bool(kernel._compiled.stats.cache_hits)


def overwritten(data):
    """The pickle around the machine code stays whole."""
    third = len(data) // 3
    return data[:third] + bytes(64 * [0xCC]) + data[third + 64 :]


@pytest.mark.parametrize("pattern", ["*.nbc", "*.nbi"])
@pytest.mark.parametrize("damage", [lambda _: b"", lambda data: data[:-40], overwritten])
def test_a_damaged_file_is_replaced(folder, pattern, damage):
    assert not is_read_from_cache()
    (file,) = folder.rglob(pattern)
    file.write_bytes(damage(file.read_bytes()))
    assert [is_read_from_cache(), is_read_from_cache()] == [False, True]


def fill_disk(patch):
    def refuse(*_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    patch.setattr(IndexDataCacheFile, "_save_data", refuse)
    cache._report_unsaved.cache_clear()


def test_a_full_disk_is_one_warning(folder, monkeypatch, caplog):
    with monkeypatch.context() as patch, caplog.at_level(logging.WARNING):
        fill_disk(patch)
        assert [is_read_from_cache(), is_read_from_cache()] == [False, False]
    assert caplog.text.count("NUMBA_CACHE_DIR") == 1
    assert [is_read_from_cache(), is_read_from_cache()] == [False, True]


def test_a_failed_write_does_not_revive_the_code_of_another_signature(folder, monkeypatch):
    is_read_from_cache(7)
    next(folder.rglob("*.nbi")).unlink()
    with monkeypatch.context() as patch:
        fill_disk(patch)
        is_read_from_cache(7.5)
    assert not is_read_from_cache(7.5)


def test_a_disabled_compiler_is_named(monkeypatch):
    monkeypatch.setattr(config, "DISABLE_JIT", 1)
    with pytest.raises(InputError, match="NUMBA_DISABLE_JIT"):
        Kernel(halve)(1.0)
