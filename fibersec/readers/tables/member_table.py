"""Member tables: one row for each member."""

import logging
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fibersec.errors import InputError, located
from fibersec.export.warning_kinds import CHECK
from fibersec.model.member import Member
from fibersec.parameters.base import Parameters, build
from fibersec.parameters.dataframe import FrameTable, table_source
from fibersec.readers.tables.columns import LAYOUT, RATIOS, TESTED_SHEAR, WORDS, Columns
from fibersec.readers.tables.find_header import open_table
from fibersec.readers.tables.headings import NONE, Heading
from fibersec.readers.tables.ratios import convert_ratios, ratio_doubts
from fibersec.readers.tables.row_member import member_of

if TYPE_CHECKING:
    from pandas import DataFrame

_SUMMARIES = ("total", "totals", "sum", "mean", "average", "合计", "总计", "平均")


@dataclass(frozen=True)
class _Sense(Parameters):
    """Reads `hogging` as `Columns` does, for the ratios that must be converted before it."""

    hogging: bool


@dataclass(frozen=True)
class Row:
    """A row of a table. A fault in it is raised only when its member is asked for."""

    number: int
    """In the file, counting from 1."""
    cells: Mapping[str, str]
    """In the units of the file, with known headings and numbers spelt in the standard way."""
    fault: str = ""
    notes: tuple[str, ...] = ()
    """The reader's warnings about this row and its table, to show beside its results."""
    file: str = field(default="", compare=False)

    @property
    def id(self) -> str:
        return self.cells.get("id") or f"row {self.number}"

    @cached_property
    def member(self) -> Member:
        with located(self._place):
            if self.fault:
                raise InputError(self.fault)
            if self.id.lower().rstrip(":") in _SUMMARIES:
                raise InputError("it sums up other rows, and is no member; delete or rename it")
            given: dict[str, Any] = {
                name: heading.number(text)
                for name, heading in _numeric(tuple(self.cells)).items()
                if name != TESTED_SHEAR and (text := self.cells[heading.key])
            }
            if shape := self._text("shape"):
                given["shape"] = shape.upper()
            given |= {name: text for name in WORDS if (text := self._text(name))}
            notes = self._replace_ratios(given)
            return member_of(build(Columns, given), self._text("assumed"), notes)

    def _replace_ratios(self, given: dict[str, Any]) -> list[str]:
        """Put areas and lengths in their place. Returns the member's assumptions about them."""
        ratios, unread, in_percent = _ratios(tuple(self.cells)), {}, set()
        for name, heading in ratios.items():
            text = self.cells[heading.key]
            if heading.unit or text.endswith("%"):
                in_percent.add(name)
            if name in RATIOS and name not in given and text:
                with suppress(InputError):
                    unread[name] = heading.number(text)
        hogging = "hogging" in given and build(_Sense, {"hogging": given["hogging"]}).hogging
        doubts = list(ratio_doubts(given, unread, in_percent, hogging=hogging))
        circle = given.get("shape") == "C"
        converted = list(convert_ratios(given, in_percent, hogging=hogging, circle=circle))
        given |= {column: value for column, value, _ in converted}
        for name in RATIOS:
            given.pop(name, None)
        return [note for _, _, note in converted if note] + [CHECK + doubt for doubt in doubts]

    @property
    def tested_shear(self) -> float | None:
        """`v_test_kn`, in N."""
        heading = _numeric(tuple(self.cells)).get(TESTED_SHEAR)
        if not heading or not (text := self.cells[heading.key]):
            return None
        with located(self._place):
            if self.fault:
                raise InputError(self.fault)
            if (value := heading.number(text)) <= 0:
                raise InputError(f"{heading.key}: should be a positive number (got {text!r})")
        return 1e3 * value

    @property
    def _place(self) -> str:
        return f"{self.file}, row {self.number}".removeprefix(", ")

    def _text(self, name: str) -> str:
        text = self.cells.get(name, "")
        return "" if text.lower() in NONE else text

    def __reduce__(self) -> tuple[Any, ...]:
        """The member is left behind: building it is quicker than sending it."""
        return Row, (self.number, self.cells, self.fault, self.notes, self.file)


@lru_cache(maxsize=64)
def _numeric(keys: tuple[str, ...]) -> dict[str, Heading]:
    found = [heading._replace(key=keys[index]) for index, heading in LAYOUT.find(keys).items()]
    return {heading.column.name: heading for heading in found if not heading.column.is_text}


@lru_cache(maxsize=64)
def _ratios(keys: tuple[str, ...]) -> dict[str, Heading]:
    """The columns of pure numbers, with those that are not read because of another."""
    matched = ((key, LAYOUT.match(key)) for key in keys)
    every = {h.column.name: h._replace(key=key) for key, h in matched if h} | _numeric(keys)
    return {name: heading for name, heading in every.items() if heading.column.unit == ""}


def load_table(
    path: "str | PathLike[str] | DataFrame",
    *,
    columns: Mapping[str, str] | None = None,
    encoding: str | None = None,
) -> list[Row]:
    """Read a member table from a CSV file, an xlsx file or a DataFrame, and return its rows.

    `columns` maps column names to headings that are not recognised, as in `{"fc_mpa": "Strength"}`.
    `encoding` is the text encoding of a CSV file, such as `"cp1251"`. Warnings about the file are
    logged once.
    """
    rows = list(read_rows(source := table_source(path), columns, encoding))
    log_notes(source, rows[0])
    return rows


def log_notes(source: Path | FrameTable, first: Row) -> None:
    """The first row has the reader's warnings about the whole table."""
    for note in first.notes:
        logging.getLogger("fibersec").warning("%s: %s", source, note)


def read_rows(
    path: Path | FrameTable, columns: Mapping[str, str] | None = None, encoding: str | None = None
) -> Iterator[Row]:
    """The same, one at a time, in memory that does not grow with the table."""
    name, record = path.name, None
    with located(path), open_table(path, LAYOUT, columns, encoding) as table:
        for record in table.records:
            yield Row(*record, table.notes, name)
        if record is None:
            raise InputError("the table has no rows")


def columns_used(
    path: Path, columns: Mapping[str, str] | None = None, encoding: str | None = None
) -> list[tuple[str, str | None]]:
    """Each heading as it is written, with the column that it is read as, if any."""
    with located(path), open_table(path, LAYOUT, columns, encoding) as table:
        names = {index: heading.column.name for index, heading in table.found.items()}
        return [(text, names.get(index)) for index, text in enumerate(table.header) if text]
