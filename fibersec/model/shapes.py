"""Named outlines. All but the circle have the lower left of their bounding box at `origin`."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
import shapely

from fibersec._types import Floats
from fibersec.errors import InputError
from fibersec.parameters.base import Parameters
from fibersec.parameters.size_limits import at_most
from fibersec.quantities import Angle, Length, Point
from fibersec.units.annotations import measure_of

CIRCLE_SIDES = 360
_ANGLE, _LENGTH, _POINT = map(measure_of, (Angle, Length, Point))


class Shape(Parameters, ABC):
    @property
    @abstractmethod
    def polygon(self) -> shapely.Polygon: ...


def _stack(origin: Point, *blocks: tuple[float, float]) -> shapely.Polygon:
    """Rectangles of (width, height), from the bottom up, on one axis of symmetry."""
    axis, level = origin[0] + max(width for width, _ in blocks) / 2, origin[1]
    side = []
    for width, height in blocks:
        side += [(width / 2, level), (width / 2, level + height)]
        level += height
    corners = [(axis + x, y) for x, y in side] + [(axis - x, y) for x, y in side[::-1]]
    polygon: shapely.Polygon = shapely.polygons(np.array(corners))  # type: ignore[assignment]
    return polygon


def _require(condition: bool, message: str) -> None:
    if not condition:
        raise InputError(message)


@dataclass(frozen=True)
class Rectangle(Shape):
    """A solid rectangle."""

    width: Length
    """Along x."""
    height: Length
    """Along y."""
    origin: Point = (0.0, 0.0)
    """The lower left of the bounding box."""

    @property
    def polygon(self) -> shapely.Polygon:
        return _stack(self.origin, (self.width, self.height))


@dataclass(frozen=True)
class Tee(Shape):
    """A web with a flange on top."""

    web_width: Length
    """Along x."""
    height: Length
    """Overall, along y."""
    flange_width: Length
    """Of the top flange."""
    flange_thickness: Length
    """Of the top flange."""
    origin: Point = (0.0, 0.0)
    """The lower left of the bounding box."""

    def __post_init__(self) -> None:
        _require(self.flange_thickness < self.height, "the flange is as thick as the whole height")
        _require(self.flange_width >= self.web_width, "the flange is narrower than the web")

    @property
    def polygon(self) -> shapely.Polygon:
        web = (self.web_width, self.height - self.flange_thickness)
        return _stack(self.origin, web, (self.flange_width, self.flange_thickness))


@dataclass(frozen=True)
class IShape(Shape):
    """A web between two flanges; the bottom one is like the top one unless given."""

    web_width: Length
    """Along x."""
    height: Length
    """Overall, along y."""
    flange_width: Length
    """Of the top flange."""
    flange_thickness: Length
    """Of the top flange."""
    bottom_flange_width: Length | None = None
    """That of the top flange if not given."""
    bottom_flange_thickness: Length | None = None
    """That of the top flange if not given."""
    origin: Point = (0.0, 0.0)
    """The lower left of the bounding box."""

    def __post_init__(self) -> None:
        bottom, web, top = self._blocks()
        _require(web[1] > 0, "the flanges are as thick as the whole height")
        _require(min(bottom[0], top[0]) >= self.web_width, "a flange is narrower than the web")

    def _blocks(self) -> tuple[tuple[float, float], ...]:
        thickness = self.bottom_flange_thickness or self.flange_thickness
        return (
            (self.bottom_flange_width or self.flange_width, thickness),
            (self.web_width, self.height - thickness - self.flange_thickness),
            (self.flange_width, self.flange_thickness),
        )

    @property
    def polygon(self) -> shapely.Polygon:
        return _stack(self.origin, *self._blocks())


@dataclass(frozen=True)
class Box(Shape):
    """A hollow rectangle; the flanges are as thick as the walls unless given."""

    width: Length
    """Outer size along x."""
    height: Length
    """Outer size along y."""
    wall_thickness: Length
    """Of each side wall."""
    flange_thickness: Length | None = None
    """Of the top and the bottom."""
    origin: Point = (0.0, 0.0)
    """The lower left of the bounding box."""

    def __post_init__(self) -> None:
        flange = self.flange_thickness or self.wall_thickness
        hollow = 2 * self.wall_thickness < self.width and 2 * flange < self.height
        _require(hollow, "the walls are so thick that they leave no void")

    @property
    def polygon(self) -> shapely.Polygon:
        (x, y), wall = self.origin, self.wall_thickness
        flange = self.flange_thickness or wall
        void = _stack((x + wall, y + flange), (self.width - 2 * wall, self.height - 2 * flange))
        outline = _stack(self.origin, (self.width, self.height))
        return shapely.Polygon(outline.exterior, [void.exterior])


@dataclass(frozen=True)
class Circle(Shape):
    """A circle or a ring, as a 360-gon, whose area is 0.005% short."""

    diameter: Length
    """Outer diameter."""
    inner_diameter: Length | None = None
    """Of the hole, if there is one."""
    centre: Point = (0.0, 0.0)
    """Where it lies."""

    def __post_init__(self) -> None:
        inner = self.inner_diameter or 0.0
        _require(inner < self.diameter, "inner_diameter must be less than diameter")

    @property
    def polygon(self) -> shapely.Polygon:
        inner = self.inner_diameter
        holes = [_round(self.centre, inner / 2, CIRCLE_SIDES)] if inner else []
        return shapely.Polygon(_round(self.centre, self.diameter / 2, CIRCLE_SIDES), holes)


SHAPES: dict[str, type[Shape]] = {
    "rectangle": Rectangle,
    "T": Tee,
    "I": IShape,
    "box": Box,
    "circle": Circle,
}


def row(start: Point, end: Point, count: int) -> list[Point]:
    """`count` evenly spaced points from `start` to `end`; a single one lies midway."""
    at_most(count, "bars")
    start, end = _POINT.read(start, "start"), _POINT.read(end, "end")
    points = np.linspace(start, end, count) if count > 1 else np.mean([[start, end]], axis=1)
    return [(x, y) for x, y in points.tolist()]


def ring(centre: Point, radius: float, count: int, start_angle: float = -90.0) -> list[Point]:
    """`count` evenly spaced points on a circle; by default the first is the lowest."""
    at_most(count, "bars")
    centre, radius = _POINT.read(centre, "centre"), _LENGTH.read(radius, "radius")
    points = _round(centre, radius, count, _ANGLE.read(start_angle, "start_angle"))
    return [(x, y) for x, y in points.tolist()]


def _round(centre: Point, radius: float, count: int, start_angle: float = -90.0) -> Floats:
    angles = np.radians(start_angle + np.arange(count) * 360.0 / count)
    x, y = centre[0] + radius * np.cos(angles), centre[1] + radius * np.sin(angles)
    return np.column_stack((x, y))
