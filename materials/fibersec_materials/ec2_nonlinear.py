from dataclasses import dataclass

from fibersec import InputError, Law, Limits
from fibersec.quantities import Modulus, Strain, Stress

MEAN_MARGIN = 8.0
"""fcm - fck."""
_WEAKEST, _STRONGEST = 12.0 + MEAN_MARGIN, 90.0 + MEAN_MARGIN


def secant_modulus(fcm: float) -> float:
    """Ecm of table 3.1."""
    modulus: float = 22_000.0 * (fcm / 10.0) ** 0.3
    return modulus


def strain_at_peak(fcm: float) -> float:
    """ec1 of table 3.1."""
    per_mille: float = min(0.7 * fcm**0.31, 2.8)
    return per_mille / 1000.0


def ultimate_strain(fcm: float) -> float:
    """ecu1 of table 3.1."""
    if fcm < 50.0 + MEAN_MARGIN:
        return 0.0035
    return (2.8 + 27.0 * (max(_STRONGEST - fcm, 0.0) / 100.0) ** 4) / 1000.0


@dataclass(frozen=True)
class Ec2Nonlinear(Law):
    """Concrete without tension, on Eurocode 2's curve for nonlinear analysis."""

    citation = "EN 1992-1-1:2004, eq. 3.14 and table 3.1"

    fc: Stress
    """Mean cylinder strength, fcm = fck + 8."""
    modulus: Modulus | None = None
    """Secant modulus Ecm; 22000 (fc/10)^0.3 if not given. The initial modulus is 1.05 Ecm."""
    peak_strain: Strain | None = None
    """Strain at fc; 0.0007 fc^0.31, and 0.0028 at most, if not given."""
    crushing_strain: Strain | None = None
    """Strain limit in compression. By default 0.0035 up to C50, decreasing to 0.0028 at C90."""

    def __post_init__(self) -> None:
        if self.k <= 1.0:
            raise InputError(
                f"1.05 modulus must exceed fc / peak_strain = {self.fc / self.peak:.6g} MPa"
            )
        if self.limits.crushing >= self.k * self.peak:
            raise InputError(
                f"crushing_strain must be less than {self.k * self.peak:.4g}, "
                "where the curve is back at zero stress"
            )

    @property
    def peak(self) -> float:
        return self.peak_strain or strain_at_peak(self.fc)

    @property
    def k(self) -> float:
        return 1.05 * (self.modulus or secant_modulus(self.fc)) * self.peak / self.fc

    @property
    def limits(self) -> Limits:
        return Limits(crushing=self.crushing_strain or ultimate_strain(self.fc))

    @property
    def warnings(self) -> tuple[str, ...]:
        if _WEAKEST <= self.fc <= _STRONGEST:
            return ()
        return (
            f"fc = {self.fc:g} is outside the mean strengths of Eurocode 2's curve, "
            f"{_WEAKEST:g} to {_STRONGEST:g}",
        )

    def stress(self, strain: float) -> float:
        ratio = -strain / self.peak
        if not 0.0 < ratio < self.k:
            return 0.0
        return -self.fc * ratio * (self.k - ratio) / (1.0 + (self.k - 2.0) * ratio)

    def tangent(self, strain: float) -> float:
        ratio = -strain / self.peak
        if not 0.0 <= ratio < self.k:
            return 0.0
        rise = (1.0 - ratio) * (self.k + (self.k - 2.0) * ratio)
        return self.fc / self.peak * rise / (1.0 + (self.k - 2.0) * ratio) ** 2
