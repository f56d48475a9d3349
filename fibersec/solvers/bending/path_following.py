"""Following the loading branch under a constant axial force.

`trace` picks its own steps, and makes a node of every event.
"""

import math
from typing import Any, NamedTuple

from fibersec._types import Floats
from fibersec.jit.functions import Kernel
from fibersec.jit.records import Record, Records, dtype_of
from fibersec.solvers.bending import thresholds
from fibersec.solvers.bending.equilibrium import (
    Load,
    State,
    allow_interrupt,
    balance,
    strain_fibres,
)
from fibersec.solvers.model import CRUSHING, RUPTURE, YIELDING, Model, geometry, response
from fibersec.solvers.newton import bracketed_search, next_trial

# Sets of events are bit masks.
ENDS = 1 << CRUSHING | 1 << RUPTURE
# How a trace ends.
FINISHED, LIMIT, UNSTABLE, UNBOUNDED, NO_START, NO_ROOM, NOT_FINITE, SPENT = range(8)

NODE = dtype_of(State)


class Occurrence(Record):
    """Where an event first occurred."""

    node: int
    """Negative if it did not."""
    part: int


class Usage(NamedTuple):
    share: float
    """The strain over that of the event: 1 when the event occurs."""
    point: int
    """The index into `Model.limit_points`."""


def nearest_event(model: Model, state: State, events: int) -> Usage:
    most, where = -math.inf, -1
    for index in range(len(model.limit_points)):
        point = model.limit_points[index]
        if events >> point.event & 1:
            strain = state.axial - state.curvature * point.v - state.lateral * point.u
            share = (strain + point.initial_strain) * point.per_strain
            if share > most:
                most, where = share, index
    return Usage(most, where)


def is_admissible(model: Model, state: State, overshoot: float) -> bool:
    """Whether a state is in equilibrium, with nothing crushed or ruptured."""
    return not math.isnan(state.axial) and nearest_event(model, state, ENDS).share <= 1 + overshoot


def _ahead(model: Model, load: Load, last: State, curvature: float) -> State:
    step = curvature - last.curvature
    axial, lateral = last.axial + last.axial_rate * step, last.lateral + last.lateral_rate * step
    return balance(model, load, curvature, axial, lateral)


def between(model: Model, load: Load, a: State, b: State, curvature: float) -> State:
    """Solve from a cubic guess between two states."""
    span = b.curvature - a.curvature
    if curvature == a.curvature or curvature == b.curvature:
        return b if curvature == b.curvature else a
    t = (curvature - a.curvature) / span
    axial = _cubic(a.axial, b.axial, a.axial_rate * span, b.axial_rate * span, t)
    lateral = _cubic(a.lateral, b.lateral, a.lateral_rate * span, b.lateral_rate * span, t)
    return balance(model, load, curvature, axial, lateral)


def _cubic(a: float, b: float, slope_a: float, slope_b: float, t: float) -> float:
    rise = b - a
    return a + t * rise + t * (1 - t) * ((1 - t) * (slope_a - rise) - t * (slope_b - rise))


def _locate(model: Model, load: Load, before: State, after: State, events: int) -> State:
    """The state at which the first of `events` occurs, or the one just after a jump across it."""
    short = nearest_event(model, before, events).share - 1
    over = nearest_event(model, after, events).share - 1
    start, span = before.curvature, after.curvature - before.curvature
    search = bracketed_search(short / (short - over) if over < math.inf else 0.5, 0.0, 1.0)
    for _ in range(thresholds.MOST_EVENT_ITERATIONS):
        curvature = start + search.x * span
        if math.isnan(curvature) or curvature == before.curvature or curvature == after.curvature:
            break
        state = between(model, load, before, after, curvature)
        usage = nearest_event(model, state, events)
        excess = usage.share - 1
        is_there = -2 * thresholds.EVENT_AIM <= excess <= thresholds.EVENT_OVERSHOOT
        if math.isnan(state.axial) or is_there:
            return state
        before, after = (state, after) if excess < 0 else (before, state)
        point = model.limit_points[usage.point]
        rate = state.axial_rate - point.v - state.lateral_rate * point.u
        slope = rate * point.per_strain * span
        search = next_trial(search, excess + thresholds.EVENT_AIM, slope, reach=1.0)
    return after


def _jumped(model: Model, last: State, state: State, drift: float) -> bool:
    step = state.curvature - last.curvature
    axial = abs(state.axial - last.axial - last.axial_rate * step)
    lateral = abs(state.lateral - last.lateral - last.lateral_rate * step)
    return axial + lateral * model.width / 2 > drift


def _relaxed(model: Model) -> float:
    """The axial strain that undoes the mean initial strain. At zero, shrinkage would be a crack."""
    fibres = geometry(model)
    area = strained = 0.0
    for i in range(len(fibres.area)):
        area += fibres.area[i]
        strained += fibres.area[i] * fibres.initial_strain[i]
    return -strained / area if strained else 0.0


