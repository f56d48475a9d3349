"""Following the loading branch under a constant axial force.

`trace` picks its own steps, and makes a node of every event. The points that a user asks for
are solved afterwards from the node before them, so they cannot change the path.
"""

import math

from fibersec.arrays import Floats, Integers
from fibersec.native.functions import Kernel
from fibersec.solvers.plane import (
    AT_U,
    AT_V,
    EVENT,
    INTACT,
    LARGEST_STRAIN,
    OFFSET,
    PER_STRAIN,
    Model,
    State,
    balance,
    strain_fibres,
)

# Events. The first two end the path.
CRUSHING, RUPTURE, CRACKING, YIELDING = range(4)
_ENDS = 1 << CRUSHING | 1 << RUPTURE
# How a trace ends.
FINISHED, LIMIT, UNSTABLE, UNBOUNDED, NO_START, NO_ROOM, NOT_FINITE = range(7)

_REACHED = 1e-9
_FIRST_STRAIN = 1.5e-4
_GOLDEN = 0.3819660112501051


def _usage(model: Model, state: State, events: int) -> tuple[float, int]:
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


def _ahead(model: Model, force: float, last: State, curvature: float) -> State:
    step = curvature - last.curvature
    axial, lateral = last.axial + last.axial_rate * step, last.lateral + last.lateral_rate * step
    return balance(model, force, curvature, axial, lateral)


def _between(model: Model, force: float, a: State, b: State, curvature: float) -> State:
    """Solve from a cubic guess between two states."""
    span = b.curvature - a.curvature
    if curvature == a.curvature or curvature == b.curvature:
        return b if curvature == b.curvature else a
    t = (curvature - a.curvature) / span
    axial = _cubic(a.axial, b.axial, a.axial_rate * span, b.axial_rate * span, t)
    lateral = _cubic(a.lateral, b.lateral, a.lateral_rate * span, b.lateral_rate * span, t)
    return balance(model, force, curvature, axial, lateral)


def _cubic(a: float, b: float, slope_a: float, slope_b: float, t: float) -> float:
    rise = b - a
    return a + t * rise + t * (1 - t) * ((1 - t) * (slope_a - rise) - t * (slope_b - rise))


def _locate(model: Model, force: float, before: State, after: State, events: int) -> State:
    """The state at which the first of `events` occurs, or the one just after a jump across it."""
    short, over = _usage(model, before, events)[0] - 1, _usage(model, after, events)[0] - 1
    side = 0
    for iteration in range(80):
        t = short / (short - over) if iteration < 12 and over < math.inf else 0.5
        curvature = before.curvature + t * (after.curvature - before.curvature)
        if curvature == before.curvature or curvature == after.curvature:
            break
        state = _between(model, force, before, after, curvature)
        miss = _usage(model, state, events)[0] - 1
        if math.isnan(state.axial) or -0.1 * _REACHED <= miss <= 1e-12:
            return state
        # The Illinois rule: an end that stays twice counts half.
        if miss < 0.0:
            before, short, over, side = state, miss, over / 2 if side < 0 else over, -1
        else:
            after, over, short, side = state, miss, short / 2 if side > 0 else short, 1
    return after


def _jumped(model: Model, last: State, state: State, nominal: float) -> bool:
    step = state.curvature - last.curvature
    axial = abs(state.axial - last.axial - last.axial_rate * step)
    lateral = abs(state.lateral - last.lateral - last.lateral_rate * step)
    return axial + 0.5 * lateral * model.width > 0.25 * nominal * model.depth


def _forget(model: Model, fresh: Floats) -> None:
    for i in range(len(fresh)):
        model.memory[i] = fresh[i]
    for i in range(model.work.shape[1]):
        model.work[INTACT, i] = 1.0


def _read(rows: Floats, index: int) -> State:
    row = rows[index]
    return State(row[0], row[1], row[2], row[3], row[4], row[5], row[6], row[7])


def _write(rows: Floats, index: int, state: State) -> None:
    for column in range(len(state)):
        rows[index, column] = state[column]


