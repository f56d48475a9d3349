"""Telling outlines, holes and bars apart among the closed figures of a drawing."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import shapely

from fibersec.errors import InputError
from fibersec.model.polygons import CONTACT_SHARE, lies_within
from fibersec.quantities import Point
from fibersec.readers.drawing.layers import Layer

LARGEST_BAR = 80.0
"""A wider circle is an outline. Taken as a bar, a column's core would have no depth."""


class Figure(NamedTuple):
    """A closed curve, in mm."""

    layer: str
    place: str
    """How errors refer to it."""
    polygon: Any
    circle: tuple[Point, float] | None = None
    """Its centre and diameter, if it is one."""


def sort_figures(figures: Sequence[Figure]) -> list[Layer]:
    """On each layer, a figure inside another is a hole, and one inside a hole is solid again."""
    polygons = [figure.polygon for figure in figures]
    around: list[list[int]] = [[] for _ in figures]
    enclosing, clashes = set(), []
    for i, j in shapely.STRtree(polygons).query(polygons).T.tolist() if figures else ():
        if i == j:
            continue
        same_layer = figures[i].layer == figures[j].layer
        if lies_within(polygons[i], polygons[j]) and not lies_within(polygons[j], polygons[i]):
            enclosing.add(j)
            if same_layer:
                around[i].append(j)
        elif same_layer and _crosses(polygons[i], polygons[j]):
            clashes.append((i, j))

    bars = {
        i: figure.circle
        for i, figure in enumerate(figures)
        if figure.circle and figure.circle[1] <= LARGEST_BAR
        if i not in enclosing and len(around[i]) % 2 == 0
    }
    for i, j in clashes:
        # The section checks bars, and lets those of a bundle touch.
        if i not in bars or j not in bars:
            raise InputError(f"{figures[i].place} and {figures[j].place} cross or coincide")

    layers = []
    for name in sorted({figure.layer for figure in figures}):
        centres, by_depth = defaultdict(list), defaultdict(list)
        for i in (i for i, figure in enumerate(figures) if figure.layer == name):
            if i in bars:
                centres[round(bars[i][1], 9)].append(bars[i][0])
            else:
                by_depth[len(around[i])].append(polygons[i])
        area: Any = shapely.Polygon()
        for depth in sorted(by_depth):
            level = shapely.union_all(by_depth[depth])
            area = area - level if depth % 2 else area | level
        layers.append(Layer(name, area, centres))
    return layers


def _crosses(smaller: Any, larger: Any) -> bool:
    if smaller.area > larger.area:
        return False
    return bool((smaller & larger).area > CONTACT_SHARE * smaller.area)
