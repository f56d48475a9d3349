import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from fibersec import InputError, Law, Limits
from fibersec.quantities import Length, Modulus, Strain, Stress, StressOrZero
from fibersec_materials.ec2_nonlinear import MEAN_MARGIN, Ec2Nonlinear, secant_modulus
from fibersec_materials.membranes.tension import cracking

_WIDEST_CRACK = 2.5


def residual_stress(fr1: float, fr3: float, width: float) -> float:
    """Eq. 5.6-5 and 5.6-6: the tension across a crack of this width, for up to 2.5 mm."""
    service = 0.45 * fr1
    return max(service - width / _WIDEST_CRACK * (service - 0.5 * fr3 + 0.2 * fr1), 0.0)


def mean_tensile_strength(fcm: float) -> float:
    """fctm of 5.1.5."""
    fck = max(fcm - MEAN_MARGIN, 0.0)
    strength: float = 0.3 * fck ** (2.0 / 3.0) if fck <= 50.0 else 2.12 * math.log(1.0 + fcm / 10.0)
    return strength


@dataclass(frozen=True)
class Mc2010Frc(Law):
    """Fibre concrete by Model Code 2010, from the residual strengths of notched beams.

    Tension is elastic up to cracking. The stress then decreases, with a slope of a quarter of the
    modulus, to the residual stress of the fibres. The ultimate crack width sets the strain limit in
    tension. Compression follows `ec2-nonlinear`.
    """

    citation = "fib Model Code 2010, 5.6.4, eq. 5.6-4 to 5.6-6"
    example = {"characteristic_length": 150.0}

    fc: Stress
    """Mean cylinder strength."""
    fr1: StressOrZero
    """Residual flexural strength at a crack mouth opening of 0.5 mm (EN 14651)."""
    fr3: StressOrZero
    """Residual flexural strength at a crack mouth opening of 2.5 mm (EN 14651)."""
    characteristic_length: Length
    """Crack width / strain. Use the smaller of the crack spacing and the depth of the tension zone,
    or the height h if there are no bars."""
    ft_cr: Stress | None = None
    """Cracking stress; the code's mean tensile strength if not given."""
    modulus: Modulus | None = None
    """Modulus of elasticity; 22000 (fc/10)^0.3 if not given."""
    ultimate_strain: Strain = 0.02
    """Strain limit in tension: use 0.02 in bending, and 0.01 in uniform tension. The crack width is
    also limited to 2.5 mm."""
    model: Literal["linear", "rigid-plastic"] = "linear"
    """Residual stress: linear in the crack width, starting at 0.45 fr1, or constant at fr3 / 3."""

    def __post_init__(self) -> None:
        if not 0.0 < self.ft < self.fc:
            raise InputError("ft_cr must lie between 0 and fc; check that fc is in MPa")
        if self.rupture_strain <= self.ft / self.slope:
            raise InputError(
                "the ultimate crack width is reached before cracking: "
                "check characteristic_length and ultimate_strain"
            )
        _ = self.compression

    @cached_property
    def compression(self) -> Ec2Nonlinear:
        return Ec2Nonlinear(self.fc, self.modulus)

    @property
    def slope(self) -> float:
        return self.modulus or secant_modulus(self.fc)

    @property
    def ft(self) -> float:
        return self.ft_cr or mean_tensile_strength(self.fc)

    @property
    def rupture_strain(self) -> float:
        return min(self.ultimate_strain, _WIDEST_CRACK / self.characteristic_length)

    @property
    def first_residual(self) -> float:
        return self._residual(0.0)

    @property
    def residual_slope(self) -> float:
        last = self._residual(self.rupture_strain * self.characteristic_length)
        return (last - self.first_residual) / self.rupture_strain

    def _residual(self, width: float) -> float:
        if self.model == "rigid-plastic":
            return self.fr3 / 3.0
        return residual_stress(self.fr1, self.fr3, width)

    @property
    def limits(self) -> Limits:
        return Limits(
            crushing=self.compression.limits.crushing,
            rupture=self.rupture_strain,
            cracking=self.ft / self.slope,
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        notes = [
            "Model Code 2010's rules for turning crack width into strain, and for the ultimate "
            "crack width, are not checked against a source",
            *self.compression.warnings,
        ]
        if self.ft_cr is None:
            notes.append(
                f"the cracking stress of the fibre concrete, {self.ft:.3g} MPa, is estimated by a "
                "formula not checked against a source; give ft_cr"
            )
        if self.fr3 <= 0.5 * self.fr1:
            notes.append(
                "fr3 / fr1 is 0.5 or less: by Model Code 2010, fibres may not replace bars"
            )
        return tuple(notes)

    def stress(self, strain: float) -> float:
        if strain <= 0.0:
            return self.compression.stress(strain)
        if strain > self.rupture_strain:
            return 0.0
        fibres = self.first_residual + self.residual_slope * strain
        return cracking(strain, self.ft, self.slope, fibres)
