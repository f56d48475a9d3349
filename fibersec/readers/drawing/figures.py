"""The closed figures that the curves and hatches of a drawing make."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from fibersec._types import Floats
from fibersec.errors import located
from fibersec.model.polygons import ROUND_OFF, as_outline
from fibersec.parameters.size_limits import at_most
from fibersec.quantities import Point
from fibersec.readers.drawing.joining import join
from fibersec.readers.drawing.neighbours import neighbours

LARGEST_BAR = 80.0
"""A wider circle is an outline. Taken as a bar, a column's core would have no depth."""
_LEAST_SIDES, _OUT_OF_ROUND = 24, 0.01
"""A circle has this many sides, and its corners and sides are within this share of its radius."""
_MARK = 2.0
"""In radii from a bar's centre: lines that stay within this are its centre mark."""


class Figure(NamedTuple):
    """A closed curve, in mm."""

    layer: str
    kind: str
    place: str
    """How messages refer to it."""
    polygon: Any
    circle: tuple[Point, float] | None
    """Its centre and diameter, if it is a circle of a bar's size."""


class Sheet:
    """Collects what is drawn, in mm. One unit of the drawing is `scale` mm."""

    def __init__(self, scale: float) -> None:
        self.scale = scale
        self.closed: list[Figure] = []
        self.hatches: dict[str, list[Any]] = defaultdict(list)
        self.extents: list[Floats] = []
        self.warnings: list[str] = []
        self._open: dict[str, list[Floats]] = defaultdict(list)
        self._vertices = self._circles = 0

    def place(self, layer: str, kind: str, point: Any, word: str = "from") -> str:
        x, y = (round(value / self.scale, 6) + 0.0 for value in point)
        return f"the {kind} {word} ({x:g}, {y:g}) on layer {layer!r}"

    def figure(self, layer: str, kind: str, points: Floats) -> Figure:
        circle = _circle(points)
        where = (circle[0], "at") if circle else (points[0], "from")
        with located(place := self.place(layer, kind, *where)):
            return Figure(layer, kind, place, _polygon(points), circle if _is_bar(circle) else None)

    def add_curve(self, layer: str, kind: str, points: Floats) -> None:
        if not np.ptp(points, axis=0).any():
            return
        self._count([points])
        if _is_closed(points):
            self.closed.append(self.figure(layer, kind, points))
        else:
            self._open[layer].append(points)

    def add_hatch(self, layer: str, area: Any) -> None:
        if not area.is_empty:
            self.hatches[layer] += list(shapely.get_parts(area))

    def loops(self, edges: list[Floats]) -> list[Any]:
        """The polygons inside the edges of one boundary of a hatch."""
        self._count(edges)
        is_whole = len(edges) == 1 and _is_closed(edges[0])
        return [_polygon(edges[0])] if is_whole else join(edges, self.scale)

    def joined(self) -> list[Figure]:
        """The figures that the open curves make, layer by layer."""
        found = []
        for layer, curves in self._open.items():
            with located(f"layer {layer!r}"):
                polygons = join(self._without_marks(layer, curves), self.scale)
            found += [self.figure(layer, "outline", shapely.get_coordinates(p)) for p in polygons]
        return found

    def _without_marks(self, layer: str, curves: list[Floats]) -> list[Floats]:
        """A centre mark is a straight line whose middle is the centre of a bar."""
        bars = [figure.circle for figure in self.closed if figure.circle and figure.layer == layer]
        if not bars:
            return curves
        middles = shapely.points([curve.mean(axis=0) for curve in curves])
        centres = shapely.points([centre for centre, _ in bars])
        reach = _OUT_OF_ROUND * min(diameter for _, diameter in bars)
        marks = {
            i
            for i, j in neighbours(middles, centres, reach).T.tolist()
            if len(curves[i]) == 2 and math.dist(*curves[i]) <= _MARK * bars[j][1]
        }
        return [curve for i, curve in enumerate(curves) if i not in marks]

    def _count(self, curves: list[Floats]) -> None:
        for points in curves:
            self.extents += [points.min(axis=0), points.max(axis=0)]
            if _is_closed(points) and _is_bar(_circle(points)):
                self._circles += 1
            else:
                self._vertices += len(points)
            at_most(self._circles, "bars")
            at_most(self._vertices, "vertices")


def nested(loops: Sequence[Any], deepest: int | None = None) -> Any:
    """The area inside an odd number of the loops."""
    unique = {shapely.normalize(loop).wkb: loop for loop in loops}
    polygons = np.array(list(unique.values()), dtype=object)
    shapely.prepare(polygons)
    outer, inner = neighbours(polygons, polygons)
    inside = inner[(outer != inner) & shapely.covers(polygons[outer], polygons[inner])]
    depths = np.bincount(inside, minlength=len(polygons)).tolist()
    kept = [
        (d, p) for d, p in zip(depths, polygons, strict=True) if deepest is None or d <= deepest
    ]
    return alternating(kept)


def alternating(polygons: Sequence[tuple[int, Any]]) -> Any:
    """Those at an even depth are solid, and those at an odd depth are holes."""
    area: Any = shapely.Polygon()
    for depth in sorted({depth for depth, _ in polygons}):
        at_most(depth, "levels of nesting")
        level = shapely.union_all([polygon for own, polygon in polygons if own == depth])
        area = area - level if depth % 2 else area | level
    return area


def _is_closed(points: Floats) -> bool:
    return bool(math.dist(points[0], points[-1]) <= ROUND_OFF * np.ptp(points, axis=0).max())


def _is_bar(circle: tuple[Point, float] | None) -> bool:
    return circle is not None and circle[1] <= LARGEST_BAR


def _polygon(points: Floats) -> Any:
    steps = np.hypot(*np.diff(points, axis=0).T)
    corners = points[:-1][steps > ROUND_OFF * steps.max()]
    return as_outline(shapely.polygons(corners) if len(corners) > 2 else corners)


def _circle(points: Floats) -> tuple[Point, float] | None:
    """The centre and diameter of the circle that a closed curve follows, however it was drawn."""
    if len(points) <= _LEAST_SIDES:
        return None
    local = points - points[0]
    terms = np.column_stack((2 * local, np.ones(len(local))))
    centre = np.linalg.lstsq(terms, (local**2).sum(axis=1), rcond=None)[0][:2]
    radius = float(np.median(np.hypot(*(local - centre).T)))
    probes = np.concatenate((local, (local[:-1] + local[1:]) / 2))
    if not np.abs(np.hypot(*(probes - centre).T) - radius).max() < _OUT_OF_ROUND * radius:
        return None
    x, y = (round(value, 7) + 0.0 for value in (centre + points[0]).tolist())
    return (x, y), round(2 * radius, 5)
