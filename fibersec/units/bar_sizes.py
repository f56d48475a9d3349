"""The designations of reinforcing bars in the United States and Canada."""

import math
import re

from fibersec.errors import InputError

_INCH = 25.4
_ASTM_A615 = {
    "#3": (0.375, 0.11),
    "#4": (0.5, 0.2),
    "#5": (0.625, 0.31),
    "#6": (0.75, 0.44),
    "#7": (0.875, 0.6),
    "#8": (1.0, 0.79),
    "#9": (1.128, 1.0),
    "#10": (1.27, 1.27),
    "#11": (1.41, 1.56),
    "#14": (1.693, 2.25),
    "#18": (2.257, 4.0),
}
"""The nominal diameter and area, in inches."""
_SIZES = {
    **{name: (size * _INCH, area * _INCH**2) for name, (size, area) in _ASTM_A615.items()},
    # CSA G30.18
    "10M": (11.3, 100.0),
    "15M": (16.0, 200.0),
    "20M": (19.5, 300.0),
    "25M": (25.2, 500.0),
    "30M": (29.9, 700.0),
    "35M": (35.7, 1000.0),
    "45M": (43.7, 1500.0),
    "55M": (56.4, 2500.0),
}


class BarSize(float):
    """A nominal diameter in mm. The nominal area is up to 2% off that of its circle."""

    area: float


def bar_size(text: str) -> BarSize | None:
    """None if the text is not written like a designation."""
    if not re.fullmatch(r"#.*|\d\dM", name := text.strip()):
        return None
    if name not in _SIZES:
        raise InputError(f"unknown bar size {name!r}. The sizes are {', '.join(_SIZES)}")
    size = BarSize(_SIZES[name][0])
    size.area = _SIZES[name][1]
    return size


def area_of(diameter: float) -> float:
    return diameter.area if isinstance(diameter, BarSize) else math.pi * diameter**2 / 4