@Kernel
def trace(
    model: Model,
    fresh: Floats,
    force: float,
    turns: Floats,
    growth: float,
    remembers: bool,
    nodes: Floats,
    found: Integers,
) -> tuple[int, int]:
    """Go from zero curvature to each of `turns`. Returns how it ended and the number of nodes.

    `found` gets the node and the watching row of each event, and then each turn's node.
    """
    _forget(model, fresh)
    state = balance(model, force, 0.0, 0.0, 0.0)
    if not math.isfinite(state.force):
        return NOT_FINITE, 0
    if math.isnan(state.axial) or _usage(model, state, _ENDS)[0] > 1.0 + _REACHED:
        return NO_START, 0
    count, turn, pending = 0, 0, (1 << 4) - 1
    since, size = 0.0, math.inf
    while count < len(nodes):
        last = state
        _write(nodes, count, last)
        if remembers:
            strain_fibres(model, last.curvature, last.axial, last.lateral, 1)
        for event in range(4):
            usage, row = _usage(model, last, pending & 1 << event)
            if usage >= 1.0 - _REACHED:
                found[event, 0], found[event, 1] = count, row
                pending &= ~(1 << event)
        while turn < len(turns) and last.curvature == turns[turn]:
            found[4 + turn, 0], since, turn = count, last.curvature, turn + 1
        count += 1
        if pending & _ENDS != _ENDS:
            return LIMIT, count
        if turn == len(turns):
            return FINISHED, count
        if abs(last.curvature) * model.depth > LARGEST_STRAIN:
            return UNBOUNDED, count

        nominal = max(growth * abs(last.curvature - since), _FIRST_STRAIN / model.depth)
        remaining = turns[turn] - last.curvature
        size = min(2.0 * size, nominal)
        while True:
            # A step that fails or strays is halved. One that still strays when tiny is a snap.
            tiny = size < 1e-7 * nominal
            goal = last.curvature + math.copysign(size, remaining)
            state = _ahead(model, force, last, turns[turn] if size >= abs(remaining) else goal)
            if not math.isfinite(state.force):
                return NOT_FINITE, count
            if not math.isnan(state.axial) and (tiny or not _jumped(model, last, state, nominal)):
                if _usage(model, state, pending)[0] > 1.0 + 1e-12:
                    state = _locate(model, force, last, state, pending)
                if not math.isnan(state.axial) and _usage(model, state, _ENDS)[0] <= 1.0 + _REACHED:
                    size = math.inf if tiny else size
                    break
            if tiny:
                return UNSTABLE, count
            size *= 0.5
    return NO_ROOM, count


def _summit(model: Model, force: float, a: State, b: State, sign: float) -> State:
    """The largest moment between two nodes, by golden section."""
    low, high = a.curvature, b.curvature
    best = _between(model, force, a, b, low + _GOLDEN * (high - low))
    for _ in range(16):
        far = low if abs(best.curvature - low) > abs(best.curvature - high) else high
        state = _between(model, force, a, b, best.curvature + _GOLDEN * (far - best.curvature))
        better = sign * state.moment > sign * best.moment
        if (far == low) == better:
            high = best.curvature if better else state.curvature
        else:
            low = best.curvature if better else state.curvature
        best = state if better else best
    return best


def _may_hold_peak(nodes: Floats, segment: int, sign: float, largest: float) -> bool:
    """Whether either end of a segment is a local maximum near the largest moment."""
    for node in range(segment, segment + 2):
        here = sign * _read(nodes, node).moment
        before = sign * _read(nodes, max(node - 1, 0)).moment
        after = sign * _read(nodes, min(node + 1, len(nodes) - 1)).moment
        if here >= max(before, after) and here >= largest - 0.03 * abs(largest):
            return True
    return False


@Kernel
def sample(
    model: Model,
    fresh: Floats,
    force: float,
    nodes: Floats,
    remembers: bool,
    segments: Integers,
    curvatures: Floats,
    sign: float,
    states: Floats,
) -> int:
    """Solve each curvature, given the node before it; the last row of `states` gets the peak.

    The peak is the largest moment of this `sign`. Returns the first point that failed, or -1.
    """
    _forget(model, fresh)
    peak = _read(nodes, 0)
    for node in range(len(nodes)):
        if sign * _read(nodes, node).moment > sign * peak.moment:
            peak = _read(nodes, node)
    largest, point = sign * peak.moment, 0
    for node in range(len(nodes)):
        a, b = _read(nodes, node), _read(nodes, min(node + 1, len(nodes) - 1))
        if remembers:
            strain_fibres(model, a.curvature, a.axial, a.lateral, 1)
        while point < len(curvatures) and segments[point] == node:
            state = _between(model, force, a, b, curvatures[point])
            if math.isnan(state.axial) or _usage(model, state, _ENDS)[0] > 1.0 + _REACHED:
                return point
            _write(states, point, state)
            peak = state if sign * state.moment > sign * peak.moment else peak
            point += 1
        if node + 1 < len(nodes) and _may_hold_peak(nodes, node, sign, largest):
            state = _between(model, force, a, b, b.curvature + 1e-3 * (a.curvature - b.curvature))
            if not sign * state.moment < sign * b.moment or sign * b.moment < sign * a.moment:
                state = _summit(model, force, a, b, sign)
                peak = state if sign * state.moment > sign * peak.moment else peak
    _write(states, len(curvatures), peak)
    return -1


@Kernel
def visit(model: Model, curvature: float, axial: float, lateral: float, commit: int) -> None:
    strain_fibres(model, curvature, axial, lateral, commit)
