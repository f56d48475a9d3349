"""CSV files, xlsx files and DataFrames as rows of text."""

import csv
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple
from unicodedata import normalize

from fibersec.errors import InputError
from fibersec.parameters.dataframe import FrameTable
from fibersec.parameters.size_limits import at_most
from fibersec.readers.encoding import encoding_of, lines_of
from fibersec.readers.files import check_file
from fibersec.readers.tables.workbook import workbook_sheets
from fibersec.units.parse_numbers import POINT, Marks

Line = tuple[int, list[str]]
"""A row that is not blank, after its number in the file."""

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


class Sheet(NamedTuple):
    """One way in which a file may hold a table: a sheet of a workbook, or a choice of separator."""

    lines: Iterator[Line]
    marks: Marks
    """What is known of its decimal mark before any number is seen."""
    name: str = ""


def sheets_in(
    path: Path | FrameTable, stack: ExitStack, encoding: str | None = None
) -> list[Sheet]:
    """They are read as they are needed, until `stack` is closed."""
    if isinstance(path, FrameTable):  # its rows of data count from 1
        rows = map(list, (*path.header, *path.rows))
        return [Sheet(_filled(rows, first=1 - len(path.header)), POINT, path.name)]
    check_file(path, "bytes in a table")
    with path.open("rb") as file:
        start = file.read(len(_ZIP))
        if start == _OLD_OFFICE:
            raise InputError("is an old or locked Excel file; save it as xlsx, with no password")
        if start == _ZIP:
            named = workbook_sheets(path, stack).items()
            return [Sheet(_filled(rows), POINT, name) for name, rows in named]
        file.seek(0)
        encoding = encoding_of(file, path, encoding)
    return [
        Sheet(_filled(_delimited(path, encoding, mark, stack)), POINT if mark == "," else {})
        for mark in ",;\t"
    ]


def _delimited(path: Path, encoding: str, separator: str, stack: ExitStack) -> Iterator[list[str]]:
    lines = lines_of(stack.enter_context(path.open(encoding=encoding, newline="")))
    rows = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    last = 0
    try:
        for row in rows:
            last = rows.line_num
            yield row
    except csv.Error as error:
        raise InputError(
            f"line {last + 1} is not valid CSV ({error}); look for a stray quotation mark"
        ) from error


def _filled(rows: Iterator[list[str]], first: int = 1) -> Iterator[Line]:
    for number, row in enumerate(rows, start=first):
        cells = [cell.strip() for cell in row]
        if text := "".join(cells):
            at_most(len(cells), "columns")
            yield number, cells if text.isascii() else [_tidied(cell) for cell in cells]


def _tidied(cell: str) -> str:
    """Text that looks the same is the same."""
    return normalize("NFC", cell).replace("\xa0", " ").strip("\ufeff\u200b ")
