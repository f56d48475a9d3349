from dataclasses import dataclass

from fibersec import InputError, Law, Limits
from fibersec.quantities import Strain, Stress


@dataclass(frozen=True)
class ParabolaRectangle(Law):
    """Concrete without tension: a parabola to the peak, then constant."""

    citation = "EN 1992-1-1:2004, eq. 3.17 and 3.18, with n = 2"

    fc: Stress
    """Compressive strength."""
    peak_strain: Strain = 0.002
    """Strain at which fc is reached."""
    crushing_strain: Strain = 0.0035
    """Strain limit in compression."""

    def __post_init__(self) -> None:
        if self.crushing_strain < self.peak_strain:
            raise InputError("crushing_strain is less than peak_strain")

    @property
    def limits(self) -> Limits:
        return Limits(crushing=self.crushing_strain)

    @property
    def per_strain(self) -> float:
        return 1.0 / self.peak_strain

    def stress(self, strain: float) -> float:
        ratio = min(max(-strain * self.per_strain, 0.0), 1.0)
        return -self.fc * ratio * (2.0 - ratio)

    def tangent(self, strain: float) -> float:
        ratio = min(-strain * self.per_strain, 1.0)
        return 2.0 * self.fc * self.per_strain * (1.0 - ratio) if strain <= 0.0 else 0.0
