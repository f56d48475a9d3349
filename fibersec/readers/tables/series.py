"""Columns of numbers from a table, for plugins that read files of their own."""

from collections.abc import Collection, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from fibersec.errors import InputError, located
from fibersec.parameters.size_limits import at_most
from fibersec.readers.tables.find_header import read_records
from fibersec.readers.tables.headings import Column, Layout


def read_columns(
    path: str | PathLike[str],
    units: Mapping[str, str | None],
    *,
    optional: Collection[str] = (),
    labels: Collection[str] = (),
) -> dict[str, list[Any]]:
    """Columns of a CSV or xlsx file, which may be written in any way that a member table may.

    `units` gives each heading the unit that its numbers are wanted in, or None to take them as
    written. `{"force_kn": "N"}` also finds "Force (kip)". `labels` name columns of text. They and
    the `optional` columns are left out if the file lacks them.
    """
    numbers = [Column(name, unit, name not in optional) for name, unit in units.items()]
    layout = Layout([*numbers, *(Column(name, is_text=True) for name in labels)])
    columns: dict[str, list[Any]] = {}
    with located(path):
        for count, (number, cells, fault, _) in enumerate(read_records(Path(path), layout), 1):
            at_most(count, "rows of a curve or of loads")
            if count == 1:
                headings = layout.find(list(cells)).values()
            with located(f"row {number}"):
                if fault:
                    raise InputError(fault)
                for heading in headings:
                    text = cells[heading.key]
                    value = text if heading.column.is_text else heading.number(text)
                    columns.setdefault(heading.column.name, []).append(value)
        if not columns:
            raise InputError("the table has no rows")
    return columns
