import math
from dataclasses import dataclass

from fibersec import InputError, Law, Limits
from fibersec.quantities import Fraction, Modulus, Strain, Stress

SCOPE = {"fc": 120.0, "ft_cr": 5.17, "eps_t_loc": 0.0025}
"""The least values. 17.5 ksi and 0.75 ksi are rounded down, so that they pass in either unit."""


def uhpc_modulus(fc: float) -> float:
    """Ec of 1.4.2 with K1 = 1, converted from ksi."""
    modulus: float = 9115.0 * fc**0.33
    return modulus


@dataclass(frozen=True)
class AashtoUhpc(Law):
    """UHPC by AASHTO: elastic-plastic at 0.85 fc, with tension up to crack localisation.

    After cracking, the tensile stress is constant. If ft_loc is at least 1.2 ft_cr, it rises
    linearly to ft_loc instead. Beyond localisation it is zero.
    """

    citation = "AASHTO Guide Specifications for Structural Design with UHPC (2024), 1.4.2"
    example = {"fc": 150.0, "ft_cr": 7.0, "eps_t_loc": 0.004}

    fc: Stress
    """Cylinder strength."""
    ft_cr: Stress
    """Cracking stress in direct tension."""
    eps_t_loc: Strain
    """Tensile strain at crack localisation."""
    ft_loc: Stress | None = None
    """Direct tensile stress at crack localisation; ft_cr if not given."""
    modulus: Modulus | None = None
    """Modulus of elasticity; 9115 fc^0.33 if not given."""
    gamma_u: Fraction = 1.0
    """Fibre orientation factor. It multiplies ft_cr, ft_loc and eps_t_loc."""
    ends_at_localisation: bool = True
    """Whether localisation is a strain limit. If not, the analysis continues beyond it."""

    def __post_init__(self) -> None:
        if self.gamma_u == 0.0:
            raise InputError("gamma_u must be greater than 0")
        if self.ft_cr >= self.fc:
            raise InputError(f"ft_cr ({self.ft_cr:g}) must be less than fc ({self.fc:g})")
        if self.ft_loc and self.ft_loc < self.ft_cr:
            raise InputError(
                "ft_loc is less than ft_cr: this law does not cover a material that softens "
                "once it has cracked"
            )
        if self.localisation_strain <= self.cracking_strain:
            raise InputError(
                f"eps_t_loc must exceed ft_cr / modulus = {self.ft_cr / self.slope:.4g}"
            )

    @property
    def slope(self) -> float:
        return self.modulus or uhpc_modulus(self.fc)

    @property
    def plateau(self) -> float:
        return 0.85 * self.fc

    @property
    def cracking_strain(self) -> float:
        return self.gamma_u * self.ft_cr / self.slope

    @property
    def localisation_strain(self) -> float:
        return self.gamma_u * self.eps_t_loc

    @property
    def hardening(self) -> float:
        """The slope between cracking and localisation."""
        if self.ft_loc is None or self.ft_loc < 1.2 * self.ft_cr * (1.0 - 1e-12):
            return 0.0
        gain = self.gamma_u * (self.ft_loc - self.ft_cr)
        return gain / (self.localisation_strain - self.cracking_strain)

    @property
    def limits(self) -> Limits:
        return Limits(
            crushing=max(0.0035, self.plateau / self.slope),
            rupture=self.localisation_strain if self.ends_at_localisation else math.inf,
            cracking=self.cracking_strain,
        )

    @property
    def jumps(self) -> tuple[float, ...]:
        return (self.localisation_strain,)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(
            f"{name} = {getattr(self, name):g} is below {least:g}, the minimum for UHPC in AASHTO "
            "(a limit not checked against a source)"
            for name, least in SCOPE.items()
            if getattr(self, name) < least
        )

    def stress(self, strain: float) -> float:
        if strain <= self.cracking_strain:
            return max(self.slope * strain, -self.plateau)
        if strain > self.localisation_strain:
            return 0.0
        return self.slope * self.cracking_strain + self.hardening * (strain - self.cracking_strain)

    def tangent(self, strain: float) -> float:
        if strain <= self.cracking_strain:
            return self.slope if self.slope * strain > -self.plateau else 0.0
        return self.hardening if strain <= self.localisation_strain else 0.0
