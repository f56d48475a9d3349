"""The results of a batch as rows, and as a CSV file that a spreadsheet opens safely."""

import csv
import os
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fibersec.export.atomic import replacing
from fibersec.export.curves import inert
from fibersec.export.dataframe import to_frame

if TYPE_CHECKING:
    from pandas import DataFrame

Record = dict[str, Any]


class Records(ABC):
    """Rows that stay on disk. A loop over them holds one at a time."""

    def __init__(self, entries: Iterable[Any]) -> None:
        self._entries = entries

    @abstractmethod
    def __iter__(self) -> Iterator[Record]: ...

    @cached_property
    def records(self) -> list[Record]:
        """All rows, as a list of dictionaries."""
        return list(self)

    def to_pandas(self) -> "DataFrame":
        """Return all rows as a DataFrame with the columns of the CSV file. Needs pandas."""
        frame = to_frame(list(self))
        # The cells of a table are carried along as text.
        for name in frame.columns.difference(["id", "method", "mode", "message"]):
            if frame[name].dtype.kind == "O" and frame[name].ne("").any():
                with suppress(TypeError, ValueError):
                    frame[name] = frame[name].mask(frame[name] == "").astype(float)
        return frame


def beside(own: Collection[str], others: Mapping[str, Any], prefix: str) -> Record:
    """`others`, with `prefix` before any name that is taken."""
    renamed = {}
    for name, value in others.items():
        if name in own:
            while name in own or name in others:
                name = prefix + name
        renamed[name] = value
    return renamed


def write_records(records: Records, path: Path) -> None:
    columns: Record = {}
    is_ascii = True
    for record in records:
        columns |= record
        is_ascii = is_ascii and "".join(v for v in record.values() if type(v) is str).isascii()
    # Excel reads UTF-8 only after a byte-order mark, which other programs take for part of a name.
    encoding = "utf-8" if is_ascii and "".join(columns).isascii() else "utf-8-sig"
    with (
        replacing(path) as scratch,
        scratch.open("w", encoding=encoding, errors="backslashreplace", newline="") as file,
    ):
        writer = csv.writer(file)
        writer.writerow(map(inert, columns))
        writer.writerows([inert(record.get(name)) for name in columns] for record in records)
        file.flush()
        os.fsync(file.fileno())  # the journal is removed next
