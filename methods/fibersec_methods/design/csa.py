from collections.abc import Iterator
from dataclasses import dataclass

import shapely

from fibersec import Bars, DesignCode, Law, Material, Section
from fibersec_methods.common.caveats import unchecked
from fibersec_methods.common.materials import is_tendon
from fibersec_methods.design import materials
from fibersec_methods.design.materials import Phi

_MOST_FY = 500.0
"""8.5.1."""


@dataclass(frozen=True)
class Csa(DesignCode):
    """CSA A23.3: the stress block, a resistance factor on each material, and Pr,max."""

    citation = "CSA A23.3-19, 8.4, 10.1 and 10.10.4"

    phi_c: Phi = 0.65
    """Resistance factor for concrete. 0.70 is allowed for certified precast elements."""
    phi_s: Phi = 0.85
    """Resistance factor for reinforcing bars."""
    phi_p: Phi = 0.9
    """Resistance factor for tendons."""

    def concrete(self, material: Material) -> Law:
        """10.1.7."""
        fc = materials.cylinder_strength(material)
        alpha, beta = max(0.85 - 0.0015 * fc, 0.67), max(0.97 - 0.0025 * fc, 0.67)
        return materials.CodeBlock(self.phi_c * fc, alpha, beta, 0.0035)

    def reinforcement(self, bars: Bars) -> Law:
        if is_tendon(bars):
            return materials.own_curve(bars.material, self.phi_p)
        return materials.elastic_plastic(bars.material, _MOST_FY, self.phi_s)

    def max_compression(self, section: Section, squash: float) -> float:
        """10.10.4. The largest circle inside gives a column's least side or a wall's thickness."""
        if materials.has_spiral(section):
            return 0.9 * squash
        thickness = 2.0 * float(shapely.maximum_inscribed_circle(section.outline).length)
        return min(0.2 + 0.002 * thickness, 0.8) * squash

    def warnings(self, section: Section) -> Iterator[str]:
        yield from materials.concrete_warnings(section, 20.0, 80.0)
        yield from materials.bar_warnings(section, _MOST_FY)
        kind = "a spiral by 10.9.4" if materials.has_spiral(section) else "ties by 7.6.5"
        yield f"Assumed: a member in compression has {kind}"
        yield unchecked("the factors (8.4)", "the stress block (10.1.7)", "Pr,max (10.10.4)")
