"""The SI and US unit systems in which results are shown."""

from typing import Literal, get_args

from fibersec.errors import InputError

System = Literal["si", "us"]

_INCH, _KIP = 25.4, 4448.2216152605
_FOOT = 12 * _INCH
_SHOWN: dict[str, dict[str, tuple[str, float]]] = {
    "si": {
        "N": ("kN", 1e-3),
        "N mm": ("kN m", 1e-6),
        "N mm/mm": ("kN m/m", 1e-3),
        "1/mm": ("1/km", 1e6),
        "N mm^2": ("kN m^2", 1e-9),
    },
    "us": {
        "N": ("kip", 1 / _KIP),
        "N mm": ("kip ft", 1 / (_KIP * _FOOT)),
        "N mm/mm": ("kip ft/ft", 1 / _KIP),
        "N/mm": ("kip/in", _INCH / _KIP),
        "1/mm": ("1/in", _INCH),
        "N mm^2": ("kip in^2", 1 / (_KIP * _INCH**2)),
        "MPa": ("ksi", _INCH**2 / _KIP),
        "mm": ("in", 1 / _INCH),
        **{f"mm^{power}": (f"in^{power}", _INCH**-power) for power in (2, 3, 4)},
    },
}
NOTES = {
    "si": "",
    "us": "Numbers shown without a unit, and those in warnings, are in N, mm and MPa.",
}
"""What a reader must know of each system."""


def check_system(system: System) -> None:
    if system not in get_args(System):
        raise InputError(f"units should be one of {get_args(System)} (got {system!r})")


def readable(unit: str, system: System = "si") -> tuple[str, float]:
    """The unit to show, and the factor that converts to it. An unknown unit is kept."""
    return _SHOWN[system].get(unit, (unit, 1.0))
