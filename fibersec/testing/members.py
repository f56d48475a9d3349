"""Ordinary members to try a method on, and other ways to describe the same one."""

from dataclasses import replace
from typing import Any

from shapely.affinity import translate

from fibersec.model.material import Material
from fibersec.model.member import Member
from fibersec.model.parts import Bars, Region, Stirrups
from fibersec.model.section import Section
from fibersec.model.shapes import Rectangle


def samples() -> dict[str, Member]:
    """Their materials have every fact, and the laws that a member table gives them."""
    plain = Material.of(
        "concrete", "concrete", fc=40, fcu=50, ft_cr=3, ft_split=3.5, modulus=33_000, ag=16
    )
    tension = {"ft_cr": 8, "ft_split": 9, "ft_loc": 9, "eps_t_loc": 0.004, "fr1": 25, "fr3": 22}
    fibres = {"vf": 0.02, "lf": 13, "df": 0.2}
    uhpc = Material.of(
        "concrete", "uhpc", fc=150, fcu=165, modulus=47_000, ag=1, **tension, **fibres
    )
    return {
        "a reinforced concrete beam": _member(plain, 25, 0.0),
        "a UHPC beam": _member(uhpc, 40, 0.0),
        "a UHPC column": _member(uhpc, 25, -2e6),
    }


def _member(concrete: Material, diameter: float, force: float) -> Member:
    steel = Material.of("steel", "steel", fy=500, fu=600)
    bars = (
        Bars(steel, ((45, 50), (100, 50), (155, 50)), diameter=diameter),
        Bars(steel, ((45, 350), (155, 350)), diameter=16),
    )
    stirrups = Stirrups(steel, diameter=8, spacing=200, cover=20)
    section = Section((Region(concrete, Rectangle(200, 400)),), bars, stirrups)
    return Member(section, shear_span=900, axial_force=force, load_plate=100, support_plate=100)


def moved(member: Member, dx: float, dy: float) -> Member:
    """The same member, drawn somewhere else."""

    def shift(point: Any) -> Any:
        return point and (point[0] + dx, point[1] + dy)

    def strain(part: Region | Bars) -> Any:
        plane = part.initial_strain
        return plane and replace(plane, reference_point=shift(plane.reference_point))

    section = member.section
    regions = tuple(
        replace(r, polygon=translate(r.polygon, dx, dy), initial_strain=strain(r))
        for r in section.regions
    )
    bars = tuple(
        replace(b, at=tuple(map(shift, b.at)), initial_strain=strain(b)) for b in section.bars
    )
    point = shift(section.reference_point)
    return replace(
        member, section=replace(section, regions=regions, bars=bars, reference_point=point)
    )


def reordered(member: Member) -> Member:
    """The same member, with its parts listed backwards."""
    section = member.section
    bars = tuple(replace(bars, at=bars.at[::-1]) for bars in section.bars[::-1])
    return replace(member, section=replace(section, regions=section.regions[::-1], bars=bars))
