"""CSV and xlsx files as rows of text."""

import csv
import io
from collections.abc import Iterator
from pathlib import Path

from fibersec.errors import InputError
from fibersec.readers.text import read_text


def read_sheet(path: Path) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not blank, with its number in the file."""
    rows = _workbook(path) if path.suffix.lower() == ".xlsx" else _delimited(path)
    for number, cells in enumerate(rows, start=1):
        if any(stripped := [cell.strip() for cell in cells]):
            yield number, stripped


def _delimited(path: Path) -> Iterator[list[str]]:
    try:
        yield from csv.reader(io.StringIO(read_text(path), newline=""), strict=True)
    except csv.Error as error:
        raise InputError(f"not a valid CSV file: {error}") from error


def _workbook(path: Path) -> Iterator[list[str]]:
    import openpyxl

    try:
        book = openpyxl.load_workbook(path, read_only=True, data_only=True)
        try:
            for row in book.worksheets[0].iter_rows(values_only=True):
                yield ["" if cell is None else str(cell) for cell in row]
        finally:
            book.close()
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise
        raise InputError(f"cannot be read as a workbook: {error}") from error
