"""States on a path that has been traced.

Each is solved from the node before it, so the points that a user asks for cannot change the path.
"""

import math
from collections.abc import Sequence

from fibersec._types import Floats
from fibersec.jit.functions import Kernel
from fibersec.solvers.bending.equilibrium import Load, Model, State, allow_interrupt, strain_fibres
from fibersec.solvers.bending.path_following import (
    ENDS,
    TOLERANCE,
    between,
    forget,
    read_node,
    usage_of,
)

REPORTED = (
    *("curvature", "moment", "moment_x", "moment_y", "curvature_x", "curvature_y"),
    *("axial_strain", "axial_force", "lateral", "node"),
)
_GOLDEN = 0.3819660112501051


def _summit(model: Model, load: Load, a: State, b: State, sign: float) -> State:
    """The largest moment between two nodes, by golden section."""
    low, high = a.curvature, b.curvature
    best = between(model, load, a, b, low + _GOLDEN * (high - low))
    for _ in range(16):
        far = low if abs(best.curvature - low) > abs(best.curvature - high) else high
        state = between(model, load, a, b, best.curvature + _GOLDEN * (far - best.curvature))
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
        here = sign * read_node(nodes, node).moment
        before = sign * read_node(nodes, max(node - 1, 0)).moment
        after = sign * read_node(nodes, min(node + 1, len(nodes) - 1)).moment
        if here >= max(before, after) and here >= largest - 0.03 * abs(largest):
            return True
    return False


def _sign_of_peak(nodes: Floats) -> float:
    """The direction of bending, or on a path that reverses, that of the greatest moment."""
    rises = falls = False
    greatest = 0.0
    for node in range(1, len(nodes)):
        before, here = read_node(nodes, node - 1), read_node(nodes, node)
        rises |= here.curvature > before.curvature
        falls |= here.curvature < before.curvature
        greatest = here.moment if abs(here.moment) > abs(greatest) else greatest
    return -1.0 if falls and (not rises or greatest < 0.0) else 1.0


def in_section_axes(
    state: Sequence[float], cos: float, sin: float
) -> tuple[float, float, float, float, float, float, float]:
    """The first seven of `REPORTED`."""
    curvature, axial, lateral, _, moment, side, _, _ = state
    moments = (cos * moment - sin * side, sin * moment + cos * side)
    curvatures = (cos * curvature - sin * lateral, sin * curvature + cos * lateral)
    return (curvature, moment, *moments, *curvatures, axial)


def report(table: Floats, column: int, state: State, node: int, cos: float, sin: float) -> None:
    values = (*in_section_axes(state, cos, sin), state.force, state.lateral, float(node))
    for row in range(len(values)):
        table[row, column] = values[row]


@Kernel
def sample(
    model: Model,
    fresh: Floats,
    held: tuple[float, float],
    nodes: Floats,
    remembers: bool,
    cos: float,
    sin: float,
    evenly: bool,
    table: Floats,
) -> int:
    """Solve the curvatures in the table's first row, in the order in which the path meets them.

    With `evenly`, that row is first filled with equal steps to the end of the path.
    The last column gets the peak. Returns how many points were solved.
    """
    forget(model, fresh)
    load = Load(held[0], held[1], TOLERANCE)
    last, count = len(nodes) - 1, table.shape[1] - 1
    for step in range(count if evenly else 0):
        table[0, step] = (
            nodes[last, 0] if step == count - 1 else nodes[last, 0] / (count - 1) * step
        )
    peak, sign = read_node(nodes, 0), _sign_of_peak(nodes)
    for node in range(last + 1):
        if sign * read_node(nodes, node).moment > sign * peak.moment:
            peak = read_node(nodes, node)
    largest, point = sign * peak.moment, 0
    for node in range(last + 1):
        a, b = read_node(nodes, node), read_node(nodes, min(node + 1, last))
        if remembers:
            allow_interrupt(model, node)
            strain_fibres(model, a.curvature, a.axial, a.lateral, 1)
        while point < count and _starts_from(a, b, table[0, point]):
            allow_interrupt(model, point)
            state = a if node == last else between(model, load, a, b, table[0, point])
            if math.isnan(state.axial) or usage_of(model, state, ENDS)[0] > 1.0 + 1e-6:
                return point
            report(table, point, state, node, cos, sin)
            peak = state if sign * state.moment > sign * peak.moment else peak
            point += 1
        if node < last and _may_hold_peak(nodes, node, sign, largest):
            state = between(model, load, a, b, b.curvature + 1e-2 * (a.curvature - b.curvature))
            if not sign * state.moment < sign * b.moment or sign * b.moment < sign * a.moment:
                state = _summit(model, load, a, b, sign)
                peak = state if sign * state.moment > sign * peak.moment else peak
    report(table, count, peak, 0, cos, sin)
    return point


def _starts_from(a: State, b: State, curvature: float) -> bool:
    """Whether a curvature lies from node `a` up to the next, or at the end of the path."""
    if a.curvature == b.curvature:
        return abs(curvature - a.curvature) <= 1e-8 * abs(a.curvature)
    return a.curvature <= curvature < b.curvature or b.curvature < curvature <= a.curvature


@Kernel
def visit(model: Model, curvature: float, axial: float, lateral: float, commit: int) -> None:
    strain_fibres(model, curvature, axial, lateral, commit)
