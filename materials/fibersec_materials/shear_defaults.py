"""The theory that `ShearPath` uses unless it is given another."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from fibersec import Material, Member, MembraneLaw
from fibersec_materials.crack_spacing import MemberCracks
from fibersec_materials.membranes.choice import membrane_of
from fibersec_materials.membranes.fibre_concrete import (
    WEAKEST_PATH,
    FibreConcrete,
    estimated_efficiency,
)
from fibersec_materials.membranes.mcft import Mcft
from fibersec_materials.membranes.uhpc import Uhpc

_WELL_CRACKED = 0.002
"""A strain at which plain concrete has lost its tension."""
_GAUGE_LENGTH = 7.5
"""Bar diameters, between the 5 and the 10 of the standard tensile tests. After yield, a stirrup
takes the whole opening of a crack over about this length."""
_MOST_DUCTILE = 0.1
"""The rupture strain of stirrups whose law has none, or a larger one."""
_THINNEST_STIRRUP = 6.0
"""In mm. A smaller ratio of stirrups is taken to mean a wider spacing."""
_NO_INTERLOCK = 6.0
"""In mm. By the MCFT's formula, a crack this wide has lost over 90% of its aggregate interlock."""


@dataclass(frozen=True)
class ShearDefaults:
    redistribution: float = 0.2
    """Chosen on slender beams."""
    pivot: float = 0.15
    """About the middle of a usual compression zone."""
    weakest_path: float = WEAKEST_PATH

    def membrane_of(self, material: Material) -> MembraneLaw:
        """In a member, fibres act less well than in the specimen that measured them."""
        law = membrane_of(material)
        if material.membrane is None and isinstance(law, FibreConcrete | Uhpc):
            efficiency = estimated_efficiency(law.bridging, law.fc, self.weakest_path)
            return membrane_of(material, efficiency=efficiency)
        return law

    def membrane_warnings(self, material: Material) -> Iterator[str]:
        if material.membrane is not None:
            return
        law = self.membrane_of(material)
        yield f"Assumed: {material.name!r} follows the membrane law {type(law).__name__}"
        if isinstance(law, FibreConcrete | Uhpc):
            yield (
                f"Assumed: {law.efficiency:.0%} of the fibre stress of {material.name!r} acts "
                "across inclined cracks"
            )
        if isinstance(law, Mcft) and material.first_stress(_WELL_CRACKED) > 0.0:
            yield (
                f"{material.name!r} is treated as plain concrete in shear, although its own law "
                "carries tension when cracked; give it a membrane law, or ft_loc, or fr1 and fr3"
            )

    def cracks(self, member: Member) -> MemberCracks:
        return MemberCracks(member)

    def largest_opening(self, member: Member) -> float:
        """Less if the stirrups break first. Those that never yield slip, and break by strain."""
        stirrups = member.section.stirrups
        if not (stirrups and member.stirrup_ratio and stirrups.material.fy):
            return _NO_INTERLOCK
        spacing = stirrups.spacing or MemberCracks(member).assumed_spacing
        leg = member.stirrup_ratio * member.web_width * spacing / stirrups.legs
        diameter = stirrups.diameter or max(math.sqrt(4.0 * leg / math.pi), _THINNEST_STIRRUP)
        strain = min(stirrups.material.law.limits.rupture, _MOST_DUCTILE)
        return min(_GAUGE_LENGTH * diameter * strain, _NO_INTERLOCK)
