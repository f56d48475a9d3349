"""Supports and loads, and the grid of nodes that they call for.

x runs along the member, from the support or the fixed end. A beam is modelled up to its middle.
"""

import math
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fibersec._types import Floats, Integers
from fibersec.errors import InputError

Loading = Literal["two-point", "one-point", "uniform", "cantilever", "double-curvature"]
BEAMS = ("two-point", "one-point", "uniform")
FIXED = -1
"""The equation number of a displacement that is prevented."""

_MARGIN = 0.3
"""Of the height: the overhang behind a support, and the room beyond a plate or in a loading beam.
The stress under a plate has spread out within it."""
_SQUARE_SPAN, _LONGEST_ELEMENT = 2.5, 2.0
"""Elements are square up to this span in heights. They then grow, to at most this aspect ratio."""
_SLIVER = 0.2
"""Of an element's length. A grid line that is nearer than this to another is left out."""


class Opening(NamedTuple):
    """A rectangle through the web, by its centre and its size."""

    x: float
    y: float
    length: float
    height: float


class Bearing(NamedTuple):
    """A uniform pressure on a face, whose resultant is the shear."""

    start: float
    stop: float
    is_load: bool
    """On the top face; otherwise it is a reaction on the bottom."""


class Layout(NamedTuple):
    loading: Loading
    x: Floats
    """The grid lines."""
    bearings: tuple[Bearing, ...]
    tested: tuple[float, float]
    """The stretch that may fail. Outside it lie the anchorage or the loading beam."""


def element_length(span: float, height: float, rows: int) -> float:
    return height / rows * min(max(span / (_SQUARE_SPAN * height), 1.0), _LONGEST_ELEMENT)


def lay_out(
    loading: Loading,
    span: float,
    height: float,
    rows: int,
    plates: tuple[float, float],
    openings: tuple[Opening, ...],
) -> Layout:
    """`plates` are the lengths of the load's and the support's."""
    (load, support), margin = (plate / 2 for plate in plates), _MARGIN * height
    bearings: tuple[Bearing, ...] = ()
    if loading in BEAMS:
        end = {"two-point": span + load + margin, "one-point": span, "uniform": 2 * span}[loading]
        top = (0.0, end) if loading == "uniform" else (span - load, min(span + load, end))
        bearings = (Bearing(-support, support, False), Bearing(*top, True))
        tested, lines = (-support, end), [-support - margin, end, -support, support, *top]
    elif loading == "cantilever":
        tested, lines = (0.0, span), [0.0, span + margin, span]
    else:
        tested, lines = (0.0, 2 * span), [0.0, 2 * span]
    for opening in openings:
        sides = [opening.x - opening.length / 2, opening.x + opening.length / 2]
        if sides[0] < tested[0] or sides[1] > tested[1]:
            raise InputError(
                f"the opening at x = {opening.x:g} mm must lie between x = {tested[0]:g} and "
                f"{tested[1]:g} mm"
            )
        lines += sides
    size = element_length(span, height, rows)
    kept: list[float] = []
    for line in lines:
        if all(abs(line - other) > _SLIVER * size for other in kept):
            kept.append(line)
    pieces = [
        np.linspace(a, b, max(round((b - a) / size), 1) + 1)[1:] for a, b in pairwise(sorted(kept))
    ]
    return Layout(loading, np.concatenate([[min(kept)], *pieces]), bearings, tested)


def _nearest_lines(lines: Floats, centre: float, size: float) -> list[int]:
    return [int(np.abs(lines - centre - side * size / 2).argmin()) for side in (-1, 1)]


def cut_openings(
    openings: tuple[Opening, ...], x: Floats, y: Floats, bar_levels: list[float]
) -> tuple[NDArray[np.bool_], list[str]]:
    """Which elements are left out, by column and row; and a warning for each opening's size."""
    is_void, warnings = np.zeros((len(x) - 1, len(y) - 1), bool), []
    for opening in openings:
        name = f"the opening at x = {opening.x:g} mm"
        left, right = _nearest_lines(x, opening.x, opening.length)
        low, high = _nearest_lines(y, opening.y, opening.height)
        if low == 0 or high == len(y) - 1:
            raise InputError(f"{name} must leave a row of elements above it and below it")
        if left == right or low == high:
            raise InputError(f"{name} is smaller than an element; give more layers")
        if any(y[low] < level < y[high] for level in bar_levels):
            raise InputError(f"{name} cuts bars or tendons, which run the whole length")
        is_void[left:right, low:high] = True
        warnings.append(
            f"Note: {name} is meshed from x = {x[left]:.0f} to {x[right]:.0f} mm and from y = "
            f"{y[low]:.0f} to {y[high]:.0f} mm, with no bars added around it"
        )
    return is_void, warnings


def number_equations(layout: Layout, levels: int) -> Integers:
    """For each grid line, level and direction. Displacements that are tied share one number."""
    shape = (len(layout.x), levels, 2)
    names = np.arange(math.prod(shape)).reshape(shape)
    along, across = names[..., 0], names[..., 1]
    if layout.loading in BEAMS:
        # The loads are in equilibrium, so the one node that is held carries nothing.
        along[-1], across[np.abs(layout.x).argmin(), 0] = FIXED, FIXED
    else:
        names[0] = FIXED
    if layout.loading == "double-curvature":
        along[-1], across[-1] = along[-1, 0], across[-1, 0]
    numbers: Integers = np.unique(names, return_inverse=True)[1].reshape(shape) + FIXED
    return numbers


def nodal_loads(layout: Layout, y: Floats, areas: Floats, origin: float) -> tuple[Floats, Floats]:
    """The forces on each node for a unit shear, and for a unit axial tension through `origin`."""
    x = layout.x
    shear, axial = np.zeros((2, len(x), len(y), 2))
    share = np.convolve(areas, (0.5, 0.5)) / areas.sum()
    arm = y - share @ y
    tension = share * (1.0 + (origin - share @ y) * arm / (share @ arm**2))
    for start, stop, is_load in layout.bearings:
        low, high = np.clip(x[:-1], start, stop), np.clip(x[1:], start, stop)
        force = (high - low) / (stop - start) * (-1.0 if is_load else 1.0)
        on_right = force * ((low + high) / 2 - x[:-1]) / np.diff(x)
        face = shear[:, -1 if is_load else 0, 1]
        face[:-1] += force - on_right
        face[1:] += on_right
    if layout.loading in BEAMS:
        axial[0, :, 0] = -tension
    else:
        # Pushing upward puts the bottom bars in tension at the fixed end, as in a sagging beam.
        shear[np.abs(x - layout.tested[1]).argmin(), :, 1], axial[-1, :, 0] = share, tension
    return shear, axial
