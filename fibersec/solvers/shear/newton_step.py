"""One state of the layered solver, by Newton's method with damping.

The damping makes each iteration move as the structure would if it were slowed by friction. So the
method passes through a snap, and ends only in a stable equilibrium.
"""

import math
from typing import NamedTuple

from fibersec.jit.functions import inlined
from fibersec.solvers.shear import thresholds
from fibersec.solvers.shear.arrays import Layers, SectionState
from fibersec.solvers.shear.layer_equilibrium import (
    Reserve,
    chord_reserve,
    evaluate,
    find_tangent,
    strain_size,
    transverse_residual,
)
from fibersec.solvers.shear.shear_flow import find_flow, relax_flow
from fibersec.solvers.shear.stiffness import (
    ZERO,
    Condensed,
    Linear,
    condense,
    in_section,
    more_damping,
    plus,
    profile_stress,
    shape_of,
    shear_strain_change,
)


class Forces(NamedTuple):
    """Forces, or weights on the forces or on the deformations that do work with them."""

    force: float
    moment: float
    shear: float


class Leg(NamedTuple):
    """A straight line of loading: the forces are `start` + load `direction`."""

    start: Forces
    direction: Forces
    along: Forces
    """Weights that give the load from the forces, less `start`."""
    across_1: Forces
    """Two sets of weights that give zero on the line."""
    across_2: Forces
    control: Forces
    """Weights on the axial strain, the curvature and the sliding, which give the travel."""
    end: float
    """The load at which the leg ends, or infinity."""


class Goal(NamedTuple):
    value: float
    is_load: bool
    """Otherwise it is a travel."""
    tolerance: float


class Change(NamedTuple):
    axial: float
    curvature: float
    drive: float


@inlined
def weighted(weights: Forces, leg: Leg, state: SectionState) -> float:
    return (
        weights.force * (state.force - leg.start.force)
        + weights.moment * (state.moment - leg.start.moment)
        + weights.shear * (state.shear - leg.start.shear)
    )


def travel_of(layers: Layers, leg: Leg, state: SectionState) -> float:
    sliding = 0.0
    for index in range(len(layers.levels)):
        level = layers.levels[index]
        sliding += (level.high - level.low) * level.shear_strain
    bending = leg.control.force * state.axial + leg.control.moment * state.curvature
    return bending + leg.control.shear * sliding / layers.height


def _layer_error(layers: Layers, shear_modulus: float) -> float:
    """The largest residual of any cell or level, over its tolerance."""
    error = drive = shape = area = 0.0
    for index in range(len(layers.levels)):
        level = layers.levels[index]
        drive += level.area * profile_stress(layers, level, shear_modulus)
        shape, area = shape + level.area * shape_of(layers, level), area + level.area
    allowed = thresholds.PROFILE_TOLERANCE * (abs(drive) / area + thresholds.LEAST_STRESS)
    for index in range(len(layers.levels)):
        level = layers.levels[index]
        residual = profile_stress(layers, level, shear_modulus) - drive / shape * shape_of(
            layers, level
        )
        error = max(error, abs(residual) / allowed)
    for i in range(len(layers.cells)):
        cell = layers.cells[i]
        scale = abs(cell.shear_stress) + thresholds.AXIAL_STRESS_SHARE * abs(cell.stress_x)
        allowed = thresholds.STRESS_TOLERANCE * (scale + thresholds.LEAST_STRESS)
        error = max(error, abs(transverse_residual(layers, cell)) / allowed)
    return error


def _secant_shear_modulus(layers: Layers) -> float:
    stress = strain = at_rest = 0.0
    for index in range(len(layers.levels)):
        level = layers.levels[index]
        stress += level.flow * level.shear_stress
        strain += level.flow * level.shear_strain
        at_rest += level.flow * layers.cells[level.first_cell].shear_modulus
    modulus = stress / strain if abs(strain) > thresholds.LEAST_STRAIN else at_rest
    return max(modulus, thresholds.LEAST_MODULUS)


@inlined
def _equation(weights: Forces, residual: float, section: Condensed) -> Linear:
    row = plus(Linear(residual, 0.0, 0.0, 0.0), weights.force, section.force)
    return plus(plus(row, weights.moment, section.moment), weights.shear, section.shear)


@inlined
def _cross(a: Linear, b: Linear) -> Linear:
    return Linear(
        0.0,
        a.by_curvature * b.by_drive - a.by_drive * b.by_curvature,
        a.by_drive * b.by_axial - a.by_axial * b.by_drive,
        a.by_axial * b.by_curvature - a.by_curvature * b.by_axial,
    )


@inlined
def _at(row: Linear, change: Change) -> float:
    bending = row.by_axial * change.axial + row.by_curvature * change.curvature
    return row.constant + bending + row.by_drive * change.drive


def _solve(
    leg: Leg, goal: Goal, miss: float, state: SectionState, section: Condensed
) -> tuple[Change, bool]:
    """Cramer's rule on the section's three equations. Also whether they are stable."""
    a = _equation(leg.across_1, weighted(leg.across_1, leg, state), section)
    b = _equation(leg.across_2, weighted(leg.across_2, leg, state), section)
    if goal.is_load:
        c = _equation(leg.along, miss, section)
    else:
        bending = Linear(miss, leg.control.force, leg.control.moment, 0.0)
        c = plus(bending, leg.control.shear, section.sliding)
    normal = _cross(a, b)
    determinant = _at(normal, Change(c.by_axial, c.by_curvature, c.by_drive))
    x = plus(plus(ZERO, a.constant, _cross(b, c)), b.constant, _cross(c, a))
    x = plus(ZERO, -1.0 / determinant, plus(x, c.constant, normal))
    is_stable = determinant > 0.0 and section.force.by_axial > 0.0
    return Change(x.by_axial, x.by_curvature, x.by_drive), is_stable


