"""The layered shear kernel: membrane layers under a plane section, in equilibrium.

A level is one strip of the depth, and holds a cell for each region that it crosses. Given the
longitudinal strain, each cell finds its transverse strain, and each level its shear strain from

    compliance * shear stress + shear strain = drive * shape.

Without compliance that prescribes the strain. With a large one it prescribes the stress, while
the small strain term keeps a level that is past its peak from running away on its own.
"""

import math
from typing import NamedTuple

from fibersec._types import Floats, Integers
from fibersec.jit.functions import inlined
from fibersec.jit.intrinsics import call
from fibersec.laws import membrane_element as el
from fibersec.solvers.bending import equilibrium
from fibersec.solvers.model import Model, geometry, response
from fibersec.solvers.newton import next_trial, start_search

# Columns of `Layers.cells`, after the element's own. The rates are those of the stresses and the
# transverse strain with (longitudinal strain, shear strain, chord reserve), in transverse balance.
AT_V, AREA, GROSS, INITIAL, TRANSVERSE_SLOPE, X_RATES = range(el.SIZE, el.SIZE + 6)
SHEAR_RATES, Y_RATES = X_RATES + 3, X_RATES + 6
CELL_SIZE = X_RATES + 9
# Columns of `Layers.levels`. The rates are the shear strain's with (axial, curvature, drive).
LOW, HIGH, LEVEL_AREA, SHAPE, WEIGHT, GAMMA, SLOPE, GAMMA_RATES = range(8)
LEVEL_SIZE = GAMMA_RATES + 3
# Rows of `Layers.chords`.
STRENGTH, LEVER = range(2)

_TOLERANCE = 3e-8
_DIFFERENCE = 1e-7
_LARGEST_STRAIN = 2.0
_SPLIT = 0.15
"""A cell that finds no balance before this transverse strain has split, and carries nothing."""


class Layers(NamedTuple):
    cells: Floats
    laws: Integers
    """Each cell's loop, and where its parameters start."""
    parameters: Floats
    """The stirrups' law's come first."""
    levels: Floats
    first_cell: Integers
    """Of each level, and then the number of cells."""
    stirrup_law: int
    stirrup_limit: float
    stirrup_work: Floats
    """Strain, stress, tangent, and then the history of an unstrained stirrup."""
    clamping: float
    """Transverse compression over shear stress."""
    chords: Floats
    """Each bar's strength, and the share of its spare force that each layer's crack may use."""


class Trial(NamedTuple):
    axial: float
    curvature: float
    drive: float


class Forces(NamedTuple):
    force: float
    moment: float
    shear: float
    shear_strain: float
    """The mean, weighted by shear flow."""
    magnitude: float


@inlined
def _respond(layers: Layers, i: int, transverse: float) -> float:
    """Evaluate a cell. Returns its transverse stress out of balance."""
    cell, work = layers.cells[i], layers.stirrup_work
    cell[el.STRAIN_Y] = min(transverse, _SPLIT)
    if cell[el.STEEL_Y + el.RATIO] > 0.0:
        work[0] = min(max(transverse, -layers.stirrup_limit), layers.stirrup_limit)
        if not call(
            layers.stirrup_law, (layers.parameters, work, work[1:], work[2:], work[3:], 1, 0)
        ):
            return math.nan
        cell[el.STEEL_Y + el.BARE] = work[1]
    if not call(layers.laws[i, 0], (layers.parameters[layers.laws[i, 1] :], cell)):
        cell[el.STRESS_Y] = math.nan
    elif transverse >= _SPLIT:
        for stress in (el.STRESS_X, el.STRESS_Y, el.SHEAR_STRESS, el.STRESS_1, el.STRESS_2):
            cell[stress] = 0.0
        cell[el.STEEL_Y + el.AVERAGE] = 0.0
    return float(cell[el.STRESS_Y] + layers.clamping * cell[el.SHEAR_STRESS])


