from collections.abc import Iterator
from dataclasses import dataclass

from fibersec import Bars, Law, Material, Section
from fibersec_materials.bilinear import Bilinear
from fibersec_materials.parabola_rectangle import ParabolaRectangle
from fibersec_methods.codes.gb50010 import design_strengths
from fibersec_methods.common.caveats import ignored_fibres, unchecked
from fibersec_methods.common.materials import is_tendon
from fibersec_methods.design import materials
from fibersec_methods.design.eccentricity import WithEccentricity
from fibersec_methods.design.materials import PartialFactor

_GAMMA_C = 1.4
"""The factor in table 4.1.4."""
_DESIGN_YIELD = {300: 270.0, 335: 300.0, 400: 360.0, 500: 435.0}
"""Table 4.2.3-1, by fyk."""
_OTHER_GAMMA_S = 1.15
"""For a steel that is not in that table: the largest factor that the table has."""
_STEEL_LIMIT = 0.01
"""6.2.1."""
_MOST_FY_IN_SQUASH = 400.0
"""4.2.3."""


@dataclass(frozen=True)
class Gb50010(WithEccentricity):
    """GB 50010: the parabola-rectangle from the cube strength fcu, C15 to C80."""

    citation = "GB 50010-2010 (2015 edition), 4.1.4, 4.2.3, 6.2.1 and 6.2.15"
    eccentricity = "the additional eccentricity of 6.2.5"

    gamma_c: PartialFactor = _GAMMA_C
    """Partial safety factor for concrete."""
    gamma_s: PartialFactor | None = None
    """Partial safety factor for bars. By default their design strength is from table 4.2.3-1."""
    gamma_p: PartialFactor = 1.2
    """Partial safety factor for tendons, applied to the smaller of 0.85 fu and fy."""

    def concrete(self, material: Material) -> Law:
        """6.2.1."""
        grade = material.require("fcu")
        fc, above = design_strengths(grade)[0] * _GAMMA_C / self.gamma_c, max(grade - 50.0, 0.0)
        return ParabolaRectangle(fc, 0.002 + 0.5e-5 * above, 0.0033 - 1e-5 * above, 2 - above / 60)

    def reinforcement(self, bars: Bars) -> Law:
        limit = min(_STEEL_LIMIT + max(bars.prestrain, 0.0), materials.strain_limit(bars.material))
        return Bilinear(self._design_yield(bars), bars.material.initial_modulus, 0.0, limit)

    def _design_yield(self, bars: Bars) -> float:
        fyk = materials.yield_stress(bars.material)
        if is_tendon(bars):  # table 4.2.3-2 rounds to tens
            return round(min(0.85 * bars.material.require("fu"), fyk) / self.gamma_p, -1)
        if self.gamma_s:
            return fyk / self.gamma_s
        return _DESIGN_YIELD.get(round(fyk), fyk / _OTHER_GAMMA_S)

    def max_compression(self, section: Section, squash: float) -> float:
        """6.2.15, for a short column."""
        lost = materials.force_above(section, _MOST_FY_IN_SQUASH, self._design_yield)
        return 0.9 * (squash - lost)

    def warnings(self, section: Section) -> Iterator[str]:
        for region in section.regions:
            yield from ignored_fibres(region.material)
        for bars in section.bars:
            fyk = materials.yield_stress(bars.material)
            if not (self.gamma_s or is_tendon(bars) or round(fyk) in _DESIGN_YIELD):
                yield f"Assumed: gamma_s = {_OTHER_GAMMA_S} for fyk = {fyk:.4g} MPa"
        yield self.eccentricity_note()
        yield unchecked(
            "the design strengths (4.1.4, 4.2.3)",
            "the curve and strain limits (6.2.1)",
            "the cap on compression (6.2.15, with a stability factor of 1)",
        )
