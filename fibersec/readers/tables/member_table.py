"""Member tables: one row for each member."""

import logging
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from os import PathLike
from pathlib import Path
from typing import Any

from fibersec.errors import InputError, located
from fibersec.model.member import Member
from fibersec.parameters.base import build
from fibersec.readers.tables.columns import LAYOUT, TESTED_SHEAR, WORDS, Columns
from fibersec.readers.tables.find_header import read_records
from fibersec.readers.tables.headings import NONE, Heading
from fibersec.readers.tables.row_member import member_of

_SUMMARIES = ("total", "totals", "sum", "mean", "average", "合计", "总计", "平均")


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
            return member_of(build(Columns, given), self._text("assumed"))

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


def load_table(path: str | PathLike[str]) -> list[Row]:
    """The rows of a CSV or xlsx member table. The reader's warnings are logged, once."""
    rows = list(read_rows(Path(path)))
    for note in rows[0].notes:
        logging.getLogger("fibersec").warning("%s: %s", path, note)
    return rows


def read_rows(path: Path) -> Iterator[Row]:
    """The same, one at a time, in memory that does not grow with the table."""
    name, record = path.name, None
    with located(path):
        for record in read_records(path, LAYOUT):
            yield Row(*record, name)
        if record is None:
            raise InputError("the table has no rows")
