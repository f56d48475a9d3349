"""How a result asks for its curves to be drawn."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from fibersec._types import Floats
from fibersec.export.checks import Check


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
    checks: Sequence[tuple[float, float, Check]] = ()
    """The x and y at which to draw checks, in the colours of their verdicts."""
