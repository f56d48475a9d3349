"""Output that appears whole or not at all."""

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import product
from pathlib import Path
from uuid import uuid4

from fibersec.errors import InputError


def spare(inputs: Iterable[Path], *outputs: Path) -> None:
    """Refuse outputs that are inputs, under any name."""
    for source, output in product(inputs, outputs):
        is_link = os.path.exists(source) and os.path.exists(output) and output.samefile(source)
        if is_link or os.path.realpath(source) == os.path.realpath(output):
            raise InputError(f"the output would overwrite {source}; choose another name")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path; the file or folder written there then takes the place of `path`."""
    scratch = path.absolute().with_name(f".{uuid4().hex[:8]}.partial{path.suffix}")
    try:
        scratch.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
        if scratch.is_dir() and path.is_dir():
            shutil.rmtree(path)
        os.replace(scratch, path)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from error
    finally:
        if os.path.isdir(scratch):
            shutil.rmtree(scratch, ignore_errors=True)
        elif os.path.exists(scratch):
            scratch.unlink()
