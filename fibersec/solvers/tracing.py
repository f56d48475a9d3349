"""Following the loading branch under a constant axial force.

`trace` picks its own steps, and makes a node of every event. The points that a user asks for
are solved afterwards from the node before them, so they cannot change the path.
"""

import math
from collections.abc import Sequence

from fibersec.arrays import Floats, Integers
from fibersec.native.functions import Kernel
from fibersec.solvers.plane import (
    AT_U,
    AT_V,
    BLOCK,
    EVENT,
    INTACT,
    LARGEST_STRAIN,
    OFFSET,
    PER_STRAIN,
    Load,
    Model,
    State,
    balance,
    strain_fibres,
)

# Events. The first two end the path.
CRUSHING, RUPTURE, CRACKING, YIELDING = range(4)
_ENDS = 1 << CRUSHING | 1 << RUPTURE
REPORTED = (
    *("curvature", "moment", "moment_x", "moment_y", "curvature_x", "curvature_y"),
    *("axial_strain", "axial_force", "lateral", "node"),
)
# How a trace ends.
FINISHED, LIMIT, UNSTABLE, UNBOUNDED, NO_START, NO_ROOM, NOT_FINITE = range(7)

_NODE_TOLERANCE, _POINT_TOLERANCE = 1e-10, 1e-9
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


def _ahead(model: Model, load: Load, last: State, curvature: float) -> State:
    step = curvature - last.curvature
    axial, lateral = last.axial + last.axial_rate * step, last.lateral + last.lateral_rate * step
    return balance(model, load, curvature, axial, lateral)


def _between(model: Model, load: Load, a: State, b: State, curvature: float) -> State:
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
    short, over = _usage(model, before, events)[0] - 1, _usage(model, after, events)[0] - 1
    side = 0
    for iteration in range(80):
        t = short / (short - over) if iteration < 12 and over < math.inf else 0.5
        curvature = before.curvature + t * (after.curvature - before.curvature)
        if curvature == before.curvature or curvature == after.curvature:
            break
        state = _between(model, load, before, after, curvature)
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

    `found` gets the node and the block of each event, or -1.
    """
    for event in range(4):
        found[event, 0] = -1
    _forget(model, fresh)
    load = Load(force, _NODE_TOLERANCE)
    state = balance(model, load, 0.0, 0.0, 0.0)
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
                found[event, 0], found[event, 1] = count, int(model.watch[row, BLOCK])
                pending &= ~(1 << event)
        while turn < len(turns) and last.curvature == turns[turn]:
            since, turn = last.curvature, turn + 1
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
            state = _ahead(model, load, last, turns[turn] if size >= abs(remaining) else goal)
            if not math.isfinite(state.force):
                return NOT_FINITE, count
            if not math.isnan(state.axial) and (tiny or not _jumped(model, last, state, nominal)):
                if _usage(model, state, pending)[0] > 1.0 + 1e-12:
                    state = _locate(model, load, last, state, pending)
                if not math.isnan(state.axial) and _usage(model, state, _ENDS)[0] <= 1.0 + _REACHED:
                    size = math.inf if tiny else size
                    break
            if tiny:
                return UNSTABLE, count
            size *= 0.5
    return NO_ROOM, count


def _summit(model: Model, load: Load, a: State, b: State, sign: float) -> State:
    """The largest moment between two nodes, by golden section."""
    low, high = a.curvature, b.curvature
    best = _between(model, load, a, b, low + _GOLDEN * (high - low))
    for _ in range(16):
        far = low if abs(best.curvature - low) > abs(best.curvature - high) else high
        state = _between(model, load, a, b, best.curvature + _GOLDEN * (far - best.curvature))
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


def in_section_axes(
    state: Sequence[float], cos: float, sin: float
) -> tuple[float, float, float, float, float, float, float]:
    """The first seven of `REPORTED`."""
    curvature, axial, lateral, _, moment, side, _, _ = state
    moments = (cos * moment - sin * side, sin * moment + cos * side)
    curvatures = (cos * curvature - sin * lateral, sin * curvature + cos * lateral)
    return (curvature, moment, *moments, *curvatures, axial)


def _report(table: Floats, column: int, state: State, node: int, cos: float, sin: float) -> None:
    values = (*in_section_axes(state, cos, sin), state.force, state.lateral, float(node))
    for row in range(len(values)):
        table[row, column] = values[row]


@Kernel
def sample(
    model: Model,
    fresh: Floats,
    force: float,
    nodes: Floats,
    remembers: bool,
    cos: float,
    sin: float,
    table: Floats,
) -> int:
    """Solve the curvatures in the table's first row, in the order in which the path meets them.

    The last column gets the peak, in the direction in which the path sets out. Returns how many
    points were solved.
    """
    _forget(model, fresh)
    load, last, count = Load(force, _POINT_TOLERANCE), len(nodes) - 1, table.shape[1] - 1
    peak, sign = _read(nodes, 0), -1.0 if nodes[min(1, last), 0] < 0.0 else 1.0
    for node in range(last + 1):
        if sign * _read(nodes, node).moment > sign * peak.moment:
            peak = _read(nodes, node)
    largest, point = sign * peak.moment, 0
    for node in range(last + 1):
        a, b = _read(nodes, node), _read(nodes, min(node + 1, last))
        if remembers:
            strain_fibres(model, a.curvature, a.axial, a.lateral, 1)
        while point < count and _starts_from(a, b, table[0, point]):
            state = a if node == last else _between(model, load, a, b, table[0, point])
            if math.isnan(state.axial) or _usage(model, state, _ENDS)[0] > 1.0 + 1e-6:
                return point
            _report(table, point, state, node, cos, sin)
            peak = state if sign * state.moment > sign * peak.moment else peak
            point += 1
        if node < last and _may_hold_peak(nodes, node, sign, largest):
            state = _between(model, load, a, b, b.curvature + 1e-2 * (a.curvature - b.curvature))
            if not sign * state.moment < sign * b.moment or sign * b.moment < sign * a.moment:
                state = _summit(model, load, a, b, sign)
                peak = state if sign * state.moment > sign * peak.moment else peak
    _report(table, count, peak, 0, cos, sin)
    return point


def _starts_from(a: State, b: State, curvature: float) -> bool:
    """Whether a curvature lies from node `a` up to the next, or at the end of the path."""
    if a.curvature == b.curvature:
        return abs(curvature - a.curvature) <= 1e-8 * abs(a.curvature)
    return a.curvature <= curvature < b.curvature or b.curvature < curvature <= a.curvature


@Kernel
def visit(model: Model, curvature: float, axial: float, lateral: float, commit: int) -> None:
    strain_fibres(model, curvature, axial, lateral, commit)
