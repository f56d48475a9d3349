"""Finding the table in a file, and streaming its rows in a standard form."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from fibersec.errors import InputError
from fibersec.parameters.dataframe import FrameTable
from fibersec.readers.files import reading
from fibersec.readers.tables.headings import (
    NONE,
    Heading,
    Layout,
    check_headings,
    has_unit,
    with_units,
)
from fibersec.readers.tables.named_columns import SET_ASIDE, NamedColumns
from fibersec.readers.tables.sheets import Line, Sheet, sheets_in
from fibersec.units.parse_numbers import Marks, marks_in, split_number

_TITLE_ROWS, _SAMPLE_ROWS = 50, 1000


class MissingColumnError(InputError):
    """The file does not hold this kind of table, but may hold another."""


class Record(NamedTuple):
    number: int
    cells: dict[str, str]
    """By heading. Known headings are spelt in the standard way, and numbers have a point."""
    fault: str


class Table(NamedTuple):
    header: list[str]
    """As it is written, with any row of units joined to it."""
    found: dict[int, Heading]
    notes: tuple[str, ...]
    records: Iterator[Record]


class _Candidate(NamedTuple):
    sheet: Sheet
    above: list[Line]
    header: list[str]
    below: Iterator[Line]
    lacking: list[str]
    found: dict[int, Heading]
    error: InputError | None = None

    @property
    def known(self) -> int:
        return len({heading.column for heading in self.found.values()})


@contextmanager
def open_table(
    path: Path | FrameTable,
    layout: Layout,
    columns: Mapping[str, str] | None = None,
    encoding: str | None = None,
) -> Iterator[Table]:
    """`columns` gives the headings of columns that have unusual ones."""
    named = NamedColumns(layout, {} if columns is None else columns)
    with ExitStack() as stack, reading():
        sheets = sheets_in(path, stack, encoding)
        table = _choose([_search(sheet, layout, named) for sheet in sheets], layout, named)
        written, sample = table.header, list(islice(table.below, _SAMPLE_ROWS))
        if sample and (joined := with_units(written, sample[0][1], table.found)):
            written, sample = joined, sample[1:]
        header = named.rename(table.header, written)
        found = layout.find(header)
        _check_complete(header, layout)
        check_headings(found)
        _check_above(table.above, found)
        notes = (*_not_read(header, found, layout), *named.notes(written))
        keys = _keys(header, found)
        yield Table(written, found, notes, _records(table, sample, keys, found))


def _records(
    table: _Candidate, sample: list[Line], keys: list[str], found: dict[int, Heading]
) -> Iterator[Record]:
    numeric = [i for i, heading in found.items() if not heading.column.is_text]
    numeric += [i for i, text in enumerate(keys) if i not in found and has_unit(text)]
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
        yield Record(number, named, fault)


def _not_read(header: Sequence[str], found: dict[int, Heading], layout: Layout) -> Iterator[str]:
    for text, column in layout.near_misses(header):
        if text.startswith(SET_ASIDE):
            continue
        if column.only_with and layout.match(text):
            yield f"the column {text!r} is not read without {' or '.join(column.only_with)}"
        else:
            yield f"the column {text!r} is not read; did you mean {column.name!r}{column.remark}?"
    read = {heading.column: header[index] for index, heading in found.items()}
    for index, text in enumerate(header):
        own = None if index in found else layout.match(text)
        if own and own.is_alias and (rival := read.get(own.column)):
            yield f"the column {text!r} is not read, because {rival!r} is {own.column.name}"


def _search(sheet: Sheet, layout: Layout, named: NamedColumns) -> _Candidate:
    """The row near the top that is most like a header."""
    seen: list[Line] = []
    best = _Candidate(sheet, [], [], sheet.lines, layout.lacking({}), {})
    try:
        for line in islice(sheet.lines, _TITLE_ROWS):
            found = layout.find(named.rename(line[1]))
            own = _Candidate(sheet, [*seen], line[1], sheet.lines, layout.lacking(found), found)
            if own.known > best.known or not seen:
                best = own
                if not best.lacking:
                    break
            seen.append(line)
    except InputError as error:
        return best._replace(error=error)
    return best


def _choose(candidates: Sequence[_Candidate], layout: Layout, named: NamedColumns) -> _Candidate:
    whole = [candidate for candidate in candidates if not candidate.lacking]
    if len(whole) > 1 and whole[0].sheet.name:
        names = " and ".join(repr(candidate.sheet.name) for candidate in whole)
        raise InputError(f"the sheets {names} each hold a table; hide or delete all but one")
    if not candidates:
        raise InputError("the workbook has no visible sheet")
    best = max(whole or candidates, key=lambda one: (one.known, len(one.header)))
    if not best.lacking:
        return best
    if best.error:
        raise best.error
    if best.known and (error := named.absence(best.header)):
        raise error
    message = _missing(named.rename(best.header), layout)
    if not best.known:
        message += ": no row near the top is a header" if best.header else ": the file is empty"
    raise MissingColumnError(message)


def _check_complete(header: Sequence[str], layout: Layout) -> None:
    """A row of units can show that a heading is not what it seemed."""
    if layout.lacking(layout.find(header)):
        raise MissingColumnError(_missing(header, layout))


def _missing(header: Sequence[str], layout: Layout) -> str:
    lacking = layout.lacking(layout.find(header))
    message = f"missing column {', '.join(lacking)}"
    for text, column in layout.near_misses(header):
        if column.required or column.instead_of in lacking:
            message += f"; is {text!r} meant to be {column.name!r}{column.remark}?"
    return message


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
