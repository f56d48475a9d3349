"""A pandas DataFrame in the place of a table's file. pandas is never imported for this."""

import hashlib
import sys
from collections.abc import Iterator
from os import PathLike
from pathlib import Path
from typing import Any, NoReturn

from fibersec.errors import InputError


class FrameTable:
    """The cells as text, so that a later edit of the DataFrame changes nothing."""

    name = "DataFrame"
    """Messages name a table by this, as they do a file."""

    def __init__(self, frame: Any) -> None:
        if any(name is not None for name in frame.index.names):
            repeated = [name for name in frame.index.names if name in frame.columns]
            frame = frame.reset_index(drop=len(repeated) == frame.index.nlevels)
        elif frame.index.inferred_type == "string" and "id" not in frame.columns:
            frame = frame.rename_axis("id").reset_index()
        levels = map(frame.columns.get_level_values, range(frame.columns.nlevels))
        self.header = tuple(tuple(_texts(level)) for level in levels)
        """A second level of the columns is a row of units."""
        self.rows = tuple(zip(*(_texts(column) for _, column in frame.items()), strict=True))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FrameTable) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash(self.rows)

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        """It changes with any cell, since a batch resumes only if its options read the same."""
        return f"<DataFrame {hashlib.sha256(ascii(vars(self)).encode()).hexdigest()[:16]}>"

    def __fspath__(self) -> NoReturn:
        raise InputError("a file is needed here, not a DataFrame")


def is_frame(value: object) -> bool:
    frame = getattr(sys.modules.get("pandas"), "DataFrame", FrameTable)
    return isinstance(value, (frame, FrameTable))


def table_source(table: Any) -> Path | FrameTable:
    if isinstance(table, FrameTable):
        return table
    if isinstance(table, str | PathLike):
        return Path(table)
    if not is_frame(table):
        raise InputError(f"a table is a path or a DataFrame (got {type(table).__name__})")
    return FrameTable(table)


def _texts(cells: Any) -> Iterator[str]:
    """pandas gives the name "Unnamed: 3" to a heading that is blank."""
    for cell, is_missing in zip(cells.array, cells.isna(), strict=True):
        yield "" if is_missing or str(cell).startswith("Unnamed: ") else str(cell)
