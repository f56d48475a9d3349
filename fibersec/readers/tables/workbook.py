"""The sheets of an xlsx workbook, as rows of text."""

import posixpath
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from decimal import Decimal
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from fibersec.errors import InputError
from fibersec.parameters.size_limits import at_most

_MERGED = re.compile(rb"<(?:\w+:)?mergeCell ref=\"([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})\"")
_LITERAL = re.compile(r'"[^"]*"|\\.')
_LINK_ID = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"
_SMALL = 1_000_000
"""Bytes below which a workbook may be zipped however tightly."""


def workbook_sheets(path: Path, stack: ExitStack) -> dict[str, Iterator[list[str]]]:
    """The visible sheets by name. They can be read until `stack` is closed."""
    with _as_input_error():
        is_stale = _inspect(path)
        book = _open(path, stack, data_only=True)
        at_most(len(book.worksheets), "sheets")
        visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    return {sheet.title: _rows(sheet, path, stack, is_stale) for sheet in visible}


@contextmanager
def _as_input_error() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise
        raise InputError(f"cannot be read as a workbook ({error}); save it as xlsx") from error


def _inspect(path: Path) -> bool:
    """Check the unzipped sizes, and tell whether the formulas are marked as not yet computed."""
    with zipfile.ZipFile(path) as archive:
        parts = archive.infolist()
        total = sum(part.file_size for part in parts)
        at_most(total, "bytes in a table")
        at_most(
            (total - _SMALL) / path.stat().st_size, "bytes unzipped for each byte of a workbook"
        )
        whole = [part for part in parts if not re.search("/(worksheets|media)/", part.filename)]
        at_most(sum(part.file_size for part in whole), "bytes of text and styles in a workbook")
        return bool(re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml")))


def _open(path: Path, stack: ExitStack, *, data_only: bool) -> Any:
    import openpyxl

    with warnings.catch_warnings(action="ignore"):  # about styles, which are not used
        file = stack.enter_context(path.open("rb"))
        book = openpyxl.load_workbook(file, read_only=True, data_only=data_only, keep_links=False)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some writers state too few rows
    return stack.enter_context(closing(book))


def _rows(sheet: Any, path: Path, stack: ExitStack, is_stale: bool) -> Iterator[list[str]]:
    from openpyxl.cell.read_only import EMPTY_CELL

    with _as_input_error():
        # openpyxl gives values or formulas, so the formulas are read only as far as is needed.
        formulas, passed = _formulas(sheet.title, path, stack), 0
        merged, above = _merged_downwards(sheet.title, path), list[str]()
        for number, cells in enumerate(sheet.iter_rows(), start=1):
            at_most(number, "rows in a sheet")
            row = [_text(cell) for cell in cells]
            for index, cell in enumerate(cells):
                # Writers that compute nothing save either no value for a formula, or a zero.
                unsaved = cell.value is None and cell is not EMPTY_CELL and cell.data_type == "n"
                if unsaved or (is_stale and cell.value == 0):
                    if passed < number:
                        typed, passed = next(islice(formulas, number - passed - 1, None)), number
                    if typed[index].data_type == "f":
                        row[index] = str(getattr(typed[index].value, "text", typed[index].value))
            for index, last in merged.pop(number, {}).items():
                row += [""] * (index + 1 - len(row))
                row[index] = "".join(above[index : index + 1])
                if number < last:
                    merged.setdefault(number + 1, {})[index] = last
            while row and not row[-1]:
                row.pop()
            yield (above := row)


def _formulas(title: str, path: Path, stack: ExitStack) -> Iterator[Any]:
    yield from _open(path, stack, data_only=False)[title].iter_rows()


def _merged_downwards(title: str, path: Path) -> dict[int, dict[int, int]]:
    """For the second row of each merged block, its column and last row.

    A value merged over several rows is shown for all, but saved only in the first.
    """
    from openpyxl.utils import column_index_from_string

    merged: dict[int, dict[int, int]] = {}
    # openpyxl does not give the merged cells of a streamed sheet.
    with zipfile.ZipFile(path) as archive, archive.open(_sheet_part(title, archive)) as source:
        tail = b""
        for chunk in iter(partial(source.read, 1 << 20), b""):
            for column, first, last in _MERGED.findall(tail + chunk):
                if int(last) > int(first):
                    index = column_index_from_string(column.decode()) - 1
                    merged.setdefault(int(first) + 1, {})[index] = int(last)
            tail = chunk[-100:]
    return merged


def _sheet_part(title: str, archive: zipfile.ZipFile) -> str:
    """The name of a sheet's XML file, which follows from neither its title nor its position."""
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    ids = {sheet.get("name"): sheet.get(_LINK_ID) for sheet in book.iterfind("{*}sheets/*")}
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    # A target is either absolute or relative to the workbook's folder.
    return posixpath.normpath(posixpath.join("/xl", targets[ids[title]])).lstrip("/")


def _text(cell: Any) -> str:
    """A percentage is given as it is shown, whatever the unit of its column."""
    if (value := cell.value) is None:
        return ""
    if type(value) not in (int, float) or "%" not in cell.number_format:
        return str(value)
    is_scaled = "%" in _LITERAL.sub("", cell.number_format)
    return f"{Decimal(repr(value)).scaleb(2 * is_scaled):f}%"
