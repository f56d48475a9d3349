"""The tendons' forces, and the stresses in the uncracked gross section. Compression is positive."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from fibersec import Bars, Floats, Material, Member, Region
from fibersec_methods.codes import composite
from fibersec_methods.common.area_moments import describe, of_polygon
from fibersec_methods.common.materials import modulus_of


class Tendon(NamedTuple):
    bars: Bars
    y: float
    force: float
    """The effective force: after elastic shortening, and under prestress alone."""


@dataclass(frozen=True)
class GrossSection:
    """Some regions, without their bars, transformed to one concrete."""

    regions: Sequence[Region]
    concrete: Material

    def modular_ratio(self, region: Region) -> float:
        if composite.same_concrete(region.material, self.concrete):
            return 1.0
        return modulus_of(region.material) / modulus_of(self.concrete)

    @cached_property
    def area(self) -> float:
        return sum(self.modular_ratio(own) * own.area for own in self.regions)

    @cached_property
    def centroid(self) -> float:
        parts = (self.modular_ratio(r) * r.area * r.polygon.centroid.y for r in self.regions)
        return float(sum(parts)) / self.area

    @cached_property
    def inertia(self) -> float:
        origin = (0.0, self.centroid)
        moments = sum(self.modular_ratio(r) * of_polygon(r.polygon, origin) for r in self.regions)
        return describe(moments, origin)["inertia_x"]

    def stress(self, y: float, force: float, moment: float) -> float:
        """Under a compression at the centroid and a sagging moment."""
        return force / self.area + moment * (y - self.centroid) / self.inertia

    def shear_area(self) -> float:
        """The least I b / S over the depth of this concrete: a shear over its largest stress."""
        own = [r for r in self.regions if composite.same_concrete(r.material, self.concrete)]
        left, bottom, right, top = shapely.total_bounds([r.polygon for r in self.regions])
        levels = np.append(composite.levels_between(self.regions, bottom, top), self.centroid)
        levels = levels[sum(composite.widths_at(r, levels) for r in own or self.regions) > 0.0]
        widths, first_moments = np.zeros((2, len(levels)))
        for region in self.regions:
            above = shapely.intersection(shapely.box(left, levels, right, top), region.polygon)
            moments = [p.area and p.area * (p.centroid.y - self.centroid) for p in above]
            first_moments += self.modular_ratio(region) * np.array(moments)
            widths += self.modular_ratio(region) * composite.widths_at(region, levels)
        return self.inertia / float(np.max(first_moments / widths))


class Prestress:
    """The girder alone carries its tendons and the moment at casting; the whole, all the rest."""

    def __init__(self, member: Member, concrete: Material) -> None:
        self.member, self.concrete = member, concrete
        self.girder = GrossSection(composite.first_stage(member), concrete)
        self.whole = GrossSection(member.section.regions, concrete)

    @cached_property
    def _stages(self) -> tuple[list[Tendon], list[Tendon]]:
        """The forces on the girder, and those added to the whole section by later tendons."""
        stressed = [bars for bars in self.member.section.bars if bars.prestrain]
        first = [bars for bars in stressed if composite.is_in_first_stage(self.member, bars)]
        later = [bars for bars in stressed if bars not in first]
        return _shortened(self.girder, first, []), _shortened(self.whole, later, first)

    @property
    def tendons(self) -> list[Tendon]:
        """A tendon that later ones shorten appears twice, the second time with its loss."""
        return [*self._stages[0], *self._stages[1]]

    @property
    def force(self) -> float:
        return sum(tendon.force for tendon in self.tendons)

    @cached_property
    def vertical_force(self) -> float:
        """Vp, positive if it opposes the applied shear."""
        if not any(bars.slope for bars in self.member.section.bars):
            return 0.0
        return float(sum(tendon.force * tendon.bars.vertical_share for tendon in self.tendons))

    @property
    def mean_compression(self) -> float:
        """sigma_cp: the axial force, and each tendon's force over the area that carries it."""
        return self._compression(1.0)

    @property
    def compression_over_depth(self) -> float:
        """sigma_cp as a mean over d, of which a later deck has none of the girder's prestress."""
        depth = composite.depth_within(self.member, self.girder.regions)
        return self._compression(depth / self.member.effective_depth)

    def _compression(self, girder_share: float) -> float:
        first, later = self._stages
        stress = 0.0 - self.member.axial_force / self.member.gross_area
        stress += girder_share * sum(tendon.force / self.girder.area for tendon in first)
        return stress + sum(tendon.force / self.whole.area for tendon in later)

    @cached_property
    def casting_moment(self) -> float:
        return composite.casting_moment(self.member, self.girder.centroid)

    def stress(self, y: float, moment: float, region: Region | None = None) -> float:
        """At a level of a region, or else of the web, under a total sagging moment."""
        member, (first, later) = self.member, self._stages
        force, bending = _resultant(later, self.whole)
        bending += member.axial_force * (self.whole.centroid - member.section.origin[1])
        added = bending + moment - self.casting_moment
        stress = self.whole.stress(y, force - member.axial_force, added)
        own = [region] if region else composite.regions_of(member, self.concrete)
        if not all(part.initial_strain for part in own):
            force, bending = _resultant(first, self.girder)
            stress += self.girder.stress(y, force, bending + self.casting_moment)
        return stress * (self.whole.modular_ratio(region) if region else 1.0)

    def cracking_moment(self, strength: Callable[[Material], float]) -> float:
        """The total moment at which the underside of a region reaches its tensile strength."""
        whole = self.whole
        return min(
            (strength(region.material) + self.stress(y, 0.0, region))
            * whole.inertia
            / (whole.modular_ratio(region) * (whole.centroid - y))
            for region in whole.regions
            if (y := float(region.polygon.bounds[1])) < whole.centroid
        )

    def tension_cracks_top(self, moment: float, strength: Callable[[Material], float]) -> bool:
        """Whether the member is in axial tension, and its flexural compression face is cracked."""
        if self.member.axial_force <= 0.0:
            return False
        top = max(self.whole.regions, key=lambda region: region.polygon.bounds[3])
        return -self.stress(self.member.top, moment, top) > strength(top.material)


