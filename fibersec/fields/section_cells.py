"""The true outlines of a section's fibres, as convex cells that any viewer draws right."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import shapely

from fibersec._types import Floats, Integers
from fibersec.fields.depth_layers import layers_of
from fibersec.fields.frames import Fields, Frame
from fibersec.fields.material_kinds import steel_numbers
from fibersec.model.parts import Region
from fibersec.solvers.mesh.fibres import Block, Fibres, bar_outlines

_SLIVER = 1e-10


class Cells(NamedTuple):
    points: Floats
    cells: list[range]
    fibre: Integers
    """The fibre that each cell is a piece of."""
    area: Floats


def section_fields(
    fibres: Fibres, steps: int, arrays: Callable[[int], Mapping[str, Any]]
) -> Fields:
    """Return `Fields` on the fibres of a section, with `steps` steps.

    `arrays(step)` returns arrays by name, with a row for each fibre. The arrays `area` and
    `material` are added.
    """
    names = [material.name for material in fibres.section.materials]
    return Fields(steps, partial(_frame, fibres, arrays), names)


def _frame(fibres: Fibres, arrays: Callable[[int], Mapping[str, Any]], step: int) -> Frame:
    points, cells, fibre, area = cells_of(fibres)
    by_fibre = {name: np.asarray(array) for name, array in arrays(step).items()}
    layers = layers_of(fibres, by_fibre.get("strain"), fibre)
    values = {name: array[fibre] for name, array in by_fibre.items()}
    values |= {"area": area, "material": fibres.material[fibre]}
    steel = steel_numbers(fibres.section.materials, fibres.section)
    regions = [number for number in steel if number in fibres.material[~fibres.is_bar]]
    return Frame(points, cells, values, layers=layers, steel=steel, steel_regions=regions)


def cells_of(fibres: Fibres) -> Cells:
    found: Cells | None = vars(fibres).get("_cached_cells")
    if found is None:
        found = vars(fibres)["_cached_cells"] = _make_cells(fibres)
    return found


def _make_cells(fibres: Fibres) -> Cells:
    bars = [
        shapely.polygons(bar_outlines(block.part, block.corners, fibres.axes))
        for block in fibres.blocks
        if not isinstance(block.part, Region)
    ]
    steel = np.concatenate([np.empty(0, dtype=object), *bars])
    voids = shapely.union_all(steel) if fibres.section.bars_displace else shapely.Polygon()
    shapes = [
        shape
        for block in fibres.blocks
        if isinstance(block.part, Region)
        for shape in _region_shapes(fibres, block, block.part, voids)
    ]
    least = _SLIVER * fibres.grid.du * fibres.grid.dv
    owned = [
        (piece, fibre)
        for fibre, shape in enumerate([*shapes, *steel])
        for piece in _convex_pieces(shape, least)
    ]
    pieces = shapely.orient_polygons([piece for piece, _ in owned])
    fibre = np.array([fibre for _, fibre in owned])
    rings = [shapely.get_coordinates(piece)[:-1] for piece in pieces]
    stops = np.cumsum([len(ring) for ring in rings]).tolist()
    flat = fibres.to_global(np.concatenate(rings))
    area = shapely.area(pieces)
    return Cells(
        np.column_stack((flat, np.zeros(len(flat)))),
        [range(start, stop) for start, stop in zip([0, *stops], stops, strict=False)],
        fibre,
        area * fibres.area[fibre] / np.bincount(fibre, area)[fibre],
    )


def _region_shapes(fibres: Fibres, block: Block, region: Region, voids: Any) -> Any:
    u0, levels, du, _, _, columns = fibres.grid
    row, column = np.divmod(block.pieces, columns)
    boxes = shapely.box(u0 + column * du, levels[row], u0 + (column + 1) * du, levels[row + 1])
    net = shapely.make_valid(shapely.transform(region.polygon, fibres.to_local)).difference(voids)
    shapely.prepare(net)
    crossed = ~shapely.contains(net, boxes)
    boxes[crossed] = shapely.intersection(boxes[crossed], net)
    return boxes


def _convex_pieces(shape: Any, least: float) -> Iterator[Any]:
    for part in getattr(shape, "geoms", [shape]):
        if part.area <= least:
            continue
        if part.convex_hull.area <= part.area + least:
            yield part.convex_hull
        else:
            triangles = shapely.constrained_delaunay_triangles(part).geoms
            yield from (triangle for triangle in triangles if triangle.area > 1e-3 * least)
