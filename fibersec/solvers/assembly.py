"""Joining fibres and compiled laws into the arrays that the kernels read."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, groupby
from operator import itemgetter
from typing import NamedTuple, NoReturn

import numpy as np

from fibersec._types import Floats
from fibersec.errors import InputError
from fibersec.jit.loops import BoundLoop
from fibersec.laws.compiled import bound_law, law_fault
from fibersec.laws.uniaxial import HistoryLaw
from fibersec.model.material import INSIDE_LIMIT, Material
from fibersec.model.parts import Region
from fibersec.solvers.mesh.fibres import Block, Fibres
from fibersec.solvers.model import (
    CRACKING,
    CRUSHING,
    NO_SPALLING,
    RUPTURE,
    SPALLS_AT_ONCE,
    SPALLS_GRADUALLY,
    YIELDING,
    Geometry,
    LawBlock,
    LimitPoint,
    Model,
    Response,
    geometry,
    response,
)

_LEVEL = itemgetter(1)


@dataclass(frozen=True, eq=False)
class Assembly:
    """Fibres with their compiled laws."""

    fibres: Fibres
    """What was assembled."""
    laws: list[BoundLoop]
    """One for each of the section's materials."""
    fresh: Model
    """Of fibres that have never been strained."""
    notes: tuple[str, ...]
    remembers: bool
    """Whether the path taken matters."""

    def model(self, rotates: bool = False) -> Model:
        """A model with work arrays of its own, so that analyses cannot disturb each other."""
        shape, blocks, parameters, points, rows, history, *size, _ = self.fresh
        own = (rows.copy(), history.copy())
        return Model._make((shape, blocks, parameters, points, *own, *size, rotates))

    @property
    def warnings(self) -> list[str]:
        """Those of the laws in use, and why any of them is interpreted."""
        return list(self.notes)

    def blame_law(self, model: Model) -> NoReturn:
        """Raise the error of the law that made the last forces not finite."""
        fibre = int(np.isfinite(response(model).stress).argmin())
        index = self.fibres.material[fibre]
        blocks = model.blocks[["start", "stop", "history", "is_row"]].tolist()
        start, stop, first, is_row = next(block for block in blocks if fibre < block[1])
        strains = response(model).strain[start : start + 1 if is_row else stop]
        raise InputError(self.fault_of(index, strains, model.history[first:]))

    def fault_of(self, index: int, strains: Floats, history: Floats) -> str:
        """What is wrong with the law of a material, which failed at one of these strains."""
        self.laws[index].pass_on_exit()
        material = self.fibres.section.materials[index]
        cause, strain = law_fault(material.law, strains.tolist(), history.ravel().tolist())
        return f"the law of material {material.name!r} {cause} near a strain of {strain:.6g}"


def assemble(fibres: Fibres) -> Assembly:
    found: Assembly | None = vars(fibres).get("_cached_assembly")
    if found is None or not all(map(BoundLoop.is_current, found.laws)):
        found = vars(fibres)["_cached_assembly"] = _assemble(fibres)
    return found


def lone_law(law: BoundLoop, strains: Floats) -> Model:
    """Fibres of a law without history, which have `strains` when the section has none."""
    blocks, count = LawBlock.zeros(1), len(strains)
    blocks["stop"], blocks["law"] = count, law.address
    blocks["least_strain"], blocks["greatest_strain"] = -math.inf, math.inf
    model = Model(
        geometry_rows=np.zeros((len(Geometry._fields), count)),
        blocks=blocks,
        parameters=law.parameters,
        limit_points=LimitPoint.zeros(0),
        response_rows=np.ones((len(Response._fields), count)),
        history=np.empty(0),
        width=1.0,
        depth=1.0,
        cell_width=1.0,
        cell_depth=1.0,
        rotates=False,
    )
    geometry(model).initial_strain[:] = strains
    return model


class _Prepared(NamedTuple):
    """What an assembly needs of a material. Many sections may share it."""

    loop: BoundLoop
    strains: tuple[float, float]
    """The range in which the law may be asked."""
    events: list[tuple[float, int]]
    """One over the signed strain of each event, and the event."""
    history: tuple[float, ...] | None
    notes: tuple[str, ...]


def _prepared(material: Material) -> _Prepared:
    found: _Prepared | None = vars(material).get("_cached_prepared")
    if found is None or not found.loop.is_current():
        found = vars(material)["_cached_prepared"] = _prepare(material)
    return found


