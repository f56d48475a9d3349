"""Steel plate in plane stress."""

import math
from dataclasses import dataclass
from typing import Annotated

from annotated_types import Ge, Lt

from fibersec import Crack, MembraneLaw
from fibersec.quantities import Modulus, Stress, Unit


@dataclass(frozen=True)
class VonMises(MembraneLaw):
    """Elastic-plastic steel in plane stress, by deformation theory with von Mises yield."""

    citation = "Hencky's deformation theory with von Mises' yield condition"

    fy: Stress
    """Yield stress."""
    modulus: Modulus = 200_000.0
    """Modulus of elasticity."""
    poisson: Annotated[float, Unit(""), Ge(0), Lt(0.5)] = 0.3
    """Elastic Poisson's ratio."""

    def stresses(self, strain_1: float, strain_2: float, crack: Crack) -> tuple[float, float]:
        # The centre and the radius of Mohr's circle each have a compliance of their own.
        # `plastic` is the equivalent plastic strain over fy.
        plastic = centre = radius = 0.0
        for _ in range(50):
            of_centre = (1.0 - self.poisson) / self.modulus + 0.5 * plastic
            of_radius = (1.0 + self.poisson) / self.modulus + 1.5 * plastic
            centre = 0.5 * (strain_1 + strain_2) / of_centre
            radius = 0.5 * (strain_1 - strain_2) / of_radius
            squared = centre * centre + 3.0 * radius * radius
            excess = math.sqrt(squared) / self.fy - 1.0
            if excess <= 1e-14:
                break
            # Newton's method on 1 / equivalent stress, which is concave, so it never overshoots.
            slope = 0.5 * centre * centre / of_centre + 4.5 * radius * radius / of_radius
            plastic += excess * squared / slope
        return centre + radius, centre - radius

    def crack_width(self, strain: float, crack: Crack) -> float:
        return 0.0

    @property
    def warnings(self) -> tuple[str, ...]:
        return ("Assumed: steel in plane stress does not harden, rupture or buckle",)
