from dataclasses import dataclass
from typing import Annotated

from annotated_types import Gt, Le

from fibersec import Law, Limits
from fibersec.quantities import Fraction, Strain, Stress

_RAMP = 0.04
"""Of the crushing strain. A sharp edge would jump from strip to strip, and the neutral axis with
it. The ramp is centred on the edge, so the force in a rectangle stays exact."""


def aci_depth_factor(fc: float) -> float:
    """beta1 of ACI 318-19, table 22.2.2.4.3, in SI units."""
    return 0.65 if fc >= 55.0 else min(0.85 - 0.05 * (fc - 28.0) / 7.0, 0.85)


@dataclass(frozen=True)
class StressBlock(Law):
    """Concrete as a rectangular stress block, with stress alpha fc and depth beta c.

    c is the depth of the neutral axis. The block is valid only when the compression face is at the
    crushing strain, so use it only for ultimate moments and interaction diagrams. The defaults are
    those of ACI 318.
    """

    citation = "ACI 318-19, 22.2.2"

    fc: Stress
    """Compressive strength."""
    alpha: Annotated[Fraction, Gt(0)] = 0.85
    """Ratio of the block stress to fc."""
    beta: Annotated[Fraction, Gt(0), Le(1 - _RAMP / 2)] | None = None
    """Ratio of block depth to neutral axis depth. By default 0.85 to 0.65, depending on fc."""
    crushing_strain: Strain = 0.003
    """Strain limit in compression."""

    @property
    def limits(self) -> Limits:
        return Limits(crushing=self.crushing_strain)

    @property
    def warnings(self) -> tuple[str, ...]:
        return (
            "a stress block is valid only at the crushing strain: stiffnesses, stresses and "
            "curvatures before that state have no meaning",
        )

    @property
    def ramp_start(self) -> float:
        return (1.0 - (self.beta or aci_depth_factor(self.fc)) - _RAMP / 2) * self.crushing_strain

    @property
    def slope(self) -> float:
        return self.alpha * self.fc / (_RAMP * self.crushing_strain)

    def stress(self, strain: float) -> float:
        return -min(max(self.slope * (-strain - self.ramp_start), 0.0), self.alpha * self.fc)

    def tangent(self, strain: float) -> float:
        return self.slope if 0.0 < -self.stress(strain) < self.alpha * self.fc else 0.0
