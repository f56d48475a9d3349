"""Named outlines. All but the circle have the lower left of their bounding box at `origin`."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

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
    def polygon(self) -> shapely.Polygon:
        """The shape as a shapely polygon."""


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
    """Width, along x."""
    height: Length
    """Height, along y."""
    origin: Point = (0.0, 0.0)
    """Lower left corner of the bounding box."""

    @property
    def polygon(self) -> shapely.Polygon:
        """The shape as a shapely polygon."""
        return _stack(self.origin, (self.width, self.height))


@dataclass(frozen=True)
class Tee(Shape):
    """A T-section: a web with a flange on top."""

    web_width: Length
    """Width of the web, along x."""
    height: Length
    """Overall height, along y."""
    flange_width: Length
    """Width of the flange."""
    flange_thickness: Length
    """Thickness of the flange."""
    origin: Point = (0.0, 0.0)
    """Lower left corner of the bounding box."""

    def __post_init__(self) -> None:
        _require(self.flange_thickness < self.height, "the flange is as thick as the whole height")
        _require(self.flange_width >= self.web_width, "the flange is narrower than the web")

    @property
    def polygon(self) -> shapely.Polygon:
        """The shape as a shapely polygon."""
        web = (self.web_width, self.height - self.flange_thickness)
        return _stack(self.origin, web, (self.flange_width, self.flange_thickness))


@dataclass(frozen=True)
class IShape(Shape):
    """An I-section: a web between two flanges."""

    web_width: Length
    """Width of the web, along x."""
    height: Length
    """Overall height, along y."""
    flange_width: Length
    """Width of the top flange."""
    flange_thickness: Length
    """Thickness of the top flange."""
    bottom_flange_width: Length | None = None
    """Width of the bottom flange; `flange_width` if not given."""
    bottom_flange_thickness: Length | None = None
    """Thickness of the bottom flange; `flange_thickness` if not given."""
    origin: Point = (0.0, 0.0)
    """Lower left corner of the bounding box."""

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
        """The shape as a shapely polygon."""
        return _stack(self.origin, *self._blocks())


@dataclass(frozen=True)
class Box(Shape):
    """A hollow rectangle."""

    width: Length
    """Outer width, along x."""
    height: Length
    """Outer height, along y."""
    wall_thickness: Length
    """Thickness of each side wall."""
    flange_thickness: Length | None = None
    """Thickness of the top and bottom flanges; `wall_thickness` if not given."""
    origin: Point = (0.0, 0.0)
    """Lower left corner of the bounding box."""

    def __post_init__(self) -> None:
        flange = self.flange_thickness or self.wall_thickness
        hollow = 2 * self.wall_thickness < self.width and 2 * flange < self.height
        _require(hollow, "the walls are so thick that they leave no void")

    @property
    def polygon(self) -> shapely.Polygon:
        """The shape as a shapely polygon."""
        (x, y), wall = self.origin, self.wall_thickness
        flange = self.flange_thickness or wall
        void = _stack((x + wall, y + flange), (self.width - 2 * wall, self.height - 2 * flange))
        outline = _stack(self.origin, (self.width, self.height))
        return shapely.Polygon(outline.exterior, [void.exterior])


@dataclass(frozen=True)
class Circle(Shape):
    """A circle or a ring. It is a polygon of 360 sides, whose area is 0.005% less."""

    diameter: Length
    """Outer diameter."""
    inner_diameter: Length | None = None
    """Diameter of the hole, if there is one."""
    centre: Point = (0.0, 0.0)
    """The x and y of the centre."""

    def __post_init__(self) -> None:
        inner = self.inner_diameter or 0.0
        _require(inner < self.diameter, "inner_diameter must be less than diameter")

    @property
    def polygon(self) -> shapely.Polygon:
        """The shape as a shapely polygon."""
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
    """Return `count` evenly spaced points from `start` to `end`. A single point lies midway."""
    count = _whole(count)
    start, end = _POINT.read(start, "start"), _POINT.read(end, "end")
    points = np.linspace(start, end, count) if count > 1 else np.mean([[start, end]], axis=1)
    return [(x, y) for x, y in points.tolist()]


def ring(centre: Point, radius: float, count: int, start_angle: float = -90.0) -> list[Point]:
    """Return `count` evenly spaced points on a circle.

    The first is at `start_angle`, in degrees from the x axis. By default it is the lowest point.
    """
    count = _whole(count)
    centre, radius = _POINT.read(centre, "centre"), _LENGTH.read(radius, "radius")
    points = _round(centre, radius, count, _ANGLE.read(start_angle, "start_angle"))
    return [(x, y) for x, y in points.tolist()]


def _whole(count: Any) -> int:
    if not isinstance(count, int | float | np.integer) or count < 1 or count % 1:
        raise InputError(f"count must be a whole number of at least 1 (got {count!r})")
    at_most(int(count), "bars")
    return int(count)


def _round(centre: Point, radius: float, count: int, start_angle: float = -90.0) -> Floats:
    angles = np.radians(start_angle + np.arange(count) * 360.0 / count)
    x, y = centre[0] + radius * np.cos(angles), centre[1] + radius * np.sin(angles)
    return np.column_stack((x, y))
