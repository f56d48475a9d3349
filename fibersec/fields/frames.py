"""What a method shows: a series of meshes with values on their cells."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from fibersec._types import Floats, Integers
from fibersec.errors import InputError

SYMBOL = -1
"""The `material` of a cell that has no stress, and only pictures a support, a load or the like."""


class Layers(NamedTuple):
    """Where each cell of a section lies over the depth."""

    depth: Floats
    """Of the cell's layer or bar, from the face that positive curvature compresses."""
    is_bar: Any
    number: Integers
    """Of the layer. Those that touch have consecutive numbers."""


@dataclass(frozen=True, eq=False)
class Frame:
    """One step. Cells list their points: two for a line, more for a convex polygon."""

    points: Floats
    """Rows of x, y, z."""
    cells: Sequence[Sequence[int]]
    arrays: Mapping[str, Any]
    """A row for each cell: a number, a vector, or a tensor as xx, yy, zz, xy, yz, xz."""
    point_arrays: Mapping[str, Any] = field(default_factory=dict)
    solid: bool = False
    """The cells are wedges and hexahedra instead. Each lists one end face, anticlockwise as seen
    from the other, and then the other face in the same order. Cells of up to four points are
    still lines and polygons."""
    layers: Layers | None = None
    """`section_fields` gives these, for the profiles over the depth."""
    steel: Sequence[int] | None = None
    """The numbers in `material` that are steel or other reinforcement, which has its own colour
    scale. With None, pictures guess them from the stresses."""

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
    """A sequence of frames, each computed when it is asked for."""

    steps: int
    frame: Callable[[int], Frame]
    materials: Sequence[str] = ()
    """The names that the `material` array numbers."""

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


def material_name(number: int, materials: Sequence[str]) -> str:
    """A name that no other of the materials has."""
    name = (materials[number] if 0 <= number < len(materials) else "") or f"material {number}"
    return f"{name} ({number})" if list(materials).count(name) > 1 else name
