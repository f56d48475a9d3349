"""Building the layered kernel's arrays from a member."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import accumulate
from typing import Any, Literal, NamedTuple

import numpy as np

from fibersec._types import Floats, Integers
from fibersec.errors import InputError
from fibersec.jit.loops import BoundLoop
from fibersec.jit.records import Records
from fibersec.laws.compiled import bound_law, bound_membrane, membrane_failure
from fibersec.laws.membrane import MembraneLaw
from fibersec.model.material import Material
from fibersec.model.member import Member
from fibersec.model.parts import Bars
from fibersec.model.section import Section
from fibersec.solvers import model
from fibersec.solvers.assembly import Assembly, assemble
from fibersec.solvers.mesh.fibres import Block, Fibres, cut_at_steps
from fibersec.solvers.model import Geometry, response
from fibersec.solvers.shear.arrays import (
    BAR_RUPTURE,
    CRACKING,
    CRUSHING,
    Cell,
    Chord,
    Layers,
    Level,
    StrainLimit,
)
from fibersec.solvers.shear.defaults import CrackPattern
from fibersec.solvers.smeared_steel import steel_law

Profile = Literal["equilibrium", "parabolic", "uniform"]


class Theory(NamedTuple):
    """The arguments of `ShearPath` with the same names."""

    membrane_of: Callable[[Material], MembraneLaw]
    cracks: Callable[[Floats], CrackPattern]
    profile: Profile
    clamping: float
    redistribution: float
    pivot: float
    largest_opening: float


@dataclass(frozen=True, eq=False)
class Layering:
    """A member cut into membrane layers, for one analysis."""

    fibres: Fibres
    """Of the net section."""
    cell_of_fibre: Integers
    """For the fibres of regions, which come first."""
    membranes: list[MembraneLaw]
    membrane_of_cell: Integers
    layers: Layers
    bars: Assembly
    loops: list[BoundLoop]
    member: Member
    theory: Theory
    _limits: dict[bool, Records[StrainLimit]] = field(default_factory=dict)

    def copy(self) -> "Layering":
        """With work arrays of its own."""
        cells, levels = _copy(self.layers.cells), _copy(self.layers.levels)
        own = self.layers._replace(cells=cells, levels=levels, bars=self.bars.model())
        return replace(self, layers=own)

    def __reduce__(self) -> tuple[Any, ...]:
        """Cut the member again, since compiled laws are addresses in this process only.

        The theory's functions may be lambdas, so their answers are sent instead.
        """
        section, levels = self.member.section, self.layers.levels
        laws = {b.part.material: self.law_of(b) for b in self.fibres.blocks[: len(section.regions)]}
        firsts = self.layers.cells[levels["first_cell"]]
        cracks = partial(_given, CrackPattern(*(firsts[name] for name in CrackPattern._fields)))
        theory = self.theory._replace(membrane_of=laws.__getitem__, cracks=cracks)
        return layer, (self.member, len(levels), theory)

    def law_of(self, block: Block) -> MembraneLaw:
        law: MembraneLaw = self.membranes[self.membrane_of_cell[self.cell_of_fibre[block.start]]]
        return law

    def blame_law(self) -> None:
        """Raise an error if a step failed because a law did, and not for want of equilibrium."""
        if not np.isfinite(response(self.layers.bars).stress).all():
            self.bars.blame_law(self.layers.bars)
        cells = self.layers.cells
        strains = np.array([cells["strain_x"], cells["strain_y"], cells["shear_strain"]])
        is_asked = np.isfinite(strains).all(axis=0)
        for cell in np.flatnonzero(is_asked & ~np.isfinite(cells["stress_y"])).tolist():
            for loop in self.loops:
                loop.pass_on_exit()
            raise membrane_failure(self.membranes[self.membrane_of_cell[cell]], cells[cell])

    def limits(self, *, cracking: bool = False) -> Records[StrainLimit]:
        """The points whose strain ends a path: at failure, and if asked also at cracking."""
        if cracking not in self._limits:
            self._limits[cracking] = self._find_limits(cracking)
        return self._limits[cracking]

    def _find_limits(self, cracking: bool) -> Records[StrainLimit]:
        fibres = self.fibres
        found = [
            (v, initial, per_strain, BAR_RUPTURE)
            for _, v, initial, per_strain, event, _ in self.layers.bars.limit_points.tolist()
            if event in (model.CRUSHING, model.RUPTURE)
        ]
        for block in fibres.blocks[: len(fibres.section.regions)]:
            own = self.law_of(block).limits
            strains = {} if block.part.material.spalls else {CRUSHING: -own.crushing}
            if cracking and own.cracking:
                strains[CRACKING] = own.cracking
            _, v = block.corners.T
            faces = [v.argmin(), v.argmax()]
            initial = fibres.initial_strain(block.part, block.corners[faces])
            for face in zip(v[faces], initial, strict=True):
                found += [(*face, 1 / strain, limit) for limit, strain in strains.items()]
        return StrainLimit.array(found)


class _Mesh(NamedTuple):
    """What depends on the section alone, so that all of its paths share it."""

    fibres: Fibres
    cell_of_fibre: Integers
    materials: list[Material]
    """Of the regions."""
    material_of_cell: Integers
    level_of_cell: Integers
    cells: Records[Cell]
    levels: Records[Level]
    chords: Records[Chord]
    y: Floats
    """Of the middle of each level."""
    widths: Floats
    """At each cell's level."""


