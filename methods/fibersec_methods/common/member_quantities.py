"""Quantities of a member that several shear methods use."""

from fibersec import InputError, LoadPath, Member

_SYMMETRIC = 0.5
"""A member with this share of its tension steel at the other face too is a column or a wall."""
_WALL_ASPECT = 4.0
"""A wall is at least this many times as long as it is thick (EN 1992-1-1, 5.3.1)."""


def is_symmetric(member: Member) -> bool:
    return member.compression_steel.area >= _SYMMETRIC * member.tension_steel.area > 0.0


def is_wall(member: Member) -> bool:
    return is_symmetric(member) and member.height >= _WALL_ASPECT * member.web_width


def shear_depth(member: Member) -> float:
    """dv of CSA A23.3 and of AASHTO."""
    return max(0.9 * member.tension_steel.depth, 0.72 * member.height)


def critical_lever(member: Member) -> float:
    """M/V at dv from the load, but no further from it than the middle of the span."""
    span = member.require("shear_span")
    return max(span - shear_depth(member), span / 2)


def flexural_moment(member: Member, *, hogging: bool = False) -> float:
    """The size of the peak moment by the fibre solver, with the materials' uniaxial laws."""
    path = LoadPath(member.section, member.axial_force, 180.0 * hogging, open_ended=True)
    if (moment := path.states([]).peak.moment) <= 0.0:
        side = "hogging" if hogging else "sagging"
        raise InputError(f"the section has no {side} strength under its axial force and prestress")
    return moment
