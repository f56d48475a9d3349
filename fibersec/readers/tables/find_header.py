"""Finding the table in a file, and streaming its rows in a standard form."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from fibersec.errors import InputError
from fibersec.readers.files import reading
from fibersec.readers.tables.headings import (
    NONE,
    Column,
    Heading,
    Layout,
    check_headings,
    has_unit,
    with_units,
)
from fibersec.readers.tables.sheets import Line, Sheet, sheets_in
from fibersec.units.parse_numbers import Marks, marks_in, split_number

_TITLE_ROWS, _SAMPLE_ROWS = 50, 1000


class Record(NamedTuple):
    number: int
    cells: dict[str, str]
    """By heading. Known headings are spelt in the standard way, and numbers have a point."""
    fault: str
    notes: tuple[str, ...]


class _Candidate(NamedTuple):
    sheet: Sheet
    above: list[Line]
    header: list[str]
    below: Iterator[Line]
    lacking: list[str]
    known: int
    error: InputError | None


def read_records(path: Path, layout: Layout) -> Iterator[Record]:
    with ExitStack() as stack, reading():
        table = _choose([_search(sheet, layout) for sheet in sheets_in(path, stack)], layout)
        header, sample = table.header, list(islice(table.below, _SAMPLE_ROWS))
        if sample and (joined := with_units(header, sample[0][1], layout)):
            header, sample = joined, sample[1:]
        found = layout.find(header)
        check_headings(found)
        _check_above(table.above, found)
        keys = _keys(header, found)
        notes = tuple(_not_read(*miss, layout) for miss in layout.near_misses(header))
        numeric = [i for i, heading in found.items() if not heading.column.is_text]
        numeric += [i for i, text in enumerate(header) if i not in found and has_unit(text)]
        texts = (cells[i] for _, cells in sample for i in numeric if i < len(cells))
        marks = marks_in(texts, table.sheet.marks)
        width = max(len(keys), min((len(cells) for _, cells in sample), default=0))
        for number, cells in chain(sample, table.below):
            fault = ""
            # A workbook's cells cannot slip sideways, so there it is a remark beside the table.
            if not table.sheet.name and (len(cells) > width or any(cells[len(keys) :])):
                fault = "the row has more cells than the header; look for a stray comma"
            cells += [""] * (len(keys) - len(cells))
            for index in numeric:
                try:
                    cells[index] = _standard(cells[index], marks, index in found)
                except InputError as error:
                    if index in found:
                        fault = fault or f"{keys[index]}: {error}"
            named = dict(zip(keys, cells, strict=False))
            named.pop("", None)
            yield Record(number, named, fault, notes)


def _not_read(text: str, column: Column, layout: Layout) -> str:
    if column.only_with and layout.match(text):
        return f"the column {text!r} is not read without {' or '.join(column.only_with)}"
    return f"the column {text!r} is not read; did you mean {column.name!r}{column.remark}?"


def _search(sheet: Sheet, layout: Layout) -> _Candidate:
    """The row near the top that is most like a header."""
    seen: list[Line] = []
    best = _Candidate(sheet, [], [], sheet.lines, layout.lacking({}), 0, None)
    try:
        for line in islice(sheet.lines, _TITLE_ROWS):
            found = layout.find(line[1])
            columns = {heading.column for heading in found.values()}
            if len(columns) > best.known or not seen:
                lacking = layout.lacking(found)
                best = _Candidate(sheet, [*seen], line[1], sheet.lines, lacking, len(columns), None)
                if not lacking:
                    break
            seen.append(line)
    except InputError as error:
        return best._replace(error=error)
    return best


def _choose(candidates: Sequence[_Candidate], layout: Layout) -> _Candidate:
    whole = [candidate for candidate in candidates if not candidate.lacking]
    if len(whole) > 1 and whole[0].sheet.name:
        names = " and ".join(repr(candidate.sheet.name) for candidate in whole)
        raise InputError(f"the sheets {names} each hold a table; hide or delete all but one")
    if not candidates:
        raise InputError("the workbook has no visible sheet")
    best = max(whole or candidates, key=lambda candidate: candidate.known)
    if not best.lacking:
        return best
    if best.error:
        raise best.error
    message = f"missing column {', '.join(best.lacking)}"
    if not best.header:
        raise InputError(f"{message}: the file is empty")
    for text, column in layout.near_misses(best.header):
        if column.required:
            message += f"; is {text!r} meant to be {column.name!r}?"
    raise InputError(message if best.known else f"{message}: no row near the top is a header")


def _check_above(above: Sequence[Line], found: dict[int, Heading]) -> None:
    """A title is passed over, but a row of data must not be."""
    needed = [index for index, heading in found.items() if heading.column.required]
    for number, cells in above:
        if all("".join(cells[i : i + 1]).lstrip("+-.")[:1].isdigit() for i in needed):
            raise InputError(f"row {number} holds numbers, but lies above the header; move it")


def _keys(header: Sequence[str], found: dict[int, Heading]) -> list[str]:
    keys = [found[i].key if i in found else text for i, text in enumerate(header)]
    for key in keys:
        if key and keys.count(key) > 1:
            raise InputError(f"the column {key!r} appears twice; rename or delete one")
    return keys


def _standard(text: str, marks: Marks, is_read: bool) -> str:
    digits = text.replace(".", "", 1) if marks.get(".") == "." else text
    if not text or (digits.isdigit() and digits.isascii()):
        return text
    if text.lower() in NONE:
        return ""
    if text.startswith("="):
        raise InputError(
            f"the formula {text[:40]} has no saved value; open the file in a spreadsheet program, "
            "and save it again"
        )
    number, unit = split_number(text, marks)
    if not unit:
        return number
    return f"{number} {unit}" if is_read else text
