"""A section turned upside down."""

from dataclasses import replace

import shapely

from fibersec.model.initial_strain import StrainPlane
from fibersec.model.section import Section
from fibersec.quantities import Point


def mirrored(section: Section) -> Section:
    """Mirrored about mid-height, so that it keeps its bounds and the order of its parts."""
    twice_middle = section.bounds[1] + section.bounds[3]

    def point(at: Point) -> Point:
        return at[0], twice_middle - at[1]

    def plane(own: StrainPlane | None) -> StrainPlane | None:
        return own and replace(
            own, curvature_x=0.0 - own.curvature_x, reference_point=point(own.reference_point)
        )

    regions = tuple(
        replace(
            region,
            polygon=shapely.transform(region.polygon, lambda xy: xy * (1, -1) + (0, twice_middle)),
            initial_strain=plane(region.initial_strain),
        )
        for region in section.regions
    )
    bars = tuple(
        replace(own, at=tuple(map(point, own.at)), initial_strain=plane(own.initial_strain))
        for own in section.bars
    )
    reference = section.reference_point and point(section.reference_point)
    return replace(section, regions=regions, bars=bars, reference_point=reference)
