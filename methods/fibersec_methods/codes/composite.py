"""A girder with a deck: which concrete is the web's, and what the girder carried alone."""

import math
from collections.abc import Iterable

import numpy as np
import shapely

from fibersec import Bars, Floats, InputError, Material, Member, Region, cut

_SAME_CONCRETE = ("fc", "vf", "fr1", "fr3", "ft_cr", "ft_loc")
_INSET = 1e-6
"""Of the height. A width is measured this far from a corner, on each side of it."""


def same_concrete(one: Material, other: Material) -> bool:
    """A confined core and its cover follow different laws, but are one concrete."""
    return all(getattr(one, name) == getattr(other, name) for name in _SAME_CONCRETE)


def regions_of(member: Member, concrete: Material) -> list[Region]:
    return [own for own in member.section.regions if same_concrete(own.material, concrete)]


def has_one_concrete(member: Member) -> bool:
    return len(regions_of(member, member.concrete)) == len(member.section.regions)


def is_composite(member: Member) -> bool:
    return not has_one_concrete(member) or any(r.initial_strain for r in member.section.regions)


def check_stages(member: Member) -> None:
    """The codes know a girder, concrete that is cast on it, and tendons that are stressed later."""
    regions = member.section.regions
    casts = [region.initial_strain for region in regions]
    if all(casts) or any(cast and not cast.is_curved for cast in casts):
        raise InputError(
            "the code cannot take an initial_strain into account, except that of concrete cast on "
            "a bent girder (cast_at); count shrinkage as a loss of prestress"
        )
    for bars in member.section.bars:
        own = bars.initial_strain
        if own and own not in casts and not (bars.prestrain and own.is_curved):
            raise InputError(
                "the code cannot take an initial_strain of bars into account, unless they are "
                "cast with a deck or are tendons stressed later; give prestress as a prestrain"
            )


def levels_between(regions: Iterable[Region], low: float, high: float) -> Floats:
    """The levels at which a width can be least: the ends, and beside each corner."""
    corners = shapely.get_coordinates([region.polygon for region in regions])[:, 1]
    inset = _INSET * (high - low)
    levels = np.concatenate([corners - inset, corners + inset])
    return np.unique(levels.clip(low + inset, high - inset))


def widths_at(region: Region, levels: Floats) -> Floats:
    left, _, right, _ = region.polygon.bounds
    lines = shapely.linestrings([[(left, y), (right, y)] for y in levels])
    widths: Floats = shapely.length(shapely.intersection(lines, region.polygon))
    return widths


def web_concrete(member: Member) -> Material:
    """The weakest concrete at the level between the chords where b sqrt(fc) is least."""
    if has_one_concrete(member):
        return member.concrete
    regions, d = member.section.regions, member.effective_depth
    for region in regions:
        if region.material.fc is None:
            raise InputError(
                f"missing input: fc of material {region.material.name!r}; "
                "the code has no rule for a region that is not concrete"
            )
    levels = levels_between(regions, member.top - d, member.top - 0.1 * d)
    widths = np.array([widths_at(region, levels) for region in regions])
    roots = np.sqrt([region.material.require("fc") for region in regions])
    present = widths[:, np.argmin(roots @ widths)] > 0.0
    return weakest(region for region, there in zip(regions, present, strict=True) if there)


def weakest(regions: Iterable[Region]) -> Material:
    return min(
        (region.material for region in regions),
        key=lambda own: [getattr(own, name) or 0.0 for name in _SAME_CONCRETE],
    )


def depth_within(member: Member, regions: Iterable[Region]) -> float:
    """How much of the effective depth lies in these regions, which follow one another."""
    bounds = shapely.bounds([region.polygon for region in regions])
    steel = member.top - member.effective_depth
    return max(float(bounds[:, 3].max()) - max(float(bounds[:, 1].min()), steel), 0.0)


def first_stage(member: Member) -> list[Region]:
    """The girder; it is the whole section if nothing was cast later."""
    return [region for region in member.section.regions if not region.initial_strain]


def is_in_first_stage(member: Member, bars: Bars) -> bool:
    girder = [region.polygon for region in first_stage(member)]
    return not bars.initial_strain and bool(shapely.intersects_xy(girder, *bars.at[0]).any())


def casting_moment(member: Member, centroid: float) -> float:
    """The moment on the girder when the largest later part was cast, by the materials' laws."""
    later = [region for region in member.section.regions if region.initial_strain]
    cast = max(later, key=lambda region: region.area).initial_strain if later else None
    if cast is None:
        return 0.0
    fibres, moments = cut(member.section), []
    strains = -cast.at(np.column_stack((fibres.x, fibres.y)))
    levers = fibres.area * (centroid - fibres.y)
    for block in fibres.blocks:
        part = block.part
        if is_in_first_stage(member, part) if isinstance(part, Bars) else not part.initial_strain:
            prestrain = part.prestrain if isinstance(part, Bars) else 0.0
            moments += [
                part.material.first_stress(float(strains[fibre]) + prestrain) * levers[fibre]
                for fibre in range(block.start, block.stop)
            ]
    return math.fsum(moments)
