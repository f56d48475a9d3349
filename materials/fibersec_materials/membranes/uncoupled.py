"""Any uniaxial law as a membrane law."""

from dataclasses import dataclass

from fibersec import Crack, Law, MembraneLaw, MembraneLimits
from fibersec_materials.bilinear import Bilinear


@dataclass(frozen=True)
class Uncoupled(MembraneLaw):
    """Each principal direction follows a uniaxial law, independently of the other."""

    example = {"uniaxial": Bilinear(fy=355.0)}

    uniaxial: Law
    """A uniaxial law without history. A material supplies its own law by default."""

    @property
    def least_strain(self) -> float:
        return -self.uniaxial.limits.crushing

    @property
    def greatest_strain(self) -> float:
        return self.uniaxial.limits.rupture

    @property
    def limits(self) -> MembraneLimits:
        own = self.uniaxial.limits
        return MembraneLimits(
            cracking=own.cracking, localisation=own.rupture, crushing=own.crushing
        )

    @property
    def jumps(self) -> tuple[float, ...]:
        return self.uniaxial.jumps

    def principal(self, strain: float) -> float:
        if strain > self.greatest_strain:
            return 0.0
        return self.uniaxial.stress(max(strain, self.least_strain))

    def stresses(self, strain_1: float, strain_2: float, crack: Crack) -> tuple[float, float]:
        return self.principal(strain_1), self.principal(strain_2)

    @property
    def warnings(self) -> tuple[str, ...]:
        return (
            *self.uniaxial.warnings,
            "the uncoupled law has no softening, crack check or biaxial yield, and a strut keeps "
            "its stress past the crushing strain: it can overestimate the shear strength",
        )
