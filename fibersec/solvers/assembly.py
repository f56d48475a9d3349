"""Joining fibres and compiled laws into the arrays that the kernels read."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, groupby
from operator import itemgetter
from typing import NoReturn

import numpy as np

from fibersec.errors import InputError
from fibersec.jit.loops import BoundLoop
from fibersec.laws.compiled import bound_law
from fibersec.laws.uniaxial import HistoryLaw
from fibersec.model.parts import Region
from fibersec.solvers.bending import equilibrium, path_following
from fibersec.solvers.mesh.fibres import Block, Fibres

# Laws are asked just inside their limits, where one that then drops to zero still has its stress.
_INSIDE = 1 - 1e-13


@dataclass(frozen=True, eq=False)
class Assembly:
    """Fibres with their compiled laws."""

    fibres: Fibres
    """What was assembled."""
    laws: list[BoundLoop]
    """One for each of the section's materials."""
    fresh: equilibrium.Model
    """Of fibres that have never been strained."""
    notes: tuple[str, ...]
    remembers: bool
    """Whether the path taken matters."""

    def model(self, rotates: bool = False) -> equilibrium.Model:
        """A model with work arrays of its own, so that analyses cannot disturb each other."""
        fresh = self.fresh
        return equilibrium.Model._make(
            (*fresh[:5], fresh.work.copy(), fresh.memory.copy(), *fresh[7:-1], rotates)
        )

    @property
    def warnings(self) -> list[str]:
        """Those of the laws in use, and why any of them is interpreted."""
        return list(self.notes)

    def blame_law(self, model: equilibrium.Model) -> NoReturn:
        """Raise the error of the law that made the last forces not finite."""
        fibre = int(np.isfinite(model.work[equilibrium.STRESS]).argmin())
        index = self.fibres.material[fibre]
        name, raised = self.fibres.section.materials[index].name, self.laws[index].raised
        if raised and not isinstance(raised[0], Exception):
            raise raised[0]
        cause = f"raised {raised[0]!r}" if raised else "gives no finite stress"
        strain = model.work[equilibrium.STRAIN, fibre]
        raise InputError(f"the law of material {name!r} {cause} near a strain of {strain:.6g}")


def assemble(fibres: Fibres) -> Assembly:
    found: Assembly | None = vars(fibres).get("_cached_assembly")
    if found is None or not all(map(BoundLoop.is_current, found.laws)):
        found = vars(fibres)["_cached_assembly"] = _assemble(fibres)
    return found


def _assemble(fibres: Fibres) -> Assembly:
    materials = fibres.section.materials
    laws = [bound_law(material.law) for material in materials]
    all_limits = [material.law.limits for material in materials]
    offsets = [0, *accumulate(len(law.parameters) for law in laws)]
    rows: list[list[int]] = []
    bounds: list[float] = []
    watch: list[float] = []
    owners: list[int] = []
    for number, block in enumerate(fibres.blocks):
        material, limits = materials[block.material], all_limits[block.material]
        is_region = isinstance(block.part, Region)
        spalls = material.spalls * (1 + is_region)
        law = (laws[block.material].address, offsets[block.material])
        for start, stop, is_row in _runs(fibres, block):
            if rows and not is_row and rows[-1][equilibrium.ADDRESS :] == [*law, 0, spalls, False]:
                rows[-1][equilibrium.STOP] = stop
            else:
                rows.append([start, stop, *law, 0, spalls, is_row])
                bounds += (-_INSIDE * limits.crushing, _INSIDE * limits.rupture)
                owners.append(block.material)
        events = [(path_following.CRACKING, limits.cracking)]
        events += [
            (path_following.YIELDING, limits.yielding),
            (path_following.YIELDING, -limits.yielding),
        ]
        if not material.spalls:
            events += [
                (path_following.CRUSHING, -limits.crushing),
                (path_following.RUPTURE, limits.rupture),
            ]
        corners = _extremes(fibres, block)
        for event, strain in events:
            if math.isfinite(strain):
                for corner in corners:
                    watch += (*corner, 1 / strain, event, number)

    memory: list[float] = []
    for row, owner in zip(rows, owners, strict=True):
        row[equilibrium.MEMORY] = len(memory)
        if isinstance(law_of_row := materials[owner].law, HistoryLaw):
            count = 1 if row[equilibrium.IS_ROW] else row[equilibrium.STOP] - row[equilibrium.START]
            memory += np.repeat(law_of_row.initial_history, count).tolist()
    _, _, du, dv, levels, columns = fibres.grid
    fresh = equilibrium.Model(
        fibres.table,
        np.array(rows, dtype=np.int64).reshape(-1, 7),
        np.array(bounds).reshape(-1, 2),
        np.concatenate([law.parameters for law in laws]),
        np.array(watch, dtype=float).reshape(-1, 6),
        np.ones((4, len(fibres))),
        np.array(memory, dtype=float),
        *(du * columns, dv * levels, du, dv),
        rotates=False,
    )
    remembers = bool(memory) or any(material.spalls for material in materials)
    notes = [
        note
        for i in dict.fromkeys(owners)
        for note in (*materials[i].law.warnings, laws[i].warning)
        if note
    ]
    return Assembly(fibres, laws, fresh, (*notes,), remembers)


def _runs(fibres: Fibres, block: Block) -> Iterator[tuple[int, int, bool]]:
    """Start, stop, and whether they are bars in a row. History is dear, so those share theirs."""
    has_history = isinstance(block.part.material.law, HistoryLaw)
    if not has_history or isinstance(block.part, Region) or fibres.grid.columns > 1:
        yield block.start, block.stop, False
        return
    start = block.start
    for _, run in groupby(fibres.table[1::2, block.start : block.stop].T.tolist()):
        count = len(list(run))
        yield start, start + count, count > 1
        start += count


def _extremes(fibres: Fibres, block: Block) -> list[tuple[float, float, float]]:
    """The u, v and initial strain of the points where a part may first reach a limit."""
    initial = fibres.initial_strain(block.part, block.corners)
    points = list(zip(*block.corners.T.tolist(), initial, strict=True))
    if fibres.grid.columns > 1 or block.part.initial_strain:
        return points
    return [min(points, key=itemgetter(1)), max(points, key=itemgetter(1))]
