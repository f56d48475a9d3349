"""The curves of DXF entities, as chords in the x-y plane of the world."""

import cmath
import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from fibersec._types import Floats
from fibersec.errors import InputError
from fibersec.model.polygons import ROUND_OFF
from fibersec.model.shapes import CIRCLE_SIDES
from fibersec.parameters.size_limits import at_most
from fibersec.readers.drawing.layers import FARTHEST

CURVES = {"LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE"}
_STEP = math.tau / CIRCLE_SIDES
_LEAST_CHORDS = 16
"""In an arc or a span of a spline. With fewer, the rise of a shallow one would be lost."""
_HALF_TURN = 1e-3
"""How far from 1 the bulge of a donut's half may be."""


class Axes(NamedTuple):
    """Where an entity's coordinates lie in the world, in mm."""

    matrix: Floats
    """Four by four, for rows of x, y, z and 1."""
    level: float = 0.0
    """The z of points that have only x and y."""

    def of(self, entity: Any, level: float) -> "Axes":
        """A mirrored entity keeps its own axes, whose z points into the page."""
        own, matrix = entity.ocs(), np.eye(4)
        matrix[:3, :3] = [own.ux.xyz, own.uy.xyz, own.uz.xyz]
        return Axes(matrix @ self.matrix, level)

    def world(self, points: Any) -> Floats:
        rows = [(p.real, p.imag, self.level) if isinstance(p, complex) else (*p,) for p in points]
        if len(rows) < 2:
            raise InputError("it has fewer than two points")
        placed: Floats = np.array(rows) @ self.matrix[:3, :3] + self.matrix[3, :3]
        if not (np.abs(placed) < FARTHEST).all():
            raise InputError("its coordinates are not finite, or far too large")
        sizes = np.ptp(placed, axis=0)
        if sizes[2] > ROUND_OFF * max(sizes[:2].max(), 1.0):
            raise InputError("it does not lie in the x-y plane")
        return placed[:, :2]

    def between(self, centre: complex, radius: float, first: float, sweep: float) -> list[complex]:
        """An arc's inner points, at whole degrees in the world, so that coincident arcs agree."""
        (a, b), (c, d) = self.matrix[:2, :2].tolist()
        east = math.atan2(b, a) * (-1 if a * d > b * c else 1)
        step = _STEP / 2 ** max(math.ceil(math.log2(_LEAST_CHORDS * _STEP / abs(sweep))), 0)
        low, high = sorted(((first - east) / step, (first + sweep - east) / step))
        steps = range(math.floor(low + 1e-6) + 1, math.ceil(high - 1e-6))
        points = [centre + cmath.rect(radius, east + n * step) for n in steps]
        return points if sweep > 0 else points[::-1]


def trace(entity: Any, axes: Axes) -> Floats:
    """Points along one of the CURVES. A closed one ends where it starts."""
    kind, own = entity.dxftype(), entity.dxf
    if kind == "LINE":
        return axes.world([own.start, own.end])
    if kind == "ELLIPSE":
        return axes.world(_ellipse(entity.construction_tool()))
    if kind == "SPLINE":
        return axes.world(_spline(entity))
    if kind in ("ARC", "CIRCLE"):
        angles = (own.start_angle, own.end_angle) if kind == "ARC" else (0.0, 360.0)
        return _arc(axes.of(entity, own.center.z), own.center, own.radius, *angles)
    return _polyline(entity, axes)


def boundary(hatch: Any, path: Any, axes: Axes) -> Iterator[Floats]:
    """The edges of one loop of a hatch, which may run either way."""
    axes = axes.of(hatch, hatch.dxf.elevation.z)
    if not hasattr(path, "edges"):
        yield _bulged(axes, list(path.vertices), closed=True)
        return
    for edge in path.edges:
        kind = edge.type.name
        if kind == "ARC":
            yield _arc(axes, edge.center, edge.radius, edge.start_angle, edge.end_angle)
            continue
        if kind == "LINE":
            points = [edge.start, edge.end]
        else:
            points = _spline(edge) if kind == "SPLINE" else _ellipse(edge.construction_tool())
        yield axes.world([complex(point.x, point.y) for point in points])