def _mesh(section: Section, count: int, profile: Profile, pivot: float) -> _Mesh:
    if any(part.initial_strain and part.initial_strain.curvature_y for part in section.regions):
        raise InputError("the layered solver cannot take an initial curvature about y")
    gross, net = (cut_at_steps(section, count, net=net) for net in (False, True))
    keys, net_keys = _cell_keys(gross), _cell_keys(net)
    order = np.argsort(keys)
    cell_of_fibre = keys[order].searchsorted(net_keys)
    level_of = keys[order] // len(section.regions)
    if not np.bincount(level_of, minlength=count).all():
        raise InputError("the section has a gap in its depth, across which no shear can pass")

    used = list(dict.fromkeys(block.material for block in gross.blocks[: len(section.regions)]))
    cells, shape = Cell.zeros(len(order)), Geometry(*gross.table[:, order])
    cells["v"], cells["gross_area"] = shape.v, shape.area
    cells["initial_strain"], cells["moved"] = shape.initial_strain, math.inf
    cells["area"][cell_of_fibre] = net.area[: len(net_keys)]
    levels = _levels(gross.grid.levels, level_of, shape.area, profile)
    return _Mesh(
        fibres=net,
        cell_of_fibre=cell_of_fibre,
        materials=[section.materials[index] for index in used],
        material_of_cell=np.searchsorted(used, gross.material[order]),
        level_of_cell=level_of,
        cells=cells,
        levels=levels,
        chords=_chords(net.only_bars(), levels, pivot),
        y=(levels["low"] + levels["high"]) / 2 + section.origin[1],
        widths=(levels["area"] / (levels["high"] - levels["low"]))[level_of],
    )


