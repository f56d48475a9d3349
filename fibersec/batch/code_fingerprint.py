"""Telling whether two processes, or two runs, calculate with the same code."""

import hashlib
from collections.abc import Mapping
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from fibersec import plugins


@cache
def software() -> dict[str, str]:
    """A digest of the source of fibersec and of each package that holds a plugin."""
    modules = [
        entry.module
        for group in plugins.installed().values()
        for entries in group.values()
        for entry in entries
    ]
    packages = {"fibersec", *(module.partition(".")[0] for module in modules)}
    return {package: _digest(package) for package in sorted(packages)}


def differing(other: Mapping[str, str]) -> str:
    """The packages that are here too, but are not the same."""
    return ", ".join(name for name, own in software().items() if other.get(name, own) != own)


def _digest(package: str) -> str:
    files = []
    if spec := find_spec(package):
        for folder in spec.submodule_search_locations or ():
            files += sorted(Path(folder).rglob("*.py"), key=Path.as_posix)
        files = files or [Path(spec.origin or "")]
    source = b"".join(file.read_bytes() for file in files if file.is_file())
    return hashlib.sha256(source.replace(b"\r\n", b"\n")).hexdigest()[:16]
