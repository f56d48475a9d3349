"""Telling which column a heading names, and in which unit."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from difflib import get_close_matches
from typing import NamedTuple
from unicodedata import normalize

from fibersec.errors import InputError, located
from fibersec.units.bar_sizes import bar_size
from fibersec.units.convert import convert, factor, is_everyday, is_same_unit
from fibersec.units.parse_numbers import split_number

NONE = frozenset(("-", "--", "---", "\u2013", "\u2014", "\u2014\u2014", "\u2212", "/", "n/a", "na"))
"""What people put in a cell that has no value."""
_BEFORE_UNIT = re.compile(r"[\s_,/(\[-]+|(?=[%‰])")
_PLAIN = re.compile(r"-?[0-9]{1,20}(\.[0-9]+)?")
_LONGEST = 80
_PRIMES = "'`\xb4\u02b9\u02bc\u02c8\u02ca\u0301\u0374\u0384\u2018\u2019\u201b\u2032\u2035\uff07"
_PRIME = re.compile(f"[{_PRIMES}]|(?<=.)prime", re.IGNORECASE)
_RHO = str.maketrans({"\N{GREEK SMALL LETTER RHO}": "rho"})
_NO_UNIT = NONE | {"text", "unitless"}
"""What a row of units has below a column without one."""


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
    aliases: tuple[str, ...] = ()
    """Other names, which are read if just one is there and the column's own name is not."""
    prime_matters: bool = False
    """Whether its name with a prime means something else, as As' does and f'c does not."""
    instead_of: str = ""
    """The column that it can replace. If the table has that one, this one is not read."""


class Heading(NamedTuple):
    """A column as one table has it."""

    column: Column
    key: str
    """The heading, spelt in the standard way. An alias or a replacement stays as it is written."""
    unit: str | None
    """That of a cell which states none."""
    is_alias: bool = False

    def number(self, text: str) -> float:
        """A cell in the column's unit."""
        wanted = self.column.unit
        if self.unit == wanted and _PLAIN.fullmatch(text):
            return float(text)
        with located(self.key):
            if self.column.name == "bar_dia_mm" and (size := bar_size(text)):
                return float(size)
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
        self._by_alias = {_squashed(alias): c for c in columns for alias in c.aliases}
        self._as_written = {
            _squashed(c.name): c for c in columns if c.unit is None and not c.is_text
        }

    def match(self, text: str) -> Heading | None:
        """Letter case, spacing and punctuation do not matter, but a prime may."""
        if len(text) > _LONGEST and _squashed(text) not in self._by_name:
            return None
        heading = self._by_own_name(text) or self._by_other_name(text)
        if heading is None and (plain := _PRIME.sub("", text)) != text:
            heading = self._by_own_name(plain) or self._by_other_name(plain)
            if heading and heading.column.prime_matters:
                return None
        if heading and not heading.column.is_text and _stays_as_written(heading):
            return heading._replace(key=text)
        return heading

    def _by_own_name(self, text: str) -> Heading | None:
        for stem, unit in _splits(text):
            if column := self._by_stem.get(_squashed(stem)):
                return in_unit(column, unit)
        if column := self._by_name.get(_squashed(text)):
            return Heading(column, column.name, _own_unit(column))
        if column := self._by_stem.get(_squashed(text)):
            return Heading(column, text, None)
        return None

    def _by_other_name(self, text: str) -> Heading | None:
        for stem, unit in _splits(text):
            name = _squashed(stem)
            if column := self._by_alias.get(name) or self._as_written.get(name):
                if column.unit is None:
                    return Heading(column, column.name, None, is_alias=True)
                if _is_convertible(unit, column.unit):
                    return in_unit(column, unit)._replace(is_alias=True)
        if column := self._by_alias.get(_squashed(text)):
            needs_unit = column.unit is not None and has_unit(column.name)
            # Without a unit it would stop every row, so an optional column is only pointed out.
            if column.required or not needs_unit:
                return Heading(column, column.name, None if needs_unit else column.unit, True)
        return None

    def find(self, header: Sequence[str]) -> dict[int, Heading]:
        """The known columns by position. A bare `a` beside `a_mm` is some other column."""
        found = {i: heading for i, text in enumerate(header) if (heading := self.match(text))}
        claims = Counter(heading.column for heading in found.values())
        found = {i: h for i, h in found.items() if not h.is_alias or claims[h.column] == 1}
        stated = {heading.column for heading in found.values() if heading.unit is not None}
        names = {heading.column.name for heading in found.values()}
        return {
            i: h
            for i, h in found.items()
            if (h.unit is not None or h.column not in stated)
            and _has_company(h.column, names)
            and h.column.instead_of not in names
        }

    def lacking(self, found: Mapping[int, Heading]) -> list[str]:
        """The required columns that are absent."""
        names = {heading.column.name for heading in found.values()}
        return [c.name for c in self.all if c.required and names.isdisjoint((c.name, *c.unless))]

    def near_misses(self, header: Sequence[str]) -> Iterator[tuple[str, Column]]:
        """Unknown headings, each with the absent column that it resembles."""
        found = self.find(header)
        present = {heading.column.name for heading in found.values()}
        absent = [c for c in self.all if present.isdisjoint((c.name, c.instead_of))]
        names = {_squashed(c.name): c for c in absent if _has_company(c, present)}
        stems = {_stem(name): c for c in absent for name in (c.name, *c.mistaken, *c.aliases)}
        # Aliases are too many and too short to be compared loosely.
        likely = [_stem(name) for c in names.values() for name in (c.name, *c.mistaken)]
        for text in (text[:_LONGEST] for i, text in enumerate(header) if i not in found):
            # The last word may be a unit that is not known, but one letter is a subscript.
            words = re.sub(r"[\s_]*[(\[].*|[\s_]+[^\W_]{2,}$", "", text)
            if column := stems.get(_stem(text)) or stems.get(_squashed(words)):
                yield text, column
            elif (own := self.match(text)) and own.column not in absent:
                continue
            elif near := get_close_matches(_squashed(text), names, 1, 0.75):
                yield text, names[near[0]]
            elif near := get_close_matches(_stem(text), likely, 1, 0.8):
                yield text, stems[near[0]]


