"""Placing bars by their cover."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, Literal

import numpy as np
import shapely

from fibersec._types import Floats
from fibersec.errors import InputError
from fibersec.laws.uniaxial import UniaxialLaw
from fibersec.model.material import Material
from fibersec.model.parts import Bars, Region
from fibersec.model.polygons import ROUND_OFF, as_outline, footprint, shrunk
from fibersec.model.shapes import ring, row
from fibersec.parameters.base import Parameters, build
from fibersec.parameters.size_limits import at_most
from fibersec.quantities import Count, Length, LengthOrZero, Point

Face = Literal["bottom", "top", "left", "right", "perimeter"]

# For each face, the axis normal to it, and which way the material lies.
_INWARDS = {"bottom": (1, 1.0), "top": (1, -1.0), "left": (0, 1.0), "right": (0, -1.0)}
_LEAST_CORNER = math.radians(12.0)


@dataclass(frozen=True)
class Along(Parameters):
    """A row of bars along one face, or bars all round."""

    face: Face
    """Which face the cover is measured from."""
    cover: LengthOrZero
    """Clear distance from the face to these bars, and so including any stirrup."""
    count: Count | tuple[Count, Count] | None = None
    """How many; round a rectangle, how many on each side along x and y, with the corners."""
    spacing: Length | None = None
    """The greatest distance between centres, instead of `count`."""
    side_cover: LengthOrZero | None = None
    """Clear distance from the ends of a row to the sides; `cover` if not given."""

    def __post_init__(self) -> None:
        if (self.count is None) == (self.spacing is None):
            raise InputError("give either count or spacing")
        at_most(2 * sum(self.count) if isinstance(self.count, tuple) else self.count or 0, "bars")
        if self.face == "perimeter" and self.side_cover is not None:
            raise InputError("a perimeter takes no side_cover")

    def place(self, outline: Any, values: dict[str, Any]) -> Bars:
        """Bars with these values, which are all but their positions."""
        if values.keys() & {"at", "width"}:
            raise InputError("bars placed by cover take neither at nor width")
        bars = build(Bars, {**values, "at": [(0.0, 0.0)]})
        radius = bars.diameter / 2 if bars.diameter else bars.radius
        points = self._perimeter if self.face == "perimeter" else self._row
        return replace(bars, at=tuple(points(outline, radius)))

    def _row(self, outline: Any, radius: float) -> list[Point]:
        if isinstance(self.count, tuple):
            raise InputError("the count of a row is one number")
        axis, inwards = _INWARDS[self.face]
        ends = np.reshape(outline.bounds, (2, 2))
        level = ends[int(inwards < 0), axis] + inwards * (self.cover + radius)
        side = self.cover if self.side_cover is None else self.side_cover
        least = min(side, self.cover)
        # The row lies on the edge of the room that bars have, so it is sought a hair inside.
        ends[:, axis] = level + inwards * ROUND_OFF * np.ptp(ends[:, axis])
        room = shapely.line_merge(shrunk(outline, least + radius) & shapely.LineString(ends))
        if (pieces := shapely.get_num_geometries(room)) > 1:
            raise InputError(
                f"a row along the {self.face} falls into {pieces} pieces; "
                "place each by its end points"
            )
        if room.is_empty or room.length < 2 * (side - least):
            raise InputError(f"there is no room for a row along the {self.face} at this cover")
        ends = np.reshape(room.bounds, (2, 2))
        ends[:, axis] = level
        ends[:, 1 - axis] += (side - least, least - side)
        count = self.count or self._gaps(math.dist(*ends)) + 1
        start, end = _points(ends)
        return row(start, end, count)

    def _perimeter(self, outline: Any, radius: float) -> list[Point]:
        outer, distance = footprint(outline), self.cover + radius
        room = shrunk(outer, distance)
        if room.is_empty or not isinstance(room, shapely.Polygon):
            raise InputError("there is no room for one loop of bars at this cover")
        line = shapely.orient_polygons(room).exterior
        if len(corners := _corners(line)):
            stations = [*corners, corners[0] + line.length]
            gaps = self._gaps_by_side(line, stations)
            sides = zip(pairwise(stations), gaps, strict=True)
            return _at(line, np.concatenate([np.linspace(*s, n, endpoint=False) for s, n in sides]))
        if isinstance(self.count, tuple):
            raise InputError("round an outline without corners, count is one number")
        count, centre = self.count or self._gaps(line.length), outer.centroid
        radii = np.hypot(*(shapely.get_coordinates(outer) - (centre.x, centre.y)).T)
        if np.ptp(radii) < 1e-6 * radii.max():
            return ring((centre.x, centre.y), radii.max() - distance, count)
        lowest = line.project(shapely.Point(centre.x, line.bounds[1]))
        return _at(line, lowest + np.arange(count) * line.length / count)

    def _gaps_by_side(self, line: Any, stations: list[float]) -> list[int]:
        if self.count is None:
            return [self._gaps(end - start) for start, end in pairwise(stations)]
        if not math.isclose(shapely.Polygon(line).area, line.envelope.area):
            raise InputError("give spacing: a count suits only a rectangle or a round outline")
        if not isinstance(self.count, tuple) or min(self.count) < 2:
            raise InputError(
                "round a rectangle, count is [along x, along y], each with the two corner bars"
            )
        runs = np.abs(np.diff(_at(line, np.array(stations)), axis=0))
        return [self.count[int(run.argmax())] - 1 for run in runs]

    def _gaps(self, length: float) -> int:
        assert self.spacing
        if length > 1e4 * self.spacing:
            raise InputError(f"a spacing of {self.spacing:g} mm is too small")
        return max(math.ceil(length / self.spacing - 1e-6), 1)


def bars_along(
    material: Material | UniaxialLaw,
    outline: Any,
    face: Face,
    *,
    cover: float,
    count: int | tuple[int, int] | None = None,
    spacing: float | None = None,
    side_cover: float | None = None,
    **options: Any,
) -> Bars:
    """Place bars along one face of a region or outline, or around its perimeter.

    - `face` is "bottom", "top", "left", "right" or "perimeter".
    - `cover` is the clear distance from the face to these bars, so it includes any stirrup.
    - `count` is the number of bars. Around a rectangle it can be a pair: the bars on each side
      along x and along y, including the corners.
    - `spacing` is the maximum distance between centres, instead of `count`.
    - `side_cover` is the clear distance from the ends of a row to the sides; `cover` by default.
    - `options` are arguments of `Bars`, and must include `diameter` or `area`.
    """
    polygon = outline.polygon if isinstance(outline, Region) else as_outline(outline)
    pattern = Along(face, cover, count, spacing, side_cover)
    return pattern.place(polygon, {"material": material, **options})


def _corners(line: Any) -> Floats:
    """The distances along a closed line at which it turns sharply."""
    steps = np.diff(shapely.get_coordinates(line), axis=0) @ (1.0, 1.0j)
    steps = steps[np.abs(steps) > ROUND_OFF * line.length]
    turns = np.angle(steps / np.roll(steps, 1))
    stations = np.cumsum(np.abs(steps)) - np.abs(steps)
    corners: Floats = stations[np.abs(turns) > _LEAST_CORNER]
    return corners


def _at(line: Any, stations: Floats) -> list[Point]:
    return _points(
        shapely.get_coordinates(shapely.line_interpolate_point(line, stations % line.length))
    )


def _points(rows: Floats) -> list[Point]:
    return [(x, y) for x, y in rows.tolist()]
