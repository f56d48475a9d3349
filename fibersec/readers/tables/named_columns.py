"""Headings that the user has assigned to columns, as with `--column fc_mpa=Strength`."""

import re
from collections.abc import Iterator, Mapping, Sequence
from unicodedata import normalize

from fibersec.errors import InputError, located, suggest
from fibersec.readers.tables.headings import Heading, Layout, in_unit, unit_of
from fibersec.units.convert import factor

SET_ASIDE = "unused_"
"""Goes before a heading that would otherwise be read in place of the user's choice."""


class NamedColumns:
    """They are given their standard headings, so the rest of the reader need not know of them."""

    def __init__(self, layout: Layout, headings: Mapping[str, str]) -> None:
        if not isinstance(headings, Mapping) or not all(
            isinstance(text, str) for pair in headings.items() for text in pair
        ):
            raise InputError('columns should map names to headings, as {"fc_mpa": "Strength"} does')
        self._layout = layout
        self._named: dict[str, Heading] = {}
        self._taken: set[str] = set()
        for name, text in headings.items():
            if (named := layout.match(name)) is None:
                known = (column.name for column in layout.all)
                raise InputError(f"there is no column {name!r}. {suggest(name, known)}")
            if named.column.name in self._taken or text in self._named:
                raise InputError(f"{name}={text}: this column or this heading is named twice")
            self._taken.add(named.column.name)
            if text:
                self._named[text] = named
        self._taken |= {named.column.instead_of for named in self._named.values()}

    def rename(self, header: Sequence[str], joined: Sequence[str] | None = None) -> list[str]:
        """`joined` is the header with its row of units, and is given once the header is certain."""
        if not self._taken:
            return list(joined or header)
        renamed = [self._set_aside(text) for text in joined or header]
        for text, named in self._named.items():
            places = _places(text, header) or _places(text, joined or ())
            if joined is None:
                for index in places:
                    renamed[index] = named.column.name
            elif len(places) == 1:
                with located(f"column {text!r}"):
                    renamed[places[0]] = _standard(named, joined[places[0]])
            elif places:
                raise InputError(f"the column {text!r} appears twice; rename or delete one")
            else:
                raise self.absence(header) or InputError(f"no column is headed {text!r}")
        return renamed

    def absence(self, header: Sequence[str]) -> InputError | None:
        """The error for the first named heading that is not there."""
        for text in self._named:
            if not _places(text, header):
                return InputError(f"no column is headed {text!r}. {suggest(text, header)}")
        return None

    def notes(self, joined: Sequence[str]) -> Iterator[str]:
        for text, named in self._named.items():
            for heading in (joined[index] for index in _places(text, joined)):
                if re.search(r"[(\[]", heading) and not unit_of(heading) and named.unit is not None:
                    yield (
                        f"the column {heading!r} has no known unit in its brackets, so it is read "
                        f"in {named.unit or 'plain numbers'}"
                    )

    def _set_aside(self, text: str) -> str:
        own = self._layout.match(text)
        return SET_ASIDE + text if own and own.column.name in self._taken else text


def _places(text: str, header: Sequence[str]) -> list[int]:
    """Letter case matters only where it tells two headings apart, such as d and D."""

    def tidy(heading: str) -> str:
        return "".join(normalize("NFKC", heading).split())

    cells, wanted = list(enumerate(map(tidy, header))), tidy(text)
    exact = [index for index, cell in cells if cell == wanted]
    return exact or [index for index, cell in cells if cell.casefold() == wanted.casefold()]


def _standard(named: Heading, text: str) -> str:
    """The heading's own unit holds. If it has none, that of the name does."""
    column, unit = named.column, unit_of(text)
    if column.unit is None or not unit:
        return named.key
    if named.unit not in (None, column.unit) and factor(unit, named.unit) != 1.0:
        raise InputError(f"it is in {unit}, but is named {named.key}; name it {column.name}")
    stem = column.name.removesuffix(f"_{unit_of(column.name)}")
    key = in_unit(column, unit).key
    # Only brackets keep every unit, such as kN/m^2, as it is.
    return key if key.isidentifier() else f"{stem} ({unit})"
