"""Converting between units. pint is loaded only when two units differ."""

import math
import re
import unicodedata
from contextlib import suppress
from functools import cache, lru_cache
from typing import Any

from fibersec.errors import InputError

# What engineers mean by these, in any letter case. To pint, Nm is a yarn count and lb a mass.
_EVERYDAY = {
    **{name.lower(): name for name in ("mm", "cm", "m", "ft", "inch", "deg", "rad")},
    **{name.lower(): name for name in ("N", "kN", "MN", "kip", "lbf", "kgf", "tf")},
    **{name.lower(): name for name in ("Pa", "kPa", "MPa", "GPa", "psi", "ksi")},
    **{name.lower().replace("*", ""): name for name in ("N*mm", "N*m", "kN*m", "MN*m")},
    "kipft": "kip*ft",
    "kipin": "kip*inch",
    "psf": "lbf/ft**2",
    "ksf": "kip/ft**2",
    "in": "inch",
    "tonf": "tf",
    **dict.fromkeys(("μm", "um"), "micrometer"),
    "kips": "kip",
    "lb": "lbf",
    "lbs": "lbf",
    "°": "deg",
    **dict.fromkeys(("%", "pct", "percent"), "percent"),
    **dict.fromkeys(("‰", "permille"), "permille"),
    **dict.fromkeys(("με", "microstrain"), "ppm"),
}
# pint would also take pi, decibels and bytes for pure numbers.
_PURE = ("percent", "permille", "ppm", "degree", "radian", "milliradian", "dimensionless")
# Units are taken apart here, because pint would evaluate any arithmetic, such as 9**9**9.
_FACTOR = re.compile(r"([ *·⋅._-]*|\s*/\s*)([^\W\d_]+(?:_[a-z]+)*|[%‰°])(?: ?\^? ?(-?[1-4]))?\.?")

Powers = tuple[tuple[str, int], ...]


def is_everyday(unit: str) -> bool:
    """Whether the text is a unit that engineers use. To pint, most short words are units."""
    powers = _powers(unit)
    return bool(powers) and all(name in _EVERYDAY.values() for name, _ in powers or ())


def is_same_unit(first: str, second: str) -> bool:
    return first == second or (_powers(first) is not None and _powers(first) == _powers(second))


def convert(number: float, unit: str, target: str | None) -> float:
    """A number in `unit`, in `target`; without a target, in N, mm and degrees."""
    scale = factor(unit, target)
    # Rounding makes 12 in exactly the 304.8 mm that would have been typed.
    return number if scale == 1.0 else float(f"{number * scale:.15g}")


@lru_cache(maxsize=1024)
def factor(unit: str, target: str | None) -> float:
    if target is not None and is_same_unit(unit, target):
        return 1.0
    given = _unit(unit)
    wanted = _in_system(given, unit) if target is None else _unit(target)
    if given.dimensionality != wanted.dimensionality or _is_angle(given) != _is_angle(wanted):
        kind = f"a unit like {target}" if target else "a pure number or a percentage"
        raise InputError(f"{unit!r} has the wrong dimension: this needs {kind}")
    if "[temperature]" in given.dimensionality:
        raise InputError(f"temperatures are not converted; give it in {target}")
    return float(_registry().Quantity(1.0, given).m_as(wanted))


@lru_cache(maxsize=1024)
def _powers(unit: str) -> Powers | None:
    text = unicodedata.normalize("NFKC", unit).replace("\N{MINUS SIGN}", "-").replace("**", "^")
    text = re.sub(r"^1 ?/", "/", text.strip()).replace("_per_", "/")
    powers, position, below = list[tuple[str, int]](), 0, False
    while position < len(text):
        found = _FACTOR.match(text, position)
        # Whether the last factor of "kN/m m" is above or below the line is anybody's guess.
        if not found or len(powers) > 5 or (below and "/" not in found[1]):
            return None
        below, position = "/" in found[1], found.end()
        parts = found[2].lower().split("_")
        names = [_EVERYDAY.get(part, "") for part in parts]
        *others, last = names if all(names) else [found[2]]
        if others and below:
            return None
        powers += [(name, 1) for name in others]
        powers.append((last, int(found[3] or 1) * (-1 if below else 1)))
    return tuple(powers)


def _unit(unit: str) -> Any:
    from pint import PintError

    registry, powers = _registry(), _powers(unit)
    with suppress(PintError, ValueError, AssertionError):
        units = [(registry.Unit(name), power) for name, power in powers or ()]
        if powers is not None and all(
            own.dimensionality or f"{own:D}" in _PURE for own, _ in units
        ):
            return math.prod((own**power for own, power in units), start=registry.dimensionless)
    raise InputError(f"unknown unit {unit!r}; write it like mm, in^2, kN m, MPa, ksi, 1/m or %")


def _is_angle(unit: Any) -> bool:
    return bool(_registry().get_root_units(unit)[1] == _registry().radian)


def _in_system(given: Any, unit: str) -> Any:
    registry = _registry()
    if _is_angle(given):
        return registry.degree
    force = given.dimensionality["[mass]"]
    wanted = registry.N**force * registry.mm ** (given.dimensionality["[length]"] - force)
    if wanted.dimensionality != given.dimensionality:
        raise InputError(f"{unit!r} cannot be given in N and mm; write a plain number")
    return wanted


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()
