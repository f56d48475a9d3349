"""The closed figures in the model space of a DXF drawing."""

import cmath
import math
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from fibersec.errors import InputError, located
from fibersec.model.polygons import as_outline
from fibersec.model.shapes import CIRCLE_SIDES, Circle
from fibersec.parameters.size_limits import at_most
from fibersec.readers.drawing.figures import Figure, sort_figures
from fibersec.readers.drawing.layers import GIVE_UNITS, MILLIMETRES, Key, Layer

_UNIT_CODES = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
_FIGURES = {"CIRCLE", "LWPOLYLINE", "POLYLINE"}
_LETTERING = {"TEXT", "MTEXT", "ATTDEF", "DIMENSION", "ARC_DIMENSION", "LEADER", "MULTILEADER"}
_SMALLEST, _LARGEST = 10.0, 60_000.0
_DEEPEST_BLOCK = 32
_STEP = math.tau / CIRCLE_SIDES


def read_dxf(path: Path, key: Key, scale: float | None) -> list[Layer]:
    document = _open(path)
    units = None if scale else _UNIT_CODES.get(document.header.get("$INSUNITS", 0))
    if not (factor := MILLIMETRES[units] if units else scale):
        raise InputError(f"the drawing states no units that fibersec knows; {GIVE_UNITS}")
    drawn, spellings = [], dict[str, str]()
    for count, (layer, entity) in enumerate(_entities(document.modelspace()), start=1):
        at_most(count, "entities in a drawing")
        kind = entity.dxftype()
        unwanted = kind in _LETTERING or (kind not in _FIGURES and key.ignores(kind))
        if not unwanted and not key.ignores(layer):
            drawn.append((spellings.setdefault(layer.casefold(), layer), entity))
    if unknown := {layer for layer, _ in drawn if not key.knows(layer)}:
        raise key.unknown("layer", unknown)
    figures = [_figure(layer, entity, factor) for layer, entity in drawn]
    if units and figures:
        _check_size(figures, units)
    return sort_figures(figures)


def _open(path: Path) -> Any:
    try:
        from ezdxf.filemanagement import readfile
    except ImportError as error:
        raise InputError('reading DXF needs ezdxf: pip install "fibersec[dxf]"') from error
    try:
        document = readfile(path)
    except Exception as error:  # a damaged file raises whatever its parser meets
        raise InputError(f"cannot be read as DXF: {error or type(error).__name__}") from error
    # ezdxf makes up a header, in metres, for a file that has none.
    if b"$INSUNITS" not in path.read_bytes():
        document.header["$INSUNITS"] = 0
    return document


def _check_size(figures: list[Figure], units: str) -> None:
    """Many drawings keep the units of the template that they began from."""
    bounds = shapely.total_bounds([figure.polygon for figure in figures])
    size = max(bounds[2:] - bounds[:2])
    if not _SMALLEST <= size <= _LARGEST:
        raise InputError(
            f"in the units that it states ({units}) the drawing is {size:.4g} mm across, "
            f"which is hard to believe; {GIVE_UNITS}"
        )


def _entities(source: Iterable[Any], outer: str = "0", depth: int = 0) -> Iterator[tuple[str, Any]]:
    """Each entity with its layer. What is on layer 0 in a block takes the block's layer."""
    for entity in source:
        if not entity.dxf.is_supported("layer"):  # a kind that ezdxf keeps as raw tags
            yield entity.graphic_properties().get("layer", outer), entity
            continue
        layer = outer if entity.dxf.layer == "0" else entity.dxf.layer
        if entity.dxf.invisible:  # a dynamic block's other states
            continue
        if entity.dxftype() != "INSERT" or depth > _DEEPEST_BLOCK or not entity.block():
            yield layer, entity
            continue
        for insert in entity.multi_insert() if entity.mcount > 1 else [entity]:
            yield from _entities(_contents(insert), layer, depth + 1)


