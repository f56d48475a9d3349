"""Opening a file that the user names."""

import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fibersec.errors import InputError
from fibersec.parameters.size_limits import at_most


@contextmanager
def reading() -> Iterator[None]:
    """Turn the system's refusals into an InputError."""
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}") from error


def check_file(path: Path, ceiling: str) -> None:
    """A pipe or a device could keep a reader waiting, or never end."""
    if "\0" in str(path):
        raise InputError("cannot be read: the name has a null character")
    with reading():
        status = path.stat()
    if not stat.S_ISREG(status.st_mode):
        raise InputError("cannot be read: it is not a regular file")
    at_most(status.st_size, ceiling)
