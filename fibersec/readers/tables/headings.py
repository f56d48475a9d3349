"""Telling which column a heading names, and in which unit."""

import re
from collections.abc import Iterator, Mapping, Sequence
from difflib import get_close_matches
from typing import NamedTuple
from unicodedata import normalize

from fibersec.errors import InputError, located
from fibersec.units.convert import convert, factor, is_everyday, is_same_unit
from fibersec.units.parse_numbers import split_number

NONE = frozenset(("-", "--", "---", "\u2013", "\u2014", "\u2014\u2014", "\u2212", "/", "n/a", "na"))
"""What people put in a cell that has no value."""
_BEFORE_UNIT = re.compile(r"[\s_,/(\[-]+|(?=[%‰])")
_PLAIN = re.compile(r"-?[0-9]{1,20}(\.[0-9]+)?")
_LONGEST = 80


class Column(NamedTuple):
    """A column that a reader looks for."""

    name: str
    """If this ends in a unit, then a heading must state one too, or else each cell."""
    unit: str | None = None
    """The unit that its numbers are wanted in; None for numbers as they are written."""
    required: bool = False
    mistaken: tuple[str, ...] = ()
    """Other names that people use for it, which are pointed out but not read."""
    is_text: bool = False
    remark: str = ""
    """What someone who renames a heading to this must know."""
    only_with: tuple[str, ...] = ()
    """Without one of these columns, such a heading probably means something else."""
    unless: tuple[str, ...] = ()
    """With one of these columns, it is not required."""


class Heading(NamedTuple):
    """A column as one table has it."""

    column: Column
    key: str
    """The heading, spelt in the standard way."""
    unit: str | None
    """That of a cell which states none."""

    def number(self, text: str) -> float:
        """A cell in the column's unit."""
        wanted = self.column.unit
        if self.unit == wanted and _PLAIN.fullmatch(text):
            return float(text)
        with located(self.key):
            number, unit = split_number(text)
            if wanted is None and unit:
                raise InputError(f"should be a plain number (got {text!r})")
            if wanted is None:
                return float(number)
            if not unit and self.unit is None:
                raise InputError(f"{text} has no unit; give one, as in {self.column.name}")
            return convert(float(number), unit or self.unit or "", wanted)


