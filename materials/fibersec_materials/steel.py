from dataclasses import dataclass

from fibersec import InputError, Law, Limits
from fibersec.quantities import Modulus, Strain, Stress


@dataclass(frozen=True)
class Steel(Law):
    """Reinforcing steel: elastic, a yield plateau, and then parabolic hardening to fu.

    Member tables use this law for reinforcing bars and stirrups.
    """

    fy: Stress
    """Yield stress."""
    fu: Stress | None = None
    """Tensile strength. Without it the steel does not harden."""
    modulus: Modulus = 200_000.0
    """Modulus of elasticity."""
    hardening_strain: Strain = 0.01
    """Strain at the start of hardening. The yield strain is used if it is larger."""
    rupture_strain: Strain = 0.1
    """Strain at fu, and the limit in tension and compression."""

    def __post_init__(self) -> None:
        if self.fu and self.fu < self.fy:
            raise InputError(f"fu ({self.fu:g}) is less than fy ({self.fy:g})")
        if self.rupture_strain <= self.plateau_end:
            raise InputError("rupture_strain must exceed hardening_strain and fy / modulus")

    @property
    def limits(self) -> Limits:
        limit = self.rupture_strain
        return Limits(crushing=limit, rupture=limit, yielding=self.fy / self.modulus)

    @property
    def plateau_end(self) -> float:
        return max(self.hardening_strain, self.fy / self.modulus)

    @property
    def gain(self) -> float:
        return (self.fu or self.fy) - self.fy

    @property
    def per_strain(self) -> float:
        return 1.0 / (self.rupture_strain - self.plateau_end)

    def remaining(self, strain: float) -> float:
        """The share of the hardening branch that is still to come."""
        return min(max((self.rupture_strain - abs(strain)) * self.per_strain, 0.0), 1.0)

    def stress(self, strain: float) -> float:
        strength = self.fy + self.gain * (1.0 - self.remaining(strain) ** 2)
        return min(max(self.modulus * strain, -strength), strength)

    def tangent(self, strain: float) -> float:
        if abs(strain) * self.modulus < self.fy:
            return self.modulus
        hardens = abs(strain) > self.plateau_end
        return 2.0 * self.gain * self.per_strain * self.remaining(strain) if hardens else 0.0
