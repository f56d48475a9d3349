import math
from collections.abc import Iterator
from dataclasses import dataclass

from fibersec import Bars, DesignCode, InputError, Law, Material, Section, SectionState
from fibersec_materials.stress_block import aci_depth_factor
from fibersec_methods.common.caveats import unchecked
from fibersec_methods.common.formulas import clamp
from fibersec_methods.common.materials import is_tendon
from fibersec_methods.design import materials
from fibersec_methods.design.materials import Phi

_CRUSHING = 0.003
_TRANSITION = 0.003
"""Table 21.2.2: a section is tension-controlled at this strain beyond yield."""
_TENDON_YIELD = 0.002
"""21.2.2.2."""
_MOST_FY, _MOST_FY_IN_SQUASH = 690.0, 552.0
"""Table 20.2.2.4(a) and 22.4.2.1: 100 ksi and 80 ksi."""


@dataclass(frozen=True)
class Aci318(DesignCode):
    """ACI 318-19: the stress block, phi from the net tensile strain, and the axial load limit."""

    citation = "ACI 318-19, 21.2, 22.2 and 22.4"

    phi_tension: Phi = 0.9
    """Strength reduction factor for a tension-controlled section."""
    phi_compression: Phi | None = None
    """Strength reduction factor for a compression-controlled section. By default 0.65, or 0.75 with
    a spiral."""

    def concrete(self, material: Material) -> Law:
        fc = materials.cylinder_strength(material)
        return materials.CodeBlock(fc, 0.85, aci_depth_factor(fc), _CRUSHING)

    def reinforcement(self, bars: Bars) -> Law:
        if is_tendon(bars):
            return materials.own_curve(bars.material)
        return materials.elastic_plastic(bars.material, _MOST_FY)

    def resistance_factor(self, state: SectionState) -> float:
        """Table 21.2.2."""
        if not state.section.bars:
            raise InputError("plain concrete (chapter 14 of ACI 318) is not covered: give bars")
        beyond = min(strain - _yield_strain(bars) for bars, strain in state.extreme_bars())
        least = self._least_phi(state.section)
        return least + (self.phi_tension - least) * clamp(beyond / _TRANSITION, 0.0, 1.0)

    def _least_phi(self, section: Section) -> float:
        least = self.phi_compression or (0.75 if materials.has_spiral(section) else 0.65)
        if least > self.phi_tension:
            raise InputError(f"phi_tension is less than phi_compression = {least:g}")
        return least

    def max_compression(self, section: Section, squash: float) -> float:
        """Table 22.4.2.1."""
        lost = materials.force_above(
            section, _MOST_FY_IN_SQUASH, lambda bars: self.reinforcement(bars).stress(_CRUSHING)
        )
        share = 0.85 if materials.has_spiral(section) else 0.8
        return share * (squash - self._least_phi(section) * lost)

    def warnings(self, section: Section) -> Iterator[str]:
        yield from materials.concrete_warnings(section, 17.0, math.inf)
        yield from materials.bar_warnings(section, _MOST_FY)
        clauses = ["beta1 (table 22.2.2.4.3) except at 5 ksi", "the cap on compression (22.4.2)"]
        clauses.append("phi between its two limits (table 21.2.2)")
        if materials.has_spiral(section):
            clauses.append("phi with a spiral")
            yield "Assumed: the spiral conforms to 25.7.3"
        bars = [own for own in section.bars if not is_tendon(own)]
        if any(materials.yield_stress(own.material) > _MOST_FY for own in bars):
            clauses.append("the limit on fy")
        if materials.has_tendons(section):
            clauses.append("phi with tendons (21.2.2.2)")
        yield unchecked(*clauses)


def _yield_strain(bars: Bars) -> float:
    if is_tendon(bars):
        return _TENDON_YIELD
    return min(bars.material.require("fy"), _MOST_FY) / bars.material.initial_modulus
