"""A mechanism drawn on the shear span. x runs from the support to the load; y is the section's."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import IntEnum
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fibersec import SYMBOL, Fields, Frame, Member, span_symbols

_SMEARED_STIRRUPS, _MOST_STIRRUPS = 4, 100


class Part(IntEnum):
    """The values of the array `part`."""

    OUTLINE = 0
    YIELD_LINE = 1
    STRUT = 2
    NODE = 3
    TIE = 4
    COMPRESSION_ZONE = 5
    CRACK = 6
    STIRRUP = 7
    LOAD_OR_SUPPORT = 8


_STEEL = 1
_MATERIALS = {
    **dict.fromkeys((Part.TIE, Part.STIRRUP), _STEEL),
    **dict.fromkeys((Part.OUTLINE, Part.CRACK, Part.LOAD_OR_SUPPORT), SYMBOL),
}
"""All other parts are concrete, which is material 0."""


class Cell(NamedTuple):
    part: Part
    corners: Sequence[tuple[float, float]]
    """Each as x and the height above the bottom face."""
    stress: float = 0.0
    """Positive in tension."""
    shear_stress: float = 0.0


def elevation(member: Member, mechanism: Callable[[], Iterable[Cell]], shear: bool) -> Fields:
    """One step: the mechanism at failure. `shear` says whether it defines a shear stress."""

    def frame(step: int) -> Frame:
        cells = list(mechanism())
        left, right = _ends(member, cells)
        cells = [*_outline(member, left, right), *cells, *_symbols(member, left)]
        points = [(x, member.bottom + y, 0.0) for cell in cells for x, y in cell.corners]
        ends = np.cumsum([0, *(len(cell.corners) for cell in cells)]).tolist()
        arrays = {
            "stress": np.array([cell.stress for cell in cells]),
            "part": np.array([cell.part for cell in cells]),
            "material": np.array([_MATERIALS.get(cell.part, 0) for cell in cells]),
        }
        if shear:
            arrays["shear_stress"] = np.array([cell.shear_stress for cell in cells])
        listed = [list(range(*pair)) for pair in pairwise(ends)]
        return Frame(np.array(points), listed, arrays, steel=[_STEEL])

    return Fields(1, frame, (member.concrete.name, "steel"))


def stirrups(member: Member, start: float, end: float) -> Iterator[Cell]:
    """Yielding stirrups over a stretch of the span. They are tokens: the theories smear them."""
    links = member.section.stirrups
    if not (links and member.stirrup_ratio and end > start):
        return
    count = round((end - start) / links.spacing) if links.spacing else _SMEARED_STIRRUPS
    count = min(max(count, 1), _MOST_STIRRUPS)
    bottom = member.height - member.effective_depth
    for index in range(count):
        x = start + (index + 0.5) * (end - start) / count
        yield Cell(Part.STIRRUP, [(x, bottom), (x, member.height)], member.stirrup_yield)


def _ends(member: Member, cells: Sequence[Cell]) -> tuple[float, float]:
    """Of a piece of the member that holds the mechanism and the plates."""
    support, load = ((plate or 0.0) / 2 for plate in (member.support_plate, member.load_plate))
    reach = [-support, member.require("shear_span") + load]
    reach += [x for cell in cells for x, _ in cell.corners]
    return min(reach), max(reach)


def _outline(member: Member, left: float, right: float) -> Iterator[Cell]:
    """Lines, since a filled cell would claim a stress where the theory has none."""
    top = member.height
    for side in pairwise([(left, 0.0), (right, 0.0), (right, top), (left, top), (left, 0.0)]):
        yield Cell(Part.OUTLINE, side)


def _symbols(member: Member, left: float) -> Iterator[Cell]:
    for corners, _ in span_symbols(member, 0.0, member.require("shear_span"), left):
        yield Cell(Part.LOAD_OR_SUPPORT, [(x, y - member.bottom) for x, y in corners.tolist()])