@inlined
def _settle_cell(layers: Layers, i: int) -> bool:
    cell = layers.cells[i]
    search, slope = start_search(cell[el.STRAIN_Y]), cell[TRANSVERSE_SLOPE]
    for _ in range(100):
        residual = _respond(layers, i, search.x)
        scale = abs(cell[el.SHEAR_STRESS]) + 1e-3 * abs(cell[el.STRESS_X]) + 1e-3
        if abs(residual) <= _TOLERANCE * scale:
            return True
        if search.step != 0.0:
            slope = (residual - search.residual) / search.step
        search = next_trial(search, residual, slope, 5e-5 + 0.5 * abs(search.x))
        if not abs(search.x) < _LARGEST_STRAIN:
            break
    return False


def _settle_level(layers: Layers, index: int, compliance: float, drive: float) -> bool:
    level, cells = layers.levels[index], layers.cells
    search, slope = start_search(level[GAMMA]), level[SLOPE]
    for _ in range(100):
        shear = 0.0
        for i in range(layers.first_cell[index], layers.first_cell[index + 1]):
            change = search.x - cells[i, el.SHEAR_STRAIN]
            cells[i, el.STRAIN_Y] += cells[i, Y_RATES + 1] * change
            cells[i, el.SHEAR_STRAIN] = search.x
            if not _settle_cell(layers, i):
                return False
            shear += cells[i, el.SHEAR_STRESS] * cells[i, GROSS]
        residual = compliance * shear / level[LEVEL_AREA] + search.x - drive * level[SHAPE]
        if abs(residual) <= 10 * _TOLERANCE * abs(drive) + 1e-14:
            level[GAMMA] = search.x
            return True
        if search.step != 0.0:
            slope = (residual - search.residual) / search.step
        search = next_trial(search, residual, slope, 5e-5 + 0.5 * abs(search.x))
        if not abs(search.x) < _LARGEST_STRAIN:
            break
    return False


def _chord_reserve(layers: Layers, bars: Model) -> tuple[float, float, float]:
    """What the bars can add at a crack, as a stress in every layer, and its two rates."""
    reserve = by_axial = by_curvature = 0.0
    for i in range(len(geometry(bars).area)):
        spare = layers.chords[STRENGTH, i] - response(bars).stress[i]
        if spare > 0.0:
            stiffness = response(bars).tangent[i] * layers.chords[LEVER, i]
            reserve += spare * layers.chords[LEVER, i]
            by_axial -= stiffness
            by_curvature += stiffness * geometry(bars).v[i]
    return reserve, by_axial, by_curvature


def forces(layers: Layers, bars: Model, compliance: float, trial: Trial) -> Forces:
    """Settle every level, from the strains that it holds. The shear is NaN if one cannot."""
    steel = equilibrium.integrate(bars, trial.curvature, trial.axial, 0.0)
    force, moment, magnitude = steel.force, steel.moment, steel.magnitude
    reserve, shear, mean = _chord_reserve(layers, bars)[0], 0.0, 0.0
    for index in range(len(layers.levels)):
        level = layers.levels[index]
        first, stop = layers.first_cell[index], layers.first_cell[index + 1]
        for i in range(first, stop):
            cell = layers.cells[i]
            cell[el.STRAIN_X] = trial.axial - trial.curvature * cell[AT_V] + cell[INITIAL]
            cell[el.CHORD_RESERVE] = reserve
        if not _settle_level(layers, index, compliance, trial.drive):
            return Forces(force, moment, math.nan, mean, magnitude)
        for i in range(first, stop):
            cell = layers.cells[i]
            cell_force = cell[el.STRESS_X] * cell[AREA]
            force, moment = force + cell_force, moment - cell_force * cell[AT_V]
            magnitude += abs(cell_force) + abs(cell[el.SHEAR_STRESS]) * cell[GROSS]
            shear += cell[el.SHEAR_STRESS] * cell[GROSS]
        mean += level[WEIGHT] * level[GAMMA]
    return Forces(force, moment, shear, mean, magnitude)


