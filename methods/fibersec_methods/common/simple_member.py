"""A member as the single-element theories see it: one concrete, a web and elastic-plastic steel."""

from collections.abc import Sequence
from typing import NamedTuple

from fibersec import Bars, InputError, Member, Region


class Steel(NamedTuple):
    amount: float
    """An area for bars; Av / (b s) for stirrups."""
    modulus: float
    fy: float

    def stress(self, strain: float) -> float:
        return min(max(self.modulus * strain, -self.fy), self.fy)


def stirrups_of(member: Member) -> Steel:
    stirrups = member.section.stirrups
    if not (stirrups and member.stirrup_ratio):
        return Steel(0.0, 0.0, 0.0)
    return Steel(member.stirrup_ratio, stirrups.material.require("modulus"), member.stirrup_yield)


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
