"""A shear span as a solid, with its stirrups, its load and its support. z runs from the load."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fibersec import SYMBOL, Floats, Frame, Member, span_symbols
from fibersec_methods.common.extrusion import extrude

_MOST_STIRRUPS = 40
"""More would hide one another, so they are then drawn at a multiple of their spacing."""
_SPACING = 0.25
"""Of the height: how far apart stirrups are drawn that are given only as a ratio."""
_INSET = 0.1
"""Of the web's width: how far inside the side faces the legs are drawn."""


class _Added(NamedTuple):
    """A line or a polygon. It has no volume and no area, so it changes no sum."""

    points: Floats
    anchors: Floats
    """For each point, the point of the span with which it moves."""
    values: Mapping[str, float]
    """Those left out are zero."""


def span_solid(member: Member, sections: Sequence[Frame], ends: Floats) -> tuple[Frame, Floats]:
    """Each section fills one segment between `ends`. Also gives the anchor of each point."""
    solid = extrude(sections, ends)
    left, _, right, _ = member.section.bounds
    middle = (left + right) / 2
    added = [*_stirrups(member, sections, ends)]
    for pairs in span_symbols(member, ends[-1], ends[0]):
        corners, anchors = (np.insert(own[:, ::-1], 0, middle, axis=1) for own in pairs)
        added.append(_Added(corners, anchors, {"material": SYMBOL}))

    def extended(name: str, array: Floats) -> Floats:
        rows = np.zeros((len(added), *array.shape[1:]), array.dtype)
        rows.T[:] = [own.values.get(name, 0) for own in added]
        return np.concatenate((array, rows))

    stops = np.cumsum([len(solid.points), *(len(own.points) for own in added)]).tolist()
    frame = replace(
        solid,
        points=np.concatenate([solid.points, *(own.points for own in added)]),
        cells=[*solid.cells, *map(range, stops, stops[1:])],
        arrays={name: extended(name, array) for name, array in solid.arrays.items()},
        steel=[
            *(solid.steel or ()),
            *range(len(member.section.materials), len(member.section.all_materials)),
        ],
        steel_regions=sections[0].steel_regions,
    )
    return frame, np.concatenate([solid.points, *(own.anchors for own in added)])


def _stirrups(member: Member, sections: Sequence[Frame], ends: Floats) -> Iterator[_Added]:
    """The solver smears them. Each piece shows the stirrup stress of the layer that it crosses."""
    stirrups, first = member.section.stirrups, sections[0]
    if not (stirrups and member.stirrup_ratio and first.layers):
        return
    span, material = np.ptp(ends), member.section.all_materials.index(stirrups.material)
    spacing = stirrups.spacing or _SPACING * member.height
    spacing *= math.ceil(span / spacing / _MOST_STIRRUPS)
    count = max(int(span // spacing), 1)
    body = np.flatnonzero(~first.layers.is_bar)
    depths = first.layers.depth[body]
    layers = [body[depths == depth] for depth in np.unique(depths)]
    corners = [
        first.points[[point for cell in own for point in first.cells[cell]]] for own in layers
    ]
    legs = list(_legs(corners, member.web_width))
    for z in ends.mean() + spacing * (np.arange(count) - (count - 1) / 2):
        arrays = sections[int(ends.searchsorted(z)) - 1].arrays
        for cells, pair in zip(layers, legs, strict=True):
            stress, strain = (
                arrays["stirrup_stress"][cells[0]],
                arrays["strain_tensor"][cells[0], 1],
            )
            values = {"stress": stress, "stirrup_stress": stress, "strain": strain}
            for leg in pair:
                points = np.column_stack((leg, (z, z)))
                yield _Added(points, points, {**values, "material": material})


def _legs(layers: Sequence[Floats], web_width: float) -> Iterator[Floats]:
    """In each layer, two lines of x, y. They follow the web, and keep within a round section."""
    web = layers[len(layers) // 2][:, 0]
    for x, y, _ in (points.T for points in layers):
        ends = []
        for level in (y.min(), y.max()):
            edge = np.clip(x[np.isclose(y, level)], web.min(), web.max())
            inset = _INSET * min(web_width, np.ptp(edge))
            ends.append([(edge.min() + inset, level), (edge.max() - inset, level)])
        yield np.swapaxes(ends, 0, 1)
