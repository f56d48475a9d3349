"""Hsu's rotating-angle softened truss."""

import math
from dataclasses import dataclass
from functools import cached_property

from fibersec import Crack
from fibersec.quantities import Modulus, Strain, Stress
from fibersec_materials.membranes.composed import Composed, ComposedLaw
from fibersec_materials.membranes.compression import parabola
from fibersec_materials.membranes.tension import NoCheck

_LEAST_RATIO = 0.0025


@dataclass(frozen=True)
class HsuStrut:
    """Softening lowers both the strength and the strain at the peak."""

    fc: float
    peak_strain: float
    crushing_strain: float

    def stress(self, strain: float, softening: float) -> float:
        ratio = strain / (softening * self.peak_strain)
        if ratio > 1.0:
            ratio = 1.0 + (ratio - 1.0) / (4.0 / softening - 1.0)
        return softening * self.fc * parabola(ratio)


@dataclass(frozen=True)
class HsuSoftening:
    fc: float

    @property
    def unstretched(self) -> float:
        return min(0.9, 5.8 / math.sqrt(self.fc))

    def factor(self, stretch: float) -> float:
        return self.unstretched / math.sqrt(1.0 + 400.0 * stretch)


@dataclass(frozen=True)
class HsuTension:
    fcr: float
    cracking_strain: float

    def stress(self, strain: float, crack: Crack, limit: float) -> float:
        ratio = strain / self.cracking_strain
        return min(self.fcr * (ratio if ratio <= 1.0 else math.pow(ratio, -0.4)), limit)


def embedded_bar_stress(strain: float, ratio: float, fy: float, es: float, fcr: float) -> float:
    """The average stress of a bar that has yielded at the cracks."""
    b = math.pow(fcr / fy, 1.5) / max(ratio, _LEAST_RATIO)
    return (0.91 - 2.0 * b) * fy + (0.02 + 0.25 * b) * es * strain


@dataclass(frozen=True)
class SoftenedTruss(ComposedLaw):
    """Reinforced concrete by the softened truss model.

    It has no crack check. Instead, the smeared reinforcement has a reduced average stress.
    """

    citation = "Hsu's rotating-angle softened truss model"

    fc: Stress
    """Cylinder strength."""
    modulus: Modulus | None = None
    """Modulus in tension; 3875 sqrt(fc) if not given."""
    ft_cr: Stress | None = None
    """Cracking stress; 0.31 sqrt(fc) if not given."""
    peak_strain: Strain = 0.002
    """Strain at fc in a cylinder."""

    @property
    def fcr(self) -> float:
        return self.ft_cr or 0.31 * math.sqrt(self.fc)

    @property
    def cracking_strain(self) -> float:
        return self.fcr / (self.modulus or 3875.0 * math.sqrt(self.fc))

    @cached_property
    def parts(self) -> Composed:
        return Composed(
            HsuStrut(self.fc, self.peak_strain, max(0.0035, self.peak_strain)),
            HsuSoftening(self.fc),
            HsuTension(self.fcr, self.cracking_strain),
            NoCheck(),
        )

    def steel_stress(self, bare: float, strain: float, ratio: float, fy: float, es: float) -> float:
        # Hsu's line hardens without end, so the steel's own law caps it. For light, weak steel it
        # starts below zero, so the bar keeps at least its stress from when the concrete cracked.
        embedded = embedded_bar_stress(strain, ratio, fy, es, self.fcr)
        return min(bare, max(embedded, es * self.cracking_strain))

    @property
    def warnings(self) -> tuple[str, ...]:
        return (
            "the softened truss follows open implementations, and is not checked against Hsu's "
            "papers, whose editions differ in the softening and in the strut's falling branch",
            "the softened truss has no crack check: it overestimates the tension in the concrete "
            f"where no smeared steel of at least {_LEAST_RATIO:.2%} crosses the cracks",
            f"Assumed: unsoftened concrete reaches fc at a strain of {self.peak_strain:g}",
        )
