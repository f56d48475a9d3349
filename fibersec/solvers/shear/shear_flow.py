"""The shear flow that longitudinal equilibrium between the layers asks for.

This is Bentz's longitudinal stiffness method: along the member the moment changes while the axial
force and the shear do not, and the flow balances the change in the force below each level. It
uses secant stiffnesses, because tangents jump at cracking and are singular at the peak.
"""

from fibersec.jit.functions import inlined
from fibersec.solvers.model import Model, geometry, response
from fibersec.solvers.shear import thresholds
from fibersec.solvers.shear.arrays import Cell, Layers


@inlined
def secant(stress: float, strain: float, at_rest: float) -> float:
    modulus = stress / strain if abs(strain) > thresholds.LEAST_STRAIN else at_rest
    return max(modulus, thresholds.LEAST_MODULUS)


@inlined
def _find_secants(cell: Cell) -> None:
    at_rest = max(cell.by_strain_x.x, cell.by_strain_y.y)
    cell.modulus_1 = secant(cell.stress_1, cell.strain_1, at_rest)
    cell.modulus_2 = secant(cell.stress_2, cell.strain_2, at_rest)
    spread = cell.strain_1 - cell.strain_2
    cell.shear_modulus = 0.5 * secant(cell.stress_1 - cell.stress_2, spread, at_rest)
    stirrups = cell.steel_y.ratio * secant(cell.steel_y.stress, cell.strain_y, cell.stirrup_tangent)
    # The concrete's flexibility in the member's axes.
    along_1, along_2, sliding = 1.0 / cell.modulus_1, 1.0 / cell.modulus_2, 1.0 / cell.shear_modulus
    sin2, cos2 = cell.sin * cell.sin, cell.cos * cell.cos
    xx = sin2 * sin2 * along_1 + cos2 * cos2 * along_2 + sin2 * cos2 * sliding
    yy = cos2 * cos2 * along_1 + sin2 * sin2 * along_2 + sin2 * cos2 * sliding
    xy = sin2 * cos2 * (along_1 + along_2 - sliding)
    cell.stirrup_modulus = stirrups
    cell.axial_stiffness = cell.area / (xx - xy * xy * stirrups / (1.0 + stirrups * yy))


@inlined
def bar_secant(bars: Model, i: int) -> float:
    strain, stress, tangent, _ = response(bars)
    return secant(stress[i], strain[i], tangent[i])


def find_flow(layers: Layers) -> float:
    """Set each level's `new_flow`. Returns the share of the shear that `flow` has elsewhere."""
    cells, levels, bars = layers.cells, layers.levels, geometry(layers.bars)
    total = first_moment = 0.0
    for i in range(len(cells)):
        _find_secants(cells[i])
        total += cells[i].axial_stiffness
        first_moment += cells[i].axial_stiffness * cells[i].v
    for i in range(len(bars.v)):
        stiffness = bar_secant(layers.bars, i) * bars.area[i]
        total, first_moment = total + stiffness, first_moment + stiffness * bars.v[i]
    centre, flow, shear = first_moment / total, 0.0, 0.0
    for index in range(len(levels)):
        level = levels[index]
        low, high = level.low, level.high
        share = flow * (high - low)
        for i in range(level.first_cell, level.stop_cell):
            stiffness, v = cells[i].axial_stiffness, cells[i].v
            flow += stiffness * (centre - v)
            share += stiffness * ((centre - v) * (high - v) + (high - low) ** 2 / 12)
        for i in range(len(bars.v)):
            if low <= bars.v[i] < high:
                step = bar_secant(layers.bars, i) * bars.area[i] * (centre - bars.v[i])
                flow, share = flow + step, share + step * (high - bars.v[i])
        level.new_flow = max(share, 0.0)
        shear += level.new_flow
    misplaced = 0.0
    for index in range(len(levels)):
        levels[index].new_flow /= shear
        misplaced += 0.5 * abs(levels[index].new_flow - levels[index].flow)
    return misplaced


def relax_flow(layers: Layers, relaxation: float) -> float:
    """Move `flow` towards `new_flow`. Returns the relaxation used, which is less if it swings."""
    levels = layers.levels
    along = before = 0.0
    for index in range(len(levels)):
        level = levels[index]
        along += (level.new_flow - level.flow) * level.last_flow_move
        before += level.last_flow_move**2
    swings = along < -thresholds.OSCILLATION * before
    relaxation = relaxation / 2 if swings else min(thresholds.RELAXATION_RECOVERY * relaxation, 1.0)
    for index in range(len(levels)):
        level = levels[index]
        level.last_flow_move = level.new_flow - level.flow
        level.flow += relaxation * level.last_flow_move
    return relaxation