def _prepare(material: Material) -> _Prepared:
    law = material.law
    loop, limits = bound_law(law), law.limits
    events = [(limits.cracking, CRACKING)]
    events += [(limits.yielding, YIELDING), (-limits.yielding, YIELDING)]
    if not material.spalls:
        events += [(-limits.crushing, CRUSHING), (limits.rupture, RUPTURE)]
    return _Prepared(
        loop,
        strains=(-INSIDE_LIMIT * limits.crushing, INSIDE_LIMIT * limits.rupture),
        events=[(1 / strain, event) for strain, event in events if math.isfinite(strain)],
        history=tuple(law.initial_history) if isinstance(law, HistoryLaw) else None,
        notes=(*law.warnings, *loop.notes),
    )


def _assemble(fibres: Fibres) -> Assembly:
    materials, grid = fibres.section.materials, fibres.grid
    prepared = list(map(_prepared, materials))
    laws = [own.loop for own in prepared]
    offsets = [0, *accumulate([len(law.parameters) for law in laws])]
    blocks, notes = [], {}
    history: list[float] = []
    for index, start, stop, spalling, is_row in _law_runs(fibres):
        own = prepared[index]
        code = (own.loop.address, offsets[index], len(history), own.history is not None)
        blocks.append((start, stop, *code, spalling, is_row, *own.strains))
        for variable in own.history or ():
            history += [variable] * (1 if is_row else stop - start)
        notes[index] = own.notes
    limit_points = [
        (u, v, initial, per_strain, event, part)
        for part, block in enumerate(fibres.blocks)
        for corners in [_extremes(fibres, block)]
        for per_strain, event in prepared[block.material].events
        for u, v, initial in corners
    ]
    fresh = Model(
        geometry_rows=fibres.table,
        blocks=LawBlock.array(blocks),
        parameters=np.concatenate([law.parameters for law in laws]),
        limit_points=LimitPoint.array(limit_points),
        response_rows=np.ones((len(Response._fields), len(fibres))),
        history=np.array(history, dtype=float),
        width=grid.du * grid.columns,
        depth=grid.dv * grid.rows,
        cell_width=grid.du,
        cell_depth=grid.dv,
        rotates=False,
    )
    remembers = bool(history) or any(material.spalls for material in materials)
    return Assembly(fibres, laws, fresh, sum(notes.values(), ()), remembers)


def _law_runs(fibres: Fibres) -> list[tuple[int, int, int, int, bool]]:
    """The material, start, stop, spalling and `is_row` of each LawBlock."""
    found: list[tuple[int, int, int, int, bool]] = []
    last_kind, first = None, 0
    for block in fibres.blocks:
        spalling = NO_SPALLING
        if block.part.material.spalls:
            spalling = SPALLS_GRADUALLY if isinstance(block.part, Region) else SPALLS_AT_ONCE
        for start, stop, is_row in _runs(fibres, block):
            kind = (block.material, spalling, is_row)
            if kind == last_kind and not is_row:  # one call of the law serves both
                found.pop()
            else:
                last_kind, first = kind, start
            found.append((block.material, first, stop, spalling, is_row))
    return found


def _runs(fibres: Fibres, block: Block) -> Iterator[tuple[int, int, bool]]:
    """Start, stop, and whether they are bars in a row. History is costly, so those share theirs."""
    has_history = isinstance(block.part.material.law, HistoryLaw)
    if not has_history or isinstance(block.part, Region) or fibres.grid.columns > 1:
        yield block.start, block.stop, False
        return
    start = block.start
    own = Geometry(*fibres.table[:, block.start : block.stop].tolist())
    for _, run in groupby(zip(own.v, own.initial_strain, strict=True)):
        count = len(list(run))
        yield start, start + count, count > 1
        start += count


def _extremes(fibres: Fibres, block: Block) -> list[tuple[float, float, float]]:
    """The u, v and initial strain of the points where a part may first reach a limit."""
    initial = fibres.initial_strain(block.part, block.corners)
    points = list(zip(*block.corners.T.tolist(), initial, strict=True))
    if fibres.grid.columns > 1 or block.part.initial_strain:
        return points
    lowest, highest = min(points, key=_LEVEL), max(points, key=_LEVEL)
    return [lowest] if lowest is highest else [lowest, highest]
