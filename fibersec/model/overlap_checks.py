"""Checking that regions and bars fit together."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any

import numpy as np
import shapely

from fibersec._types import Floats, Integers
from fibersec.errors import InputError
from fibersec.model.parts import Bars, Region
from fibersec.model.polygons import CONTACT_SHARE, ROUND_OFF
from fibersec.parameters.size_limits import at_most

# Bars that touch each other or a face, to the precision at which drawings are typed, are fine.
_CONTACT = 0.995
_HANDFUL = 16
_FEW = 64
"""Neighbours are sought for this many at a time, as a heap of parts has too many pairs."""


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


def check_bars(groups: Sequence[Bars], outline: Any) -> Floats:
    """Every bar lies wholly in the section, and clear of every other. Returns their covers."""
    if not groups:
        return np.empty(0)
    rows = [(*at, *_half_sizes(bars), n) for n, bars in enumerate(groups) for at in bars.at]
    table = np.array(rows)
    x, y, half_width, half_height, radius, _ = table.T
    layers, cores = radius == 0, np.empty(len(rows), dtype=object)
    if any(widths := [bars.width for bars in groups]):
        cores = shapely.box(x - half_width, y - half_height, x + half_width, y + half_height)
    distance = np.full(len(rows), np.inf)
    if not all(widths):
        cores[~layers] = shapely.points(table[~layers, :2])
        distance = shapely.distance(outline.boundary, cores)
    fits = (distance >= radius) & shapely.contains(outline, cores)

    def name(index: int) -> str:
        return f"bars[{rows[index][-1]}] at ({x[index]:g}, {y[index]:g})"

    if not fits.all():
        index = int(fits.argmin())
        if not shapely.contains_xy(outline, x[index], y[index]):
            raise InputError(f"{name(index)} is outside the section or in a hole")
        hint = "" if layers[index] else "; if it stands for several bars, give it a width"
        raise InputError(f"{name(index)} sticks out of the section{hint}")
    for first, second in _neighbours(rows, cores, radius):
        clashes = shapely.distance(cores[first], cores[second]) <= radius[first] + radius[second]
        if clashes.any():
            pair = int(clashes.argmax())
            raise InputError(f"{name(first[pair])} and {name(second[pair])} overlap")
    return np.asarray(distance - radius / _CONTACT)


def _half_sizes(bars: Bars) -> tuple[float, float, float]:
    """A layer's half width and half thickness, and a round bar's radius."""
    if bars.width:
        return _CONTACT * bars.width / 2, _CONTACT * bars.bar_area / bars.width / 2, 0.0
    return 0.0, 0.0, _CONTACT * bars.radius


def _neighbours(
    rows: Sequence[Sequence[float]], cores: Any, radius: Floats
) -> Iterator[tuple[Integers, Integers]]:
    """A few bars are mostly far apart, which is quicker to see than a tree is to build."""
    if len(rows) > _HANDFUL or any(
        abs(a[0] - b[0]) <= a[2] + a[4] + b[2] + b[4]
        and abs(a[1] - b[1]) <= a[3] + a[4] + b[3] + b[4]
        for a, b in combinations(rows, 2)
    ):
        yield from _near(cores, predicate="dwithin", distance=2 * radius.max() + ROUND_OFF)


def _near(geometries: Any, **nearness: Any) -> Iterator[tuple[Integers, Integers]]:
    tree = shapely.STRtree(geometries)
    for start in range(0, len(geometries), _FEW):
        first, second = tree.query(geometries[start : start + _FEW], **nearness)
        first += start
        yield first[first < second], second[first < second]