class Layout:
    """The columns of one kind of table."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self.all = tuple(columns)
        self._by_name = {_squashed(column.name): column for column in columns}
        self._by_stem = {_stem(c.name): c for c in columns if c.unit is not None}

    def match(self, text: str) -> Heading | None:
        """Letter case, spacing and punctuation do not matter."""
        if len(text) > _LONGEST and _squashed(text) not in self._by_name:
            return None
        for stem, unit in _splits(text):
            if column := self._by_stem.get(_squashed(stem)):
                is_same = column.unit and is_same_unit(unit, column.unit)
                return Heading(column, _key(column, unit), column.unit if is_same else unit)
        if column := self._by_name.get(_squashed(text)):
            return Heading(column, column.name, _own_unit(column))
        if column := self._by_stem.get(_squashed(text)):
            return Heading(column, text, None)
        return None

    def find(self, header: Sequence[str]) -> dict[int, Heading]:
        """The known columns by position. A bare `a` beside `a_mm` is some other column."""
        found = {i: heading for i, text in enumerate(header) if (heading := self.match(text))}
        stated = {heading.column for heading in found.values() if heading.unit is not None}
        names = {heading.column.name for heading in found.values()}
        return {
            i: h
            for i, h in found.items()
            if (h.unit is not None or h.column not in stated) and _has_company(h.column, names)
        }

    def lacking(self, found: Mapping[int, Heading]) -> list[str]:
        """The required columns that are absent."""
        names = {heading.column.name for heading in found.values()}
        return [c.name for c in self.all if c.required and names.isdisjoint((c.name, *c.unless))]

    def near_misses(self, header: Sequence[str]) -> Iterator[tuple[str, Column]]:
        """Unknown headings, each with the absent column that it resembles."""
        found = self.find(header)
        absent = set(self.all) - {heading.column for heading in found.values()}
        present = {heading.column.name for heading in found.values()}
        names = {_squashed(c.name): c for c in absent if _has_company(c, present)}
        stems = {_stem(name): c for c in absent for name in (c.name, *c.mistaken)}
        likely = [stem for stem, column in stems.items() if _has_company(column, present)]
        for text in (text[:_LONGEST] for i, text in enumerate(header) if i not in found):
            # The last word may be a unit that is not known, but one letter is a subscript.
            words = re.sub(r"[\s_]*[(\[].*|[\s_]+[^\W_]{2,}$", "", text)
            if column := stems.get(_stem(text)) or stems.get(_squashed(words)):
                yield text, column
            elif near := get_close_matches(_squashed(text), names, 1, 0.75):
                yield text, names[near[0]]
            elif near := get_close_matches(_stem(text), likely, 1, 0.8):
                yield text, stems[near[0]]


def _has_company(column: Column, names: set[str]) -> bool:
    return not column.only_with or not names.isdisjoint(column.only_with)


def check_headings(found: Mapping[int, Heading]) -> None:
    seen: dict[Column, Heading] = {}
    for heading in found.values():
        if (first := seen.setdefault(heading.column, heading)) is not heading:
            twice = f"appears twice, as {first.key!r} and {heading.key!r}; rename or delete one"
            raise InputError(f"the column {heading.column.name!r} {twice}")
        if heading.unit is not None and heading.column.unit is not None:
            with located(f"column {heading.key}"):
                factor(heading.unit, heading.column.unit)


def with_units(header: Sequence[str], below: Sequence[str], layout: Layout) -> list[str] | None:
    """The header with the row below it, if that is a row of units."""
    units = ["" if (bare := cell.strip("()[] ")) in NONE else bare for cell in below]
    known = sum(map(is_everyday, units))
    if 2 * known <= sum(map(bool, units)) or any(unit[:1].isdigit() for unit in units):
        return None
    joined = list(header)
    for index, (text, unit) in enumerate(zip(header, units, strict=False)):
        stated = next((own for _, own in _splits(text)), "")
        if stated and is_everyday(unit) and factor(unit, stated) != 1.0:
            raise InputError(f"the column {text!r} has the unit {unit!r} below it; keep one")
        if is_everyday(unit) and not stated:
            joined[index] = f"{text} ({unit})"
        elif (
            unit
            and not is_everyday(unit)
            and (own := layout.match(text))
            and not own.column.is_text
        ):
            raise InputError(f"the unit {unit!r} below {text!r} is not known; mend or delete it")
    return joined


def has_unit(text: str) -> bool:
    return len(text) <= _LONGEST and any(_splits(text))


def _splits(text: str) -> Iterator[tuple[str, str]]:
    """Each way to read a heading as a name and a unit, the longest unit first."""
    text = normalize("NFKC", text[:_LONGEST]).strip()
    for gap in _BEFORE_UNIT.finditer(text, 1):
        if is_everyday(unit := text[gap.end() :].strip(")]_ ")):
            yield text[: gap.start()], unit


def _squashed(text: str) -> str:
    text = normalize("NFKC", text).casefold().replace("\N{GREEK SMALL LETTER RHO}", "rho")
    return re.sub(r"[^\w%‰]|_", "", text)


def _stem(name: str) -> str:
    return _squashed(next((stem for stem, _ in _splits(name)), name))


def _own_unit(column: Column) -> str | None:
    return next((unit for _, unit in _splits(column.name) if column.unit is not None), column.unit)


def _key(column: Column, unit: str) -> str:
    stem = next((stem for stem, _ in _splits(column.name)), column.name)
    return f"{stem}_{unit.lower().replace('^', '').replace(' ', '_').replace('%', 'pct')}"
