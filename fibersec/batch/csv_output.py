"""The results of a batch as rows, and as a CSV file that a spreadsheet opens safely."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fibersec.export.csv_file import write_csv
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
    write_csv(records, path, line_end="\r\n")
