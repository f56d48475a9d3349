"""How a result asks for its curves to be drawn."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from fibersec._types import Floats
from fibersec.export.checks import Check


class Chart(NamedTuple):
    """A plot of one curve of a result against another."""

    x: str
    """Name of the curve on the horizontal axis."""
    y: str
    """Name of the curve on the vertical axis."""
    marks: Mapping[str, tuple[float, float]] = {}
    """Points to mark, as their x and y, by label."""
    lines: Mapping[str, tuple[Sequence[float] | Floats, Sequence[float] | Floats]] = {}
    """Additional lines, as their x and y values in the same units, by label."""
    style: Literal["line", "dots", "hidden"] = "line"
    """How the main curve is drawn: "line", "dots" or "hidden"."""
    checks: Sequence[tuple[float, float, Check]] = ()
    """Checks to draw, each as x, y and the `Check`. The colour shows the verdict."""