def factored_tendon_shear(vertical_force: float, phi: float) -> float:
    """A tendon that adds to the shear is a load, which a resistance factor must not reduce."""
    return min(vertical_force, phi * vertical_force)


def _shortened(section: GrossSection, stressed: list[Bars], bonded: list[Bars]) -> list[Tendon]:
    """The forces that stressing adds, once the concrete has shortened elastically under them."""
    if not stressed:
        return []
    places = [(bars, y) for bars in (*stressed, *bonded) for _, y in bars.at]
    stiffness = np.array([bars.bar_area * bars.material.require("modulus") for bars, _ in places])
    prestrain = np.array([bars.prestrain if bars in stressed else 0.0 for bars, _ in places])
    given = [bars.effective_stress if bars in stressed else None for bars, _ in places]
    forces: Floats = stiffness * prestrain
    if not all(given):
        levers = np.array([(1.0, y - section.centroid) for _, y in places]).T
        concrete = modulus_of(section.concrete) * np.diag([section.area, section.inertia])
        plane = np.linalg.solve(concrete + levers * stiffness @ levers.T, levers @ forces)
        forces = stiffness * (prestrain - plane @ levers)
    return [
        Tendon(bars, y, stress * bars.bar_area if stress else force)
        for (bars, y), stress, force in zip(places, given, forces.tolist(), strict=True)
    ]


def _resultant(tendons: list[Tendon], section: GrossSection) -> tuple[float, float]:
    """The compression, and its sagging moment about the centroid."""
    moment = sum(tendon.force * (tendon.y - section.centroid) for tendon in tendons)
    return sum(tendon.force for tendon in tendons), moment
