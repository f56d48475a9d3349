"""Cutting a section into fibres.

The local axes start at the reference point and turn with the bending: v points to the side that
positive curvature compresses, and u runs along the neutral axis.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
import shapely

from fibersec._types import Floats, Integers
from fibersec.model.parts import Bars, Region
from fibersec.model.polygons import edges_of
from fibersec.model.section import Section
from fibersec.parameters.base import without_caches
from fibersec.quantities import Point
from fibersec.solvers.mesh.polygon_clipping import cut_cells

# Rows of `Fibres.table`. While it is being cut, it has one more.
_POSITION, _AREA, _INITIAL_STRAIN, _OWN_INERTIA, _ROWS = slice(2), 2, 3, 4, 5

_BAR_SIDES = 16
"""Of the polygon that a round bar displaces. Its area is exact for any number."""
_LAYER_PIECES = 16
"""A layer of steel that is bent across its width loses 0.4% of its own inertia in these pieces."""
_SLIVER = 1e-9
"""Of a cell. A smaller piece is round-off."""
_LARGEST_GRID = 500
"""Cells along each side; this bounds the memory."""
_NO_STRAIN = 1e-10
"""Initial strains that differ by less are equal."""
_SAME_PLACE = 1e-7
"""Of the section's size. Fibres that are nearer than this to a line lie on it."""
_OFF_GRID = 0.37
"""Shifts the bins by which fibres are grouped, so that round numbers do not fall on an edge."""

_ANGLES = np.arange(_BAR_SIDES + 1) * 2 * math.pi / _BAR_SIDES
_UNIT_AREA_BAR = np.column_stack((np.cos(_ANGLES), np.sin(_ANGLES))) / math.sqrt(
    _BAR_SIDES / 2 * math.sin(2 * math.pi / _BAR_SIDES)
)
_UNIT_SQUARE = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)]) / 2


class Block(NamedTuple):
    """The consecutive fibres of one region or one set of bars."""

    part: Region | Bars
    material: int
    start: int
    stop: int
    corners: Floats
    """The points (u, v) at which the part's extreme strains occur."""
    pieces: Any
    """For a region, each fibre's place in the grid."""


class Grid(NamedTuple):
    u0: float
    levels: Floats
    """The v of each row's lower edge, and then of the top."""
    du: float
    dv: float
    rows: int
    columns: int


@dataclass(frozen=True, eq=False)
class Fibres:
    """A section divided into fibres: layers or grid cells, and bars. `cut` returns it.

    Areas and centroids are exact. The local axis u is parallel to the layers, and v is normal to
    them. Their origin is the reference point (x0, y0).
    """

    section: Section
    """The section that was divided."""
    axes: Floats
    """Rotation matrix to the local axes: (u, v) = (x - x0, y - y0) @ axes."""
    grid: Grid
    """The grid lines that divide the section."""
    blocks: tuple[Block, ...]
    """The range of fibres of each region, and then of each set of bars."""
    table: Floats
    """Four rows (u, v, area and initial strain), with a column for each fibre."""
    own_inertia: Floats
    """For each fibre, the integral of u^2 over its area, with u from its own centroid."""

    __getstate__ = without_caches

    def __len__(self) -> int:
        return int(self.table.shape[1])

    @property
    def area(self) -> Floats:
        """Net area of each fibre."""
        area: Floats = self.table[_AREA]
        return area

    @cached_property
    def x(self) -> Floats:
        """The x coordinate of the centroid of each fibre."""
        return self.to_global(self.table[_POSITION].T)[:, 0]

    @cached_property
    def y(self) -> Floats:
        """The y coordinate of the centroid of each fibre."""
        return self.to_global(self.table[_POSITION].T)[:, 1]

    @cached_property
    def material(self) -> Integers:
        """For each fibre, the index of its material in `section.materials`."""
        return self._by_block([block.material for block in self.blocks])

    @cached_property
    def is_bar(self) -> Any:
        """For each fibre, whether it belongs to a bar."""
        return self._by_block([isinstance(block.part, Bars) for block in self.blocks])

    def only_bars(self) -> "Fibres":
        """Return only the fibres of the bars."""
        return self._bars

    @cached_property
    def _bars(self) -> "Fibres":
        bars = [block for block in self.blocks if isinstance(block.part, Bars)]
        first = bars[0].start if bars else len(self)
        blocks = tuple(b._replace(start=b.start - first, stop=b.stop - first) for b in bars)
        table, inertia = self.table[:, first:].copy(), self.own_inertia[first:]
        return Fibres(self.section, self.axes, self.grid, blocks, table, inertia)

    def _by_block(self, values: list[int]) -> Integers:
        return np.repeat(np.array(values), [block.stop - block.start for block in self.blocks])

    def to_local(self, points: Floats) -> Floats:
        """Convert rows of (x, y) to rows of (u, v)."""
        return (points - self.section.origin) @ self.axes

    def to_global(self, points: Floats) -> Floats:
        """Convert rows of (u, v) to rows of (x, y)."""
        return points @ self.axes.T + self.section.origin

    def initial_strain(self, part: Region | Bars, points: Floats) -> list[float]:
        """The initial strain and prestrain of a region or bars, at rows of (u, v)."""
        uniform = part.prestrain if isinstance(part, Bars) else 0.0
        if part.initial_strain is None:
            return [uniform] * len(points)
        return list(uniform + part.initial_strain.at(self.to_global(points)))

    @cached_property
    def is_balanced(self) -> bool:
        """Whether curvature about u causes no moment about v, as in a symmetric section."""
        if self.grid.columns > 1:
            return False
        near, thin = _SAME_PLACE * self.grid.du, _SAME_PLACE * self.grid.dv * self.grid.rows
        # Fibres off the axis must balance others that have the same stress at every curvature.
        groups: dict[tuple[int, int, int], tuple[float, float]] = {}
        for block in self.blocks:
            columns = self.table[:, block.start : block.stop]
            if isinstance(block.part, Region) and columns[0].dot(columns[0]) <= near**2:
                continue
            for u, v, area, initial in columns.T.tolist():
                key = (
                    block.material,
                    round(v / thin + _OFF_GRID),
                    round(initial / _NO_STRAIN + _OFF_GRID),
                )
                moment, total = groups.get(key, (0.0, 0.0))
                groups[key] = (moment + u * area, total + area)
        return all(abs(moment) <= near * total for moment, total in groups.values())


