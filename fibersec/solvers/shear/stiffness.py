"""The damped stiffness of the section, condensed from the cells to three unknowns."""

import math
from typing import NamedTuple

from fibersec.jit.functions import inlined
from fibersec.laws.membrane_element import turned_stiffness
from fibersec.solvers.model import geometry, response
from fibersec.solvers.shear import thresholds
from fibersec.solvers.shear.arrays import Cell, CellChange, Layers, Level
from fibersec.solvers.shear.layer_equilibrium import Reserve, transverse_residual
from fibersec.solvers.shear.shear_flow import bar_secant


class Linear(NamedTuple):
    """A change, as a function of the changes of the axial strain and curvature, and the drive."""

    constant: float
    by_axial: float
    by_curvature: float
    by_drive: float


class Condensed(NamedTuple):
    force: Linear
    moment: Linear
    shear: Linear
    sliding: Linear
    """The shear strain, averaged over the height."""


@inlined
def plus(a: Linear, factor: float, b: Linear) -> Linear:
    return Linear(
        a.constant + factor * b.constant,
        a.by_axial + factor * b.by_axial,
        a.by_curvature + factor * b.by_curvature,
        a.by_drive + factor * b.by_drive,
    )


ZERO = Linear(0.0, 0.0, 0.0, 0.0)


@inlined
def _set(
    change: CellChange, rates: tuple[float, float, float], by_y: float, strain_y: CellChange
) -> None:
    """`rates` go with strain_x, the shear strain and the reserve, while strain_y is held."""
    by_x, by_shear, by_reserve = rates
    change.constant = by_y * strain_y.constant
    change.by_strain_x = by_x + by_y * strain_y.by_strain_x
    change.by_shear_strain = by_shear + by_y * strain_y.by_shear_strain
    change.by_reserve = by_reserve + by_y * strain_y.by_reserve


@inlined
def _condense_cell(layers: Layers, cell: Cell, damping: float) -> bool:
    """Eliminate the transverse strain. False if it is unstable."""
    # The secant matrix, turned from the principal axes to x, y and the shear s.
    e1, e2, g = damping * cell.modulus_1, damping * cell.modulus_2, damping * cell.shear_modulus
    sin2, cos2 = cell.sin * cell.sin, cell.cos * cell.cos
    both = math.copysign(cell.sin * cell.cos, cell.shear_strain)
    xx, yy, xy, xs, ys, ss = turned_stiffness(e1, e2, g, sin2, cos2, both)
    yy += damping * cell.stirrup_modulus + thresholds.LEAST_MODULUS

    x, y, s, r = cell.by_strain_x, cell.by_strain_y, cell.by_shear_strain, cell.by_reserve
    clamping = math.copysign(layers.clamping, cell.shear_stress)
    pivot = y.y + yy + clamping * y.shear
    strain_y, flexibility = cell.strain_y_change, -1.0 / pivot
    strain_y.constant = flexibility * transverse_residual(layers, cell)
    strain_y.by_strain_x = flexibility * (x.y + xy + clamping * x.shear)
    strain_y.by_shear_strain = flexibility * (s.y + ys + clamping * s.shear)
    strain_y.by_reserve = flexibility * (r.y + clamping * r.shear)
    _set(cell.stress_x_change, (x.x + xx, s.x + xs, r.x), y.x + xy, strain_y)
    _set(cell.shear_stress_change, (x.shear + xs, s.shear + ss, r.shear), y.shear + ys, strain_y)
    return pivot > 0.0


@inlined
def in_section(change: CellChange, v: float, reserve: Reserve, shear_strain: Linear) -> Linear:
    """A cell's change, in terms of the section's unknowns."""
    by_axial = change.by_strain_x + change.by_reserve * reserve.by_axial
    by_curvature = -change.by_strain_x * v + change.by_reserve * reserve.by_curvature
    own = Linear(change.constant, by_axial, by_curvature, 0.0)
    return plus(own, change.by_shear_strain, shear_strain)


@inlined
def profile_stress(layers: Layers, level: Level, shear_modulus: float) -> float:
    """What must equal the drive times the level's shape."""
    strained = shear_modulus * level.shear_strain
    return level.shear_stress + layers.coupling * (strained - level.shear_stress)


@inlined
def shape_of(layers: Layers, level: Level) -> float:
    return level.shape if layers.coupling == 1.0 else level.flow / level.area


@inlined
def _condense_level(
    layers: Layers, level: Level, shear_modulus: float, reserve: Reserve, damping: float
) -> bool:
    """Eliminate the shear strain. False if it, or a cell, is unstable."""
    residual = Linear(
        profile_stress(layers, level, shear_modulus), 0.0, 0.0, -shape_of(layers, level)
    )
    pivot, is_stable = layers.coupling * shear_modulus, True
    for i in range(level.first_cell, level.stop_cell):
        cell = layers.cells[i]
        is_stable &= _condense_cell(layers, cell, damping)
        weight = (1.0 - layers.coupling) * cell.gross_area / level.area
        pivot += weight * cell.shear_stress_change.by_shear_strain
        residual = plus(
            residual, weight, in_section(cell.shear_stress_change, cell.v, reserve, ZERO)
        )
    level.constant, level.by_axial, level.by_curvature, level.by_drive = plus(
        ZERO, -1.0 / pivot, residual
    )
    return is_stable and pivot > 0.0


@inlined
def shear_strain_change(level: Level) -> Linear:
    return Linear(level.constant, level.by_axial, level.by_curvature, level.by_drive)


@inlined
def more_damping(damping: float) -> float:
    return thresholds.DAMPING_GROWTH * damping + thresholds.FIRST_DAMPING


def condense(layers: Layers, shear_modulus: float, reserve: Reserve, damping: float) -> Condensed:
    """Each level gets its own damping besides the section's, and more if it is unstable."""
    force = moment = shear = sliding = ZERO
    bars, tangent = geometry(layers.bars), response(layers.bars).tangent
    for i in range(len(bars.v)):
        modulus = tangent[i] + damping * bar_secant(layers.bars, i)
        stress = Linear(0.0, modulus, -modulus * bars.v[i], 0.0)
        force = plus(force, bars.area[i], stress)
        moment = plus(moment, -bars.area[i] * bars.v[i], stress)
        shear = plus(shear, layers.chords[i].vertical_area, stress)
    for index in range(len(layers.levels)):
        level = layers.levels[index]
        own, has_margin = damping + level.damping, True
        while own < thresholds.MOST_DAMPING:
            if not _condense_level(layers, level, shear_modulus, reserve, own):
                own, has_margin = more_damping(own), False
            elif not has_margin:
                own, has_margin = thresholds.STABILITY_MARGIN * own, True
            else:
                break
        gamma = shear_strain_change(level)
        sliding = plus(sliding, (level.high - level.low) / layers.height, gamma)
        for i in range(level.first_cell, level.stop_cell):
            cell = layers.cells[i]
            stress = in_section(cell.stress_x_change, cell.v, reserve, gamma)
            force, moment = (
                plus(force, cell.area, stress),
                plus(moment, -cell.area * cell.v, stress),
            )
            stress = in_section(cell.shear_stress_change, cell.v, reserve, gamma)
            shear = plus(shear, cell.gross_area, stress)
    return Condensed(force, moment, shear, sliding)
