"""The prestrain of tendons that are given by their effective stress."""

from collections.abc import Sequence

import numpy as np
import shapely

from fibersec._types import Floats
from fibersec.errors import InputError, located
from fibersec.model.material import Material
from fibersec.model.parts import Bars, Region
from fibersec.quantities import Point

_LARGEST_STRAIN = 0.1
"""No tendon is stressed further, even if its law has no limit."""
_SAMPLES = 32
_REFINEMENTS = 8
"""Each narrows the strain to one of the intervals between samples, down to about 1e-13."""


def with_prestrains(
    regions: Sequence[Region], bars: Sequence[Bars], bars_displace: bool, origin: Point
) -> tuple[Bars, ...]:
    """The bars, with the prestrain that leaves each `effective_stress` after elastic shortening.

    The section is uncracked and elastic, and is without the parts that were added later.
    """
    stiffness, load = np.zeros((3, 3)), np.zeros(3)
    for region in regions:
        if not _is_later(region):
            if not region.material.initial_modulus and region.material.fc:
                raise InputError(
                    f"effective_stress needs the modulus of material {region.material.name!r}, "
                    "whose law starts without stiffness"
                )
            stiffness += region.material.initial_modulus * _area_moments(region, origin)
    tendons: dict[int, tuple[float, Floats]] = {}
    for number, own in enumerate(bars):
        with located(f"bars[{number}]"):
            hosts = [_host(regions, point) for point in own.at]
            if _is_later(own) or any(map(_is_later, hosts)):
                if own.effective_stress:
                    raise InputError(
                        "effective_stress is for tendons of the first stage; "
                        "give a prestrain for those that are added to the bent member"
                    )
                continue
            levers = np.column_stack((np.ones(len(own.at)), np.subtract(own.at, origin)))
            if bars_displace:
                displaced = [host.material.initial_modulus for host in hosts]
                stiffness -= own.bar_area * (levers.T * displaced) @ levers
            stress = own.effective_stress or own.material.first_stress(own.prestrain)
            load -= own.bar_area * stress * levers.sum(axis=0)
            if own.effective_stress:
                tendons[number] = _strain_at(own.material, stress), levers.mean(axis=0)
                # Their total force is known, so they resist only a rotation about their centroid.
                levers -= levers.mean(axis=0)
            stiffness += own.bar_area * own.material.initial_modulus * levers.T @ levers
    plane = np.linalg.solve(stiffness, load)
    resolved = list(bars)
    for number, (strain, centroid) in tendons.items():
        resolved[number] = bars[number]._stressed(strain - float(plane @ centroid))
    return tuple(resolved)


def _is_later(part: Region | Bars) -> bool:
    return bool(part.initial_strain and part.initial_strain.is_curved)


def _host(regions: Sequence[Region], point: Point) -> Region:
    distances = shapely.distance([region.polygon for region in regions], shapely.Point(point))
    return regions[int(distances.argmin())]


def _area_moments(region: Region, origin: Point) -> Floats:
    """The integrals of the products of 1, x and y, summed over a triangle on each edge."""
    total = np.zeros((3, 3))
    for ring in shapely.get_rings(shapely.get_parts(shapely.orient_polygons(region.polygon))):
        x, y = (shapely.get_coordinates(ring) - origin).T
        area = (x[:-1] * y[1:] - x[1:] * y[:-1]) / 2
        corners = np.array([np.ones_like(x), x, y])
        start, end, apex = corners[:, :-1], corners[:, 1:], 0 * corners[:, 1:] + [[1], [0], [0]]
        # The midpoints of a triangle's sides integrate a quadratic exactly.
        for middle in ((start + end) / 2, (start + apex) / 2, (end + apex) / 2):
            total += middle * area @ middle.T / 3
    return total


def _strain_at(material: Material, stress: float) -> float:
    """The first strain at which the law reaches a stress."""
    low, high = 0.0, min(material.law.limits.rupture, _LARGEST_STRAIN)
    for _ in range(_REFINEMENTS):
        strains = np.linspace(low, high, _SAMPLES + 1).tolist()
        stresses = np.array([material.first_stress(strain) for strain in strains])
        if stresses.max() < stress:
            raise InputError(
                f"effective_stress = {stress:g} MPa is more than material {material.name!r} "
                f"carries, about {stresses.max():.4g} MPa"
            )
        first = int((stresses >= stress).argmax())
        low, high = strains[max(first - 1, 0)], strains[first]
    return high
