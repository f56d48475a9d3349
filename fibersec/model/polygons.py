"""Checking polygons, deriving others from them, and measuring them by their edges."""

import math
from typing import Any

import numpy as np
import shapely

from fibersec._types import Floats
from fibersec.errors import InputError
from fibersec.model.shapes import Shape
from fibersec.parameters.size_limits import at_most
from fibersec.quantities import Point
from fibersec.units.annotations import measure_of

Outline = shapely.Polygon | shapely.MultiPolygon
ROUND_OFF = 1e-9
"""Of the section's size: points nearer than this are one point."""
CONTACT_SHARE = 1e-6
"""Of the smaller area: polygons that share less than this only touch."""
_POINTS = measure_of(tuple[Point, ...])


def as_outline(outline: Any, holes: Any = ()) -> Outline:
    """A valid polygon, anticlockwise, from a shape, a shapely polygon or a list of points."""
    if isinstance(outline, Shape):
        outline = outline.polygon
    if not isinstance(outline, Outline):
        outline = shapely.polygons(_ring(outline, "polygon"))
    at_most(len(holes), "holes in a region")
    if len(holes):
        outline = _with_holes(outline, [as_outline(hole) for hole in holes])
    if not outline.is_valid:
        raise InputError(f"the polygon is not valid: {shapely.is_valid_reason(outline).lower()}")
    at_most(length := outline.length, "mm round a region")
    if not outline.area > ROUND_OFF * length**2:
        raise InputError("the polygon has no area")
    oriented: Outline = shapely.orient_polygons(outline)
    return oriented


def _ring(points: Any, name: str) -> Floats:
    points = _POINTS.read(points, name)
    try:
        ring = np.array(points, dtype=float)
    except (TypeError, ValueError, OverflowError):
        ring = np.empty(0)
    if ring.ndim != 2 or ring.shape[1] != 2:
        raise InputError(f"a {name} must be a list of [x, y] points")
    at_most(len(ring), "vertices")
    corners = ring.tolist()
    gaps = list(map(math.dist, corners, corners[-1:] + corners))
    if not math.isfinite(sum(gaps)):
        raise InputError(f"a {name}'s coordinates must be finite numbers")
    if gaps and min(gaps) <= (least := ROUND_OFF * max(gaps)):
        ring = ring[np.greater(gaps, least)]
    if len(ring) < 3:
        raise InputError(f"a {name} needs three distinct points")
    return np.asarray(ring)


def _with_holes(outline: Outline, holes: list[Outline]) -> Any:
    if not outline.is_valid:
        return outline
    for number, hole in enumerate(holes):
        if hole.difference(outline).area > ROUND_OFF * outline.area:
            raise InputError(f"holes[{number}] leaves the polygon or overlaps another hole")
        outline = outline.difference(hole)  # type: ignore[assignment]
    return outline


def edges_of(outline: Any) -> Floats:
    """Rows of x1, y1, x2, y2, with the material on the left of each edge."""
    if isinstance(outline, shapely.Polygon) and not shapely.get_num_interior_rings(outline):
        points = shapely.get_coordinates(outline)
        return np.concatenate((points[:-1], points[1:]), axis=1)
    points, ring = shapely.get_coordinates(
        shapely.get_rings(shapely.get_parts(outline)), return_index=True
    )
    edges: Floats = np.concatenate((points[:-1], points[1:]), axis=1)[ring[:-1] == ring[1:]]
    return edges


def width_at(edges: Floats, levels: Any) -> Floats:
    """The total width just above each level."""
    x1, y1, x2, y2 = edges[edges[:, 1] != edges[:, 3]].T
    y = np.asarray(levels, dtype=float)[..., None]
    crossing = (y1 <= y) != (y2 <= y)
    x = x1 + (x2 - x1) * (y - y1) / (y2 - y1)
    widths: Floats = (x * np.sign(y2 - y1) * crossing).sum(axis=-1)
    return widths


def footprint(outline: Any) -> Any:
    """The outline with its holes filled."""
    rings = shapely.get_exterior_ring(shapely.get_parts(outline))
    return shapely.union_all(shapely.polygons(rings))


def shrunk(outline: Any, distance: float) -> Any:
    """The outline with every edge moved `distance` into the material; it may be empty."""
    return outline.buffer(-distance, join_style="mitre")


def without(outline: Any, cut: Any) -> Any:
    """The difference, less the slivers that round-off leaves along a shared edge."""
    parts = shapely.get_parts(outline.difference(cut))
    kept = parts[shapely.area(parts) > ROUND_OFF * outline.area]
    return kept[0] if len(kept) == 1 else shapely.MultiPolygon(list(kept))


def lies_within(inner: Any, outer: Any) -> bool:
    return bool(inner.difference(outer).area <= CONTACT_SHARE * inner.area)
