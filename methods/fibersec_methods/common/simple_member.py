"""A member as the single-element theories see it: one concrete, a web and elastic-plastic steel."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from fibersec import Bars, InputError, Law, Material, Member, Region
from fibersec_materials.bilinear import Bilinear


class Steel(NamedTuple):
    amount: float
    """An area for bars; Av / (b s) for stirrups."""
    modulus: float
    fy: float

    def stress(self, strain: float) -> float:
        return min(max(self.modulus * strain, -self.fy), self.fy)


steel_stress = Steel.stress
"""For compiled equations, which cannot call a method."""


def stirrups_of(member: Member) -> Steel:
    stirrups = member.section.stirrups
    if not (stirrups and member.stirrup_ratio):
        return Steel(0.0, 0.0, 0.0)
    return Steel(member.stirrup_ratio, stirrups.material.require("modulus"), member.stirrup_yield)


def with_paper_laws(member: Member, concrete: Law, strain_limit: float = math.inf) -> Member:
    """The gross section of a paper's concrete, with elastic-plastic bars and stirrups."""

    def plastic(steel: Material) -> Material:
        # Steel that would rupture by its own law still does.
        rupture = min(steel.law.limits.rupture, strain_limit)
        fy, modulus = steel.require("fy"), steel.require("modulus")
        law = Bilinear(fy, modulus, rupture_strain=rupture if rupture < 1.0 else None)
        return replace(steel, law=law)

    section, ties = member.section, member.section.stirrups if member.stirrup_ratio else None
    section = replace(
        section,
        regions=tuple(Region(concrete, region.polygon) for region in section.regions),
        bars=tuple(replace(bars, material=plastic(bars.material)) for bars in section.bars),
        stirrups=ties and replace(ties, material=plastic(ties.material)),
        bars_displace=False,
    )
    return replace(member, section=section)


def refuse_initial_strain(member: Member) -> None:
    parts: tuple[Region | Bars, ...] = (*member.section.regions, *member.section.bars)
    if any(part.initial_strain for part in parts):
        raise InputError(
            "this method cannot take an initial_strain into account; give prestress as a "
            "prestrain, or use capacity or layered-shear"
        )


def check_section(member: Member, shapes: Sequence[str] = ("rectangle", "T", "I")) -> None:
    refuse_initial_strain(member)
    if any(bars.prestrain for bars in member.section.bars):
        raise InputError("the theory has no prestress, and some bars have a prestrain")
    if any(bars.slope for bars in member.section.bars):
        raise InputError("the theory has straight bars, and some bars have a slope")
    if member.shape not in shapes:
        raise InputError(
            f"the theory needs a {' or '.join(shapes)}; this shape is {member.shape!r}"
        )
    if member.stirrup_ratio and member.stirrup_shape != "straight":
        raise InputError("the theory needs stirrups with straight legs, not hoops or a spiral")
    if any(region.material != member.concrete for region in member.section.regions):
        raise InputError("the theory has one concrete, and the regions are of several materials")
