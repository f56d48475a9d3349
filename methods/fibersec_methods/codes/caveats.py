"""The warnings that the code checks share."""

from collections.abc import Iterator

from fibersec import Member
from fibersec_methods.codes import composite
from fibersec_methods.codes.web import Web
from fibersec_methods.common.caveats import flexure_caveat
from fibersec_methods.common.materials import has_mean_strength

_SHORT_SPAN = 2.0
_WIDE_SPACING = 0.75


def design_caveats(member: Member) -> Iterator[str]:
    for own in (region.material for region in member.section.regions):
        if has_mean_strength(own):
            yield (
                f"fc of {own.name!r} is a mean strength by the definition of its law, but is used "
                "as the characteristic one, which is unsafe: give a grade, or another law"
            )


def girder_caveats(member: Member, web: Web) -> Iterator[str]:
    """What was assumed about a deck, tendons and hoops."""
    if composite.is_composite(member):
        yield (
            f"Assumed: the parts act as one, with d = {web.d:.4g} mm and the web of "
            f"{web.concrete.name!r}; shear at the interface between them is not checked"
        )
    if member.prestress_force:
        yield "Assumed: the tendons are bonded and fully anchored, and no duct weakens the web"
        for own in (region.material for region in member.section.regions):
            if own.modulus is None:
                yield (
                    f"Assumed: the modulus of {own.name!r} is the initial slope of its law, "
                    f"{own.initial_modulus:.0f} MPa"
                )
        if len(web.prestress.girder.regions) < len(member.section.regions):
            yield (
                "Assumed: the girder alone carries its prestress, and a moment of "
                f"{web.prestress.casting_moment / 1e6:z.0f} kN m from when the rest was cast; "
                "the capacity includes the shear that acted then"
            )
        elif composite.is_composite(member):
            yield "Assumed: the prestress acts on the whole section, as no part has a cast_at"
    slopes = [bars.slope for bars in member.section.bars if not bars.prestrain]
    if any(slope < 0.0 for slope in slopes):
        yield (
            "the slope of bars without prestress is ignored, which is unsafe where it is "
            "negative: their force then adds to the shear in the web"
        )
    elif any(slopes):
        yield "Note: the slope of bars without prestress is ignored"
    if web.links and web.link_share < 1.0:
        yield (
            "Assumed: the code has no rule for these hoops or this spiral, so they count as "
            f"{web.link_share:.3f} of straight legs, the mean vertical share of their force"
        )


def general_caveats(member: Member, shear: float) -> Iterator[str]:
    yield flexure_caveat(member, shear)
    if member.shear_span is not None and member.span_ratio < _SHORT_SPAN * (1.0 - 1e-9):
        yield (
            f"short span (a/d = {member.span_ratio:.3g}): a sectional check does not describe the "
            "direct strut, its nodes or its anchorage; use a strut-and-tie model"
        )
    if member.shape == "other":
        yield f"Assumed: this shape acts as a web of its least width, {member.web_width:.4g} mm"
    stirrups = member.section.stirrups
    spacing = stirrups.spacing if stirrups and member.stirrup_ratio else None
    if spacing and spacing > _WIDE_SPACING * member.effective_depth:
        yield (
            f"the stirrups are {spacing / member.effective_depth:.2f} d apart, so a crack may "
            "miss them; they are counted in full"
        )
