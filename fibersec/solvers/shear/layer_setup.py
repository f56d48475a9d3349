"""Building the layered kernel's arrays from a member."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from fibersec._types import Floats, Integers
from fibersec.errors import InputError
from fibersec.jit.loops import BoundLoop
from fibersec.laws import membrane_element as el
from fibersec.laws.compiled import bound_law, bound_membrane, law_failure
from fibersec.laws.membrane import MembraneLaw
from fibersec.laws.uniaxial import HistoryLaw
from fibersec.model.material import Material
from fibersec.model.member import Member
from fibersec.solvers.assembly import Assembly, assemble
from fibersec.solvers.mesh.fibres import Fibres, cut_at_steps
from fibersec.solvers.model import CRUSHING, RUPTURE, Model, response
from fibersec.solvers.shear import layer_equilibrium as ly

Profile = Literal["equilibrium", "parabolic", "uniform"]
# Cracks are taken to turn about a point this share of the height below the top.
_PIVOT = 0.15


class CrackPattern(NamedTuple):
    """Numbers, or an array of them for each level, in mm."""

    spacing_x: Floats | float
    """Of cracks normal to the member's axis."""
    spacing_y: Floats | float
    bond: Floats | float
    """The area of concrete for each unit of bar perimeter."""


@dataclass(frozen=True, eq=False)
class Layering:
    """A member cut into membrane layers, for one analysis."""

    fibres: Fibres
    """Of the net section."""
    cell_of_fibre: Integers
    """For the fibres of regions, which come first."""
    membranes: list[MembraneLaw]
    """Of each cell."""
    cracking_strains: Floats
    layers: ly.Layers
    bars: Assembly
    loops: list[BoundLoop]

    def blame_law(self, bars: Model) -> None:
        """Raise an error if a step failed because a law did, and not for want of equilibrium."""
        if not np.isfinite(response(bars).stress).all():
            self.bars.blame_law(bars)
        cells = self.layers.cells
        asked = np.isfinite(cells[:, : el.SHEAR_STRAIN + 1]).all(axis=1)
        for cell in np.flatnonzero(asked & ~np.isfinite(cells[:, el.STRESS_Y])):
            strains = cells[cell, : el.SHEAR_STRAIN + 1].tolist()
            raise law_failure(self.membranes[cell], self.loops, strains)

    def limits(self) -> list[tuple[float, float, float, str]]:
        """Points (v, initial strain, 1 / limiting strain) whose strain ends a path, and why."""
        fibres = self.fibres
        found = [
            (v, initial, per_strain, "bar rupture")
            for _, v, initial, per_strain, event, _ in self.bars.fresh.limit_points.tolist()
            if event in (CRUSHING, RUPTURE)
        ]
        for block in fibres.blocks[: len(fibres.section.regions)]:
            if not block.part.material.spalls:
                limit = self.membranes[self.cell_of_fibre[block.start]].limits.crushing
                faces = block.corners[[block.corners[:, 1].argmin(), block.corners[:, 1].argmax()]]
                pairs = zip(faces[:, 1], fibres.initial_strain(block.part, faces), strict=True)
                found += [
                    (float(v), float(initial), -1 / limit, "crushing") for v, initial in pairs
                ]
        return found


