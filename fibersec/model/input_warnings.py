"""Warnings about input that is allowed but probably a mistake, most often of unit."""

import math
from collections.abc import Iterator
from functools import cache
from itertools import islice

import shapely

from fibersec.model.law_warnings import misplaced_laws
from fibersec.model.material import Material
from fibersec.model.member import Member
from fibersec.model.parts import Bars
from fibersec.model.section import Section
from fibersec.parameters.base import Parameters, doubts_about, measures_of
from fibersec.parameters.typical_ranges import Usual, doubt
from fibersec.units.annotations import Measure

Least = dict[str | None, float]
"""The smallest force and moment that are not doubted, by unit."""

_LONG_SIDE, _SHORT_SIDE = Usual("mm", 65.0, 60_000.0), Usual("mm", 3.0, 60_000.0)
_COVER = Usual("mm", 3.5, 500.0)
_FEW_LAYERS = 15
_STEEP = 0.15
"""Above this slope, a tendon's horizontal force is over 1% less than its whole force."""
_BAR_MODULUS = Usual("MPa", 35_000.0, math.inf)
_ASSUMED_STRENGTH = 30.0
_ROUND_OFF = 0.01
"""A load below this is what a computed zero leaves, and is no load in kN either."""


def doubts(member: Member, method: Parameters) -> list[str]:
    """About a member, and the options of a method that is run on it."""
    found, least = _of_member(member)
    return found + _about_loading(method, least)


def member_doubts(member: Member) -> list[str]:
    """Those that hold whatever the method."""
    return _of_member(member)[0]


def _of_member(member: Member) -> tuple[list[str], Least]:
    known: tuple[list[str], Least] | None = vars(member).get("_cached_doubts")
    if known is None:
        found, least = member.section._memo("doubts", lambda: _survey(member.section))
        found = found + _about_loading(member, least)
        if member.shear_span:
            span = Usual("mm", 0.1 * member.height, 1000.0 * member.height)
            found.append(doubt("shear_span", member.shear_span, span))
        known = vars(member)["_cached_doubts"] = list(filter(None, found)), least
    return known


def _about_loading(owner: Parameters, least: Least) -> list[str]:
    kind: type = type(owner)
    found = doubts_about(owner)
    for name, measure in _loads(kind):
        value = getattr(owner, name)
        if value and not (type(value) is float and abs(value) >= least.get(measure.unit, 0.0)):
            found += _small_loads(name, measure.numbers(value), least)
    return found


def _survey(section: Section) -> tuple[list[str], Least]:
    """The section's own doubts, and what its loads are judged by."""
    left, bottom, right, top = section.bounds
    short, long = sorted((right - left, top - bottom))
    found = [doubt("the section's size", long, _LONG_SIDE)]
    if not found[0]:
        found.append(doubt("the section's least size", short, _SHORT_SIDE))
    if source := vars(section).get("_source"):
        found += source.warnings
    if section.layers < _FEW_LAYERS:
        found.append(f"layers = {section.layers} is so few that the moments may be inaccurate")
    covers = iter(vars(section)["_covers"])
    for number, bars in enumerate(section.bars):
        own = _about_bars(section, bars, min(islice(covers, len(bars.at))))
        found += [f"bars[{number}]: {warning}" for warning in own if warning]
    if section.stirrups:
        found += [f"stirrups: {warning}" for warning in doubts_about(section.stirrups)]
    for material in section.all_materials:
        found += [f"material {material.name!r}: {warning}" for warning in _about(material)]
    found += misplaced_laws(section)
    # Below these, the same number of kN or kN m would be a load that the section might carry.
    main = max(section.regions, key=lambda region: region.area).material
    area = sum(region.area for region in section.regions)
    squash = area * (main.fc or main.fy or _ASSUMED_STRENGTH)
    return found, {"N": 1e-3 * squash, "N mm": 1e-6 * squash * long}


def _about_bars(section: Section, bars: Bars, cover: float) -> Iterator[str]:
    yield from doubts_about(bars)
    if abs(bars.slope) > _STEEP:
        yield (
            f"slope = {bars.slope:g} (rise over run) is steep: the horizontal force is taken as "
            f"the whole force, which is {math.hypot(1.0, bars.slope) - 1:.1%} too much"
        )
    if bars.diameter and not bars.width and cover < _COVER.least:
        yield doubt("the cover", round(max(cover, 0.0), 6), _COVER)
    for region in section.regions:
        is_staged = region.initial_strain and region.initial_strain.is_curved
        if not is_staged or bars.initial_strain:
            continue
        # `contains_xy` would prepare the polygon, which threads could then no longer share.
        if shapely.contains(region.polygon, shapely.points(bars.at)).any():
            yield "they lie in a part that was cast later, but have no initial_strain of their own"


def _about(material: Material) -> list[str]:
    found: list[str] | None = vars(material).get("_cached_doubts")
    if found is None:
        parts = filter(None, (material, material.law, material.membrane))
        found = [warning for part in parts for warning in doubts_about(part)]
        if material.fy and material.modulus:
            found.append(doubt("modulus", material.modulus, _BAR_MODULUS))
        by_name = {warning.split()[0]: warning for warning in found if warning}
        found = vars(material)["_cached_doubts"] = [*by_name.values(), *_conflicts(material)]
    return found


def _conflicts(material: Material) -> Iterator[str]:
    """`dataclasses.replace` on a material changes a fact or a law, but never both."""
    for kind, law in (("law", material.law), ("membrane law", material.membrane)):
        for name, fact in material.facts.items() if law else ():
            if (own := vars(law).get(name)) is not None and own != fact:
                yield (
                    f"{name} is {fact:g}, but its {kind} has {own}: each is used by some methods. "
                    "To change both, create the material again with Material.of"
                )


@cache
def _loads(cls: type) -> list[tuple[str, Measure]]:
    return [(name, own) for name, own in measures_of(cls).items() if own.units & {"N", "N mm"}]


def _small_loads(
    name: str, numbers: Iterator[tuple[str | None, float]], least: Least
) -> Iterator[str]:
    """In a list, only the largest force and the largest moment tell its units."""
    largest: dict[str, float] = {}
    for unit, number in numbers:
        if unit and unit in least and abs(number) > abs(largest.get(unit, _ROUND_OFF)):
            largest[unit] = number
    for unit, number in largest.items():
        if abs(number) < least[unit]:
            kilo = unit.replace("N", "kN").replace("mm", "m")
            yield (
                f"{name} = {number:g} {unit} is negligible for this section; did you mean "
                f'"{number:g} {kilo}"?'
            )