def _cell_rates(layers: Layers, i: int) -> None:
    """Finite differences, condensed so that the cell stays in transverse balance."""
    cell = layers.cells[i]
    stress_x, shear, transverse = cell[el.STRESS_X], cell[el.SHEAR_STRESS], cell[el.STRAIN_Y]
    residual = cell[el.STRESS_Y] + layers.clamping * shear
    small = _DIFFERENCE * (cell[el.STRAIN_1] - cell[el.STRAIN_2]) + 1e-13
    x_by_y = shear_by_y = slope = 0.0
    for which in range(4):
        column = (el.STRAIN_Y, el.STRAIN_X, el.SHEAR_STRAIN, el.CHORD_RESERVE)[which]
        before, step = cell[column], 1e-6 if which == 3 else small
        cell[column] += step
        by_y = (_respond(layers, i, cell[el.STRAIN_Y]) - residual) / step
        by_x, by_shear = (
            (cell[el.STRESS_X] - stress_x) / step,
            (cell[el.SHEAR_STRESS] - shear) / step,
        )
        cell[column] = before
        if which == 0:
            x_by_y, shear_by_y, slope = by_x, by_shear, by_y
            continue
        follow = -by_y / slope if slope > 1e-6 else 0.0
        cell[X_RATES + which - 1] = by_x + x_by_y * follow
        cell[SHEAR_RATES + which - 1] = by_shear + shear_by_y * follow
        cell[Y_RATES + which - 1] = follow
    cell[el.STRAIN_Y], cell[TRANSVERSE_SLOPE] = transverse, slope


def stiffness(layers: Layers, bars: Model, compliance: float, matrix: Floats) -> None:
    """The rates of the last `forces` (rows) with the trial (columns). It spoils the stresses."""
    _, by_axial, by_curvature = _chord_reserve(layers, bars)
    for row in range(4):
        for column in range(3):
            matrix[row, column] = 0.0
    for i in range(len(geometry(bars).area)):
        axial, v = (
            response(bars).tangent[i] * geometry(bars).area[i],
            geometry(bars).v[i],
        )
        matrix[0, 0] += axial
        matrix[0, 1] -= axial * v
        matrix[1, 0] -= axial * v
        matrix[1, 1] += axial * v * v
    for index in range(len(layers.levels)):
        level, cells = layers.levels[index], layers.cells
        first, stop = layers.first_cell[index], layers.first_cell[index + 1]
        slope, weight = 1.0, compliance / level[LEVEL_AREA]
        for i in range(first, stop):
            _cell_rates(layers, i)
            slope += weight * cells[i, GROSS] * cells[i, SHEAR_RATES + 1]
        level[SLOPE] = slope = max(slope, 0.05)
        for column in range(3):
            reserve, rate = (by_axial, by_curvature, 0.0)[column], level[SHAPE] * (column == 2)
            for i in range(first, stop):
                strain = (1.0, -cells[i, AT_V], 0.0)[column]
                rate -= (
                    weight * cells[i, GROSS] * _along(cells[i], SHEAR_RATES, strain, 0.0, reserve)
                )
            level[GAMMA_RATES + column] = rate = rate / slope
            matrix[3, column] += level[WEIGHT] * rate
            for i in range(first, stop):
                cell, strain = cells[i], (1.0, -cells[i, AT_V], 0.0)[column]
                axial = cell[AREA] * _along(cell, X_RATES, strain, rate, reserve)
                matrix[0, column] += axial
                matrix[1, column] -= axial * cell[AT_V]
                matrix[2, column] += cell[GROSS] * _along(cell, SHEAR_RATES, strain, rate, reserve)


def _along(cell: Floats, rates: int, strain: float, gamma: float, reserve: float) -> float:
    return float(cell[rates] * strain + cell[rates + 1] * gamma + cell[rates + 2] * reserve)


def guess_ahead(layers: Layers, change: Trial) -> None:
    """Move the levels' strains along their last rates, though never by more than half."""
    for index in range(len(layers.levels)):
        level = layers.levels[index]
        gamma = _limited(
            _along(level, GAMMA_RATES, change.axial, change.curvature, change.drive), level[GAMMA]
        )
        level[GAMMA] += gamma
        for i in range(layers.first_cell[index], layers.first_cell[index + 1]):
            cell = layers.cells[i]
            strain = change.axial - change.curvature * cell[AT_V]
            cell[el.STRAIN_Y] += _limited(
                _along(cell, Y_RATES, strain, gamma, 0.0), cell[el.STRAIN_Y]
            )
            cell[el.SHEAR_STRAIN] = level[GAMMA]


def _limited(change: float, value: float) -> float:
    most = 0.5 * abs(value) + 2e-5
    return min(max(change, -most), most)
