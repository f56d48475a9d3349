"""States on a path that has been traced.

Each is solved from the node before it, so the points that a user asks for cannot change the path.
"""

import math
from typing import Generic, NamedTuple, TypeVar

from fibersec._types import Floats
from fibersec.jit.functions import Kernel
from fibersec.jit.records import Records
from fibersec.solvers.bending import thresholds
from fibersec.solvers.bending.equilibrium import Load, State, allow_interrupt, strain_fibres
from fibersec.solvers.bending.path_following import between, forget, is_admissible, read_node
from fibersec.solvers.model import Model

T = TypeVar("T")


class Reported(NamedTuple, Generic[T]):
    """A state as users get it. A table has a row for each field, and a column for each state."""

    curvature: T
    moment: T
    moment_x: T
    moment_y: T
    curvature_x: T
    curvature_y: T
    axial_strain: T
    axial_force: T
    lateral: T
    node: T
    """The node from which the state was solved."""


ROW: Reported[int] = Reported(*range(len(Reported._fields)))


def _summit(model: Model, load: Load, a: State, b: State, sign: float) -> State:
    """The largest moment between two nodes, by golden section."""
    low, high = a.curvature, b.curvature
    best = between(model, load, a, b, low + thresholds.GOLDEN_SECTION * (high - low))
    for _ in range(thresholds.PEAK_ITERATIONS):
        far = low if abs(best.curvature - low) > abs(best.curvature - high) else high
        step = thresholds.GOLDEN_SECTION * (far - best.curvature)
        state = between(model, load, a, b, best.curvature + step)
        better = sign * state.moment > sign * best.moment
        if (far == low) == better:
            high = best.curvature if better else state.curvature
        else:
            low = best.curvature if better else state.curvature
        best = state if better else best
    return best


def _may_hold_peak(nodes: Records[State], segment: int, sign: float, largest: float) -> bool:
    """Whether either end of a segment is a local maximum near the largest moment."""
    for node in range(segment, segment + 2):
        here = sign * read_node(nodes, node).moment
        before = sign * read_node(nodes, max(node - 1, 0)).moment
        after = sign * read_node(nodes, min(node + 1, len(nodes) - 1)).moment
        if here >= max(before, after) and here >= largest - thresholds.PEAK_CANDIDATE * abs(
            largest
        ):
            return True
    return False


def _sign_of_peak(nodes: Records[State]) -> float:
    """The direction of bending, or on a path that reverses, that of the greatest moment."""
    rises = falls = False
    greatest = 0.0
    for node in range(1, len(nodes)):
        before, here = read_node(nodes, node - 1), read_node(nodes, node)
        rises |= here.curvature > before.curvature
        falls |= here.curvature < before.curvature
        greatest = here.moment if abs(here.moment) > abs(greatest) else greatest
    return -1.0 if falls and (not rises or greatest < 0.0) else 1.0


def in_section_axes(state: State, node: int, cos: float, sin: float) -> Reported[float]:
    curvature, axial, lateral, force, moment, side, _, _ = state
    moments = (cos * moment - sin * side, sin * moment + cos * side)
    curvatures = (cos * curvature - sin * lateral, sin * curvature + cos * lateral)
    return Reported(curvature, moment, *moments, *curvatures, axial, force, lateral, float(node))


def report(table: Floats, column: int, state: State, node: int, cos: float, sin: float) -> None:
    values = in_section_axes(state, node, cos, sin)
    for row in range(len(values)):
        table[row, column] = values[row]


@Kernel
def sample(
    model: Model,
    fresh: Floats,
    held: tuple[float, float],
    nodes: Records[State],
    remembers: bool,
    cos: float,
    sin: float,
    evenly: bool,
    table: Floats,
) -> int:
    """Solve the curvatures in the table, in the order in which the path meets them.

    With `evenly`, they are first set to equal steps to the end of the path.
    The last column gets the peak. Returns how many points were solved.
    """
    forget(model, fresh)
    load = Load(*held, thresholds.FORCE_TOLERANCE, math.inf)
    last, count = len(nodes) - 1, table.shape[1] - 1
    curvatures, end = table[ROW.curvature], nodes[last].curvature
    for step in range(count if evenly else 0):
        curvatures[step] = end if step == count - 1 else end / (count - 1) * step
    peak, sign = read_node(nodes, 0), _sign_of_peak(nodes)
    for node in range(last + 1):
        if sign * read_node(nodes, node).moment > sign * peak.moment:
            peak = read_node(nodes, node)
    largest, point = sign * peak.moment, 0
    for node in range(last + 1):
        a, b = read_node(nodes, node), read_node(nodes, min(node + 1, last))
        if remembers:
            allow_interrupt(model, node)
            strain_fibres(model, a.curvature, a.axial, a.lateral, commit=1)
        while point < count and _starts_from(a, b, curvatures[point]):
            allow_interrupt(model, point)
            state = a if node == last else between(model, load, a, b, curvatures[point])
            if not is_admissible(model, state, thresholds.SAMPLE_OVERSHOOT):
                return point
            report(table, point, state, node, cos, sin)
            peak = state if sign * state.moment > sign * peak.moment else peak
            point += 1
        if node < last and _may_hold_peak(nodes, node, sign, largest):
            probe = b.curvature + thresholds.PEAK_PROBE * (a.curvature - b.curvature)
            state = between(model, load, a, b, probe)
            if not sign * state.moment < sign * b.moment or sign * b.moment < sign * a.moment:
                state = _summit(model, load, a, b, sign)
                peak = state if sign * state.moment > sign * peak.moment else peak
    report(table, count, peak, 0, cos, sin)
    return point


def _starts_from(a: State, b: State, curvature: float) -> bool:
    """Whether a curvature lies from node `a` up to the next, or at the end of the path."""
    if a.curvature == b.curvature:
        return abs(curvature - a.curvature) <= thresholds.SAME_CURVATURE * abs(a.curvature)
    return a.curvature <= curvature < b.curvature or b.curvature < curvature <= a.curvature


@Kernel
def visit(model: Model, curvature: float, axial: float, lateral: float, commit: int) -> None:
    strain_fibres(model, curvature, axial, lateral, commit)
