"""Telling steel and other reinforcement from concrete, which pictures colour differently."""

import math
from collections.abc import Sequence

from fibersec.model.material import Material
from fibersec.model.section import Section

_STRONGEST_CONCRETE = 50.0
"""MPa in tension. UHPC stays below half of this, and FRP is many times stronger."""
_STIFFEST_CONCRETE = 65e3
"""MPa. The modulus of UHPC is below this, and that of aluminium is above it."""


def steel_numbers(materials: Sequence[Material], section: Section) -> tuple[int, ...]:
    """Which of `materials` are steel, strand, FRP or the like."""
    bodies = [region.material for region in section.regions]
    return tuple(n for n, own in enumerate(materials) if _is_steel(own, own in bodies))


def _is_steel(material: Material, is_region: bool) -> bool:
    if material.fy or not is_region:
        return True
    if material.fc or material.fcu:
        return False
    is_strong = _STRONGEST_CONCRETE < material.bar_strength < math.inf
    return is_strong or material.initial_modulus > _STIFFEST_CONCRETE