def _contents(insert: Any) -> list[Any]:
    skipped: list[Any] = []
    found = list(insert.virtual_entities(skipped_entity_callback=lambda e, _: skipped.append(e)))
    if any(entity.dxftype() in {*_FIGURES, "INSERT"} for entity in skipped):
        raise InputError(f"block {insert.dxf.name!r} cannot be placed; explode it")
    return found + skipped


def _figure(layer: str, entity: Any, scale: float) -> Figure:
    kind = entity.dxftype()
    if kind not in _FIGURES:
        raise InputError(
            f"layer {layer!r} has an entity of kind {kind}, but only closed polylines and circles "
            f"are read; redraw or join it as a polyline, or list {kind!r} in ignore"
        )
    with located(f"a {kind} on layer {layer!r}"):
        if kind == "CIRCLE":
            (x, y), diameter = _in_plane(entity, [entity.dxf.center])[0], 2 * entity.dxf.radius
            circle = (x * scale, y * scale), diameter * scale
            polygon = Circle(circle[1], centre=circle[0]).polygon
            return Figure(
                layer, f"the circle at ({x:g}, {y:g}) on layer {layer!r}", polygon, circle
            )
        points = _polyline(entity)
    x, y = points[0]
    place = f"the polyline from ({x:g}, {y:g}) on layer {layer!r}"
    with located(place):
        if (
            not entity.is_closed
            and math.dist(points[0], points[-1]) > 1e-9 * np.ptp(points, 0).max()
        ):
            raise InputError("it is not closed")
        return Figure(layer, place, as_outline(np.multiply(points, scale)))


def _polyline(entity: Any) -> list[tuple[float, float]]:
    if entity.dxftype() == "LWPOLYLINE":
        corners = entity.get_points("xyb")
    elif (
        entity.is_polygon_mesh
        or entity.is_poly_face_mesh
        or entity.dxf.flags & entity.SPLINE_FIT_VERTICES_ADDED
    ):
        raise InputError("it is a mesh or a spline; redraw it with lines and arcs")
    else:
        corners = [vertex.format("xyb") for vertex in entity.vertices]
        if entity.is_3d_polyline and corners:
            levels = np.array([point.xyz for point in entity.points()])
            if np.ptp(levels[:, 2]) > 1e-9 * np.ptp(levels[:, :2], 0).max():
                raise InputError("it does not lie in the x-y plane")
    if entity.has_width:
        raise InputError("it has a width; draw outlines without one, and bars as circles")
    if len(corners) < 2:
        raise InputError("it has fewer than two points")
    points = []
    ends = [*corners[1:], corners[0] if entity.is_closed else corners[-1]]
    for (x, y, bulge), (next_x, next_y, _) in zip(corners, ends, strict=True):
        points += [complex(x, y), *_arc(complex(x, y), complex(next_x, next_y), bulge)]
    return _in_plane(entity, [(point.real, point.imag) for point in points])


def _arc(start: complex, end: complex, bulge: float) -> list[complex]:
    """The points between the ends. They are at whole degrees, so that coincident arcs agree."""
    if abs(bulge) < 1e-9 or start == end:
        return []
    sweep = 4.0 * math.atan(bulge)
    centre = (start + end) / 2 + 1j * (end - start) * (1.0 - bulge**2) / (4.0 * bulge)
    radius, first = cmath.polar(start - centre)
    # Whole degrees are too coarse for a shallow arc, whose rise would be lost.
    step = _STEP / 2 ** max(math.ceil(math.log2(16 * _STEP / abs(sweep))), 0)
    low, high = sorted((first / step, (first + sweep) / step))
    steps = range(math.floor(low + 1e-6) + 1, math.ceil(high - 1e-6))
    return [centre + cmath.rect(radius, n * step) for n in steps][:: 1 if bulge > 0 else -1]


def _in_plane(entity: Any, points: Iterable[Any]) -> list[tuple[float, float]]:
    """World x and y. A mirrored entity keeps its own axes, whose z points into the page."""
    axes = entity.ocs()
    if math.hypot(axes.uz.x, axes.uz.y) > 1e-9:
        raise InputError("it does not lie in the x-y plane")
    return [(point.x, point.y) for point in map(type(axes.uz), axes.points_to_wcs(points))]
