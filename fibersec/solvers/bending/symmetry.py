"""Recognising the directions in which a section bends alike."""

from collections import defaultdict
from collections.abc import Sequence
from hashlib import blake2b
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fibersec._types import Floats
from fibersec.solvers.assembly import Assembly
from fibersec.solvers.mesh.fibres import direction
from fibersec.solvers.model import Model, geometry

_RESOLUTION = 1e-9
"""Of the section's size and area, and of a unit strain. Fibres that differ by less give the same
forces within the tolerance of equilibrium."""


class View(NamedTuple):
    """A section as it is seen from a neutral axis that does not rotate."""

    digest: bytes
    """Equal for directions whose fibres are the same, or mirror images."""
    axes: Floats
    """Turns a moment or a curvature from the axes that these directions share to x and y."""


def view_of(assembly: Assembly, angle: float) -> View:
    fibres, model = assembly.fibres, assembly.fresh
    u, v, area, initial = geometry(model)
    size, kinds = model.depth, [fibres.material, fibres.is_bar]
    common = _sorted(_outermost_limits(model))
    common += _sorted([np.log([size, model.cell_depth, area.sum()])])
    plain, mirrored = (
        _sorted([*kinds, v / size, side * u / size, area / area.sum(), initial])
        for side in (1.0, -1.0)
    )
    (cos, sin), side = direction(angle), 1.0 if plain <= mirrored else -1.0
    axes = np.array([[cos, -side * sin], [sin, side * cos]])
    return View(blake2b(common + min(plain, mirrored)).digest(), axes)


def _outermost_limits(model: Model) -> list[tuple[float, ...]]:
    """Rows of each limit's event, strain, initial strain, and least and greatest v over the depth.

    No point between those two reaches the limit first, so the grouping of bars does not matter.
    """
    levels = defaultdict(list)
    points = model.limit_points[["event", "per_strain", "initial_strain", "v"]].tolist()
    for event, per_strain, initial, v in points:
        levels[event, 1.0 / per_strain, initial].append(v / model.depth)
    return list(zip(*((*limit, min(v), max(v)) for limit, v in levels.items()), strict=True))


def _sorted(rows: Sequence[ArrayLike]) -> bytes:
    """The rounded columns of a table, in an order that does not depend on the given one."""
    table = np.rint(np.array(rows) / _RESOLUTION) + 0.0  # no negative zero
    return table[:, np.lexsort(table)].tobytes() if table.size else b""
