"""How a result asks for its curves to be drawn, and the units in which people read numbers."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from fibersec.arrays import Floats

_READABLE = {
    "N": ("kN", 1e-3),
    "N mm": ("kN m", 1e-6),
    "N mm/mm": ("kN m/m", 1e-3),
    "1/mm": ("1/km", 1e6),
    "N mm^2": ("kN m^2", 1e-9),
}


class Chart(NamedTuple):
    """The curve `y` against the curve `x`."""

    x: str
    y: str
    marks: Mapping[str, tuple[float, float]] = {}
    """Named points on the curve."""
    lines: Mapping[str, tuple[Sequence[float] | Floats, Sequence[float] | Floats]] = {}
    """Further named lines, as their x and y, in the same units."""
    style: Literal["line", "dots", "hidden"] = "line"
    """How the curve itself is drawn."""


def readable(unit: str) -> tuple[str, float]:
    """The unit to show, and the factor that converts to it."""
    return _READABLE.get(unit, (unit, 1.0))
