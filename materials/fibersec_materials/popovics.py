from dataclasses import dataclass

from fibersec import InputError, Law, Limits
from fibersec.quantities import Modulus, Strain, Stress
from fibersec_materials._power import power


def popovics(ratio: float, n: float, decay: float = 1.0) -> float:
    """Stress over strength, at `ratio` times the peak strain."""
    return _share_and_slope(ratio, n, decay, ratio ** (n * decay))[0]


def popovics_slope(ratio: float, n: float, decay: float = 1.0) -> float:
    return _share_and_slope(ratio, n, decay, ratio ** (n * decay))[1]


def popovics_in_fibres(ratio: float, n: float, decay: float) -> tuple[float, float]:
    """Both of the above, in the form that is faster in a loop over many fibres."""
    return _share_and_slope(ratio, n, decay, power(ratio, n * decay))


def _share_and_slope(ratio: float, n: float, decay: float, raised: float) -> tuple[float, float]:
    below = n - 1.0 + raised
    return n * ratio / below, n * (n - 1.0 + raised * (1.0 - n * decay)) / (below * below)


@dataclass(frozen=True)
class Popovics(Law):
    """Concrete without tension, on one smooth curve that softens after the peak."""

    citation = "Popovics (1973), in the form of Mander, Priestley and Park (1988)"

    fc: Stress
    """Compressive strength."""
    modulus: Modulus
    """Initial modulus."""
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
        share, _ = popovics_in_fibres(abs(strain) / self.peak_strain, self.n, 1.0)
        return -self.fc * share if strain < 0.0 else 0.0

    def tangent(self, strain: float) -> float:
        _, slope = popovics_in_fibres(abs(strain) / self.peak_strain, self.n, 1.0)
        return 0.0 if strain > 0.0 else self.fc / self.peak_strain * slope