def layer(member: Member, count: int, theory: Theory) -> Layering:
    section, options = member.section, (count, theory.profile, theory.pivot)
    mesh = section._memo(("layers", *options), partial(_mesh, section, *options))
    membranes, law_of = list(map(theory.membrane_of, mesh.materials)), mesh.material_of_cell
    steel = section.stirrups.material if section.stirrups and member.stirrup_ratio else None
    loops = [bound_membrane(law) for law in membranes]
    loops.insert(0, bound_law(steel.law) if steel else loops[0])

    cells, y = _copy(mesh.cells), mesh.y.copy()
    starts = [*accumulate(len(loop.parameters) for loop in loops)]
    cells["law"] = np.array([loop.address for loop in loops[1:]])[law_of]
    cells["parameters"] = np.array(starts)[law_of]
    cells["cracking_strain"] = np.array([law.limits.cracking for law in membranes])[law_of]
    of_level = np.empty(count)
    for name, values in zip(CrackPattern._fields, theory.cracks(y), strict=True):
        of_level[:] = values
        cells[name] = of_level[mesh.level_of_cell]
    if steel:
        # An inclined crack crosses hoops at every level, so they act with their mean share.
        amount = member.stirrup_ratio * member.web_width * member.stirrup_share(y).mean()
        smeared = cells["steel_y"]
        smeared["ratio"], smeared["strength"] = amount / mesh.widths, required_strength(steel)
        smeared["modulus"] = steel.modulus or 0.0

    bars, r = assemble(mesh.fibres.only_bars()), theory.redistribution
    layers = Layers(
        cells=cells,
        levels=_copy(mesh.levels),
        parameters=np.concatenate([loop.parameters for loop in loops]),
        bars=bars.model(),
        chords=mesh.chords,
        stirrup=steel_law(steel),
        largest_opening=float(theory.largest_opening),
        height=member.height,
        clamping=float(theory.clamping),
        coupling=r / (1.0 + r) if theory.profile == "equilibrium" else 1.0,
    )
    return Layering(
        mesh.fibres, mesh.cell_of_fibre, membranes, law_of, layers, bars, loops, member, theory
    )


def _copy(rows: Any) -> Any:
    """As bytes, since NumPy would copy each field in turn."""
    return np.frombuffer(bytearray(rows.view(np.uint8)), rows.dtype)


def _given(pattern: CrackPattern, _: Floats) -> CrackPattern:
    return pattern


def required_strength(steel: Material) -> float:
    """The stress that steel can be counted on for at a crack."""
    strength = steel.bar_strength
    return strength if math.isfinite(strength) else steel.require("fy")


def _cell_keys(fibres: Fibres) -> Integers:
    """A number for each fibre of a region, which sorts by level and then by region."""
    count = len(fibres.section.regions)
    return np.concatenate([b.pieces * count + n for n, b in enumerate(fibres.blocks[:count])])


def _levels(edges: Floats, level_of: Integers, areas: Floats, profile: Profile) -> Records[Level]:
    levels, firsts = Level.zeros(len(edges) - 1), level_of.searchsorted(np.arange(len(edges)))
    levels["low"], levels["high"] = edges[:-1], edges[1:]
    levels["first_cell"], levels["stop_cell"] = firsts[:-1], firsts[1:]
    levels["area"] = np.bincount(level_of, areas)
    across = (edges[:-1] + edges[1:] - edges[0] - edges[-1]) / (edges[-1] - edges[0])
    levels["shape"] = 1.0 if profile == "uniform" else 1.0 - across**2
    return levels


def _chords(bars: Fibres, levels: Records[Level], pivot: float) -> Records[Chord]:
    """The bars' spare force covers the layers' tension if its moment about the pivot does."""
    chords, v = Chord.zeros(len(bars)), Geometry(*bars.table).v
    for part, _, start, stop, *_ in bars.blocks:
        assert isinstance(part, Bars)
        chords["strength"][start:stop] = required_strength(part.material)
        chords["vertical_area"][start:stop] = part.vertical_share * bars.area[start:stop]
    bottom, top = levels["low"][0], levels["high"][-1]
    middles, inset = (levels["low"] + levels["high"]) / 2, pivot * (top - bottom)
    for name, side, point in (
        ("sagging_share", 1, top - inset),
        ("hogging_share", -1, bottom + inset),
    ):
        demand = np.maximum(side * (point - middles), 0.0) @ levels["area"]
        chords[name] = np.maximum(side * (point - v), 0.0) * bars.area / demand
    return chords
