"""Building the plane-stress kernel's arrays from a member."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fibersec._types import Floats, Integers
from fibersec.errors import InputError
from fibersec.jit.loops import BoundLoop
from fibersec.jit.records import Records
from fibersec.laws.compiled import bound_law, bound_membrane
from fibersec.laws.membrane import Crack, MembraneLaw
from fibersec.laws.uniaxial import HistoryLaw
from fibersec.model.material import INSIDE_LIMIT, Material
from fibersec.model.member import Member
from fibersec.model.parts import Bars, Region
from fibersec.solvers.mesh.fibres import cut_at_steps
from fibersec.solvers.plane_stress.arrays import BarLine, Mesh, Quad
from fibersec.solvers.plane_stress.layout import Layout, Opening, cut_openings, number_equations
from fibersec.solvers.shear.defaults import CrackPattern
from fibersec.solvers.shear.layer_setup import required_strength
from fibersec.solvers.smeared_steel import steel_law

_NEVER_FAILS = 1e3
"""The strength factor of an anchorage or a loading beam, which keeps it elastic."""
_PROBED_STRAINS = np.geomspace(2e-5, 0.05, 64)
"""At which a law's peak and its softening are read: 13% apart, from elastic to spent."""


class StressFieldTheory(NamedTuple):
    """The laws and constants that `StressField` needs. Lengths are in mm."""

    membrane_of: Callable[[Material], MembraneLaw]
    """Returns the membrane law of a material."""
    cracks: Callable[[Floats], CrackPattern]
    """Returns the crack pattern at an array of y, where reinforcement distributes the cracks."""
    web_control: float
    """Crack control by the stirrups, from 0 (cracks localise in one element) to 1 (smeared)."""
    interlock: Callable[[Material], tuple[float, float] | None]
    """Returns the aggregate interlock of a material, or None: the shear strength of a closed crack,
    and the crack width that halves it. Its effect decreases as `web_control` nears 1."""
    bar_reach: Callable[[Bars], float]
    """Returns the distance from a set of bars within which they control the cracks."""
    crack_band: float
    """The gauge length assumed for the tension softening of a law."""
    crushing_energy: Callable[[Material], float | None]
    """Returns the compressive fracture energy of a material in N/mm, or None if unknown."""
    crushing_band: float
    """The gauge length assumed for compression softening if `crushing_energy` gives None."""
    hinge_length: float
    """The length over which the yielding of a bar spreads."""
    bearing_factor: float
    """Factor on the strength of the concrete that a bearing plate confines."""
    bearing_depth: float
    """Depth of the confined concrete at a bearing plate."""


@dataclass(frozen=True, eq=False)
class MeshedMember:
    mesh: Mesh
    layout: Layout
    y: Floats
    """The levels of the nodes."""
    row_areas: Floats
    material_of_quad: Integers
    """Indices into `section.materials`."""
    material_of_bar: list[int]
    membranes: dict[int, MembraneLaw]
    loops: list[BoundLoop]
    warnings: list[str]


