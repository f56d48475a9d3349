"""Following the loading branch under a constant axial force.

`trace` picks its own steps, and makes a node of every event.
"""

import math

from fibersec._types import Floats, Integers
from fibersec.jit.functions import Kernel
from fibersec.solvers.bending.equilibrium import (
    AREA,
    AT_U,
    AT_V,
    BLOCK,
    EVENT,
    INITIAL,
    INTACT,
    LARGEST_STRAIN,
    OFFSET,
    PER_STRAIN,
    Load,
    Model,
    State,
    allow_interrupt,
    balance,
    strain_fibres,
)
from fibersec.solvers.newton import Search, next_trial

# Events. The first two end the path.
CRUSHING, RUPTURE, CRACKING, YIELDING = range(4)
ENDS = 1 << CRUSHING | 1 << RUPTURE
# How a trace ends.
FINISHED, LIMIT, UNSTABLE, UNBOUNDED, NO_START, NO_ROOM, NOT_FINITE, SPENT = range(8)

TOLERANCE, _EVENT_TOLERANCE = 1e-8, 1e-10
_REACHED = 1e-9
FIRST_STRAIN = 1.5e-4


def usage_of(model: Model, state: State, events: int) -> tuple[float, int]:
    """How near the nearest of some events is, 1 being there, and the row that watches for it."""
    most, where = -math.inf, -1
    for row in range(len(model.watch)):
        point = model.watch[row]
        if events >> int(point[EVENT]) & 1:
            strain = state.axial - state.curvature * point[AT_V] - state.lateral * point[AT_U]
            usage = (strain + point[OFFSET]) * point[PER_STRAIN]
            if usage > most:
                most, where = usage, row
    return most, where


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
    short, over = usage_of(model, before, events)[0] - 1, usage_of(model, after, events)[0] - 1
    start, span = before.curvature, after.curvature - before.curvature
    search = Search(short / (short - over) if over < math.inf else 0.5, 0.0, 1.0, 0.0, math.inf)
    for _ in range(100):
        curvature = start + search.x * span
        if math.isnan(curvature) or curvature == before.curvature or curvature == after.curvature:
            break
        state = between(model, load, before, after, curvature)
        usage, row = usage_of(model, state, events)
        if math.isnan(state.axial) or -0.2 * _REACHED <= usage - 1 <= 1e-12:
            return state
        before, after = (state, after) if usage < 1 else (before, state)
        point = model.watch[row]
        rate = state.axial_rate - point[AT_V] - state.lateral_rate * point[AT_U]
        search = next_trial(
            search, usage - 1 + 0.1 * _REACHED, rate * point[PER_STRAIN] * span, 1.0
        )
    return after


def _jumped(model: Model, last: State, state: State, nominal: float) -> bool:
    step = state.curvature - last.curvature
    axial = abs(state.axial - last.axial - last.axial_rate * step)
    lateral = abs(state.lateral - last.lateral - last.lateral_rate * step)
    return axial + 0.5 * lateral * model.width > 0.25 * nominal * model.depth


def _relaxed(model: Model) -> float:
    """The axial strain that undoes the mean initial strain. At zero, shrinkage would be a crack."""
    area = strained = 0.0
    for i in range(model.fibres.shape[1]):
        area += model.fibres[AREA, i]
        strained += model.fibres[AREA, i] * model.fibres[INITIAL, i]
    return -strained / area if strained else 0.0


def _is_taut(model: Model, state: State) -> bool:
    """Whether the strains dwarf the initial ones, so that no slack bar is still to take hold."""
    stretch = 0.05 * abs(state.curvature) * model.depth
    for initial in model.fibres[INITIAL]:  # noqa: SIM110
        if abs(initial) > stretch:
            return False
    return True


def forget(model: Model, fresh: Floats) -> None:
    for i in range(len(fresh)):
        model.memory[i] = fresh[i]
    for i in range(model.work.shape[1]):
        model.work[INTACT, i] = 1.0


