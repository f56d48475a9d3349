"""The stresses of the layers for given strains, and their tangents."""

import math
from typing import NamedTuple

from fibersec.jit.functions import inlined
from fibersec.jit.intrinsics import call
from fibersec.solvers.bending.equilibrium import integrate
from fibersec.solvers.model import geometry, response
from fibersec.solvers.shear import thresholds
from fibersec.solvers.shear.arrays import Cell, Layers, SectionState, StressRates
from fibersec.solvers.smeared_steel import steel_response


class Reserve(NamedTuple):
    """What the bars can add at a crack, as a stress in every layer."""

    stress: float
    by_axial: float
    by_curvature: float


@inlined
def _respond(layers: Layers, cell: Cell) -> None:
    if not call(cell.law, (layers.parameters[cell.parameters :], cell)):
        cell.stress_x = cell.stress_y = math.nan
    elif cell.strain_y > thresholds.SPLIT_STRAIN:
        cell.stress_x = cell.stress_y = cell.shear_stress = 0.0
        cell.stress_1 = cell.stress_2 = cell.steel_y.stress = 0.0


@inlined
def _strain_stirrups(layers: Layers, cell: Cell) -> None:
    """The crack check limits their stress at a crack to their strength, and so their average."""
    stress, tangent = steel_response(layers.stirrup, cell.strain_y)
    is_capped = stress > cell.steel_y.strength
    cell.steel_y.bare_stress = cell.steel_y.strength if is_capped else stress
    cell.stirrup_tangent = 0.0 if is_capped else tangent


def chord_reserve(layers: Layers, hogs: bool) -> Reserve:
    bars, v = response(layers.bars), geometry(layers.bars).v
    stress = by_axial = by_curvature = 0.0
    for i in range(len(layers.chords)):
        chord = layers.chords[i]
        share = chord.hogging_share if hogs else chord.sagging_share
        if bars.stress[i] < chord.strength:
            stress += share * (chord.strength - bars.stress[i])
            by_axial -= share * bars.tangent[i]
            by_curvature += share * bars.tangent[i] * v[i]
    return Reserve(stress, by_axial, by_curvature)


def evaluate(layers: Layers, state: SectionState) -> None:
    """Fill in all stresses, and the state's forces."""
    steel = integrate(layers.bars, state.curvature, state.axial, 0.0)
    force, moment, shear, magnitude = steel.force, steel.moment, 0.0, steel.magnitude
    for i in range(len(layers.chords)):
        shear += layers.chords[i].vertical_area * response(layers.bars).stress[i]
    reserve = chord_reserve(layers, state.hogs).stress
    for index in range(len(layers.levels)):
        level, level_shear = layers.levels[index], 0.0
        for i in range(level.first_cell, level.stop_cell):
            cell = layers.cells[i]
            cell.strain_x = state.axial - state.curvature * cell.v + cell.initial_strain
            cell.shear_strain, cell.chord_reserve = level.shear_strain, reserve
            if cell.steel_y.ratio > 0.0:
                _strain_stirrups(layers, cell)
            _respond(layers, cell)
            cell_force, cell_shear = cell.stress_x * cell.area, cell.shear_stress * cell.gross_area
            force, moment = force + cell_force, moment - cell_force * cell.v
            level_shear += cell_shear
            magnitude += abs(cell_force) + abs(cell_shear)
        level.shear_stress = level_shear / level.area
        shear += level_shear
    state.force, state.moment, state.shear = force, moment, shear
    state.magnitude = magnitude + thresholds.LEAST_FORCE


@inlined
def transverse_residual(layers: Layers, cell: Cell) -> float:
    return cell.stress_y + layers.clamping * abs(cell.shear_stress)


@inlined
def strain_size(cell: Cell) -> float:
    return max(cell.strain_1, -cell.strain_2)


@inlined
def find_tangent(layers: Layers, cell: Cell, with_reserve: bool) -> None:
    """By finite differences, which any membrane law allows. The stresses are left as they were."""
    stresses = (cell.stress_x, cell.stress_y, cell.shear_stress)
    strain_x, strain_y, shear_strain = cell.strain_x, cell.strain_y, cell.shear_strain
    steel, reserve = cell.steel_y.bare_stress, cell.chord_reserve
    is_cracked = cell.strain_1 > cell.cracking_strain
    step = thresholds.DIFFERENCE * strain_size(cell) + thresholds.LEAST_STRAIN
    # With little shear, the other strains are far smaller, and a longer step would pass a kink.
    small = (
        thresholds.DIFFERENCE * (abs(strain_y) + abs(shear_strain))
        + thresholds.LEAST_DIFFERENCE * step
    )
    across = math.copysign(small, transverse_residual(layers, cell))

    cell.strain_x += step
    _difference(layers, cell, stresses, step, cell.by_strain_x)
    cell.strain_x, cell.strain_y = strain_x, strain_y + across
    cell.steel_y.bare_stress += cell.stirrup_tangent * across
    _difference(layers, cell, stresses, across, cell.by_strain_y)
    cell.strain_y, cell.steel_y.bare_stress = strain_y, steel
    cell.shear_strain += small
    _difference(layers, cell, stresses, small, cell.by_shear_strain)
    cell.shear_strain = shear_strain
    cell.by_reserve.x = cell.by_reserve.y = cell.by_reserve.shear = 0.0
    if is_cracked and with_reserve:
        cell.chord_reserve += thresholds.RESERVE_DIFFERENCE
        _difference(layers, cell, stresses, thresholds.RESERVE_DIFFERENCE, cell.by_reserve)
    cell.stress_x, cell.stress_y, cell.shear_stress = stresses
    cell.chord_reserve, cell.moved = reserve, 0.0


@inlined
def _difference(
    layers: Layers, cell: Cell, before: tuple[float, float, float], step: float, rates: StressRates
) -> None:
    _respond(layers, cell)
    (x, y, shear), per_step = before, 1.0 / step
    rates.x, rates.y = (cell.stress_x - x) * per_step, (cell.stress_y - y) * per_step
    rates.shear = (cell.shear_stress - shear) * per_step
