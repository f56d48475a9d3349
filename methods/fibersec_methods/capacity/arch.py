"""Arch action: a strut from the load to the support, which adds to what the web carries."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from fibersec import Member
from fibersec_materials.membranes.compression import collins_modulus
from fibersec_methods.capacity.constants import Constants
from fibersec_methods.common.elevation import Cell, Part, stirrups
from fibersec_methods.common.formulas import cracked_depth_ratio

_WEB_CRUSHING = 0.65 * 0.9 / 2
"""The shear that crushes a web, over its strength times b d: the Model Code 2010's largest
softening factor, with struts at 45 degrees and a lever arm of 0.9 d."""


class Strut(NamedTuple):
    fc: float
    depth: float
    """The member's effective depth."""
    zone: float
    """The depth of the cracked elastic compression zone."""
    angle: float
    thickness: float
    """Out of the plane."""
    width: float
    """Where it meets the loading plate and the compression zone."""
    span: float
    """The shear span, in heights."""
    web_area: float

    def shear(self, web_shear: float, constants: Constants) -> float:
        """What the strut can carry, in concrete that also carries the web's shear."""
        # Stronger concrete is more brittle (fib Model Code 2010), and so is a larger member.
        strength: float = self.fc * (30.0 / self.fc) ** (1 / 3)
        unused = max(1.0 - web_shear / (_WEB_CRUSHING * strength * self.web_area), 0.0)
        strength *= constants.efficiency / math.sqrt(1.0 + self.depth / constants.size)
        uncut = max(1.0 - self.span / constants.reach, 0.0)
        return strength * unused * uncut * self.thickness * self.width * math.sin(self.angle)


def strut_of(member: Member) -> Strut | None:
    """None without a tie or a concrete. A plate that is not known has no length.

    Of several concretes above the tie, each property is that which gives the weakest strut.
    """
    span, depth = member.require("shear_span"), member.tension_steel.depth
    above = [r.material for r in member.section.regions if r.polygon.bounds[3] > member.top - depth]
    concretes = [(material, fc) for material in above if (fc := material.fc)]
    if member.concrete.fc is None or not concretes:
        return None
    modulus = max(concrete.modulus or collins_modulus(fc) for concrete, fc in concretes)
    stiffness = member.tension_steel.mean("initial_modulus") / modulus * member.steel_ratio
    zone = depth * cracked_depth_ratio(stiffness)
    angle = math.atan((depth - zone / 3.0) / span)
    return Strut(
        min(fc for _, fc in concretes),
        depth,
        zone,
        angle,
        min(member.web_width, member.width(zone / 3.0)),
        (member.load_plate or 0.0) * math.sin(angle) + zone * math.cos(angle),
        span / member.height,
        member.web_width * depth,
    )


def arch_share(strut: float, beam: float, flexure: float) -> float:
    """The strut and the web pull on one tie, so the strut gets only what bending has left."""
    left = flexure - beam
    return strut * left / math.hypot(strut, left) if left > 0.0 else 0.0


def mechanism(member: Member, strut: Strut, arch: float, total: float) -> Iterator[Cell]:
    """The strut with its share of the shear, and the tie with the moment of all of it."""
    span, sin, cos = member.require("shear_span"), math.sin(strut.angle), math.cos(strut.angle)
    tie, top = member.height - strut.depth, member.height - strut.zone / 3.0
    dx, dy = strut.width / 2.0 * sin, strut.width / 2.0 * cos
    corners = [(dx, tie - dy), (span + dx, top - dy), (span - dx, top + dy), (-dx, tie + dy)]
    yield Cell(Part.STRUT, corners, -arch / (sin * strut.width * strut.thickness))
    pull = total * span / (top - tie) + member.axial_force / 2.0
    steel = member.tension_steel
    strength = sum(bars.material.bar_strength * area for bars, area in steel.shares)
    yield Cell(Part.TIE, [(0.0, tie), (span, tie)], min(pull, strength) / steel.area)
    yield from stirrups(member, 0.0, span)
