"""Plates, supports and loads, as convex outlines beside a member. x runs along it, y across."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fibersec._types import Floats
from fibersec.model.member import Member
from fibersec.solvers.plane_stress.layout import BEAMS, Layout

_SIZE = 0.2
"""An arrow's length, over the root of the member's length times its depth, or over its depth if
that is more. All symbols are drawn to this unit."""
_PLATE, _SUPPORT, _BLOCK = 0.2, 0.6, 0.4
_HEAD = np.array([(0.0, 0.0), (-0.45, 0.2), (-0.45, -0.2)])
_SHAFT = np.array([(-0.45, 0.06), (-1.0, 0.06), (-1.0, -0.06), (-0.45, -0.06)])
_SPREAD_ARROWS = 13


class Symbol(NamedTuple):
    corners: Floats
    anchors: Floats
    """For each corner, the point of the member with which it moves."""


def load_symbols(layout: Layout, x: Floats, y: Floats, axial_force: float) -> Iterator[Symbol]:
    """`x` and `y` are the grid lines of the whole member."""
    unit = _unit(np.ptp(x), np.ptp(y))
    middle, ends = (y[0] + y[-1]) / 2, [(x[-1], 1.0)]
    if layout.loading in BEAMS:
        ends.append((x[0], -1.0))
        yield from _on_a_beam(layout, x, y, unit)
    else:
        yield _block(x[0], -_BLOCK * unit, y, unit)
        if layout.loading == "cantilever":
            yield from _arrow((layout.tested[1], y[0]), (0.0, 1.0), unit)
        else:
            yield _block(x[-1], _BLOCK * unit, y, unit)
            yield from _arrow((x[-1], y[0]), (0.0, 1.0), unit, (_BLOCK / 2, -_BLOCK))
    for end, outward in ends if axial_force else ():
        clear = _BLOCK * (layout.loading == "double-curvature")
        yield from _axial_arrow((end, middle), outward, axial_force, unit, clear)


def span_symbols(
    member: Member, support: float, load: float, end: float | None = None
) -> Iterator[Symbol]:
    """Yield the outlines that picture the support and the load of a shear span.

    `support` and `load` are their positions along x. The plates are those of the member. An axial
    force is drawn at the position `end`, or else at the support.
    """
    unit = _unit(abs(load - support), member.height)
    yield from _support(support, member.support_plate or 0.0, member.bottom, unit)
    yield from _point_load(load, member.load_plate or 0.0, member.top, unit)
    if member.axial_force:
        at = (support if end is None else end, (member.bottom + member.top) / 2)
        yield from _axial_arrow(at, np.sign(support - load), member.axial_force, unit)


def _unit(length: float, depth: float) -> float:
    return _SIZE * max(depth, math.sqrt(length * depth))


def _on_a_beam(layout: Layout, x: Floats, y: Floats, unit: float) -> Iterator[Symbol]:
    twice_middle = x[0] + x[-1]
    for start, stop, is_load in layout.bearings:
        image = twice_middle - stop, twice_middle - start
        meets_image = np.isclose(stop, image[0])
        for left, right in [(start, image[1])] if meets_image else [(start, stop), image]:
            centre = (left + right) / 2
            if not is_load:
                yield from _support(centre, right - left, y[0], unit)
            elif layout.loading == "uniform":
                for at in np.linspace(left, right, _SPREAD_ARROWS):
                    yield from _arrow((at, y[-1]), (0.0, -1.0), _SUPPORT * unit)
            else:
                yield from _point_load(centre, right - left, y[-1], unit)


def _support(centre: float, plate: float, face: float, unit: float) -> Iterator[Symbol]:
    if plate:
        yield _plate(centre, plate, face, -_PLATE * unit)
    corners = np.array([(0, 0), (-0.6, -1), (0.6, -1)]) * _SUPPORT - (0.0, _PLATE * bool(plate))
    yield _rigid((centre, face), corners * unit)


def _point_load(centre: float, plate: float, face: float, unit: float) -> Iterator[Symbol]:
    if plate:
        yield _plate(centre, plate, face, _PLATE * unit)
    yield from _arrow((centre, face), (0.0, -1.0), unit, (0.0, _PLATE * bool(plate)))


def _axial_arrow(
    anchor: tuple[float, float], outward: float, force: float, unit: float, clear: float = 0.0
) -> Iterator[Symbol]:
    """It stays `clear` units away from the end of the member."""
    tip = (outward * (clear + (force > 0.0)), 0.0)
    return _arrow(anchor, (outward * np.sign(force), 0.0), unit, tip)


def _plate(centre: float, length: float, face: float, thickness: float) -> Symbol:
    left, right = centre - length / 2, centre + length / 2
    anchors = np.array([(left, face), (right, face), (right, face), (left, face)])
    return Symbol(anchors + np.outer((0, 0, 1, 1), (0.0, thickness)), anchors)


def _block(end: float, thickness: float, y: Floats, unit: float) -> Symbol:
    """A foundation, or a loading beam that cannot rotate."""
    anchors = np.array([(end, y[0]), (end, y[0]), (end, y[-1]), (end, y[-1])])
    offsets = np.array([(0, -1), (1, -1), (1, 1), (0, 1)]) * (thickness, _BLOCK * unit)
    return Symbol(anchors + offsets, anchors)


def _arrow(
    anchor: tuple[float, float],
    direction: tuple[float, float],
    unit: float,
    tip: tuple[float, float] = (0.0, 0.0),
) -> Iterator[Symbol]:
    """Its `tip` is measured from the anchor, in units."""
    cos, sin = direction
    for outline in (_HEAD, _SHAFT):
        yield _rigid(anchor, (outline @ np.array([(cos, sin), (-sin, cos)]) + tip) * unit)


def _rigid(anchor: tuple[float, float], offsets: Floats) -> Symbol:
    return Symbol(offsets + anchor, np.broadcast_to(anchor, offsets.shape))
