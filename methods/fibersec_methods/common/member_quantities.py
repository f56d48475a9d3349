"""Quantities of a member that several shear methods use."""

from fibersec import InputError, LoadPath, Member


def shear_depth(member: Member) -> float:
    """dv of CSA A23.3 and of AASHTO."""
    return max(0.9 * member.tension_steel.depth, 0.72 * member.height)


def critical_lever(member: Member) -> float:
    """M/V at dv from the load, but no further from it than the middle of the span."""
    span = member.require("shear_span")
    return max(span - shear_depth(member), span / 2)


def flexural_moment(member: Member) -> float:
    """The peak moment by the fibre solver, with the materials' uniaxial laws."""
    moment = LoadPath(member.section, member.axial_force, open_ended=True).states(1).peak.moment
    if moment <= 0.0:
        raise InputError("the section has no sagging strength under this axial force")
    return moment
