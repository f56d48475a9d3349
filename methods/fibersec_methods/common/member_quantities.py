"""Quantities of a member that several shear methods use."""

from fibersec import InputError, LoadPath, Member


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
