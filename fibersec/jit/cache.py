"""numba's cache on disk, made so that no fault in it can stop a run or change a result."""

import logging
import pickle
import zlib
from contextlib import suppress
from functools import cache
from typing import Any

from numba.core.caching import FunctionCache, IndexDataCacheFile


def enable_cache(compiled: Any, function: Any) -> None:
    # With no writable folder numba refuses to cache; compiling on every run still works.
    with suppress(RuntimeError, OSError):
        compiled._cache = _RepairingCache(function)


class _CheckedFiles(IndexDataCacheFile):  # type: ignore[misc]
    """Damaged machine code would crash the process, so each entry has a checksum.

    It also holds its own key: after a failed write, the index can point to an older entry.
    """

    def save(self, key: Any, data: Any) -> None:
        entry = self._dump((self._source_stamp, self._version, key, data))
        super().save(key, (zlib.crc32(entry), entry))

    def load(self, key: Any) -> Any:
        checksum, entry = super().load(key) or (None, b"")
        if checksum != zlib.crc32(entry):
            return None
        *label, data = pickle.loads(entry)
        return data if label == [self._source_stamp, self._version, key] else None

    def _load_index(self) -> Any:
        try:
            return super()._load_index()
        except Exception:  # a damaged pickle can raise anything
            return {}


class _RepairingCache(FunctionCache):  # type: ignore[misc]
    """What cannot be read is compiled again and replaced. What cannot be written is not kept."""

    def __init__(self, function: Any) -> None:
        super().__init__(function)
        name, stamp = f"{self._impl.filename_base}.checked", self._impl.locator.get_source_stamp()
        self._cache_file = _CheckedFiles(self.cache_path, name, stamp)

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        try:
            super().save_overload(signature, compiled)
        except OSError as error:
            _report_unsaved(error.strerror or str(error))


@cache
def _report_unsaved(cause: str) -> None:
    logging.getLogger("fibersec").warning(
        "fibersec: the compiled code cannot be saved (%s), so the next run compiles again. "
        "Free some disk space, or set NUMBA_CACHE_DIR to another folder.",
        cause,
    )
