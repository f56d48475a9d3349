"""The concrete and the bars beside a cracked face, in a section of any shape.

Depths are measured inwards from the face, at right angles to the neutral axis.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import shapely

from fibersec import Bars, Floats, InputError, Region
from fibersec_methods.bending.loaded_section import NO_STRAIN, LoadedSection
from fibersec_methods.common.materials import is_tendon

_FACING = 0.5
"""The cosine of the largest angle, 60 degrees, at which an edge still belongs to the face."""
_SAME_PLACE = 1e-3
"""In mm."""
_SAMPLES = 200
"""Points across the face at which the distance to a bar is measured."""


class Bar(NamedTuple):
    bars: Bars
    """The set that it is one of."""
    across: float
    depth: float
    strain: float
    """Of the concrete beside it. That is its own strain since the concrete had none."""

    @property
    def diameter(self) -> float:
        if self.bars.width and not self.bars.diameter:
            raise InputError("a crack width needs the diameter of the bars in a layer of steel")
        return self.bars.diameter or 2.0 * self.bars.radius

    @property
    def is_tendon(self) -> bool:
        return is_tendon(self.bars)


class TensionZone:
    """The face of the concrete that lies furthest in the direction `outward`."""

    def __init__(self, loaded: LoadedSection, region: Region, body: Any, outward: Floats) -> None:
        self.region, self.outward = region, outward
        corners = shapely.get_coordinates(body)
        levels = corners @ outward
        self._axes = np.array([(-outward[1], outward[0]), -outward]).T
        self._face = corners[levels.argmax()]
        self._body = shapely.orient_polygons(shapely.transform(body, self._local))
        self.height = float(np.ptp(levels))
        ends = loaded.strain_at(region, corners[[levels.argmax(), levels.argmin()]]).tolist()
        self.face_strain: float = ends[0]
        self.far_strain: float = ends[1]
        self._stretched = [
            Bar(bars, across, depth, strain)
            for bars in loaded.section.bars
            for points in [np.array(bars.at)]
            for (across, depth), strain in zip(
                self._local(points).tolist(), loaded.strain_at(region, points).tolist(), strict=True
            )
            if strain > NO_STRAIN and depth <= self.height / 2 + _SAME_PLACE
        ]

    def _local(self, points: Floats) -> Floats:
        local: Floats = (points - self._face) @ self._axes
        return local

    @property
    def is_bent(self) -> bool:
        """Whether the far face is in compression."""
        return self.far_strain < 0.0

    @property
    def tension_depth(self) -> float:
        """h - x."""
        share = self.face_strain / (self.face_strain - self.far_strain) if self.is_bent else 1.0
        return share * self.height

    @cached_property
    def outer_bars(self) -> list[Bar]:
        """The layer nearest to the face. Bars of different sizes in it differ a little in depth."""
        least = min((bar.depth for bar in self._stretched), default=0.0)
        return [bar for bar in self._stretched if bar.depth <= least + bar.diameter / 2]

    @cached_property
    def bars(self) -> list[Bar]:
        """Those within the effective depth, which depends on them; always the outer layer."""
        bars, outermost = self._stretched, max((bar.depth for bar in self.outer_bars), default=0.0)
        while bars:
            reach = max(self._effective_depth(bars), outermost) + _SAME_PLACE
            if len(within := [bar for bar in bars if bar.depth <= reach]) == len(bars):
                break
            bars = within
        return bars

    def _effective_depth(self, bars: Sequence[Bar]) -> float:
        """hc,ef of EN 1992-1-1, figure 7.1."""
        centroid = np.average([b.depth for b in bars], weights=[b.bars.bar_area for b in bars])
        limit = self.tension_depth / 3 if self.is_bent else self.height / 2
        return min(2.5 * float(centroid), limit)

    @cached_property
    def effective_area(self) -> float:
        left, _, right, _ = self._body.bounds
        band = shapely.box(left, 0.0, right, self._effective_depth(self.bars))
        return float(self._body.intersection(band).area)

    @cached_property
    def cover(self) -> float:
        """The least clear cover from the face to the outer layer."""
        edges = list(self._facing_edges())
        gaps = [
            min([bar.depth, *shapely.distance(edges, shapely.Point(bar.across, bar.depth))])
            - bar.diameter / 2
            for bar in self.outer_bars
        ]
        return max(float(min(gaps)), 0.0)

    def _facing_edges(self) -> Iterator[Any]:
        for piece in shapely.get_parts(self._body):
            ring = shapely.get_coordinates(piece.exterior)
            for start, end in pairwise(ring):
                if end[0] - start[0] > _FACING * np.hypot(*(end - start)):
                    yield shapely.LineString([start, end])

    @cached_property
    def spacing(self) -> float:
        """Twice the greatest distance to a bar along the outer layer, out to the sides."""
        left, _, right, _ = self._body.bounds
        level = min(bar.depth for bar in self.outer_bars)
        centres = np.concatenate([self._centres(bar) for bar in self._stretched])
        centres[centres[:, 1] <= max(bar.depth for bar in self.outer_bars), 1] = level
        chords = self._body.intersection(shapely.LineString([(left, level), (right, level)]))
        places = np.unique(centres[centres[:, 1] == level, 0])
        between, gaps = (places[1:] + places[:-1]) / 2, [0.0]
        for start, _, end, _ in shapely.bounds(shapely.get_parts(chords)):
            inner = between[(start < between) & (between < end)]
            tried = np.append(np.linspace(start, end, _SAMPLES), inner)
            distances = np.hypot(tried[:, None] - centres[:, 0], level - centres[:, 1])
            gaps.append(float(distances.min(axis=1).max()))
        return 2.0 * max(gaps)

    def is_spaced_within(self, limit: float) -> bool:
        return self.spacing <= limit + _SAME_PLACE

    def _centres(self, bar: Bar) -> Floats:
        """A layer of steel stands for bars of its diameter, evenly spread."""
        width = bar.bars.width or 0.0
        count = max(round(bar.bars.bar_area / (np.pi * bar.diameter**2 / 4)), 1) if width else 1
        offsets = ((np.arange(count) + 0.5) / count - 0.5) * width
        centres: Floats = np.outer(offsets, self._axes[0]) + np.array([bar.across, bar.depth])
        return centres


def tension_zones(loaded: LoadedSection, regions: Sequence[Region]) -> Iterator[TensionZone]:
    """A zone for each outer face of these regions that is in tension."""
    body = shapely.union_all([region.polygon for region in regions])
    left, bottom, right, top = body.bounds
    # In uniform tension the faces of a wall or a slab are its long sides.
    through = np.array([1.0, 0.0] if right - left < top - bottom else [0.0, 1.0])
    for region in regions:
        gradient = loaded.gradient(region)
        direction = gradient / np.hypot(*gradient) if gradient.any() else through
        for outward in (direction, -direction):
            own, face = (
                (shapely.get_coordinates(shape) @ outward).max() for shape in (region.polygon, body)
            )
            if own >= face - _SAME_PLACE:
                zone = TensionZone(loaded, region, body, outward)
                if zone.face_strain > NO_STRAIN:
                    yield zone
