"""The layered solver's kernels: following one leg of the loading, and going back to a state."""

import math
from typing import NamedTuple

from fibersec.jit.functions import ExactKernel
from fibersec.jit.intrinsics import heed_signals
from fibersec.jit.records import Records
from fibersec.solvers.continuation import ARRIVED, SOFTENING, Outcome, PathPoint, follower
from fibersec.solvers.shear import thresholds
from fibersec.solvers.shear.arrays import (
    STIRRUP_RUPTURE,
    WIDE_CRACK,
    Layers,
    StoredStates,
    StrainLimit,
)
from fibersec.solvers.shear.layer_equilibrium import evaluate, find_tangent
from fibersec.solvers.shear.newton_step import Goal, Leg, settle, travel_of, weighted


class LoadedSection(NamedTuple):
    layers: Layers
    leg: Leg
    limits: Records[StrainLimit]
    states: StoredStates
    until_shear: float
    """The leg ends with the first state that carries this, wherever its step lands."""


def _load_strains(layers: Layers, states: StoredStates, index: int, ahead: float) -> None:
    """Those of a stored state, extrapolated by `ahead` times the step that led to it."""
    before = index - 1 if ahead else index
    for i in range(len(layers.cells)):
        cell = layers.cells[i]
        strain = _extended(states.strain_y[before, i], states.strain_y[index, i], ahead)
        cell.strain_y, cell.moved = strain, cell.moved + abs(cell.strain_y - strain)
    for i in range(len(layers.levels)):
        level, strains = layers.levels[i], states.shear_strain
        strain = _extended(strains[before, i], strains[index, i], ahead)
        for j in range(level.first_cell, level.stop_cell):
            layers.cells[j].moved += abs(level.shear_strain - strain)
        level.shear_strain = strain
        level.flow = max(_extended(states.flow[before, i], states.flow[index, i], ahead), 0.0)


def _extended(before: float, last: float, ahead: float) -> float:
    return last + ahead * (last - before)


def _store(layers: Layers, states: StoredStates, index: int) -> None:
    state = states.sections[index]
    width, stress, mean = 0.0, -math.inf, 0.0
    for i in range(len(layers.cells)):
        cell = layers.cells[i]
        states.strain_y[index, i], stress = cell.strain_y, max(stress, cell.steel_y.stress)
        if cell.strain_1 > cell.cracking_strain:
            width = max(width, cell.crack_width)
    for i in range(len(layers.levels)):
        level = layers.levels[i]
        states.shear_strain[index, i], states.flow[index, i] = level.shear_strain, level.flow
        mean += level.flow * level.shear_strain
    state.mean_shear_strain = mean
    state.largest_crack_width, state.largest_stirrup_stress = width, stress


def _nearest_limit(section: LoadedSection, index: int) -> tuple[float, int]:
    layers, state = section.layers, section.states.sections[index]
    usage, limit = 0.0, SOFTENING
    for i in range(len(layers.cells)):
        cell = layers.cells[i]
        is_cracked, has_stirrups = cell.strain_1 > cell.cracking_strain, cell.steel_y.ratio > 0.0
        own = is_cracked * cell.crack_width * cell.cos / layers.largest_opening
        if own > usage:
            usage, limit = own, WIDE_CRACK if has_stirrups else SOFTENING
        if has_stirrups and cell.strain_y > usage * layers.stirrup.rupture_strain:
            usage, limit = cell.strain_y / layers.stirrup.rupture_strain, STIRRUP_RUPTURE
    for i in range(len(section.limits)):
        point = section.limits[i]
        own = (state.axial - state.curvature * point.v + point.initial_strain) * point.per_strain
        if own > usage:
            usage, limit = own, point.limit
    return usage, limit


def _advance(section: LoadedSection, index: int, increment: float, may_snap: bool) -> Outcome:
    heed_signals()
    layers, leg, states = section.layers, section.leg, section.states
    last, state = states.sections[index], states.sections[index + 1]
    _load_strains(layers, states, index, 0.0)
    goal_travel = travel_of(layers, leg, last) + increment
    ahead = increment / last.increment if index and last.increment else 0.0
    before = states.sections[max(index - 1, 0)]
    _load_strains(layers, states, index, ahead)
    state.axial = _extended(before.axial, last.axial, ahead)
    state.curvature = _extended(before.curvature, last.curvature, ahead)
    state.shear_modulus = last.shear_modulus
    if ahead:
        state.shear_modulus *= (last.shear_modulus / before.shear_modulus) ** ahead
    # The bars that hold the cracks are on the side that the moment stretches, or is about to.
    is_unbent = abs(last.moment) <= thresholds.NO_MOMENT * layers.height * last.magnitude
    state.hogs = math.copysign(1.0, leg.direction.moment if is_unbent else last.moment) < 0.0
    tolerance = thresholds.CONTROL_TOLERANCE * increment + thresholds.LEAST_STRAIN
    goal = Goal(goal_travel, is_load=False, tolerance=tolerance)
    iterations = thresholds.SNAP_ITERATIONS if may_snap else thresholds.SMOOTH_ITERATIONS
    used = settle(layers, leg, goal, state, iterations)
    state.increment = increment if used <= thresholds.SMOOTH_ITERATIONS else 0.0
    has_arrived = used > 0 and weighted(leg.along, leg, state) >= leg.end
    if has_arrived:
        used = settle(layers, leg, Goal(leg.end, True, math.inf), state, iterations)
    usage, limit = _nearest_limit(section, index + 1)
    if not used:
        has_collapsed = may_snap and usage > 1.0 and math.isfinite(state.force + state.shear)
        return Outcome(-math.inf if has_collapsed else math.nan, usage, SOFTENING)
    _store(layers, states, index + 1)
    has_arrived = has_arrived or state.shear >= section.until_shear
    limit = ARRIVED if has_arrived and usage <= 1.0 else limit
    return Outcome(weighted(leg.along, leg, state), usage, limit)


_follow = follower(_advance)


@ExactKernel
def follow_leg(section: LoadedSection, points: Records[PathPoint], step: float) -> tuple[int, int]:
    """From the first stored state. Returns the number of states, and how the leg ends.

    With a `step` of zero, the first state is only a guess, and the second is its equilibrium.
    """
    if step > 0.0:
        return _follow(section, points, step)
    outcome = _advance(section, 0, 0.0, True)
    is_found = not math.isnan(outcome.load) and outcome.usage <= 1.0
    return 2 if is_found else 1, outcome.limit


@ExactKernel
def restore(layers: Layers, states: StoredStates, index: int, with_tangents: bool) -> None:
    """Put a stored state's stresses into the cells and the bars."""
    _load_strains(layers, states, index, 0.0)
    evaluate(layers, states.sections[index])
    for i in range(len(layers.cells) if with_tangents else 0):
        find_tangent(layers, layers.cells[i], True)
