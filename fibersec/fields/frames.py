"""What a method shows: a series of meshes with values on their cells."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from fibersec._types import Floats, Integers
from fibersec.errors import InputError

SYMBOL = -1
"""The `material` number of a cell without stress that only shows a symbol, such as a support."""


class Layers(NamedTuple):
    """Where each cell of a section lies over the depth."""

    depth: Floats
    """Of the cell's layer or bar, from the face that positive curvature compresses."""
    is_bar: Any
    number: Integers
    """Of the layer. Those that touch have consecutive numbers."""


@dataclass(frozen=True, eq=False)
class Frame:
    """The mesh and the arrays of one step."""

    points: Floats
    """Coordinates of the points, as rows of x, y and z."""
    cells: Sequence[Sequence[int]]
    """The point indices of each cell: two for a line, and more for a convex polygon."""
    arrays: Mapping[str, Any]
    """Arrays by name, with a number, vector or tensor (xx, yy, zz, xy, yz, xz) for each cell."""
    point_arrays: Mapping[str, Any] = field(default_factory=dict)
    """Arrays by name, with a row for each point."""
    solid: bool = False
    """If true, cells of more than four points are wedges and hexahedra. Each lists one end face,
    anticlockwise as seen from the other, and then the other face in the same order."""
    layers: Layers | None = None
    """Position of each cell over the depth, for profiles. `section_fields` sets it."""
    steel: Sequence[int] | None = None
    """The numbers in `material` that are reinforcement, which has its own colour scale. If None,
    pictures identify the reinforcement from the stresses."""
    steel_regions: Sequence[int] = ()
    """Those of `steel` that form regions, such as a web, whose shear stress needs its own scale."""

    def __post_init__(self) -> None:
        for arrays, count in (
            (self.arrays, len(self.cells)),
            (self.point_arrays, len(self.points)),
        ):
            for name, array in arrays.items():
                if len(array) != count or not np.isfinite(array).all():
                    raise InputError(f"field {name!r} must hold {count} finite rows")


@dataclass(frozen=True, eq=False)
class Fields:
    """The fields of a result: one `Frame` for each step, calculated when it is needed."""

    steps: int
    """Number of steps."""
    frame: Callable[[int], Frame]
    """A function that returns the `Frame` of a step."""
    materials: Sequence[str] = ()
    """Names of the materials, in the order of their numbers in the array `material`."""

    def __len__(self) -> int:
        return self.steps

    def __getitem__(self, step: int) -> Frame:
        return self.frame(self._index(step))

    def _index(self, step: int) -> int:
        if not -self.steps <= step < self.steps:
            raise InputError(f"step {step} is out of range: the steps are 0 to {self.steps - 1}")
        return step % self.steps

    def __iter__(self) -> Iterator[Frame]:
        return map(self.frame, range(self.steps))


def flat_axes(points: Floats) -> list[bool]:
    """For x, y and z, whether the points have no extent along it, apart from round-off."""
    extent = np.ptp(points, axis=0)
    return [bool(own <= 1e-9 * extent.max()) for own in extent]
