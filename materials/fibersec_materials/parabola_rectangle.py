import math
from dataclasses import dataclass
from typing import Annotated

from annotated_types import Ge, Le

from fibersec import InputError, Law, Limits
from fibersec.quantities import Strain, Stress

_NORMAL_STRENGTH = 50.0
"""Up to this fck, table 3.1 of the code has the default values."""


@dataclass(frozen=True)
class ParabolaRectangle(Law):
    """Concrete without tension: a parabola to the peak, then constant.

    The stress is fc (1 - (1 - strain / peak_strain)^exponent). The defaults are valid up to C50/60.
    For a higher class, give both strains and the exponent from table 3.1. Do this also if fc is a
    design strength below 50 MPa, because there is then no warning.
    """

    citation = "EN 1992-1-1:2004, eq. 3.17 and 3.18"

    fc: Stress
    """Compressive strength."""
    peak_strain: Strain = 0.002
    """Strain at which fc is reached."""
    crushing_strain: Strain = 0.0035
    """Strain limit in compression."""
    exponent: Annotated[float, Ge(1), Le(10)] = 2.0
    """The exponent n of the code, which decreases to 1.4 for C90/105."""

    def __post_init__(self) -> None:
        if self.crushing_strain < self.peak_strain:
            raise InputError("crushing_strain is less than peak_strain")

    @property
    def limits(self) -> Limits:
        return Limits(crushing=self.crushing_strain)

    @property
    def warnings(self) -> tuple[str, ...]:
        names = ("exponent", "peak_strain", "crushing_strain")
        left = [name for name in names if getattr(self, name) == getattr(ParabolaRectangle, name)]
        if self.fc <= _NORMAL_STRENGTH or not left:
            return ()
        return (
            f"fc = {self.fc:g} MPa is high-strength concrete, but the law has the default "
            f"{', '.join(left)} of classes up to C50/60, which can overestimate a column's moment "
            "by a third. See table 3.1 of EN 1992-1-1: C90/105 has exponent = 1.4 and both "
            "strains 0.0026",
        )

    @property
    def per_strain(self) -> float:
        return 1.0 / self.peak_strain

    @property
    def power(self) -> float | None:
        """None for a true parabola, which is then compiled without the slow general power."""
        return None if self.exponent == 2.0 else self.exponent

    def stress(self, strain: float) -> float:
        ratio = min(max(-strain * self.per_strain, 0.0), 1.0)
        if self.power is None:
            return -self.fc * ratio * (2.0 - ratio)
        return -self.fc * (1.0 - math.pow(1.0 - ratio, self.exponent))

    def tangent(self, strain: float) -> float:
        ratio = min(-strain * self.per_strain, 1.0)
        if self.power is None:
            return 2.0 * self.fc * self.per_strain * (1.0 - ratio) if strain <= 0.0 else 0.0
        slope = self.exponent * self.fc * self.per_strain
        return slope * math.pow(1.0 - ratio, self.exponent - 1.0) if 0.0 <= ratio < 1.0 else 0.0
