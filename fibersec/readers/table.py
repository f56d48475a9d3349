"""Member tables: one row for each member."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path

from fibersec.errors import InputError, located
from fibersec.model.member import Member
from fibersec.parameters import build, fields_of, is_required
from fibersec.readers.columns import Columns
from fibersec.readers.row_member import member_of
from fibersec.readers.sheets import read_sheet


@dataclass(frozen=True)
class Row:
    """A row as it was written. A fault in it is raised only when its member is asked for."""

    number: int
    """In the file, counting from 1."""
    cells: Mapping[str, str]
    fault: str = ""
    notes: tuple[str, ...] = ()
    """The reader's warnings about this row and its table, to show beside its results."""

    @property
    def id(self) -> str:
        return self.cells.get("id") or f"row {self.number}"

    @cached_property
    def member(self) -> Member:
        if self.fault:
            raise InputError(self.fault)
        given = {
            name: text for name, text in self.cells.items() if name in fields_of(Columns) and text
        }
        return member_of(build(Columns, given), self.cells.get("assumed", ""))

    @property
    def tested_shear(self) -> float | None:
        """`v_test_kn`, in N."""
        text = self.cells.get("v_test_kn")
        try:
            value = 1e3 * float(text) if text else None
        except ValueError:
            value = math.nan
        if value is not None and not 0 < value < math.inf:
            raise InputError(f"v_test_kn: should be a positive number (got {text!r})")
        return value


def load_table(path: str | PathLike[str]) -> list[Row]:
    """The rows of a CSV or xlsx member table."""
    return list(read_rows(Path(path)))


def read_rows(path: Path) -> Iterator[Row]:
    with located(path):
        lines = read_sheet(path)
        _, header = next(lines, (0, []))
        _check_header(header)
        empty = True
        for number, cells in lines:
            empty = False
            extra = any(cells[len(header) :])
            named = zip(header, cells + [""] * len(header), strict=False)
            fault = "the row has more cells than the header" if extra else ""
            yield Row(number, {name: cell for name, cell in named if name}, fault)
        if empty:
            raise InputError("the table has no rows")


def _check_header(header: list[str]) -> None:
    for name in header:
        if name and header.count(name) > 1:
            raise InputError(f"the column {name!r} appears twice")
    required = [name for name, field in fields_of(Columns).items() if is_required(field)]
    if missing := [name for name in required if name not in header]:
        raise InputError(f"missing column {', '.join(missing)}")
