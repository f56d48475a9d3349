"""Plates, supports and loads, as convex outlines beside a member. x runs along it, y across."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fibersec._types import Floats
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
    unit = _SIZE * max(np.ptp(y), np.sqrt(np.ptp(x) * np.ptp(y)))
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
        clear = _BLOCK * (layout.loading == "double-curvature") + (axial_force > 0.0)
        direction = (outward * np.sign(axial_force), 0.0)
        yield from _arrow((end, middle), direction, unit, (outward * clear, 0.0))


def _on_a_beam(layout: Layout, x: Floats, y: Floats, unit: float) -> Iterator[Symbol]:
    twice_middle = x[0] + x[-1]
    for start, stop, is_load in layout.bearings:
        image = twice_middle - stop, twice_middle - start
        meets_image = np.isclose(stop, image[0])
        for left, right in [(start, image[1])] if meets_image else [(start, stop), image]:
            centre = (left + right) / 2
            if not is_load:
                yield _plate(left, right, y[0], -_PLATE * unit)
                corners = np.array([(0, 0), (-0.6, -1), (0.6, -1)]) * _SUPPORT - (0.0, _PLATE)
                yield _rigid((centre, y[0]), corners * unit)
            elif layout.loading == "uniform":
                for at in np.linspace(left, right, _SPREAD_ARROWS):
                    yield from _arrow((at, y[-1]), (0.0, -1.0), _SUPPORT * unit)
            else:
                yield _plate(left, right, y[-1], _PLATE * unit)
                yield from _arrow((centre, y[-1]), (0.0, -1.0), unit, (0.0, _PLATE))


def _plate(left: float, right: float, face: float, thickness: float) -> Symbol:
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
