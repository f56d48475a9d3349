import math
from dataclasses import dataclass

from fibersec import InputError, Law, Limits
from fibersec.quantities import Modulus, Strain, Stress, StressOrZero


@dataclass(frozen=True)
class Bilinear(Law):
    """Elastic steel with linear hardening, the same in tension and compression."""

    fy: Stress
    """Yield stress."""
    modulus: Modulus = 200_000.0
    """Modulus of elasticity."""
    hardening_modulus: StressOrZero = 0.0
    """Tangent modulus after yield."""
    rupture_strain: Strain | None = None
    """Strain limit in tension and compression; none if not given."""

    def __post_init__(self) -> None:
        if self.hardening_modulus >= self.modulus:
            raise InputError("hardening_modulus must be less than modulus")
        if self.rupture_strain and self.rupture_strain < self.yield_strain:
            raise InputError(f"rupture_strain is less than fy / modulus = {self.yield_strain:.4g}")

    @property
    def yield_strain(self) -> float:
        return self.fy / self.modulus

    @property
    def opensees_material(self) -> tuple[str | float, ...]:
        return "ElasticBilin", self.modulus, self.hardening_modulus, self.yield_strain

    @property
    def limits(self) -> Limits:
        limit = self.rupture_strain or math.inf
        return Limits(crushing=limit, rupture=limit, yielding=self.yield_strain)

    def stress(self, strain: float) -> float:
        elastic = min(max(strain, -self.yield_strain), self.yield_strain)
        return self.modulus * elastic + self.hardening_modulus * (strain - elastic)

    def tangent(self, strain: float) -> float:
        return self.modulus if abs(strain) < self.yield_strain else self.hardening_modulus
