"""The energy that a path dissipates: the work done on its fibres, less what they would give back.

The strain planes are known, so each block of fibres goes along the path by itself.
"""

import math
from typing import NamedTuple

import numpy as np

from fibersec._types import Floats, Integers
from fibersec.errors import InputError
from fibersec.jit.functions import Kernel, inlined
from fibersec.jit.intrinsics import call
from fibersec.jit.records import Records
from fibersec.laws.uniaxial import HistoryLaw
from fibersec.solvers.assembly import Assembly
from fibersec.solvers.bending import thresholds
from fibersec.solvers.bending.equilibrium import State, allow_interrupt, apply_law, strain_fibres
from fibersec.solvers.bending.path_following import read_node
from fibersec.solvers.model import LawBlock, Model, geometry, response

_BATCH = 64
"""So many fibres are unloaded together. With more, too many would wait for the slowest one."""


class LastNode(NamedTuple):
    """One number for each fibre."""

    strain: Floats
    stress: Floats
    """In the part that has not spalled."""
    spalled: Floats
    """The share of the fibre that was lost."""
    work: Floats
    """Done so far on a unit volume of the part that has not spalled."""


class Batch(NamedTuple):
    """Copies of loaded fibres, which wait for a trial unloading.

    They come from several nodes, so that the law works on many at once even for a single bar.
    """

    node: Integers
    area: Floats
    """That which has not spalled. One copy stands for a whole row of bars."""
    strain: Floats
    stress: Floats
    history: Floats
    """A row for each field of the law's history."""


class Unloading(NamedTuple):
    """How far each fibre of a batch has come."""

    strain: Floats
    stress: Floats
    slope: Floats
    reach: Floats
    """The longest next step; zero once the fibre is unloaded."""
    returned: Floats
    next_strain: Floats
    """The end of the step that is being tried."""
    next_stress: Floats
    next_slope: Floats


def dissipated_at(nodes: Records[State], assembly: Assembly) -> Floats:
    """The energy lost up to each node since the first, for a unit length."""
    model, fibres, energies = assembly.model(), assembly.fibres, np.zeros(len(nodes))
    last = LastNode(*np.zeros((len(LastNode._fields), len(fibres))))
    way = Unloading(*np.empty((len(Unloading._fields), _BATCH)))
    node, (area, strain, stress) = np.empty(_BATCH, np.int64), np.empty((3, _BATCH))
    for index, start in enumerate(model.blocks["start"].tolist()):
        number = fibres.material[start]
        material = fibres.section.materials[number]
        fields = len(material.law.initial_history) if isinstance(material.law, HistoryLaw) else 0
        if fields or material.spalls:
            history = np.empty((fields, _BATCH))
            batch = Batch(node, area, strain, stress, history)
            alone = model._replace(blocks=model.blocks[index : index + 1])
            if not _dissipate(alone, nodes, last, batch, way, energies):
                fault = assembly.fault_of(number, way.next_strain, history)
                raise InputError(f"{fault}, when it is unloaded to find the dissipated energy")
    # The sums err a little at the corners of a law.
    return np.maximum.accumulate(energies - energies[0])


@Kernel
def _dissipate(
    model: Model,
    nodes: Records[State],
    last: LastNode,
    batch: Batch,
    way: Unloading,
    energies: Floats,
) -> bool:
    """Add what the model's only block has lost up to each node. False if its law fails."""
    block, waiting, spalled = model.blocks[0], 0, 0.0
    for node in range(len(nodes)):
        allow_interrupt(model, node)
        state = read_node(nodes, node)
        strain_fibres(model, state.curvature, state.axial, state.lateral, commit=1)
        apply_law(model, block, commit=0)
        work = _add_work(model, block, last)
        if block.spalling:
            spalled += _spall(model, block, last)
        if not block.has_history:  # It would retrace its curve, and give all its work back.
            energies[node] += spalled
            continue
        energies[node] += spalled + work
        start, stop = _loaded_range(block, last.stress)
        while start < stop:
            count = min(stop - start, _BATCH - waiting)
            _add_to_batch(model, node, slice(start, start + count), last, batch, waiting)
            start, waiting = start + count, waiting + count
            if waiting == _BATCH:
                if not _give_back(model, block, batch, way, waiting, energies):
                    return False
                waiting = 0
    return not waiting or _give_back(model, block, batch, way, waiting, energies)


@inlined
def _loaded_range(block: LawBlock, stress: Floats) -> tuple[int, int]:
    """Leave out cracked fibres at either end, and all but the first bar of a row."""
    start, stop = block.start, block.start + 1 if block.is_row else block.stop
    while start < stop and stress[start] == 0.0:
        start += 1
    while start < stop and stress[stop - 1] == 0.0:
        stop -= 1
    return start, stop


