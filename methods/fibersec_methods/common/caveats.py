"""The warnings that several methods share."""

from collections.abc import Iterator

from fibersec import InputError, Material, Member, NoSolutionError, Section, cut
from fibersec_materials.membranes.choice import has_fibres
from fibersec_methods.common.member_quantities import flexural_moment

_BALANCED_MOMENT = 0.25
"""Of fc b d^2. Below it, the tension steel of a beam yields before its concrete crushes."""


def unchecked(*clauses: str) -> str:
    return f"not checked against a source: {'; '.join(clauses)}"


def ignored_fibres(concrete: Material) -> Iterator[str]:
    if has_fibres(concrete):
        yield ("Note: the fibres are ignored")


def symmetry_caveats(section: Section, layers: int) -> Iterator[str]:
    """For a method that works in the plane of the web."""
    if not cut(section, layers=layers).is_balanced:
        yield (
            "the section is not symmetric, and is assumed to be restrained against bending about y"
        )


def flexure_caveat(member: Member, shear: float) -> str:
    """For a method that leaves out bending. It is a doubt where bending is likely to govern."""
    if member.shear_span is not None:
        moment = shear * member.shear_span
        if excess := _tension_excess(member, moment) or _compression_excess(member, moment):
            return f"flexure is not checked, and may govern: {excess}"
    return "Note: flexure is not checked"


def _tension_excess(member: Member, moment: float) -> str:
    chord = moment / (0.9 * member.effective_depth) + member.axial_force / 2
    strength = sum(area * b.material.bar_strength for b, area in member.tension_steel.shares)
    if chord <= strength:
        return ""
    return (
        f"at this shear, the force in the tension chord is about {chord / strength:.2f} times the "
        "yield force of its bars"
    )


def _compression_excess(member: Member, moment: float) -> str:
    """No lever arm suits a deep compression zone, so only these members need the fibre solver."""
    d = member.effective_depth
    balanced = _BALANCED_MOMENT * (member.concrete.fc or 0.0) * member.width(0.1 * d) * d**2
    if member.axial_force >= 0.0 and moment <= balanced:
        return ""
    try:
        strength = flexural_moment(member)
    except (InputError, NoSolutionError) as error:
        return str(error)
    if moment <= strength:
        return ""
    return f"at this shear, the moment is about {moment / strength:.2f} times the flexural strength"