def _arc(axes: Axes, at: Any, radius: float, start: float, end: float) -> Floats:
    from ezdxf.math import arc_angle_span_deg

    centre, radius = complex(at.x, at.y), abs(radius)
    first, sweep = math.radians(start), math.radians(arc_angle_span_deg(start, end))
    ends = [centre + cmath.rect(radius, angle) for angle in (first, first + sweep % math.tau)]
    inner = axes.between(centre, radius, first, sweep) if sweep else []
    return axes.world([ends[0], *inner, ends[1]])


def _ellipse(curve: Any) -> list[Any]:
    chords = max(math.ceil(curve.param_span / _STEP - 1e-6), _LEAST_CHORDS)
    return list(curve.vertices(curve.start_param + np.linspace(0, curve.param_span, chords + 1)))


def _spline(spline: Any) -> list[Any]:
    """Each span is divided by itself, because a spline may have a corner at a knot."""
    at_most(max(len(spline.control_points), len(spline.fit_points)), "points in a spline")
    curve = spline.construction_tool()
    knots = sorted(set(curve.knots()[curve.degree : curve.count + 1]))
    chords = max(CIRCLE_SIDES // (len(knots) - 1), _LEAST_CHORDS) if curve.degree > 1 else 1
    spans = [np.linspace(*span, chords, endpoint=False) for span in pairwise(knots)]
    return list(curve.points([*np.concatenate(spans).tolist(), knots[-1]]))


def _polyline(entity: Any, axes: Axes) -> Floats:
    if entity.dxftype() == "LWPOLYLINE":
        corners, level = entity.get_points("xybse"), entity.dxf.elevation
        width = [entity.dxf.const_width] * 2
    elif entity.is_polygon_mesh or entity.is_poly_face_mesh:
        raise InputError("it is a mesh; redraw it with lines and arcs")
    else:
        from ezdxf.lldxf.const import VTX_SPLINE_FRAME_CONTROL_POINT

        on_curve = [v for v in entity.vertices if not v.dxf.flags & VTX_SPLINE_FRAME_CONTROL_POINT]
        if entity.is_3d_polyline:  # in the world's axes, whatever its extrusion
            points = [vertex.dxf.location for vertex in on_curve]
            return axes.world(points + points[: entity.is_closed])
        corners, level = [vertex.format("xybse") for vertex in on_curve], entity.dxf.elevation.z
        width = [entity.dxf.default_start_width, entity.dxf.default_end_width]
    axes = axes.of(entity, level)
    if entity.has_width:
        widths = {own or usual for c in corners for own, usual in zip(c[3:], width, strict=True)}
        return _donut(axes, corners, widths, entity.is_closed)
    return _bulged(axes, corners, entity.is_closed)


def _bulged(axes: Axes, corners: list[Any], closed: bool) -> Floats:
    vertices = [(complex(x, y), float(bulge)) for x, y, bulge, *_ in corners + corners[:closed]]
    points = [start for start, _ in vertices[:1]]
    for (start, bulge), (end, _) in pairwise(vertices):
        if abs(bulge) > ROUND_OFF and start != end:
            centre = (start + end) / 2 + 1j * (end - start) * (1.0 - bulge**2) / (4.0 * bulge)
            points += axes.between(centre, *cmath.polar(start - centre), 4.0 * math.atan(bulge))
        points.append(end)
        at_most(len(points), "vertices")
    return axes.world(points)


def _donut(axes: Axes, corners: list[Any], widths: set[float], closed: bool) -> Floats:
    """The outer edge of two half circles that are wide enough to look like a dot."""
    from ezdxf.math import Vec2

    if len(corners) == (2 if closed else 3) and len(widths) == 1:
        start, end, (width,) = Vec2(corners[0][:2]), Vec2(corners[1][:2]), widths
        is_round = abs(corners[0][2] * corners[1][2] - 1) + abs(abs(corners[0][2]) - 1) < _HALF_TURN
        across = start.distance(end)
        # The hole of a CAD program's default donut is half its diameter. A larger one is a ring.
        if is_round and (closed or start.isclose(corners[2][:2])) and across <= 3.001 * width:
            return _arc(axes, start.lerp(end), (across + width) / 2, 0.0, 360.0)
    raise InputError(
        "it has a width, and is not a filled donut; if it is a stirrup, move it to a layer in "
        "ignore, and if it is a plate or a tube, draw both its faces"
    )