@inlined
def _add_to_batch(
    model: Model, node: int, own: slice, last: LastNode, batch: Batch, to: int
) -> None:
    """Copy some fibres as they are now, to the places from `to` on."""
    block, all_areas = model.blocks[0], geometry(model).area
    area, intact = all_areas[own], response(model).intact[own]
    nodes, areas = batch.node[to:], batch.area[to:]
    for i in range(len(area)):
        nodes[i], areas[i] = node, area[i] * intact[i]
    if block.is_row:
        for bar in range(block.start + 1, block.stop):
            areas[0] += all_areas[bar] * intact[0]
    _copy(last.strain[own], batch.strain[to:])
    _copy(last.stress[own], batch.stress[to:])
    stride = 1 if block.is_row else block.stop - block.start
    for field in range(len(batch.history)):
        first = block.history + field * stride + own.start - block.start
        _copy(model.history[first : first + len(area)], batch.history[field, to:])


@inlined
def _copy(source: Floats, target: Floats) -> None:
    for i in range(len(source)):
        target[i] = source[i]


@inlined
def _add_work(model: Model, block: LawBlock, last: LastNode) -> float:
    """Keep each fibre's new state, and return the work done so far on what is left of the block."""
    own, rows = slice(block.start, block.stop), response(model)
    strain, stress, area = rows.strain[own], rows.stress[own], geometry(model).area[own]
    old_strain, old_stress, work, total = last.strain[own], last.stress[own], last.work[own], 0.0
    intact = rows.intact[own]
    for i in range(len(area)):
        work[i] += 0.5 * (stress[i] + old_stress[i]) * (strain[i] - old_strain[i])
        old_strain[i], old_stress[i] = strain[i], stress[i]
        total += work[i] * area[i] * intact[i]
    return total


def _spall(model: Model, block: LawBlock, last: LastNode) -> float:
    """The work that is lost with what has spalled since the last node."""
    intact, area, lost = response(model).intact, geometry(model).area, 0.0
    for i in range(block.start, block.stop):
        lost += last.work[i] * area[i] * (1.0 - intact[i] - last.spalled[i])
        last.spalled[i] = 1.0 - intact[i]
    return lost


def _give_back(
    model: Model, block: LawBlock, batch: Batch, way: Unloading, count: int, energies: Floats
) -> bool:
    """Unload the first `count` fibres of a batch, and take their work from their nodes."""
    for i in range(count, _BATCH):  # The law is given whole rows, so the rest repeat the first.
        batch.strain[i], batch.stress[i] = batch.strain[0], batch.stress[0]
        for field in range(len(batch.history)):
            batch.history[field, i] = batch.history[field, 0]
    if not _unload(model.parameters[block.parameters :], block, batch, way):
        return False
    returned = 0.0
    for i in range(count):
        returned += way.returned[i] * batch.area[i]
        if i == count - 1 or batch.node[i + 1] != batch.node[i]:
            energies[batch.node[i]] -= returned
            returned = 0.0
    return True


@inlined
def _unload(parameters: Floats, block: LawBlock, batch: Batch, way: Unloading) -> bool:
    """Follow each fibre's law back to zero stress, and sum the work returned.

    The first step aims at zero along the tangent, so a law that unloads straight needs only one.
    The loops count from zero and choose between values without jumps, so that they vectorise.
    """
    least, most, fibres = block.least_strain, block.greatest_strain, range(len(batch.strain))
    strain, stress, slope = way.next_strain, way.next_stress, way.next_slope
    trial = (parameters, strain, stress, slope, batch.history, len(strain), 0)
    for i in fibres:
        strain[i] = batch.strain[i] - math.copysign(thresholds.UNLOADING_STRAIN, batch.stress[i])
    if not call(block.law, trial):
        return False
    for i in fibres:
        here, now = strain[i], stress[i]
        is_loaded = now * batch.stress[i] > 0.0
        way.returned[i] = abs(now) * thresholds.UNLOADING_STRAIN if is_loaded else 0.0
        way.reach[i] = abs(here) + thresholds.LEAST_REACH if is_loaded else 0.0
    for i in fibres:
        way.strain[i], way.stress[i], way.slope[i] = strain[i], stress[i], slope[i]
    for _ in range(thresholds.MOST_ITERATIONS):
        moving = failed = 0
        for i in fibres:
            moving += way.reach[i] > 0.0
            failed += not abs(stress[i]) < math.inf
        if failed:
            return False
        if not moving:
            break
        for i in fibres:
            before, old_slope = way.stress[i], way.slope[i]
            to_zero = abs(before) / old_slope if old_slope > 0.0 else math.inf
            step = math.copysign(min(way.reach[i], to_zero), before)
            strain[i] = min(max(way.strain[i] - step, least), most)
        if not call(block.law, trial):
            return False
        for i in fibres:
            _try_step(way, i)
    return True


@inlined
def _try_step(way: Unloading, i: int) -> None:
    """Take a step over which the law is nearly straight, and size the next by its error."""
    start, before, old_slope, returned = way.strain[i], way.stress[i], way.slope[i], way.returned[i]
    strain, stress, slope = way.next_strain[i], way.next_stress[i], way.next_slope[i]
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