def layer(
    member: Member,
    membrane_of: Callable[[Material], MembraneLaw],
    cracks: Callable[[Floats], CrackPattern],
    count: int,
    profile: Profile,
    clamping: float,
) -> Layering:
    section = member.section
    if any(part.initial_strain and part.initial_strain.curvature_y for part in section.regions):
        raise InputError("the layered solver cannot take an initial curvature about y")
    gross, net = (cut_at_steps(section, count, net=net) for net in (False, True))
    keys, net_keys = _cell_keys(gross), _cell_keys(net)
    order = np.argsort(keys)
    cell_of_fibre = keys[order].searchsorted(net_keys)
    level_of = keys[order] // len(section.regions)
    if len(np.unique(level_of)) < count:
        raise InputError("the section has a gap in its depth, across which no shear can pass")

    used, law_of = np.unique(gross.material[order], return_inverse=True)
    membranes = [membrane_of(section.materials[index]) for index in used]
    stirrups = section.stirrups.material if section.stirrups and member.stirrup_ratio else None
    loops = [bound_membrane(law) for law in membranes]
    loops.insert(0, bound_law(stirrups.law) if stirrups else loops[0])
    offsets = np.cumsum([len(loop.parameters) for loop in loops])
    laws = np.column_stack(([loop.address for loop in loops[1:]], offsets[:-1]))

    cells = np.zeros((len(order), ly.CELL_SIZE))
    cells[:, ly.AT_V], cells[:, ly.GROSS] = gross.table[1, order], gross.area[order]
    cells[:, ly.INITIAL] = gross.table[3, order]
    cells[cell_of_fibre, ly.AREA] = net.area[: len(net_keys)]
    levels = _levels(gross, np.bincount(level_of, cells[:, ly.GROSS]).astype(float), profile)
    middles = (levels[:, ly.LOW] + levels[:, ly.HIGH]) / 2
    pattern = cracks(middles + section.origin[1])
    for column, values in zip((el.SPACING_X, el.SPACING_Y, el.BOND), pattern, strict=True):
        cells[:, column] = np.broadcast_to(values, count)[level_of]
    if stirrups:
        widths = levels[:, ly.LEVEL_AREA] / (levels[:, ly.HIGH] - levels[:, ly.LOW])
        cells[:, el.STEEL_Y + el.RATIO] = member.stirrup_ratio * member.web_width / widths[level_of]
        cells[:, el.STEEL_Y + el.STRENGTH] = required_strength(stirrups)
        cells[:, el.STEEL_Y + el.MODULUS] = stirrups.modulus or 0.0

    bars = net.only_bars()
    history = (
        stirrups.law.initial_history if stirrups and isinstance(stirrups.law, HistoryLaw) else ()
    )
    layers = ly.Layers(
        cells,
        np.ascontiguousarray(laws[law_of], dtype=np.int64),
        np.concatenate([loop.parameters for loop in loops]),
        levels,
        level_of.searchsorted(np.arange(count + 1)),
        loops[0].address,
        (1 - 1e-13) * stirrups.law.limits.rupture if stirrups else math.inf,
        np.array([0.0, 0.0, 0.0, *history, 0.0]),
        float(clamping),
        _chords(bars, levels, middles),
    )
    cracking = np.array([law.limits.cracking for law in membranes])[law_of]
    of_cells = [membranes[index] for index in law_of]
    return Layering(net, cell_of_fibre, of_cells, cracking, layers, assemble(bars), loops)


def required_strength(steel: Material) -> float:
    """The stress that steel can be counted on for at a crack."""
    strength = steel.bar_strength
    return strength if math.isfinite(strength) else steel.require("fy")


def _cell_keys(fibres: Fibres) -> Integers:
    """A number for each fibre of a region, which sorts by level and then by region."""
    count = len(fibres.section.regions)
    return np.concatenate([b.pieces * count + n for n, b in enumerate(fibres.blocks[:count])])


def _levels(fibres: Fibres, areas: Floats, profile: Profile) -> Floats:
    edges = fibres.grid.levels
    levels = np.zeros((len(areas), ly.LEVEL_SIZE))
    levels[:, ly.LOW], levels[:, ly.HIGH], levels[:, ly.LEVEL_AREA] = edges[:-1], edges[1:], areas
    across = (edges[:-1] + edges[1:] - edges[0] - edges[-1]) / (edges[-1] - edges[0])
    levels[:, ly.SHAPE] = 1.0 if profile == "uniform" else 1.0 - across**2
    levels[:, ly.WEIGHT] = levels[:, ly.SHAPE] * areas / (levels[:, ly.SHAPE] @ areas)
    levels[:, ly.SLOPE] = 1.0
    return levels


def _chords(bars: Fibres, levels: Floats, middles: Floats) -> Floats:
    """The bars' spare force covers the layers' tension if its moment about the pivot does."""
    top, bottom = levels[-1, ly.HIGH], levels[0, ly.LOW]
    pivot = top - _PIVOT * (top - bottom)
    demand = np.maximum(pivot - middles, 0.0) @ levels[:, ly.LEVEL_AREA]
    chords = np.empty((2, len(bars)))
    for block in bars.blocks:
        chords[ly.STRENGTH, block.start : block.stop] = required_strength(block.part.material)
    chords[ly.LEVER] = np.maximum(pivot - bars.table[1], 0.0) * bars.area / demand
    return chords
