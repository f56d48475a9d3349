"""From a member to the web that the codes check, and the members that none of them covers."""

import math
from typing import NamedTuple

from fibersec import InputError, Material, Member, NoSolutionError
from fibersec_methods.codes import composite
from fibersec_methods.codes.prestress import Prestress
from fibersec_methods.common.member_quantities import shear_depth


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
    """Av / s, times `link_share`."""
    fyv: float
    compression: float
    """The axial force, positive in compression."""
    concrete: Material
    """That of the web, which in a composite girder need not be the one of largest area."""
    own_depth: float
    """How much of d lies in that concrete; infinite if there is no other."""
    link_share: float
    """The share of the force in hoops or a spiral that counts."""
    prestress: Prestress

    @property
    def steel_ratio(self) -> float:
        return self.steel_area / (self.b * self.d)

    @property
    def link_ratio(self) -> float:
        return self.links / self.b


def web_of(member: Member, *, circles: bool = False, full_hoops: bool = False) -> Web:
    """The flags say whether the code treats circles, and counts their hoops as straight legs."""
    composite.check_stages(member)
    if member.shape == "circle" and not circles:
        raise InputError("this check has no rule for a circle")
    concrete = composite.web_concrete(member)
    fc, d, b = concrete.require("fc"), member.effective_depth, member.web_width
    _check_bars(member)
    own_depth = math.inf
    if not composite.has_one_concrete(member):
        own_depth = composite.depth_within(member, composite.regions_of(member, concrete))
    share = 1.0 if full_hoops and member.shape == "circle" else _link_share(member)
    if member.axial_force:
        _check_axial_force(member)
    return Web(
        b=b,
        d=d,
        h=member.height,
        dv=shear_depth(member),
        fc=fc,
        gross_area=member.gross_area,
        steel_area=member.tension_steel.area,
        links=share * member.stirrup_ratio * b,
        fyv=member.stirrup_yield,
        compression=0.0 - member.axial_force,
        concrete=concrete,
        own_depth=own_depth,
        link_share=share,
        prestress=Prestress(member, concrete),
    )


def _link_share(member: Member) -> float:
    """The vertical share of a hoop's force follows a half circle, whose mean is pi / 4."""
    if member.stirrup_shape == "straight":
        return 1.0
    return math.pi / 4.0 * float(member.stirrup_share((member.bottom + member.top) / 2.0))


def _check_bars(member: Member) -> None:
    if any(bars.prestrain < 0.0 for bars in member.section.bars):
        raise InputError("the code has no rule for bars with a negative prestrain")
    for bars, _ in member.tension_steel.shares:
        if not bars.prestrain and bars.material.fy is None:
            raise InputError(
                f"missing input: fy of material {bars.material.name!r}; the code is for steel bars"
            )


def _check_axial_force(member: Member) -> None:
    section = member.section
    offset = section.origin[1] - section.outline.centroid.y if section.reference_point else 0.0
    if abs(offset) > 1e-3 * member.height:
        raise InputError("the code needs the axial force at the centroid, not at reference_point")
    steel = sum(len(bars.at) * bars.bar_area * bars.material.bar_strength for bars in section.bars)
    squash = sum(region.area * region.material.require("fc") for region in section.regions)
    fibres = sum(region.area * (region.material.ft_loc or 0.0) for region in section.regions)
    if -member.axial_force >= squash + steel:
        raise NoSolutionError("the axial compression exceeds the squash load")
    if member.axial_force >= steel + fibres:
        raise NoSolutionError("the axial tension exceeds the strength of the section")