def cut(section: Section, angle: float = 0.0, layers: int | None = None) -> Fibres:
    """Divide a section into layers, and return its `Fibres`.

    The layers are parallel to the neutral axis of a curvature at `angle`, in degrees. Their number
    is `layers`, by default that of the section. If the initial strain of a region varies along the
    layers, the section is divided into a grid.
    """
    rows = layers or section.layers
    if any(_is_askew(region, section, angle) for region in section.regions):
        return cut_grid(section, angle, rows)
    return section._memo(("strips", angle, rows), lambda: _cut(section, angle, rows, 1))


def cut_at_steps(section: Section, layers: int, *, net: bool) -> Fibres:
    """Horizontal strips, none of which straddles a step in width or material."""
    return section._memo(
        ("steps", layers, net), lambda: _cut(section, 0.0, layers, 1, snap=True, net=net)
    )


def cut_grid(section: Section, angle: float = 0.0, layers: int | None = None) -> Fibres:
    """Cells for a neutral axis that may turn: half as many as `layers`, in each direction."""
    side = min(((layers or section.layers) + 1) // 2 + 1, _LARGEST_GRID)
    return section._memo(("grid", angle, side), lambda: _cut(section, angle, side, side))


def _is_askew(part: Region | Bars, section: Section, angle: float) -> bool:
    """Whether a part's initial strain varies along the neutral axis."""
    if (plane := part.initial_strain) is None:
        return False
    cos, sin = direction(angle)
    slope = plane.curvature_y * cos - plane.curvature_x * sin
    return bool(abs(slope) * section.outline.length > _NO_STRAIN)


@lru_cache(maxsize=1024)
def direction(angle: float) -> tuple[float, float]:
    """Cosine and sine, exact at the quarter turns."""
    turned = math.radians(angle % 360.0)
    cos, sin = math.cos(turned), math.sin(turned)
    return (float(round(cos)), float(round(sin))) if angle % 90.0 == 0.0 else (cos, sin)


def _cut(
    section: Section, angle: float, rows: int, columns: int, snap: bool = False, net: bool = True
) -> Fibres:
    cos, sin = direction(angle)
    axes, origin = np.array([[cos, sin], [-sin, cos]]), np.array(section.origin)
    outlines = [(edges_of(r.polygon).reshape(-1, 2) - origin).dot(axes) for r in section.regions]
    points = _joined(outlines)
    us, vs = points[::2].T.tolist()
    u0, v0, u1, v1 = min(us), min(vs), max(us), max(vs)
    dv = (v1 - v0) / rows
    grid = Grid(u0, v0 + dv * np.arange(rows + 1.0), (u1 - u0) / columns, dv, rows, columns)
    if snap:
        steps = points[::2, 1][np.abs(points[::2, 1] - points[1::2, 1]) < _SLIVER * dv]
        nearest = np.rint((steps - v0) / dv).astype(int)
        inner = (nearest > 0) & (nearest < rows)
        grid.levels[nearest[inner]] = steps[inner]
    whole = columns == 1 and sin == 0.0
    steel = [
        _bar_fibres(bars, section.origin, axes, whole and not _is_askew(bars, section, angle))
        for bars in section.bars
    ]
    displacing = zip(section.bars, steel, strict=True) if net and section.bars_displace else ()
    voids = [bar_outlines(bars, table[_POSITION].T, axes) for bars, table in displacing]

    pieces: list[tuple[Region | Bars, Floats, Floats, Any]] = []
    for region, outline in zip(section.regions, outlines, strict=True):
        edges = [outline.reshape(-1, 4), *_void_edges(section, region, voids, origin, axes)]
        table, places = _region_fibres(_joined(edges), grid)
        pieces.append((region, table, outline[::2], places))
    for bars, table in zip(section.bars, steel, strict=True):
        pieces.append((bars, table, table[_POSITION].T, None))

    blocks, start = [], 0
    for part, table, corners, shapes in pieces:
        material, stop = section.materials.index(part.material), start + table.shape[1]
        blocks.append(Block(part, material, start, stop, corners, shapes))
        start = stop
    table = np.concatenate([piece[1] for piece in pieces], axis=1, out=np.empty((_ROWS, start)))
    fibres = Fibres(section, axes, grid, tuple(blocks), table[:_OWN_INERTIA], table[_OWN_INERTIA])
    for part, _, start, stop, *_ in blocks:
        if part.initial_strain:
            table[_INITIAL_STRAIN, start:stop] = fibres.initial_strain(
                part, table[_POSITION, start:stop].T
            )
    return fibres


def _joined(arrays: list[Floats]) -> Floats:
    return arrays[0] if len(arrays) == 1 else np.concatenate(arrays)


def _region_fibres(edges: Floats, grid: Grid) -> tuple[Floats, Integers]:
    u0, levels, du, dv, rows, columns = grid
    cells, table = np.zeros((rows, columns, 4)), np.empty((_ROWS, rows * columns))
    places = np.empty(rows * columns, dtype=np.int64)
    count = cut_cells(edges, u0, du, levels, _SLIVER * du * dv, cells, table, places)
    return table[:, :count], places[:count]


def _bar_fibres(bars: Bars, origin: Point, axes: Floats, whole: bool) -> Floats:
    """A layer is split unless its whole width has one strain."""
    count = _LAYER_PIECES if bars.width and not whole else 1
    (x0, y0), (cos, sin), width = origin, axes[0].tolist(), (bars.width or 0.0) / count
    centres = [
        (x - x0 + (piece + 0.5 - count / 2) * width, y - y0)
        for x, y in bars.at
        for piece in range(count)
    ]
    area = bars.bar_area / count
    rest = (area, bars.prestrain, area * (width * cos) ** 2 / 12)
    return np.array([(cos * x - sin * y, sin * x + cos * y, *rest) for x, y in centres]).T


def bar_outlines(bars: Bars, centres: Floats, axes: Floats) -> Floats:
    """The closed outline of each of a set's fibres, from rows of their u, v."""
    if bars.width is None:
        ring = _UNIT_AREA_BAR * math.sqrt(bars.bar_area)
    else:
        size = (bars.width * len(bars.at) / len(centres), bars.bar_area / bars.width)
        ring = (_UNIT_SQUARE * size) @ axes
    outlines: Floats = centres[:, None] + ring
    return outlines


def _void_edges(
    section: Section, region: Region, voids: list[Floats], origin: Floats, axes: Floats
) -> Iterator[Floats]:
    """The outlines of the bars in a region, reversed so that they subtract."""
    for rings in voids:
        if len(section.regions) == 1:
            yield np.concatenate((rings[:, 1:], rings[:, :-1]), axis=2).reshape(-1, 4)
        else:
            local = shapely.transform(region.polygon, lambda points: (points - origin) @ axes)
            inside = shapely.get_parts(shapely.intersection(shapely.polygons(rings), local))
            areas = shapely.orient_polygons(inside[shapely.area(inside) > 0], exterior_cw=True)
            yield edges_of(areas)