def in_unit(column: Column, unit: str) -> Heading:
    is_same = column.unit and is_same_unit(unit, column.unit)
    return Heading(column, _key(column, unit), column.unit if is_same else unit)


def _stays_as_written(heading: Heading) -> bool:
    is_bare = heading.unit is None and heading.column.unit is not None
    return heading.is_alias or is_bare or bool(heading.column.instead_of)


def _is_convertible(unit: str, wanted: str) -> bool:
    try:
        return bool(factor(unit, wanted))
    except InputError:
        return False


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


def with_units(
    header: Sequence[str], below: Sequence[str], found: Mapping[int, Heading]
) -> list[str] | None:
    """The header with the row below it, if that is a row of units."""
    units = ["" if (bare := cell.strip("()[] ")).lower() in _NO_UNIT else bare for cell in below]
    labels = {i for i, heading in found.items() if heading.column.is_text}
    read = [unit for i, unit in enumerate(units) if i in found and i not in labels]
    if any(unit[:1].isdigit() and not is_everyday(unit) for unit in units):
        return None
    if not _are_mostly_units(units) and not _are_mostly_units(read):
        return None
    joined = list(header)
    for index, (text, unit) in enumerate(zip(header, units, strict=False)):
        if not unit or index in labels:
            continue
        if not is_everyday(unit):
            if index in found and found[index].column.unit is not None:
                raise InputError(f"the unit {unit!r} below {text!r} is not known; fix or delete it")
        elif not (stated := unit_of(text)):
            joined[index] = f"{text} ({unit})"
        elif factor(unit, stated) != 1.0:
            raise InputError(f"the column {text!r} has the unit {unit!r} below it; keep one")
    return joined


def _are_mostly_units(cells: Collection[str]) -> bool:
    return 2 * sum(map(is_everyday, cells)) > sum(map(bool, cells))


def has_unit(text: str) -> bool:
    return len(text) <= _LONGEST and any(_splits(text))


def unit_of(text: str) -> str:
    """The unit that a heading ends in, if any."""
    return next((unit for _, unit in _splits(text)), "")


def _splits(text: str) -> Iterator[tuple[str, str]]:
    """Each way to read a heading as a name and a unit, the longest unit first."""
    text = normalize("NFKC", _PRIME.sub("'", text[:_LONGEST])).strip()
    for gap in _BEFORE_UNIT.finditer(text, 1):
        if is_everyday(unit := text[gap.end() :].strip(")]_ ")):
            yield text[: gap.start()], unit


def _squashed(text: str) -> str:
    """Only letters and digits, and then a prime if there is one. Quotation marks are none."""
    text = _PRIME.sub("'", text).strip()
    is_primed = "'" in (text.strip("'") if text.startswith("'") else text)
    text = normalize("NFKC", text).casefold().translate(_RHO)
    return re.sub(r"[^\w%‰]|_", "", text) + "'" * is_primed


def _stem(name: str) -> str:
    return _squashed(next((stem for stem, _ in _splits(name)), name))


def _own_unit(column: Column) -> str | None:
    return next((unit for _, unit in _splits(column.name) if column.unit is not None), column.unit)


def _key(column: Column, unit: str) -> str:
    stem = next((stem for stem, _ in _splits(column.name)), column.name)
    return f"{stem}_{unit.lower().replace('^', '').replace(' ', '_').replace('%', 'pct')}"
