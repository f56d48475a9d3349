"""Paths in a case file are relative to that file, wherever it is run from."""

import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, get_args

from fibersec.errors import InputError
from fibersec.parameters.base import annotations_of


def with_paths(cls: type, table: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """The table, with `folder` before any text in a field that `cls` annotates with Path."""
    hints = annotations_of(cls)
    return {
        key: _within(folder, value, key) if _admits_path(hints.get(key)) else value
        for key, value in table.items()
    }


def named_files(data: Any, folder: Path) -> list[Path]:
    """Every file that some text in `data` may name: drawings, measured curves, loads."""
    named = (folder / text for text in dict.fromkeys(_texts(data)))
    return list(filter(os.path.isfile, named))


def _texts(data: Any) -> Iterator[str]:
    if isinstance(data, str):
        yield data
    elif isinstance(data, dict | list):
        for item in data.values() if isinstance(data, dict) else data:
            yield from _texts(item)


def _admits_path(hint: Any) -> bool:
    return hint is Path or any(map(_admits_path, get_args(hint)))


def _within(folder: Path, value: Any, key: str) -> Any:
    if isinstance(value, list):
        return [_within(folder, item, key) for item in value]
    if not isinstance(value, str):
        return value
    # Checked here for every plugin: a pipe or a device could keep its reader waiting for ever.
    if os.path.exists(path := folder.absolute() / value) and not os.path.isfile(path):
        raise InputError(f"{key}: {value!r} is not a regular file")
    return path
