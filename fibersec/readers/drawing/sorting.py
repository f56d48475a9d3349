"""Telling outlines, holes and bars apart among the closed figures of a drawing."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import shapely

from fibersec.errors import InputError
from fibersec.model.polygons import CONTACT_SHARE, lies_within
from fibersec.parameters.size_limits import at_most
from fibersec.readers.drawing.figures import Figure, Sheet, alternating
from fibersec.readers.drawing.layers import Key, Layer
from fibersec.readers.drawing.neighbours import neighbours
from fibersec.readers.drawing.suspicions import about_hatches, about_holes, about_overlaps

_SAME = 1e-3
"""Of their area: figures that differ by less are one. A tube has D/t = 4,000 at this share."""


def sort_figures(sheet: Sheet, key: Key, warnings: list[str]) -> list[Layer]:
    """On each layer, a figure inside another is a hole, and one inside a hole is solid again."""
    figures = [*sheet.closed, *sheet.joined()]
    figures = _distinct([*figures, *_hatch_loops(sheet, figures)], warnings)
    depths, enclosing, clashes = _nesting(figures)
    small = {i for i, figure in enumerate(figures) if figure.circle and i not in enclosing}
    if len(figures) == 1 and figures[0].kind != "circle":  # a round section, and no bar
        small.clear()
    bars = {i for i in small if depths[i] % 2 == 0 or key.use(figures[i].layer).bars}
    for i, j in clashes:
        # The section checks bars, and lets those of a bundle touch.
        if i not in bars or j not in bars:
            raise InputError(f"{figures[i].place} and {figures[j].place} cross")
    # A hatch leaves an island at each bar, which is no void.
    islands = _matching(figures, sorted(small - bars), sorted(bars))
    holes = [figures[i] for i in sorted(small - bars - islands)]

    by_layer = defaultdict(list)
    for i, figure in enumerate(figures):
        if i not in islands:
            by_layer[figure.layer].append(i)
    layers = []
    for name, members in sorted(by_layer.items()):
        centres = defaultdict(list)
        for centre, diameter in filter(None, (figures[i].circle for i in members if i in bars)):
            centres[diameter].append(centre)
        area = alternating([(depths[i], figures[i].polygon) for i in members if i not in bars])
        layers.append(Layer(name, area, centres))
    outlines = [f for i, f in enumerate(figures) if depths[i] % 2 == 0 and i not in bars]
    circles = [figures[i] for i in sorted(small)]
    warnings += about_overlaps(outlines, circles, layers, key)
    warnings += about_holes(holes, key)
    warnings += about_hatches(sheet, layers, circles)
    return layers


def _hatch_loops(sheet: Sheet, figures: Sequence[Figure]) -> Iterator[Figure]:
    """Inside an outline of its own layer a hatch is only shading, unless it is a bar."""
    for layer, parts in sheet.hatches.items():
        outlines = [figure.polygon for figure in figures if figure.layer == layer]
        drawn, areas = shapely.union_all(outlines), []
        for part in parts:
            rim = sheet.figure(layer, "hatch", shapely.get_coordinates(part.exterior))
            if rim.circle and not part.interiors:
                yield rim
            elif (part - drawn).area > _SAME * part.area:
                areas.append(part)
        for ring in shapely.get_rings(shapely.get_parts(shapely.union_all(areas))):
            yield sheet.figure(layer, "hatch", shapely.get_coordinates(ring))


def _same(first: Figure, second: Figure) -> bool:
    if first.circle and second.circle:
        (centre, diameter), (other, size) = first.circle, second.circle
        return bool(np.allclose((*centre, diameter), (*other, size), 0.0, _SAME * diameter))
    allowed = _SAME * first.polygon.area
    is_near = abs(first.polygon.area - second.polygon.area) <= allowed
    return bool(is_near and (first.polygon ^ second.polygon).area <= allowed)


def _pairs(these: Sequence[Figure], those: Sequence[Figure]) -> list[list[int]]:
    found: list[list[int]] = neighbours(
        [figure.polygon for figure in these], [figure.polygon for figure in those]
    ).T.tolist()
    return found


def _matching(figures: Sequence[Figure], these: list[int], those: list[int]) -> set[int]:
    own, others = [figures[i] for i in these], [figures[i] for i in those]
    return {these[i] for i, j in _pairs(own, others) if _same(own[i], others[j])}


def _distinct(figures: list[Figure], warnings: list[str]) -> list[Figure]:
    copies, twice = set(), []
    for i, j in _pairs(figures, figures):
        first, second = figures[i], figures[j]
        if i < j and j not in copies and first.layer == second.layer and _same(first, second):
            copies.add(j)
            if second.circle and second.kind == first.kind != "hatch":
                twice.append(second.place)
    if twice:
        more = f", like {len(twice) - 1} more" * (len(twice) > 1)
        warnings.append(f"{twice[0]} is drawn twice and counted once{more}")
    return [figure for i, figure in enumerate(figures) if i not in copies]


def _nesting(figures: Sequence[Figure]) -> tuple[list[int], set[int], list[tuple[int, int]]]:
    """How many of its own layer lie around each, those that enclose any, and pairs that cross."""
    depths, enclosing, clashes = [0] * len(figures), set(), []
    for i, j in _pairs(figures, figures):
        inner, outer = figures[i], figures[j]
        if i == j or inner.polygon.area > outer.polygon.area:
            continue
        if _within(inner.polygon, outer.polygon) and not _same(inner, outer):
            enclosing.add(j)
            depths[i] += inner.layer == outer.layer
            at_most(depths[i], "levels of nesting")
        elif inner.layer == outer.layer and _crosses(inner.polygon, outer.polygon):
            clashes.append((i, j))
            if not (inner.circle and outer.circle):
                break
    return depths, enclosing, clashes


def _within(inner: Any, outer: Any) -> bool:
    shapely.prepare(outer)
    return bool(outer.covers(inner) or (outer.intersects(inner) and lies_within(inner, outer)))


def _crosses(smaller: Any, larger: Any) -> bool:
    return bool((smaller & larger).area > CONTACT_SHARE * smaller.area)