def mesh_member(
    member: Member,
    layout: Layout,
    rows: int,
    openings: tuple[Opening, ...],
    theory: StressFieldTheory,
) -> MeshedMember:
    section, strips = member.section, cut_at_steps(member.section, rows, net=False)
    x, y = layout.x, strips.grid.levels + section.origin[1]
    blocks = strips.blocks[: len(section.regions)]
    row_of = np.concatenate([block.pieces for block in blocks])
    areas = np.bincount(row_of, strips.area[: len(row_of)], len(y) - 1).astype(float)
    if not areas.all():
        raise InputError("the section has a gap in its depth, across which no shear can pass")
    column, strip = (index.ravel() for index in np.indices((len(x) - 1, len(row_of))))
    middle_x, middle_y = (x[:-1] + x[1:]) / 2, (y[:-1] + y[1:]) / 2
    smeared = [bars for bars in section.bars if _is_smeared(bars, member)]
    lines = _bar_lines([bars for bars in section.bars if not _is_smeared(bars, member)])
    is_void, warnings = cut_openings(openings, x, y, [line.y for line in lines])
    column, strip = (index[~is_void[column, row_of[strip]]] for index in (column, strip))

    quads, row, material = Quad.zeros(len(strip)), row_of[strip], strips.material[strip]
    quads["column"], quads["row"], quads["first_crack"] = column, row, math.nan
    quads["length"], quads["height"] = np.diff(x)[column], np.diff(y)[row]
    quads["thickness"] = strips.area[strip] / quads["height"]
    counts = [block.stop - block.start for block in blocks]
    quads["initial_strain"] = np.repeat([_uniform_strain(b.part) for b in blocks], counts)[strip]
    _strengthen(quads, layout, middle_x[column], y, theory)

    reserve_shares, is_held = _reach_of_bars(lines, y, areas, theory)
    _add_smeared_steel(quads, member, smeared, y, areas)
    control = np.maximum(is_held, theory.web_control)[row]
    for name, values in zip(CrackPattern._fields, theory.cracks(middle_y), strict=True):
        quads[name] = np.broadcast_to(values, len(areas))[row]
    for name in ("spacing_x", "spacing_y"):
        quads[name] = control * quads[name] + (1.0 - control) * theory.crack_band
    size = np.sqrt(quads["length"] * quads["height"])
    quads["tension"]["share"] = control + (1.0 - control) * size / theory.crack_band

    membranes = {block.material: theory.membrane_of(block.part.material) for block in blocks}
    loops = [
        *map(bound_membrane, membranes.values()),
        *(bound_law(b.material.law) for b, *_ in lines),
    ]
    offsets = np.cumsum([0, *(len(loop.parameters) for loop in loops)]).tolist()
    for (index, law), loop, offset in zip(membranes.items(), loops, offsets, strict=False):
        own, probe = material == index, _probe(law, theory.crack_band)
        energy = theory.crushing_energy(section.materials[index])
        quads["law"][own], quads["parameters"][own] = loop.address, offset
        quads["modulus"][own], quads["is_coupled"][own] = probe.modulus, probe.is_coupled
        quads["tension"]["peak_strain"][own] = probe.tensile_peak
        quads["compression"]["peak_strain"][own] = probe.compressive_peak
        quads["cracking_strain"][own] = law.limits.cracking
        if interlock := theory.interlock(section.materials[index]):
            quads["interlock"][own], quads["interlock_width"][own] = interlock
            quads["unclamped"][own & (quads["strength_factor"] == 1.0)] = 1.0 - theory.web_control
        per_length = probe.crushing_work / energy if energy else 1.0 / theory.crushing_band
        quads["compression"]["share"][own] = size[own] * per_length

    bars, history = _bars(lines, loops[len(membranes) :], offsets[len(membranes) :], y, len(x) - 1)
    links = section.stirrups.material if section.stirrups and member.stirrup_ratio else None
    mesh = Mesh(
        x=x,
        equations=number_equations(layout, len(y)),
        quads=quads,
        bars=bars,
        parameters=np.concatenate([loop.parameters for loop in loops]),
        history=history,
        reserve_shares=reserve_shares,
        web_steel=steel_law(smeared[0].material if smeared else None),
        stirrups=steel_law(links),
    )
    of_bars = [section.materials.index(own.material) for own, *_ in lines]
    return MeshedMember(mesh, layout, y, areas, material, of_bars, membranes, loops, warnings)


def _uniform_strain(part: Region | Bars) -> float:
    """The strain at casting varies along the member, and is not known there; it is left out."""
    plane = part.initial_strain
    return plane.axial_strain if plane and not plane.is_curved else 0.0


def _strengthen(
    quads: Records[Quad], layout: Layout, x: Floats, y: Floats, theory: StressFieldTheory
) -> None:
    low, high, factor = y[quads["row"]], y[quads["row"] + 1], np.ones(len(quads))
    for start, stop, is_load in layout.bearings:
        if not (is_load and layout.loading == "uniform"):
            depth = y[-1] - high if is_load else low - y[0]
            inside = np.clip((theory.bearing_depth - depth) / (high - low), 0.0, 1.0)
            factor += (theory.bearing_factor - 1.0) * inside * ((start < x) & (x < stop))
    is_tested = (layout.tested[0] < x) & (x < layout.tested[1])
    quads["strength_factor"] = np.where(is_tested, factor, _NEVER_FAILS)


class _Line(NamedTuple):
    bars: Bars
    y: float
    area: float


def _is_smeared(bars: Bars, member: Member) -> bool:
    """Web bars are, if they are all of one material. Any others stay discrete."""
    is_alike = all(own.material == bars.material for own in member.section.bars if own.web)
    is_plain = not (bars.prestrain or bars.initial_strain)
    return bars.web and is_alike and is_plain and len({y for _, y in bars.at}) > 1


def _bar_lines(groups: list[Bars]) -> list[_Line]:
    lines = []
    for bars in groups:
        levels, counts = np.unique([y for _, y in bars.at], return_counts=True)
        lines += [_Line(bars, y, n * bars.bar_area) for y, n in zip(levels, counts, strict=True)]
    return lines


