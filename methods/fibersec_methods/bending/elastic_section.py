"""Materials and sections as elastic theory sees them."""

import math
from collections.abc import Callable
from dataclasses import replace

from fibersec import Material, Section
from fibersec_materials.elastic import Elastic
from fibersec_methods.common.materials import modulus_of

_SMALL_STRAIN = 1e-9


def cracks(material: Material) -> bool:
    if material.fc or material.ft_cr or math.isfinite(material.law.limits.cracking):
        return True
    return not carries_tension(material)


def cracking_stress(material: Material) -> float:
    strain = material.law.limits.cracking
    if material.ft_cr is None and math.isfinite(strain):
        return material.first_stress(strain)
    return material.require("ft_cr")


def linear(section: Section, law: Callable[[Material], Elastic]) -> Section:
    """The section as elastic theory sees it. Bars never crack."""
    regions = tuple(
        replace(r, material=Material(law(r.material), r.material.name)) for r in section.regions
    )
    bars = tuple(
        replace(b, material=Material(Elastic(modulus_of(b.material)), b.material.name))
        for b in section.bars
    )
    return replace(section, regions=regions, bars=bars)


def carries_tension(material: Material) -> bool:
    return bool(material.first_stress(_SMALL_STRAIN))
