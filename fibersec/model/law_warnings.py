"""Warnings about a law that is sound in itself, but not in the place where a section uses it."""

import math
from collections.abc import Iterator

import shapely

from fibersec.errors import InputError
from fibersec.model.material import Material
from fibersec.model.parts import Bars, Region
from fibersec.model.section import Section

_BARS_YIELD = 0.002
"""Ordinary bars yield at about this strain, and no strain-hardening concrete fails before it."""
_BARS_FAIL = 0.01
"""The lowest strain limit that design codes give to bars."""
_SPENT = 0.1
"""Of the cracking stress. A crack that carries less is open, and opening it more is no failure."""
_SERVICE_STRAIN = 5e-4
"""Every material that carries compression has some stress at this strain."""
_LEAST_COVER = 5.0
"""In mm, to the centre. Reinforcement that is nearer to a face stands for a sheet on that face."""


def misplaced_laws(section: Section) -> Iterator[str]:
    bodies = list({id(region.material): region.material for region in section.regions}.values())
    for material in bodies:
        is_reinforced = section.bars or any(other.fy for other in bodies if other is not material)
        if is_reinforced and _ends_at_cracking(material):
            yield (
                f"material {material.name!r}: its law ends in tension at a strain of "
                f"{material.law.limits.rupture:.3g}, which counts as failure. Bending therefore "
                "stops when it cracks, and not at the strength of the reinforced section. Continue "
                "the curve at zero stress to a strain such as 0.2, or leave out its tension"
            )
    if not any(own.fc or own.first_stress(-_SERVICE_STRAIN) for own in bodies):
        yield (
            f"material {bodies[0].name!r}: its law carries no compression, and no other region "
            "does. In a curve, compressive strains and stresses are negative"
        )
    parts: tuple[Region | Bars, ...] = (*section.regions, *section.bars)
    for part in parts:
        if (notes := part.material.law.surface_warnings) and _is_on_surface(section, part):
            yield from notes


def _ends_at_cracking(material: Material) -> bool:
    try:
        limits = material.law.limits
    except InputError:  # A method that uses the law raises this; a code check does not need it.
        return False
    if material.spalls or limits.rupture >= _BARS_FAIL:
        return False
    return limits.rupture < _BARS_YIELD or (
        math.isfinite(limits.cracking)
        and material.first_stress(limits.rupture) < _SPENT * material.first_stress(limits.cracking)
    )


def _is_on_surface(section: Section, part: Region | Bars) -> bool:
    """Whether it lies on another material, and not inside it."""
    others = [region.polygon for region in section.regions if region.material != part.material]
    if not others:
        return False
    own = part.polygon if isinstance(part, Region) else shapely.MultiPoint(part.at)
    return not section.outline.buffer(-_LEAST_COVER).contains(own)
