"""A batch's results on disk as they arrive: a heading, then one line of JSON for each item."""

import json
import logging
import os
import shutil
import tempfile
import weakref
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from fibersec.batch.code_fingerprint import differing, software
from fibersec.errors import InputError

_NOTICE = "These are the results so far of a fibersec run. Repeat it with --resume to finish."


class Journal:
    """At `path`, or else in a nameless file. It can be read for as long as it is referred to."""

    def __init__(self, path: Path | None, inputs: str, resume: bool) -> None:
        self.path, self._count = path, 0
        with self._writing():
            if not (path and resume and self._continue(path, inputs)):
                self._hold(_create(path) if path else tempfile.TemporaryFile())  # noqa: SIM115
                self._write({"unfinished": _NOTICE, "inputs": inputs, "software": software()})

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Any]:
        self._file.seek(0)
        place = len(self._file.readline())
        for _ in range(self._count):
            self._file.seek(place)  # another loop may have moved it
            place += len(line := self._file.readline())
            yield json.loads(line)

    def add(self, entry: Any) -> None:
        with self._writing():
            self._write(entry)
        self._count += 1

    def unlink(self) -> None:
        """Remove the file's name, which marks the run as unfinished."""
        with self._writing():
            if os.name == "nt":  # which cannot remove an open file
                with self._file as named:
                    self._hold(tempfile.TemporaryFile())  # noqa: SIM115
                    named.seek(0)
                    shutil.copyfileobj(named, self._file)
            if self.path:
                self.path.unlink(missing_ok=True)

    def _continue(self, path: Path, inputs: str) -> bool:
        """Keep the lines up to the first that a fault has cut short."""
        heading = None
        if path.exists():
            self._hold(path.open("r+b"))
            heading = _whole(self._file.readline())
        if not isinstance(heading, dict):
            logging.getLogger("fibersec").warning("There is nothing to resume; starting afresh.")
            return False
        changed = "the inputs or options" if heading.get("inputs") != inputs else ""
        if changed := changed or differing(heading["software"]):
            raise InputError(
                f"cannot resume: {changed} changed after {path} was begun. "
                "Undo the change, or start afresh without --resume"
            )
        end = self._file.tell()
        while _whole(line := self._file.readline()) is not None:
            end, self._count = end + len(line), self._count + 1
        self._file.seek(end)
        self._file.truncate()
        return True

    def _hold(self, file: IO[bytes]) -> None:
        self._file = file
        weakref.finalize(self, _close, file)

    def _write(self, entry: Any) -> None:
        self._file.write(json.dumps(entry, separators=(",", ":"), default=str).encode() + b"\n")
        self._file.flush()

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            if hasattr(self, "_file"):
                _close(self._file)  # or its buffer might be written later, into a resumed run
            place = self.path or "a temporary file"
            raise InputError(f"cannot write {place}: {error.strerror or error}") from error


def _create(path: Path) -> IO[bytes]:
    """A new file, so that a run which still holds the old one cannot write into it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.unlink(missing_ok=True)
    return path.open("x+b")


def _close(file: IO[bytes]) -> None:
    with suppress(OSError):
        file.close()


def _whole(line: bytes) -> Any:
    try:
        return json.loads(line) if line.endswith(b"\n") else None
    except ValueError:
        return None
