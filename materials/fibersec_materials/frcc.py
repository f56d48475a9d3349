"""Fibre-reinforced cementitious composite (FRCC), with the numbering of the FRCC beam study.

The equations take and return positive magnitudes, and only plain floats, so that they compile.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from fibersec import InputError, Law, Limits
from fibersec.quantities import Modulus, Positive, Strain, Stress

CITATION = (
    "A study of the shear capacity of FRCC frame beams by softened truss theory and strips "
    "(in Chinese; authors, journal and year not verified)"
)
ASSUMED_PEAK_STRAIN, ASSUMED_ALPHA_1 = 0.003, 1.5
_LARGEST_PEAK_STRAIN = 0.02


def softening(stretch: float) -> float:
    """Eq. 3: psi, which scales both the strength of a strut and the strain at its peak."""
    return 0.9 / math.sqrt(1.0 + 400.0 * max(stretch, 0.0))


def tensile_stress(strain: float, ft: float, peak_strain: float, alpha_t: float) -> float:
    """Eq. 4."""
    eta = strain / peak_strain
    if eta <= 1.0:
        return ft * (1.2 * eta - 0.2 * eta**6)
    return ft * eta / (alpha_t * math.pow(eta - 1.0, 1.8) + eta)


def compressive_stress(
    strain: float, psi: float, fc: float, peak_strain: float, alpha_1: float, alpha_2: float
) -> float:
    """Eq. 5, with the strain measured against the softened peak so that the branches meet."""
    xi = strain / (psi * peak_strain)
    if xi <= 1.0:
        return psi * fc * xi * (alpha_1 + (3.0 - 2.0 * alpha_1) * xi + (alpha_1 - 2.0) * xi * xi)
    return psi * fc * xi / (alpha_2 * (xi - 1.0) ** 2 + xi)


@dataclass(frozen=True)
class FrccParameters:
    """The parameters that the uniaxial law and the membrane law share."""

    fc: Stress
    """Compressive strength."""
    ft_cr: Stress | None = None
    """Tensile strength ft; 0.395 fc^0.55 if not given."""
    modulus: Modulus | None = None
    """Initial modulus Ec."""
    peak_strain: Strain | None = None
    """Strain at fc; 0.003 if neither it nor `modulus` is given."""
    alpha_1: Positive | None = None
    """Ratio of the initial modulus to the secant modulus at fc, from 1 to 3. By default it follows
    from `modulus` and `peak_strain` if both are given, and otherwise is 1.5."""
    alpha_t: Positive | None = None
    """Steepness of the softening branch in tension; 0.44 ft^2 if not given."""


@dataclass(frozen=True)
class Frcc(FrccParameters, Law):
    """Fibre-reinforced cementitious composite (FRCC) in uniaxial stress.

    Tension follows eq. 4 of the source, and compression follows eq. 5 with a softening coefficient
    of 1. Any two of `modulus`, `peak_strain` and `alpha_1` determine the third. If all three are
    given, `modulus` is not used.
    """

    citation = CITATION

    def __post_init__(self) -> None:
        if self.ft >= self.fc:
            raise InputError(f"ft_cr ({self.ft:g}) must be less than fc ({self.fc:g})")
        if not 1.0 <= self.rise <= 3.0:
            raise InputError(
                f"alpha_1, which is modulus x peak_strain / fc, must be from 1 to 3 "
                f"(got {self.rise:.4g})"
            )
        if self.strain_at_fc > _LARGEST_PEAK_STRAIN:
            raise InputError(
                f"the strain at fc would exceed {_LARGEST_PEAK_STRAIN}: "
                "check peak_strain, and that fc and modulus are in MPa"
            )

    @property
    def rise(self) -> float:
        """The alpha_1 in force."""
        if self.alpha_1 is None and self.modulus and self.peak_strain:
            return self.modulus * self.peak_strain / self.fc
        return self.alpha_1 or ASSUMED_ALPHA_1

    @property
    def fall(self) -> float:
        """alpha_2 of eq. 5."""
        return 0.29 * math.pow(self.fc, 0.78) + 0.42

    @property
    def tail(self) -> float:
        """The alpha_t in force."""
        return self.alpha_t or 0.44 * self.ft**2

    @property
    def strain_at_fc(self) -> float:
        if self.peak_strain is None and self.modulus:
            return self.rise * self.fc / self.modulus
        return self.peak_strain or ASSUMED_PEAK_STRAIN

    @property
    def initial_modulus(self) -> float:
        return self.rise * self.fc / self.strain_at_fc

    @property
    def ft(self) -> float:
        return self.ft_cr or 0.395 * math.pow(self.fc, 0.55)

    @property
    def cracking_strain(self) -> float:
        """The strain at ft, for which eq. 4 starts with the slope Ec."""
        return 1.2 * self.ft / self.initial_modulus

    @property
    def crushing_strain(self) -> float:
        """Where eq. 5 has fallen to half of fc."""
        past_peak = (1.0 + math.sqrt(1.0 + 4.0 * self.fall)) / (2.0 * self.fall)
        return (1.0 + past_peak) * self.strain_at_fc

    @property
    def limits(self) -> Limits:
        return Limits(crushing=self.crushing_strain, cracking=self.cracking_strain)

    @property
    def warnings(self) -> tuple[str, ...]:
        crushing = (
            "Assumed: in uniaxial stress, FRCC crushes when its stress has fallen to half of fc"
        )
        return (*self.assumptions(), crushing)

    def assumptions(self) -> Iterator[str]:
        """Those behind the curves themselves, wherever they are used."""
        if self.ft_cr is None:
            yield f"Assumed: FRCC has the tensile strength of plain concrete, {self.ft:.3g} MPa"
        if self.peak_strain is None and self.modulus is None:
            yield f"Assumed: FRCC reaches fc at a strain of {ASSUMED_PEAK_STRAIN}"
        if self.alpha_1 is None and not (self.modulus and self.peak_strain):
            yield (
                f"Assumed: the initial modulus of FRCC is {ASSUMED_ALPHA_1} times its secant "
                "modulus at fc"
            )
        if self.modulus and not math.isclose(self.modulus, self.initial_modulus, rel_tol=0.005):
            yield (
                f"the modulus of {self.modulus:.0f} MPa is not used: alpha_1 and peak_strain "
                f"make it {self.initial_modulus:.0f} MPa"
            )
        if self.alpha_t is None:
            yield (
                f"Assumed: alpha_t = 0.44 ft^2 = {self.tail:.3g}, which is very brittle for a "
                "fibre composite; fit alpha_t to a tension test if there is one"
            )

    def stress(self, strain: float) -> float:
        if strain >= 0.0:
            return tensile_stress(strain, self.ft, self.cracking_strain, self.tail)
        return -compressive_stress(-strain, 1.0, self.fc, self.strain_at_fc, self.rise, self.fall)
