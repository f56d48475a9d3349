import math
from dataclasses import dataclass

from fibersec import InputError, Law, Limits
from fibersec.quantities import Modulus, Strain


@dataclass(frozen=True)
class Elastic(Law):
    """A linear elastic material, with or without tension."""

    citation = "Hooke's law"

    modulus: Modulus
    """Modulus of elasticity."""
    tension: bool = True
    """Whether the material carries tension. Use false for cracked concrete in service."""
    crushing_strain: Strain | None = None
    """Strain limit in compression; none if not given."""
    rupture_strain: Strain | None = None
    """Strain limit in tension; none if not given."""

    def __post_init__(self) -> None:
        if self.rupture_strain and not self.tension:
            raise InputError("a material without tension takes no rupture_strain")

    @property
    def opensees_material(self) -> tuple[str | float, ...]:
        return "Elastic", self.tangent(1.0), 0.0, self.modulus

    @property
    def limits(self) -> Limits:
        return Limits(
            crushing=self.crushing_strain or math.inf, rupture=self.rupture_strain or math.inf
        )

    def stress(self, strain: float) -> float:
        return self.tangent(strain) * strain

    def tangent(self, strain: float) -> float:
        return self.modulus if self.tension or strain <= 0.0 else 0.0
