import math
from dataclasses import dataclass

from fibersec import InputError, Law, Limits
from fibersec.quantities import Modulus, Strain, Stress
from fibersec_materials.popovics import popovics, popovics_slope

ASSUMED_CRUSHING_STRAIN = 0.0033
_TABULATED = {"fc": (20.0, 80.0), "ft_cr": (1.0, 4.0)}


def compression(ratio: float, n: float, decay: float) -> tuple[float, float]:
    """C.2.4: stress over fc, and its slope, at `ratio` times the peak strain."""
    if ratio <= 1.0:
        return popovics(ratio, n), popovics_slope(ratio, n)
    return _falling(ratio, decay, 2.0)


def tension(ratio: float, decay: float) -> tuple[float, float]:
    """C.2.3: stress over ft, and its slope, at `ratio` times the cracking strain."""
    if ratio <= 1.0:
        return 1.2 * ratio - 0.2 * ratio**6, 1.2 * (1.0 - ratio**5)
    return _falling(ratio, decay, 1.7)


def _falling(ratio: float, decay: float, exponent: float) -> tuple[float, float]:
    excess = ratio - 1.0
    rate: float = decay * excess ** (exponent - 1.0)
    divisor = rate * excess + ratio
    return ratio / divisor, rate * (excess - exponent * ratio) / divisor**2


@dataclass(frozen=True)
class Gb50010(Law):
    """Concrete by the Chinese code, softening in compression and, if ft_cr is given, in tension.

    The strengths may be design, characteristic or mean values.
    """

    citation = "GB 50010-2010, C.2.3 and C.2.4"

    fc: Stress
    """Prism strength fc,r. It is not the cube strength in the name of the grade."""
    modulus: Modulus
    """Modulus of elasticity."""
    ft_cr: Stress | None = None
    """Direct tensile strength, ft,r. Without it the concrete carries no tension."""
    crushing_strain: Strain | None = None
    """Strain limit in compression; 0.0033 if not given."""

    def __post_init__(self) -> None:
        if self.compression_decay <= 0.0:
            raise InputError("fc is too low for this curve, which softens only above 9.3 MPa")
        if self.modulus <= (secant := self.fc / self.peak_strain):
            raise InputError(f"modulus must exceed fc over the peak strain, {secant:.6g} MPa")
        if self.ft >= self.fc:
            raise InputError(f"ft_cr ({self.ft:g}) must be less than fc ({self.fc:g})")

    @property
    def peak_strain(self) -> float:
        return (700.0 + 172.0 * math.sqrt(self.fc)) * 1e-6

    @property
    def compression_decay(self) -> float:
        """alpha_c of table C.2.4."""
        decay: float = 0.157 * self.fc**0.785 - 0.905
        return decay

    @property
    def n(self) -> float:
        return self.modulus / (self.modulus - self.fc / self.peak_strain)

    @property
    def ft(self) -> float:
        return self.ft_cr or 0.0

    @property
    def cracking_strain(self) -> float:
        return 65e-6 * self.ft**0.54 if self.ft else math.inf

    @property
    def tension_decay(self) -> float:
        """alpha_t of table C.2.3."""
        return 0.312 * self.ft**2

    @property
    def limits(self) -> Limits:
        crushing = self.crushing_strain or ASSUMED_CRUSHING_STRAIN
        return Limits(crushing=crushing, cracking=self.cracking_strain)

    @property
    def warnings(self) -> tuple[str, ...]:
        notes = [
            f"{name} = {value:g} is outside the tables of GB 50010, {least:g} to {most:g}"
            for name, (least, most) in _TABULATED.items()
            if (value := getattr(self, name)) and not least <= value <= most
        ]
        if self.crushing_strain is None:
            notes.append(f"Assumed: concrete crushes at a strain of {ASSUMED_CRUSHING_STRAIN}")
        return tuple(notes)

    def stress(self, strain: float) -> float:
        if strain <= 0.0:
            return (
                -self.fc
                * compression(-strain / self.peak_strain, self.n, self.compression_decay)[0]
            )
        return self.ft * tension(strain / self.cracking_strain, self.tension_decay)[0]

    def tangent(self, strain: float) -> float:
        if strain <= 0.0:
            _, slope = compression(-strain / self.peak_strain, self.n, self.compression_decay)
            return slope * self.fc / self.peak_strain
        _, slope = tension(strain / self.cracking_strain, self.tension_decay)
        return slope * self.ft / self.cracking_strain
