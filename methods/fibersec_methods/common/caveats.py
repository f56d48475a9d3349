"""The warnings that several methods share."""

from collections.abc import Iterator

from fibersec import Material, Member
from fibersec_materials.membranes.choice import has_fibres


def unchecked(*clauses: str) -> str:
    return f"not checked against a source: {'; '.join(clauses)}"


def ignored_fibres(concrete: Material) -> Iterator[str]:
    if has_fibres(concrete):
        yield ("Note: the fibres are ignored")


def flexure_caveat(member: Member, shear: float) -> str:
    """No check here includes bending, so say so, and more loudly where it is likely to govern."""
    if member.shear_span is not None:
        chord = shear * member.shear_span / (0.9 * member.effective_depth) + member.axial_force / 2
        strength = sum(area * b.material.bar_strength for b, area in member.tension_steel.shares)
        if chord > strength:
            return (
                "flexure is not checked, and may govern: at this shear, the force in the tension "
                f"chord is about {chord / strength:.2f} times the yield force of its bars"
            )
    return "Note: flexure is not checked"
