"""The energy that a path dissipates, fibre by fibre."""

import math
from typing import NamedTuple

from fibersec._types import Floats
from fibersec.jit.functions import Kernel, inlined
from fibersec.jit.records import Records
from fibersec.solvers.bending import thresholds
from fibersec.solvers.bending.equilibrium import State, allow_interrupt, apply_law, strain_fibres
from fibersec.solvers.bending.path_following import forget, read_node
from fibersec.solvers.model import LawBlock, Model, geometry, response


class LastNode(NamedTuple):
    """One number for each fibre."""

    strain: Floats
    stress: Floats
    intact: Floats
    stored: Floats
    """The energy that unloading would give back, for a unit volume."""


class Unloading(NamedTuple):
    """How far each fibre of a block has come on a trial unloading, which its law forgets."""

    strain: Floats
    stress: Floats
    slope: Floats
    reach: Floats
    """The longest next step; zero once the fibre is unloaded."""
    returned: Floats


def _add_work(model: Model, last: LastNode) -> None:
    """Store the work done on each fibre since the last node, and keep its new state."""
    strain, stress = response(model).strain, response(model).stress
    old_strain, old_stress, _, stored = last
    for i in range(len(strain)):
        stored[i] += 0.5 * (stress[i] + old_stress[i]) * (strain[i] - old_strain[i])
        old_strain[i], old_stress[i] = strain[i], stress[i]


def _unload(model: Model, block: LawBlock, loaded: Floats, way: Unloading) -> None:
    """Follow each fibre's law from the stress `loaded` back to zero, and sum the work returned.

    The first step aims at zero along the tangent, so a law that unloads straight needs only one.
    The loops count from zero and choose between values without jumps, so that they vectorise.
    """
    own, rows = slice(block.start, block.stop), response(model)
    strain, stress, tangent = rows.strain[own], rows.stress[own], rows.tangent[own]
    least, most, fibres = block.least_strain, block.greatest_strain, range(len(loaded))
    for i in fibres:
        strain[i] -= math.copysign(thresholds.UNLOADING_STRAIN, loaded[i])
    apply_law(model, block, commit=0)
    for i in fibres:
        here, now = strain[i], stress[i]
        is_loaded = now * loaded[i] > 0.0
        way.returned[i] = abs(now) * thresholds.UNLOADING_STRAIN if is_loaded else 0.0
        way.reach[i] = abs(here) + thresholds.LEAST_REACH if is_loaded else 0.0
    for i in fibres:
        way.strain[i], way.stress[i], way.slope[i] = strain[i], stress[i], tangent[i]
    for _ in range(thresholds.MOST_ITERATIONS):
        moving = 0
        for i in fibres:
            moving += way.reach[i] > 0.0
        if not moving:
            return
        for i in fibres:
            before, slope = way.stress[i], way.slope[i]
            to_zero = abs(before) / slope if slope > 0.0 else math.inf
            step = math.copysign(min(way.reach[i], to_zero), before)
            strain[i] = min(max(way.strain[i] - step, least), most)
        apply_law(model, block, commit=0)
        for i in fibres:
            _try_step(way, i, strain[i], stress[i], tangent[i])


@inlined
def _try_step(way: Unloading, i: int, strain: float, stress: float, slope: float) -> None:
    """Take a step over which the law is nearly straight, and size the next by its error."""
    start, before, old_slope, returned = way.strain[i], way.stress[i], way.slope[i], way.returned[i]
    step, is_moving = start - strain, way.reach[i] > 0.0
    error = abs((before - old_slope * step - stress) * step)
    allowed = thresholds.UNLOADING_TOLERANCE * (returned + before * step)
    is_taken = is_moving & (error <= allowed)
    is_done = is_taken & (stress * before < thresholds.UNLOADING_TOLERANCE * before * before)
    least, most = thresholds.UNLOADING_STEP_CHANGE
    change = math.sqrt(thresholds.UNLOADING_AIM * allowed / error)
    reach = abs(step) * (min(change, most) if change > least else least)
    way.reach[i] = reach if is_moving & (not is_done) else 0.0
    way.returned[i] = returned + (0.5 * (before + stress) * step if is_taken else 0.0)
    way.strain[i] = strain if is_taken else start
    way.stress[i] = stress if is_taken else before
    way.slope[i] = slope if is_taken else old_slope


def _release(model: Model, block: LawBlock, last: LastNode, way: Unloading) -> float:
    """Take from the stored energy what unloading would not give back, and return that."""
    own = slice(block.start, block.stop)
    intact, stored, was_intact = response(model).intact[own], last.stored[own], last.intact[own]
    area, returned, lost = geometry(model).area[own], way.returned, 0.0
    if block.has_history:
        _unload(model, block, last.stress[own], way)
        for i in range(len(area)):
            kept = intact[i] * returned[i]
            lost, stored[i] = lost + (stored[i] - kept) * area[i], kept
    else:  # It would retrace its curve, so only what has spalled is lost.
        for i in range(len(area)):
            kept = (
                stored[i] * (intact[i] / was_intact[i]) if intact[i] < was_intact[i] else stored[i]
            )
            lost, stored[i], was_intact[i] = lost + (stored[i] - kept) * area[i], kept, intact[i]
    return lost


@Kernel
def dissipate(
    model: Model,
    fresh: Floats,
    nodes: Records[State],
    last: LastNode,
    way: Unloading,
    energies: Floats,
) -> None:
    """The energy lost up to each node since the first."""
    forget(model, fresh)
    for i in range(len(last.strain)):
        last.strain[i], last.stress[i], last.intact[i], last.stored[i] = 0.0, 0.0, 1.0, 0.0
    for node in range(len(nodes)):
        allow_interrupt(model, node)
        state = read_node(nodes, node)
        for commit in range(2):
            strain_fibres(model, state.curvature, state.axial, state.lateral, commit)
            if not commit:
                _add_work(model, last)
        lost = 0.0
        for block in range(len(model.blocks)):
            lost += _release(model, model.blocks[block], last, way)
        energies[node] = energies[node - 1] + lost if node else 0.0
