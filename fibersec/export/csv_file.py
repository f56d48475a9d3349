"""A CSV file that a spreadsheet opens safely."""

import csv
import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from fibersec.export.atomic import replacing

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)


def write_csv(
    rows: Iterable[Mapping[str, Any]], path: Path, header: Iterable[str] = (), line_end: str = "\n"
) -> None:
    """The columns are `header`, and then any other keys. `rows` is read twice, a row at a time."""
    columns: dict[str, Any] = dict.fromkeys(header)
    is_ascii = True
    for row in rows:
        columns |= row
        is_ascii = is_ascii and "".join(v for v in row.values() if type(v) is str).isascii()
    # Excel reads UTF-8 only after a byte-order mark, which other programs take for part of a name.
    encoding = "utf-8" if is_ascii and "".join(columns).isascii() else "utf-8-sig"
    with (
        replacing(path) as scratch,
        scratch.open("w", encoding=encoding, errors="backslashreplace", newline="") as file,
    ):
        writer = csv.writer(file, lineterminator=line_end)
        writer.writerow(map(_inert, columns))
        writer.writerows([_inert(row.get(name)) for name in columns] for row in rows)
        file.flush()
        os.fsync(file.fileno())  # A batch removes its journal next.


def _inert(cell: Any) -> Any:
    """A spreadsheet would run some text as a formula."""
    if type(cell) is str and cell.lstrip().startswith(("=", "+", "-", "@")):
        return cell if _NUMBER.fullmatch(cell) else f"'{cell}"
    return cell
