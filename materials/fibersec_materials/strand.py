import math
from dataclasses import dataclass
from functools import cached_property

from fibersec import InputError, Law, Limits
from fibersec.quantities import Modulus, Strain, Stress
from fibersec_materials.transition import transition

# The published curve is f = e (A + B / (1 + (C e)^D)^(1/D)), for Grade 1860 (270 ksi).
_A, _B, _C, _D = 6116.0, 190_385.0, 112.4, 7.36
_FU, _YIELD_RATIO = 1861.6, 0.9
_HARDENING = _A / (_A + _B)
_KNEE_RATIO = (_A + _B) / _C / (_YIELD_RATIO * _FU)


@dataclass(frozen=True)
class Strand(Law):
    """Low-relaxation prestressing strand by the power formula; Grade 1860 (270 ksi) by default.

    For another grade the curve is scaled to its fy and modulus. Yield is reported at fy.
    """

    citation = "The power formula of the PCI Bridge Design Manual, converted from ksi"

    fu: Stress = _FU
    """Tensile strength, which is the upper limit of the stress."""
    fy: Stress | None = None
    """Yield stress; 0.9 fu if not given."""
    modulus: Modulus = _A + _B
    """Modulus of elasticity."""
    rupture_strain: Strain = 0.035
    """Strain limit in tension and compression, including the prestrain."""

    def __post_init__(self) -> None:
        if self.fu < self.yield_stress:
            raise InputError(f"fu ({self.fu:g}) is less than fy ({self.yield_stress:g})")
        if self.stress(self.rupture_strain) < self.yield_stress:
            raise InputError("the strand would break before it yields: check rupture_strain")

    @property
    def yield_stress(self) -> float:
        return self.fy or _YIELD_RATIO * self.fu

    @property
    def per_strain(self) -> float:
        """C of the formula."""
        return self.modulus / (_KNEE_RATIO * self.yield_stress)

    @cached_property
    def yield_strain(self) -> float:
        low, high = 0.0, self.rupture_strain
        for _ in range(45):
            middle = (low + high) / 2.0
            low, high = (middle, high) if self.stress(middle) < self.yield_stress else (low, middle)
        return high

    @property
    def limits(self) -> Limits:
        limit = self.rupture_strain
        return Limits(crushing=limit, rupture=limit, yielding=self.yield_strain)

    @property
    def warnings(self) -> tuple[str, ...]:
        if math.isclose(self.yield_stress, _YIELD_RATIO * _FU, rel_tol=0.02):
            return ()
        return (
            f"Assumed: strand with fy = {self.yield_stress:.0f} MPa has the same curve shape as "
            "Grade 1860",
        )

    def stress(self, strain: float) -> float:
        secant, _ = transition(abs(strain) * self.per_strain, _D)
        stress = self.modulus * strain * (_HARDENING + (1.0 - _HARDENING) * secant)
        return min(max(stress, -self.fu), self.fu)

    def tangent(self, strain: float) -> float:
        if abs(self.stress(strain)) >= self.fu:
            return 0.0
        _, slope = transition(abs(strain) * self.per_strain, _D)
        return self.modulus * (_HARDENING + (1.0 - _HARDENING) * slope)