@inlined
def _reach(strain: float) -> float:
    return thresholds.LEAST_REACH + thresholds.REACH_SHARE * strain


@inlined
def next_damping(damping: float, along: float, before: float) -> float:
    """`along` is the product of the last two moves, and `before` the square of the earlier."""
    if along < -thresholds.OSCILLATION * before:
        return more_damping(damping)
    return thresholds.DAMPING_DECAY * damping


def _move_layers(layers: Layers, reserve: Reserve, change: Change, share: float) -> None:
    """Take a share of the Newton step, and less in a level that it would take beyond its reach."""
    cells = layers.cells
    for index in range(len(layers.levels)):
        level = layers.levels[index]
        gamma = shear_strain_change(level)
        own, sliding = share, _at(gamma, change)
        for i in range(level.first_cell, level.stop_cell):
            opening = _at(in_section(cells[i].strain_y_change, cells[i].v, reserve, gamma), change)
            own = min(own, _reach(strain_size(cells[i])) / max(abs(opening), abs(sliding) / 2))
        sliding *= own
        along, before = sliding * level.last_move, level.last_move**2
        level.shear_strain, level.last_move = level.shear_strain + sliding, sliding
        for i in range(level.first_cell, level.stop_cell):
            cell = cells[i]
            opening = own * _at(in_section(cell.strain_y_change, cell.v, reserve, gamma), change)
            along, before = along + opening * cell.last_move, before + cell.last_move**2
            cell.strain_y, cell.last_move = cell.strain_y + opening, opening
            stretch = share * (change.axial - change.curvature * cell.v)
            cell.moved += abs(stretch) + abs(opening) + abs(sliding)
        level.damping = next_damping(level.damping, along, before)


def _start_iterating(layers: Layers) -> None:
    for index in range(len(layers.levels)):
        level = layers.levels[index]
        level.damping = level.last_move = level.last_flow_move = 0.0
    for i in range(len(layers.cells)):
        layers.cells[i].last_move = 0.0


def settle(layers: Layers, leg: Leg, goal: Goal, state: SectionState, iterations: int) -> int:
    """Move the strains that `layers` and `state` hold to equilibrium on the leg, at the goal.

    Returns the number of iterations, or zero if it fails.
    """
    _start_iterating(layers)
    damping, relaxation, last_error, height = 0.0, 1.0, math.inf, layers.height
    last_axial, last_bending, flow_tolerance = 0.0, 0.0, thresholds.FLOW_TOLERANCE
    for iteration in range(iterations):
        evaluate(layers, state)
        if not math.isfinite(state.force + state.shear):
            return 0
        reached = weighted(leg.along, leg, state) if goal.is_load else travel_of(layers, leg, state)
        miss = reached - goal.value
        off_line = abs(weighted(leg.across_1, leg, state)) + abs(weighted(leg.across_2, leg, state))
        error = (off_line + goal.is_load * abs(miss)) / (
            thresholds.FORCE_TOLERANCE * state.magnitude
        )
        error = max(error, _layer_error(layers, state.shear_modulus))
        state.misplaced, modulus = find_flow(layers), _secant_shear_modulus(layers)
        stiffer = abs(modulus / state.shear_modulus - 1.0)
        is_stale = max(state.misplaced, layers.coupling * stiffer) > flow_tolerance
        if iteration > thresholds.FLOW_ITERATIONS:
            flow_tolerance *= thresholds.FLOW_TOLERANCE_GROWTH
        if error <= 1.0 and abs(miss) <= goal.tolerance and not is_stale:
            return iteration + 1
        if is_stale or iteration == 0:
            relaxation = relax_flow(layers, relaxation)
            state.shear_modulus += relaxation * (modulus - state.shear_modulus)

        is_slow = error > thresholds.GOOD_PROGRESS * last_error
        last_error = error if iteration else math.inf
        for i in range(len(layers.cells)):
            cell = layers.cells[i]
            if is_slow or cell.moved > thresholds.STALE_TANGENT * strain_size(cell):
                # The reserve seldom matters, and slow progress shows when it begins to.
                find_tangent(layers, cell, is_slow or cell.by_reserve.x != 0.0)
        reserve, own, has_margin = chord_reserve(layers, state.hogs), damping, True
        while True:
            section = condense(layers, state.shear_modulus, reserve, own)
            change, is_stable = _solve(leg, goal, miss, state, section)
            if own > thresholds.MOST_DAMPING:
                return 0
            if not is_stable:
                own, has_margin = more_damping(own), False
            elif not has_margin:
                own, has_margin = thresholds.STABILITY_MARGIN * own, True
            else:
                break

        strain = abs(state.axial) + abs(state.curvature) * height / 2
        move = abs(change.axial) + abs(change.curvature) * height / 2
        if not strain + move < math.inf or strain > thresholds.LARGEST_STRAIN:
            return 0
        share = min(1.0, _reach(strain) / move)
        _move_layers(layers, reserve, change, share)
        state.axial += share * change.axial
        state.curvature += share * change.curvature
        axial, bending = share * change.axial, share * change.curvature * height / 2
        along, before = axial * last_axial + bending * last_bending, last_axial**2 + last_bending**2
        damping, last_axial, last_bending = next_damping(damping, along, before), axial, bending
    return 0