def read_node(rows: Floats, index: int) -> State:
    row = rows[index]
    return State(row[0], row[1], row[2], row[3], row[4], row[5], row[6], row[7])


def _write(rows: Floats, index: int, state: State) -> None:
    for column in range(len(state)):
        rows[index, column] = state[column]


@Kernel
def trace(
    model: Model,
    fresh: Floats,
    held: tuple[float, float],
    turns: Floats,
    growth: float,
    remembers: bool,
    nodes: Floats,
    found: Integers,
) -> tuple[int, int, float]:
    """Go from zero curvature to each of `turns`, under a `held` force and lateral moment.

    Returns how it ended, the number of nodes, and the area under the curve after first yield.
    `found` gets the node and the block of each event, or -1.
    """
    for event in range(4):
        found[event, 0] = -1
    forget(model, fresh)
    load, exact = Load(held[0], held[1], TOLERANCE), Load(held[0], held[1], _EVENT_TOLERANCE)
    for guess in (_relaxed(model), 0.0):
        state = balance(model, exact, 0.0, guess, 0.0)
        if not math.isnan(state.axial) or guess == 0.0:
            break
    if not math.isfinite(state.force):
        return NOT_FINITE, 0, 0.0
    if math.isnan(state.axial) or usage_of(model, state, ENDS)[0] > 1.0 + _REACHED:
        return NO_START, 0, 0.0
    count, turn, pending = 0, 0, (1 << 4) - 1
    since, size, area, largest = 0.0, math.inf, 0.0, 0.0
    while count < len(nodes):
        allow_interrupt(model, count)
        last = state
        _write(nodes, count, last)
        if remembers:
            strain_fibres(model, last.curvature, last.axial, last.lateral, 1)
        for event in range(4):
            usage, row = usage_of(model, last, pending & 1 << event)
            if usage >= 1.0 - _REACHED:
                found[event, 0], found[event, 1] = count, int(model.watch[row, BLOCK])
                pending &= ~(1 << event)
        while turn < len(turns) and last.curvature == turns[turn]:
            since, turn = last.curvature, turn + 1
        count += 1
        if pending & ENDS != ENDS:
            return LIMIT, count, area
        if turn == len(turns):
            return FINISHED, count, area
        if abs(last.curvature) * model.depth > LARGEST_STRAIN:
            return UNBOUNDED, count, area
        # Plain concrete that has cracked through would go on for ever, and never crush.
        largest = max(largest, last.moment)
        unloaded = load.force == 0.0 and turns[turn] == math.inf
        if unloaded and last.moment < 0.01 * largest and largest > 0.0 and _is_taut(model, last):
            return SPENT, count, area

        nominal = max(growth * abs(last.curvature - since), FIRST_STRAIN / model.depth)
        remaining = turns[turn] - last.curvature
        size = min(2.0 * size, nominal)
        while True:
            # A step that fails or strays is halved. One that still strays when tiny is a snap.
            tiny = size < 1e-7 * nominal
            goal = last.curvature + math.copysign(size, remaining)
            state = _ahead(model, load, last, turns[turn] if size >= abs(remaining) else goal)
            if not math.isfinite(state.force):
                return NOT_FINITE, count, area
            if not math.isnan(state.axial) and (tiny or not _jumped(model, last, state, nominal)):
                if usage_of(model, state, pending)[0] > 1.0 + 1e-12:
                    state = _locate(model, exact, last, state, pending)
                if (
                    not math.isnan(state.axial)
                    and usage_of(model, state, ENDS)[0] <= 1.0 + _REACHED
                ):
                    size = math.inf if tiny else size
                    break
            if tiny:
                return UNSTABLE, count, area
            size *= 0.5
        if found[YIELDING, 0] >= 0:
            area += 0.5 * (state.moment + last.moment) * (state.curvature - last.curvature)
    return NO_ROOM, count, area
