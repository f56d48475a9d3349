"""From a member to the web that the codes check, and the members that none of them covers."""

from typing import NamedTuple

from fibersec import InputError, Member, NoSolutionError
from fibersec_methods.common.member_quantities import shear_depth
from fibersec_methods.common.simple_member import refuse_initial_strain

_SAME_CONCRETE = ("fc", "vf", "fr1", "fr3", "ft_cr", "ft_loc")


class Web(NamedTuple):
    b: float
    d: float
    h: float
    dv: float
    """The shear depth of CSA and AASHTO."""
    fc: float
    gross_area: float
    steel_area: float
    """Of the tension steel."""
    links: float
    """Av / s."""
    fyv: float
    compression: float
    """The axial force, positive in compression."""

    @property
    def steel_ratio(self) -> float:
        return self.steel_area / (self.b * self.d)

    @property
    def link_ratio(self) -> float:
        return self.links / self.b


def web_of(member: Member, *, circles: bool = False, prestress: bool = False) -> Web:
    """The flags say whether the code in hand treats circles and prestress."""
    refuse_initial_strain(member)
    if member.shape == "circle" and not circles:
        raise InputError("this check has no rule for a circle")
    if not prestress and any(bars.prestrain for bars in member.section.bars):
        raise InputError("this check does not cover prestress, and some bars have a prestrain")
    fc, d, b = member.concrete.require("fc"), member.effective_depth, member.web_width
    _check_materials(member)
    if member.axial_force:
        _check_axial_force(member, fc)
    return Web(
        b=b,
        d=d,
        h=member.height,
        dv=shear_depth(member),
        fc=fc,
        gross_area=member.gross_area,
        steel_area=member.tension_steel.area,
        links=member.stirrup_ratio * b,
        fyv=member.stirrup_yield,
        compression=0.0 - member.axial_force,
    )


def _check_materials(member: Member) -> None:
    # A confined core and its cover follow different laws, but are one concrete.
    for region in member.section.regions:
        if any(getattr(region.material, f) != getattr(member.concrete, f) for f in _SAME_CONCRETE):
            raise InputError("the code has one concrete, and the regions are of several materials")
    if any(bars.prestrain < 0.0 for bars in member.section.bars):
        raise InputError("the code has no rule for bars with a negative prestrain")
    for bars, _ in member.tension_steel.shares:
        if not bars.prestrain and bars.material.fy is None:
            raise InputError(
                f"missing input: fy of material {bars.material.name!r}; the code is for steel bars"
            )


def _check_axial_force(member: Member, fc: float) -> None:
    section, area = member.section, member.gross_area
    offset = section.origin[1] - section.outline.centroid.y if section.reference_point else 0.0
    if abs(offset) > 1e-3 * member.height:
        raise InputError("the code needs the axial force at the centroid, not at reference_point")
    steel = sum(len(bars.at) * bars.bar_area * bars.material.bar_strength for bars in section.bars)
    if -member.axial_force >= fc * area + steel:
        raise NoSolutionError("the axial compression exceeds the squash load")
    if member.axial_force >= steel + (member.concrete.ft_loc or 0.0) * area:
        raise NoSolutionError("the axial tension exceeds the strength of the section")