def _overlap(y: Floats, low: float, high: float) -> Floats:
    """The share of each row that lies between two levels."""
    shares: Floats = np.diff(np.clip(y, low, high)) / np.diff(y)
    return shares


def _reach_of_bars(
    lines: list[_Line], y: Floats, areas: Floats, theory: StressFieldTheory
) -> tuple[Floats, Floats]:
    """`Mesh.reserve_shares`, and how much of each row is within the reach of any bar."""
    shares, is_held = np.zeros((len(areas), len(lines))), np.zeros(len(areas))
    for index, (bars, level, area) in enumerate(lines):
        inside = _overlap(y, level - theory.bar_reach(bars), level + theory.bar_reach(bars))
        shares[:, index], is_held = inside * area / (inside @ areas), np.maximum(is_held, inside)
    return shares, is_held


def _add_smeared_steel(
    quads: Records[Quad], member: Member, web: list[Bars], y: Floats, areas: Floats
) -> None:
    def fill(name: str, material: Material, ratios: Floats) -> None:
        steel = quads[name]
        steel["ratio"], steel["modulus"] = ratios[quads["row"]], material.initial_modulus
        steel["strength"] = required_strength(material)

    steel_areas = np.zeros(len(areas))
    for bars in web:
        levels = np.unique([level for _, level in bars.at])
        gap = np.ptp(levels) / (len(levels) - 1)
        heights = _overlap(y, levels[0] - gap / 2, levels[-1] + gap / 2) * np.diff(y)
        steel_areas += len(bars.at) * bars.bar_area * heights / heights.sum()
    if web:
        fill("steel_x", web[0].material, steel_areas / areas)
    if (stirrups := member.section.stirrups) and member.stirrup_ratio:
        share = member.stirrup_share((y[:-1] + y[1:]) / 2).mean()
        per_length = share * member.stirrup_ratio * member.web_width
        fill("steel_y", stirrups.material, per_length * np.diff(y) / areas)


def _bars(
    lines: list[_Line], loops: list[BoundLoop], offsets: list[int], y: Floats, columns: int
) -> tuple[Records[BarLine], Floats]:
    rows, history = [], [0.0]
    for (bars, level, area), loop, offset in zip(lines, loops, offsets, strict=False):
        row = min(int(y.searchsorted(level, "right")) - 1, len(y) - 2)
        place = (row, (level - y[row]) / (y[row + 1] - y[row]))
        law, limits = bars.material.law, bars.material.law.limits
        code = (loop.address, offset, len(history), required_strength(bars.material))
        strains = (limits.yielding, -INSIDE_LIMIT * limits.crushing, INSIDE_LIMIT * limits.rupture)
        rows.append((*place, area, bars.prestrain + _uniform_strain(bars), *code, *strains))
        if isinstance(law, HistoryLaw):
            history += np.repeat(law.initial_history, columns).tolist()
    return BarLine.array(rows), np.array(history)


class _Probe(NamedTuple):
    modulus: float
    tensile_peak: float
    compressive_peak: float
    """Strains; infinite if the law never softens."""
    crushing_work: float
    """For a unit volume, after the peak."""
    is_coupled: bool


def _probe(law: MembraneLaw, band: float) -> _Probe:
    """A law in uniaxial strain, with no steel to hold its crack."""
    found: tuple[float, _Probe] | None = vars(law).get("_cached_probe")
    if found and found[0] == band:
        return found[1]
    crack = Crack(sin=1.0, cos=0.0, spacing=band, reserve_x=0.0, reserve_y=0.0, bond=0.0)
    strains = _PROBED_STRAINS
    tension = np.array([law.stresses(strain, 0.0, crack)[0] for strain in strains.tolist()])
    compression = np.array([-law.stresses(0.0, -strain, crack)[1] for strain in strains.tolist()])
    if not compression[0] > 0.0:
        raise InputError(f"{type(law).__name__} has no stiffness in compression")
    peaks = [
        strains[curve.argmax()] if curve[-1] < curve.max() else math.inf
        for curve in (tension, compression)
    ]
    after = strains >= peaks[1]
    work = float(np.trapezoid(compression[after], strains[after]))
    is_coupled = law.stresses(0.0, -strains[0], crack)[0] < 0.0
    probe = _Probe(compression[0] / strains[0], peaks[0], peaks[1], work, is_coupled)
    vars(law)["_cached_probe"] = band, probe
    return probe
