"""Checking that regions and bars fit together."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
import shapely

from fibersec._types import Integers
from fibersec.errors import InputError
from fibersec.model.parts import Bars, Region
from fibersec.model.polygons import CONTACT_SHARE, ROUND_OFF
from fibersec.parameters.size_limits import at_most

# Bars that touch each other or a face, to the precision at which drawings are typed, are fine.
_CONTACT = 0.995
_HANDFUL = 16
_FEW = 64
"""Neighbours are sought for this many at a time, as a heap of parts has too many pairs."""


class _Bar(NamedTuple):
    """A round bar has only a radius, and a layer has none."""

    x: float
    y: float
    half_width: float
    half_height: float
    radius: float
    group: int


def check_regions(regions: Sequence[Region], names: Sequence[str] = ()) -> None:
    if len(regions) < 2:
        return
    at_most(len(regions), "regions")
    polygons = np.array([region.polygon for region in regions])
    allowed = CONTACT_SHARE * shapely.area(polygons).min()
    for i, j in (pair for pairs in _near(polygons) for pair in zip(*pairs, strict=True)):
        if (area := polygons[i].intersection(polygons[j]).area) > allowed:
            first, second = (names[n] if names else f"regions[{n}]" for n in (i, j))
            raise InputError(
                f"{first} and {second} overlap by {area:.4g} mm^2; "
                "if one is meant to displace the other, embed it"
            )


def check_bars(groups: Sequence[Bars], outline: Any) -> list[float]:
    """Every bar lies wholly in the section, and clear of every other. Returns their covers."""
    if not groups:
        return []
    sizes = list(map(_half_sizes, groups))
    rows = [_Bar(*at, *sizes[n], n) for n, bars in enumerate(groups) for at in bars.at]
    cores, distances = _cores(rows, outline)

    def name(index: int) -> str:
        return f"bars[{rows[index].group}] at ({rows[index].x:g}, {rows[index].y:g})"

    for index, is_inside in enumerate(shapely.contains(outline, cores).tolist()):
        row = rows[index]
        if not (is_inside and distances[index] >= row.radius):
            if not outline.contains(shapely.Point(row.x, row.y)):
                raise InputError(f"{name(index)} is outside the section or in a hole")
            hint = "; if it stands for several bars, give it a width" if row.radius else ""
            raise InputError(f"{name(index)} sticks out of the section{hint}")
    if _may_touch(rows):
        radius = np.array([row.radius for row in rows])
        reach = 2 * radius.max() + ROUND_OFF
        for first, second in _near(cores, predicate="dwithin", distance=reach):
            gaps = shapely.distance(cores[first], cores[second])
            if (clashes := gaps <= radius[first] + radius[second]).any():
                pair = int(clashes.argmax())
                raise InputError(f"{name(first[pair])} and {name(second[pair])} overlap")
    return [far - row.radius / _CONTACT for far, row in zip(distances, rows, strict=True)]


def _cores(rows: Sequence[_Bar], outline: Any) -> tuple[Any, list[float]]:
    """A round bar's centre or a layer's rectangle, and its distance from the nearest face."""
    cores: Any = shapely.points([(row.x, row.y) for row in rows])
    if layers := [index for index, row in enumerate(rows) if not row.radius]:
        x, y, half_width, half_height, *_ = np.array(rows)[layers].T
        cores[layers] = shapely.box(
            x - half_width, y - half_height, x + half_width, y + half_height
        )
    if len(layers) == len(rows):
        return cores, [math.inf] * len(rows)
    return cores, shapely.distance(outline.boundary, cores).tolist()


def _half_sizes(bars: Bars) -> tuple[float, float, float]:
    """A layer's half width and half thickness, and a round bar's radius."""
    if bars.width:
        return _CONTACT * bars.width / 2, _CONTACT * bars.bar_area / bars.width / 2, 0.0
    return 0.0, 0.0, _CONTACT * bars.radius


def _may_touch(rows: Sequence[_Bar]) -> bool:
    """A few bars are mostly far apart, which is quicker to see than a tree is to build."""
    return len(rows) > _HANDFUL or any(
        abs(a.x - b.x) <= a.half_width + a.radius + b.half_width + b.radius
        and abs(a.y - b.y) <= a.half_height + a.radius + b.half_height + b.radius
        for a, b in combinations(rows, 2)
    )


def _near(geometries: Any, **nearness: Any) -> Iterator[tuple[Integers, Integers]]:
    tree = shapely.STRtree(geometries)
    for start in range(0, len(geometries), _FEW):
        first, second = tree.query(geometries[start : start + _FEW], **nearness)
        first += start
        yield first[first < second], second[first < second]
