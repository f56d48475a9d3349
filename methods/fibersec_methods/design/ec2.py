import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated

from annotated_types import Gt

from fibersec import Bars, InputError, Law, Material, Section, SectionState
from fibersec.quantities import Fraction
from fibersec_materials.bilinear import Bilinear
from fibersec_materials.parabola_rectangle import ParabolaRectangle
from fibersec_methods.common.caveats import unchecked
from fibersec_methods.common.materials import is_tendon
from fibersec_methods.design import materials
from fibersec_methods.design.eccentricity import WithEccentricity
from fibersec_methods.design.materials import PartialFactor

_STRONGEST = 90.0
_MOST_FYK = 600.0
"""3.2.2(3)."""


def parabola(fck: float) -> tuple[float, float, float]:
    """Table 3.1: ec2, ecu2 and n."""
    if fck > _STRONGEST:
        raise InputError(f"Eurocode 2 has no design curve above C90/105, and fck is {fck:g}")
    if fck <= 50.0:
        return 0.002, 0.0035, 2.0
    rest = ((_STRONGEST - fck) / 100.0) ** 4
    peak, crushing = 2.0 + 0.085 * math.pow(fck - 50.0, 0.53), 2.6 + 35.0 * rest
    return min(peak, crushing) / 1000.0, crushing / 1000.0, 1.4 + 23.4 * rest


@dataclass(frozen=True)
class Ec2(WithEccentricity):
    """Eurocode 2: the parabola-rectangle up to C90/105, and the strain limits of figure 6.1."""

    citation = "EN 1992-1-1:2004, 3.1.7, 3.2.7, 3.3.6 and 6.1"
    eccentricity = "the minimum eccentricity of 6.1(4)"

    gamma_c: PartialFactor = 1.5
    """Partial safety factor for concrete."""
    gamma_s: PartialFactor = 1.15
    """Partial safety factor for bars and tendons."""
    alpha_cc: Annotated[Fraction, Gt(0)] = 1.0
    """Factor on fck for long-term effects. Many national annexes use 0.85."""
    hardening: bool = True
    """Whether to use the inclined top branch, for steel that hardens and has a strain limit."""
    pivot_c: bool = True
    """Whether the strain of a fully compressed section is limited at point C of figure 6.1."""

    def concrete(self, material: Material) -> Law:
        fck = materials.cylinder_strength(material)
        return ParabolaRectangle(self.alpha_cc * fck / self.gamma_c, *parabola(fck))

    def reinforcement(self, bars: Bars) -> Law:
        """Figures 3.8 and 3.10: the branch aims at fu / gamma_s at euk, and ends at 0.9 euk."""
        steel = bars.material
        fyd, modulus = materials.yield_stress(steel) / self.gamma_s, steel.initial_modulus
        euk = materials.strain_limit(steel)
        slope = self._gain(steel) / self.gamma_s / (euk - fyd / modulus)
        return Bilinear(fyd, modulus, slope, 0.9 * euk)

    def _gain(self, steel: Material) -> float:
        """The rise of the characteristic stress from yield to euk."""
        if not self.hardening or math.isinf(euk := steel.law.limits.rupture):
            return 0.0
        return max((steel.fu or steel.first_stress(euk)) - materials.yield_stress(steel), 0.0)

    def strain_excess(self, state: SectionState) -> float:
        """Point C lies (1 - ec2 / ecu2) h below the most compressed face."""
        if not self.pivot_c:
            return 0.0
        regions = state.section.regions
        strains = [state.strains(region) for region in regions]
        far_face, excesses = max(own.max() for own in strains), []
        for region, own in zip(regions, strains, strict=True):
            peak, crushing, _ = parabola(region.material.require("fc"))
            at_c = far_face + (own.min() - far_face) * peak / crushing
            excesses.append(float(-at_c / peak - 1.0))
        return max(excesses)

    def warnings(self, section: Section) -> Iterator[str]:
        yield from materials.concrete_warnings(section, 12.0, _STRONGEST)
        yield self.eccentricity_note()
        for bars in section.bars:
            steel, fyk = bars.material, materials.yield_stress(bars.material)
            if (gain := self._gain(steel)) > 0.001 * fyk:
                yield (
                    f"Note: {steel.name!r} follows the inclined branch, with k = "
                    f"{1 + gain / fyk:.3g} and euk = {materials.strain_limit(steel):g}"
                )
            if is_tendon(bars):
                yield f"Assumed: fp0.1k of {steel.name!r} is {fyk:.0f} MPa, and gamma_P is 1"
                yield unchecked("the design curve of tendons (3.3.6)")
            elif fyk > _MOST_FYK:
                yield f"fyk = {fyk:g} MPa is above the code's scope, which ends at {_MOST_FYK:g}"
