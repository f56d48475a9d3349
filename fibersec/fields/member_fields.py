"""The fields of the plane-stress solver: the whole member, with its steel, supports and loads."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from operator import getitem
from typing import Any, NamedTuple

import numpy as np

from fibersec._types import Floats, Integers
from fibersec.fields.frames import SYMBOL, Fields, Frame
from fibersec.fields.load_symbols import load_symbols
from fibersec.fields.material_kinds import steel_numbers
from fibersec.fields.member_grid import MemberGrid, member_grid
from fibersec.fields.tensors import principal_directions, tensor_rows
from fibersec.model.material import Material
from fibersec.solvers.plane_stress.layout import BEAMS
from fibersec.solvers.plane_stress.load_path import StressField

_SPACING = 0.25
"""Of the height: how far apart stirrups are drawn that are given only as a ratio."""
_SWAP_X_AND_Z = {(3,): [2, 1, 0], (6,): [2, 1, 0, 4, 3, 5]}
"""The new order of a vector's and a tensor's components."""


class _Part(NamedTuple):
    """Like cells. Their points are pairs along and across the member."""

    points: Floats
    anchors: Floats
    """The point of the member with which each one moves."""
    cells: Integers
    arrays: Mapping[str, Any]
    """Those left out are zero."""


def member_fields(field: StressField) -> Fields:
    """Return the `Fields` of a `StressField`, as an elevation of the member at each step.

    A beam lies along x from its left support, with y as in the section. A column or a wall rises
    along z from its base.
    """
    materials = [*field.member.section.all_materials]
    return Fields(len(field), _Frames(field, materials), [m.name for m in materials])


@dataclass(frozen=True, eq=False)
class _Frames:
    field: StressField
    materials: list[Material]

    def __call__(self, step: int) -> Frame:
        return _frame(self.field, self.materials, step)

    def __reduce__(self) -> tuple[Any, ...]:
        """The solver holds addresses of compiled code, so a pickle gets the frames instead."""
        return partial, (getitem, [*map(self, range(len(self.field)))])


def _frame(field: StressField, materials: list[Material], step: int) -> Frame:
    from scipy.interpolate import interpn

    grid, layout = member_grid(field, step), field._meshed.layout
    is_beam = layout.loading in BEAMS
    parts = [_elements(grid, is_beam), *_bars(field, grid), *_web_steel(field, grid, materials)]
    for corners, anchors in load_symbols(layout, grid.x, grid.y, field.member.axial_force):
        parts.append(_Part(corners, anchors, np.arange(len(corners))[None], {"material": SYMBOL}))

    def joined(name: str, like: Any) -> Any:
        shapes = [(len(part.cells), *like.shape[1:]) for part in parts]
        values = [part.arrays.get(name, 0) for part in parts]
        return np.concatenate([*map(np.broadcast_to, values, shapes)])

    def placed(array: Any) -> Any:
        order = _SWAP_X_AND_Z.get(array.shape[1:])
        return array[:, order] if is_beam and order else array

    def in_space(pairs: Floats) -> Any:
        return placed(np.column_stack((np.zeros(len(pairs)), pairs[:, ::-1])))

    starts = np.cumsum([0, *(len(part.points) for part in parts[:-1])])
    anchors = np.concatenate([part.anchors for part in parts])
    # Rounding can put an anchor just outside the grid.
    anchors = anchors.clip((grid.x[0], grid.y[0]), (grid.x[-1], grid.y[-1]))
    moved = interpn(grid[:2], grid.displacements, anchors)
    return Frame(
        in_space(np.concatenate([part.points for part in parts])),
        [cell for part, n in zip(parts, starts, strict=True) for cell in (part.cells + n).tolist()],
        {name: placed(joined(name, like)) for name, like in parts[0].arrays.items()},
        {"displacement": in_space(moved)},
        steel=steel_numbers(materials, field.member.section),
    )


def _elements(grid: MemberGrid, is_beam: bool) -> _Part:
    column, row = np.nonzero(grid.elements["area"])
    own = {name: values[column, row] for name, values in grid.elements.items()}
    ex, ey, gamma = own["strain_x"], own["strain_y"], own["shear_strain"]
    sx, sy, tau = own["stress_x"], own["stress_y"], own["shear_stress"]
    # The strains give the directions, because an open crack has no stress to give them.
    angle, strain_radius = np.arctan2(gamma, ey - ex) / 2, np.hypot(ex - ey, gamma) / 2
    stress_radius = np.hypot((sx - sy) / 2, tau)
    # Positive under the load's own shear, as on a section. A beam's x runs towards the load.
    sign = -1.0 if is_beam else 1.0
    arrays = {
        "stress": sx,
        "strain": ex,
        "shear_stress": sign * tau,
        "shear_strain": sign * gamma,
        "stress_tensor": tensor_rows(sx, sy, tau),
        "strain_tensor": tensor_rows(ex, ey, gamma / 2),
        "principal_stress_1": (sx + sy) / 2 + stress_radius,
        "principal_stress_2": (sx + sy) / 2 - stress_radius,
        "principal_strain_1": (ex + ey) / 2 + strain_radius,
        "principal_strain_2": (ex + ey) / 2 - strain_radius,
        **principal_directions(angle, (strain_radius > 0.0).astype(float)),
        "strut_angle": np.degrees(np.abs(angle)),
        **{name: own[name] for name in ("crack_width", "stirrup_stress", "area")},
        "material": grid.material[column, row],
    }
    levels = len(grid.y)
    nodes = np.stack(np.meshgrid(grid.x, grid.y, indexing="ij"), axis=-1).reshape(-1, 2)
    cells = np.add.outer(column * levels + row, (0, levels, levels + 1, 1))
    return _Part(nodes, nodes, cells, arrays)


def _line(x: Any, y: Any, kept: Any, **arrays: Any) -> _Part:
    """A bar through some points, in pieces of which only those `kept` are drawn."""
    points = np.column_stack(np.broadcast_arrays(x, y))
    pieces = np.flatnonzero(np.broadcast_to(kept, len(points) - 1))
    values = {name: array[pieces] if np.ndim(array) else array for name, array in arrays.items()}
    return _Part(points, points, np.add.outer(pieces, (0, 1)), values)


def _bars(field: StressField, grid: MemberGrid) -> Iterator[_Part]:
    bars = field._meshed.mesh.bars
    levels = grid.y[bars["row"]] + bars["rise"] * np.diff(grid.y)[bars["row"]]
    for index, material in enumerate(field._meshed.material_of_bar):
        state = {"stress": grid.bar_stress[:, index], "strain": grid.bar_strain[:, index]}
        area = bars["area"][index]
        yield _line(grid.x, levels[index], True, area=area, material=material, **state)


def _web_steel(field: StressField, grid: MemberGrid, materials: list[Material]) -> Iterator[_Part]:
    """The solver smears it. Each line shows the steel of the elements that it crosses."""
    member, own = field.member, grid.elements
    if web := [bars.material for bars in member.section.bars if bars.web]:
        for row, edges in enumerate(pairwise(grid.y)):
            area = own["web_bar_area"][:, row]
            state = {"stress": own["web_bar_stress"][:, row], "strain": own["strain_x"][:, row]}
            material = materials.index(web[0])
            yield _line(grid.x, np.mean(edges), area, area=area, material=material, **state)
    if (stirrups := member.section.stirrups) and member.stirrup_ratio:
        spacing = stirrups.spacing or _SPACING * member.height
        # Closer lines would hide one another, and only repeat an element's value.
        spacing *= math.ceil(np.ptp(grid.x) / (len(grid.x) - 1) / spacing)
        count, material = int(np.ptp(grid.x) // spacing), materials.index(stirrups.material)
        for x in (grid.x[0] + grid.x[-1]) / 2 + spacing * (np.arange(count) - (count - 1) / 2):
            column = grid.x.searchsorted(x) - 1
            state = {"stress": own["stirrup_stress"][column], "strain": own["strain_y"][column]}
            state["stirrup_stress"] = state["stress"]
            yield _line(x, grid.y, own["area"][column], material=material, **state)
