from dataclasses import dataclass

from fibersec import InputError, Law, Limits
from fibersec.quantities import Modulus, Strain, Stress


def popovics(ratio: float, n: float, decay: float = 1.0) -> float:
    """Stress over strength, at `ratio` times the peak strain."""
    power: float = ratio ** (n * decay)
    return n * ratio / (n - 1.0 + power)


def popovics_slope(ratio: float, n: float, decay: float = 1.0) -> float:
    power: float = ratio ** (n * decay)
    return n * (n - 1.0 + power * (1.0 - n * decay)) / (n - 1.0 + power) ** 2


@dataclass(frozen=True)
class Popovics(Law):
    """Concrete without tension, on one smooth curve that softens after the peak."""

    citation = "Popovics (1973), in the form of Mander, Priestley and Park (1988)"

    fc: Stress
    """Compressive strength."""
    modulus: Modulus
    """Initial slope."""
    peak_strain: Strain = 0.002
    """Strain at which fc is reached."""
    crushing_strain: Strain = 0.0035
    """Strain limit in compression."""

    def __post_init__(self) -> None:
        if self.modulus <= (secant := self.fc / self.peak_strain):
            raise InputError(f"modulus must exceed fc / peak_strain = {secant:.6g} MPa")

    @property
    def limits(self) -> Limits:
        return Limits(crushing=self.crushing_strain)

    @property
    def n(self) -> float:
        return self.modulus / (self.modulus - self.fc / self.peak_strain)

    def stress(self, strain: float) -> float:
        return -self.fc * popovics(-strain / self.peak_strain, self.n) if strain < 0.0 else 0.0

    def tangent(self, strain: float) -> float:
        if strain > 0.0:
            return 0.0
        return self.fc / self.peak_strain * popovics_slope(-strain / self.peak_strain, self.n)
