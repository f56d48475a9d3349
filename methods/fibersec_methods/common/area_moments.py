"""Exact moments of area: the integrals of 1, x, y, x^2, y^2 and x y, measured from an origin."""

import math
from typing import Any

import numpy as np
import shapely

from fibersec import Bars, Floats
from fibersec.quantities import Point

UNITS = {
    "area": "mm^2",
    **dict.fromkeys(["centroid_x", "centroid_y"], "mm"),
    **dict.fromkeys(["inertia_x", "inertia_y", "inertia_xy", "inertia_1", "inertia_2"], "mm^4"),
    "principal_angle": "deg",
}


def of_polygon(polygon: Any, origin: Point) -> Floats:
    """By Green's theorem; the holes run clockwise, and so subtract."""
    moments = np.zeros(6)
    for ring in shapely.get_rings(shapely.get_parts(polygon)):
        points = shapely.get_coordinates(ring) - origin
        (x1, y1), (x2, y2) = points[:-1].T, points[1:].T
        terms = (
            np.full_like(x1, 1 / 2),
            (x1 + x2) / 6,
            (y1 + y2) / 6,
            (x1 * x1 + x1 * x2 + x2 * x2) / 12,
            (y1 * y1 + y1 * y2 + y2 * y2) / 12,
            (x1 * (2 * y1 + y2) + x2 * (y1 + 2 * y2)) / 24,
        )
        moments += np.array(terms) @ (x1 * y2 - x2 * y1)
    return moments


def of_bar(bars: Bars, at: Point, origin: Point) -> Floats:
    """A round bar is a point, and a layer is a line."""
    x, y = at[0] - origin[0], at[1] - origin[1]
    per_area = [1.0, x, y, x * x + (bars.width or 0.0) ** 2 / 12, y * y, x * y]
    return np.array([bars.bar_area * moment for moment in per_area])


def describe(moments: Any, origin: Point) -> dict[str, float]:
    """The values that `UNITS` names; the inertias are about the centroid."""
    area = float(moments[0])
    x, y, xx, yy, xy = (moments[1:] / area).tolist()
    about_x, about_y, product = area * (yy - y * y), area * (xx - x * x), area * (xy - x * y)
    mean, half = (about_x + about_y) / 2, (about_x - about_y) / 2
    # Round-off must not turn the axes of a symmetric section.
    half, product = (0.0 if abs(term) < 1e-10 * mean else term for term in (half, product))
    radius, angle = math.hypot(half, product), math.degrees(math.atan2(0.0 - product, half)) / 2
    inertias = (about_x, about_y, product, mean + radius, mean - radius)
    return dict(zip(UNITS, (area, origin[0] + x, origin[1] + y, *inertias, angle), strict=True))