def _is_taut(model: Model, state: State) -> bool:
    """Whether the strains dwarf the initial ones, so that no slack bar is still to take hold."""
    stretch = thresholds.TAUT_STRAIN_SHARE * abs(state.curvature) * model.depth
    for initial in geometry(model).initial_strain:  # noqa: SIM110
        if abs(initial) > stretch:
            return False
    return True


def forget(model: Model, fresh: Floats) -> None:
    """Make the fibres as new. `fresh` is the history of fibres that were never strained."""
    for i in range(len(fresh)):
        model.history[i] = fresh[i]
    intact = response(model).intact
    for i in range(len(intact)):
        intact[i] = 1.0


def read_node(nodes: Records[State], index: int) -> State:
    node = nodes[index]
    forces = (node.force, node.moment, node.lateral_moment)
    return State(
        node.curvature, node.axial, node.lateral, *forces, node.axial_rate, node.lateral_rate
    )


def _write_node(nodes: Records[State], index: int, state: State) -> None:
    node: Any = nodes[index]
    node.curvature, node.axial, node.lateral = state.curvature, state.axial, state.lateral
    node.force, node.moment, node.lateral_moment = state.force, state.moment, state.lateral_moment
    node.axial_rate, node.lateral_rate = state.axial_rate, state.lateral_rate


@Kernel
def trace(
    model: Model,
    fresh: Floats,
    held: tuple[float, float],
    turns: Floats,
    growth: float,
    remembers: bool,
    nodes: Records[State],
    events: Records[Occurrence],
) -> tuple[int, int, float]:
    """Go from zero curvature to each of `turns`, under a `held` force and lateral moment.

    Fills `nodes` and `events`. Returns how it ended, the number of nodes, and the area under the
    curve after first yield.
    """
    for event in range(len(events)):
        events[event].node = -1
    forget(model, fresh)
    exact = Load(*held, thresholds.EVENT_FORCE_TOLERANCE, math.inf)
    for guess in (_relaxed(model), 0.0):
        state = balance(model, exact, curvature=0.0, axial=guess, lateral=0.0)
        if not math.isnan(state.axial) or guess == 0.0:
            break
    if not math.isfinite(state.force):
        return NOT_FINITE, 0, 0.0
    if not is_admissible(model, state, thresholds.EVENT_REACHED):
        return NO_START, 0, 0.0
    count, turn, pending = 0, 0, (1 << len(events)) - 1
    last_turn, size, area, largest = 0.0, math.inf, 0.0, 0.0
    while count < len(nodes):
        allow_interrupt(model, count)
        last = state
        _write_node(nodes, count, last)
        if remembers:
            strain_fibres(model, last.curvature, last.axial, last.lateral, commit=1)
        for event in range(len(events)):
            usage = nearest_event(model, last, pending & 1 << event)
            if usage.share >= 1.0 - thresholds.EVENT_REACHED:
                events[event].node, events[event].part = count, model.limit_points[usage.point].part
                pending &= ~(1 << event)
        while turn < len(turns) and last.curvature == turns[turn]:
            last_turn, turn = last.curvature, turn + 1
        count += 1
        if pending & ENDS != ENDS:
            return LIMIT, count, area
        if turn == len(turns):
            return FINISHED, count, area
        if abs(last.curvature) * model.depth > thresholds.LARGEST_STRAIN:
            return UNBOUNDED, count, area
        largest = max(largest, last.moment)
        is_spent = largest > 0.0 and last.moment < thresholds.SPENT_MOMENT * largest
        if is_spent and exact.force == 0.0 and turns[turn] == math.inf and _is_taut(model, last):
            return SPENT, count, area

        travelled = abs(last.curvature - last_turn)
        nominal = max(growth * travelled, thresholds.FIRST_STRAIN / model.depth)
        remaining = turns[turn] - last.curvature
        size = min(2.0 * size, nominal)
        while True:
            # A step that fails or strays is halved. One that still strays when tiny is a snap.
            tiny = size < thresholds.SMALLEST_STEP * nominal
            goal = last.curvature + math.copysign(size, remaining)
            drift = math.inf if tiny else thresholds.LARGEST_DRIFT * nominal * model.depth
            # While the neutral axis turns, the axial strain may stray and then come back.
            searched = math.inf if model.rotates else drift
            load = Load(*held, thresholds.FORCE_TOLERANCE, searched)
            state = _ahead(model, load, last, turns[turn] if size >= abs(remaining) else goal)
            if not math.isfinite(state.force):
                return NOT_FINITE, count, area
            if not math.isnan(state.axial) and not _jumped(model, last, state, drift):
                if nearest_event(model, state, pending).share > 1.0 + thresholds.EVENT_OVERSHOOT:
                    state = _locate(model, exact, last, state, pending)
                if is_admissible(model, state, thresholds.EVENT_REACHED):
                    size = math.inf if tiny else size
                    break
            if tiny:
                return UNSTABLE, count, area
            size /= 2
        if events[YIELDING].node >= 0:
            area += 0.5 * (state.moment + last.moment) * (state.curvature - last.curvature)
    return NO_ROOM, count, area
