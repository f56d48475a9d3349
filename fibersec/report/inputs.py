"""What went into an analysis, as rows of text."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import is_dataclass
from operator import attrgetter
from typing import Any

from fibersec.analysis import plugin_kinds
from fibersec.analysis.design_code import DesignCode
from fibersec.analysis.method import name_of
from fibersec.errors import InputError
from fibersec.export.formatting import quantity
from fibersec.export.units import System
from fibersec.model.member import Member
from fibersec.parameters.introspection import parameters_of

Row = tuple[str, str, str, str]
"""A name, a value, its unit and its meaning."""

_DIGITS = 6
_DERIVED = {
    "height": ("mm", "h"),
    "gross_area": ("mm^2", "Ag"),
    "web_width": ("mm", "bw"),
    "effective_depth": ("mm", "d, from the compressed face to the bars in the other half"),
    "tension_steel.area": ("mm^2", "As"),
    "steel_ratio": ("", "As / (bw d)"),
    "stirrup_ratio": ("", "Av / (bw s)"),
    "span_ratio": ("", "a / d"),
}


def plugin_name(instance: object) -> str:
    kind: type = type(instance)
    return name_of(kind)


def parameter_rows(
    instance: Any, system: System, without: Collection[str] = (), defaults: bool = True
) -> list[Row]:
    """The parameters that have a value. A default is as much an input, and is marked."""
    rows = []
    for name, _, unit, default, doc in parameters_of(type(instance)):
        value = getattr(instance, name)
        if name in without or value is None or (not defaults and value == default):
            continue
        if isinstance(value, tuple(plugin_kinds.KINDS.values())):
            rows.append((name, plugin_name(value), "", doc))
            if isinstance(value, DesignCode):
                rows += [(f"{name}.{row[0]}", *row[1:]) for row in parameter_rows(value, system)]
        elif is_dataclass(value):
            rows += [(f"{name}.{row[0]}", *row[1:]) for row in parameter_rows(value, system)]
        else:
            text, unit = quantity(value, unit, system, _DIGITS)
            rows.append((name, text, unit, f"{doc} (default)" if value == default else doc))
    return rows


def derived_rows(member: Member, system: System) -> Iterator[Row]:
    """What theories take from the geometry, as far as this member has it."""
    if member.hogging:
        member = member.upside_down()
    for name, (unit, meaning) in _DERIVED.items():
        with suppress(InputError):
            yield name, *quantity(attrgetter(name)(member), unit, system), meaning
