"""What all reports share."""

import hashlib
from collections.abc import Iterable, Sequence
from datetime import datetime
from importlib.metadata import version
from pathlib import Path
from typing import Any

from fibersec import plugins
from fibersec.analysis import plugin_kinds
from fibersec.errors import InputError
from fibersec.export.atomic import replacing, spare
from fibersec.export.markup import render


def check_report(path: Path, inputs: Iterable[Path]) -> None:
    """Before the analyses, which may be long."""
    spare(inputs, path)
    if path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"cannot write {path}: the name of a report must end in .html")


def write_page(path: Path, template: str, inputs: Sequence[Path], **context: Any) -> None:
    others = {name for entry in plugin_kinds.entries() for name in plugins.packages(*entry)}
    text = render(
        template,
        software=[
            f"{name} {version(name)}" for name in ("fibersec", *sorted(others - {"fibersec"}))
        ],
        date=datetime.now().astimezone().strftime("%Y-%m-%d %H:%M %z"),
        files=[(file.name, _digest(file)) for file in inputs],
        **context,
    )
    with replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8", errors="backslashreplace")


def _digest(file: Path) -> str:
    """A pipe cannot be read again."""
    return hashlib.sha256(file.read_bytes()).hexdigest() if file.is_file() else ""
