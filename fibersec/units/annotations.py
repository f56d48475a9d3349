"""Where an annotation has numbers, and in which units; reading quantities into them."""

import reprlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import cycle
from types import UnionType
from typing import Annotated, Any, Literal, NamedTuple, Union, get_args, get_origin

from fibersec.errors import InputError, located
from fibersec.quantities import Unit
from fibersec.units.bar_sizes import bar_size
from fibersec.units.convert import convert
from fibersec.units.parse_numbers import split_number

PLAIN = frozenset((float, int, type(None)))


class Measure(NamedTuple):
    kinds: frozenset[type] = frozenset()
    """Which of float, int, bool and str a lone value may be."""
    unit: str | None = None
    """Of a lone float; None if the annotation states none."""
    items: tuple["Measure", ...] = ()
    """Of a collection's items, in turn."""

    @property
    def has_numbers(self) -> bool:
        return bool(self.kinds & {float, int}) or any(item.has_numbers for item in self.items)

    @property
    def units(self) -> set[str | None]:
        own = {self.unit} if float in self.kinds else set()
        return own.union(*(item.units for item in self.items))

    def read(self, value: Any, place: str) -> Any:
        """The value with each quantity as a plain number. Its range is not checked here."""
        if _is_plain(value):
            return value
        if isinstance(value, bool) and bool not in self.kinds:
            raise InputError(f"{place}: true or false makes no sense here")
        if self.items and isinstance(value, Mapping):
            return {key: self.items[-1].read(v, f"{place}.{key}") for key, v in value.items()}
        if self.items and _is_collection(value.magnitude if is_quantity(value) else value):
            pairs = enumerate(zip(cycle(self.items), value))
            return [item.read(own, f"{place}[{index}]") for index, (item, own) in pairs]
        if is_quantity(value) or (isinstance(value, str) and float in self.kinds):
            with located(place):
                is_size = isinstance(value, str) and place.endswith("diameter")
                if is_size and self.unit == "mm" and (size := bar_size(value)):
                    return size
                return self._text(value) if isinstance(value, str) else self._quantity(value)
        return value

    def _quantity(self, value: Any) -> float:
        if float not in self.kinds or _is_collection(value.magnitude):
            raise InputError(f"a quantity like {reprlib.repr(str(value))} makes no sense here")
        return convert(float(value.magnitude), f"{value.units:D}", self.unit)

    def _text(self, text: str) -> float | str:
        if str in self.kinds and not text.lstrip(" +-.")[:1].isdigit():
            return text
        number, unit = split_number(text)
        return convert(float(number), unit, self.unit) if unit else float(number)

    def numbers(self, value: Any) -> Iterator[tuple[str | None, float]]:
        """Each number in a checked value, after its unit."""
        if isinstance(value, float):
            yield self.unit, value
        elif isinstance(value, tuple | list):
            for item, own in zip(cycle(self.items), value):
                yield from item.numbers(own)


def measure_of(hint: Any, unit: str | None = None) -> Measure:
    origin, parts = get_origin(hint), get_args(hint)
    if origin is Annotated:
        symbols = [note.symbol for note in parts[1:] if isinstance(note, Unit)]
        return measure_of(parts[0], symbols[-1] if symbols else unit)
    if origin in (Union, UnionType):
        choices = [measure_of(part, unit) for part in parts]
        return Measure(
            frozenset(kind for choice in choices for kind in choice.kinds),
            next((choice.unit for choice in choices if float in choice.kinds), None),
            next((choice.items for choice in choices if choice.items), ()),
        )
    if origin in (tuple, list, Sequence, dict, Mapping):
        return Measure(items=tuple(measure_of(part, unit) for part in parts if part is not ...))
    if origin is Literal:
        return Measure(frozenset(map(type, parts)))
    if hint in (Any, object):
        return Measure(frozenset((bool, str)))
    return Measure(frozenset({float, int, bool, str}.intersection([origin or hint])), unit)


def is_quantity(value: Any) -> bool:
    """Whether it is one of pint's, from whichever registry."""
    return hasattr(value, "m_as")


def _is_plain(value: Any) -> bool:
    if type(value) in (tuple, list):
        return PLAIN.issuperset(map(type, value)) or all(map(_is_plain, value))
    if type(value) in PLAIN:
        return True
    return type(value).__module__ == "numpy" and value.dtype.kind in "fiu"


def _is_collection(value: Any) -> bool:
    is_text = isinstance(value, str | bytes)
    return isinstance(value, Iterable) and not is_text and getattr(value, "ndim", 1) > 0
