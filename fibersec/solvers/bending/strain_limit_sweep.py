"""The ends of loading paths, found without following them, for laws that never soften.

At each curvature the limits allow a range of axial strain. If stress never falls with strain, a
path goes on for as long as its force lies between the forces at the two ends of that range. One
sweep of the curvature therefore serves every axial force.
"""

import math
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from fibersec._types import Floats
from fibersec.jit.functions import Kernel
from fibersec.jit.loops import BoundLoop
from fibersec.laws.uniaxial import Limits
from fibersec.solvers.assembly import Assembly, lone_law
from fibersec.solvers.bending import thresholds
from fibersec.solvers.bending.equilibrium import State, Sums, allow_interrupt, integrate
from fibersec.solvers.bending.path_states import ROW, report, visit
from fibersec.solvers.bending.thresholds import LARGEST_STRAIN
from fibersec.solvers.model import CRUSHING, RUPTURE, Model, response
from fibersec.solvers.newton import bracketed_search, next_trial

TENSION, COMPRESSION = 1.0, -1.0

_rising: WeakKeyDictionary[BoundLoop, bool] = WeakKeyDictionary()


def never_softens(assembly: Assembly) -> bool:
    """Whether `sweep` may be used."""
    if assembly.remembers:
        return False
    for law, material in zip(assembly.laws, assembly.fibres.section.materials, strict=True):
        if law not in _rising:
            _rising[law] = _rises(law, material.law.limits)
        if not _rising[law]:
            return False
    return True


def _rises(law: BoundLoop, limits: Limits) -> bool:
    """Whether a law's stress never falls, from one limit to the other."""
    shares = np.geomspace(
        thresholds.LEAST_SAMPLED_SHARE, thresholds.LAST_SAMPLED_SHARE, thresholds.LAW_SAMPLES
    )
    least, most = -min(limits.crushing, LARGEST_STRAIN), min(limits.rupture, LARGEST_STRAIN)
    model = lone_law(law, np.concatenate((least * shares[::-1], most * shares)))
    visit(model, curvature=0.0, axial=0.0, lateral=0.0, commit=0)
    stress = response(model).stress
    return bool((np.diff(stress) >= -thresholds.STRESS_ROUND_OFF * np.abs(stress[1:])).all())


class _Pivot(NamedTuple):
    axial: float
    """The axial strain that brings a point to its limit; infinite if there is no limit."""
    v: float
    """Where that point is."""


def pivot_of(model: Model, curvature: float, side: float) -> _Pivot:
    """The limit that is met first on one side: TENSION or COMPRESSION."""
    event, axial, v = RUPTURE if side == TENSION else CRUSHING, side * math.inf, 0.0
    for index in range(len(model.limit_points)):
        point = model.limit_points[index]
        if point.event == event:
            allowed = 1.0 / point.per_strain + curvature * point.v - point.initial_strain
            if side * allowed < side * axial:
                axial, v = allowed, point.v
    return _Pivot(axial, v)


def _at_limit(model: Model, curvature: float, side: float) -> tuple[_Pivot, Sums]:
    allow_interrupt(model)
    pivot = pivot_of(model, curvature, side)
    axial = pivot.axial if abs(pivot.axial) < math.inf else side * LARGEST_STRAIN
    return _Pivot(axial, pivot.v), integrate(model, curvature, axial, lateral=0.0)


def _largest_curvature(model: Model, sign: float) -> float:
    """The size of the curvature at which limits in tension and compression are met together."""
    size = LARGEST_STRAIN / model.depth
    for _ in range(len(model.limit_points)):
        low, high = pivot_of(model, sign * size, COMPRESSION), pivot_of(model, sign * size, TENSION)
        if high.axial - low.axial >= -thresholds.STRAIN_ROUND_OFF:
            break
        size -= (high.axial - low.axial) / (sign * (high.v - low.v))
    return size


def _state(curvature: float, pivot: _Pivot, sums: Sums) -> State:
    return State(
        curvature,
        pivot.axial,
        lateral=0.0,
        force=sums.force,
        moment=sums.moment,
        lateral_moment=sums.lateral_moment,
        axial_rate=0.0,
        lateral_rate=0.0,
    )


@Kernel
def sweep(model: Model, forces: Floats, sign: float, cos: float, sin: float, table: Floats) -> None:
    """Report the limit for each force in a column of `table`, which comes filled with NaN.

    A force that meets no limit is left out. Two more columns get the unbent section at its limits
    in tension and compression.
    """
    count, last, largest = len(forces), 0.0, _largest_curvature(model, sign)
    pending, sides, before = count, (TENSION, COMPRESSION), (0.0, 0.0)
    for end in range(len(sides)):
        pivot, sums = _at_limit(model, 0.0, sides[end])
        report(table, count + end, _state(0.0, pivot, sums), 0, cos, sin)
        before = (before[1], sums.force)
    while pending and last < largest:
        step = max(thresholds.GROWTH * last, thresholds.FIRST_STRAIN / model.depth)
        size = min(last + step, largest)
        most_tension = _at_limit(model, sign * size, TENSION)[1].force
        now = (most_tension, _at_limit(model, sign * size, COMPRESSION)[1].force)
        for i in range(count):
            force = forces[i]
            end = 0 if force > most_tension else 1
            side, is_open = sides[end], math.isnan(table[ROW.curvature, i])
            if is_open and side * before[end] >= side * force > side * now[end]:
                allow_interrupt(model, i)
                guess = last + (size - last) * (force - before[end]) / (now[end] - before[end])
                search = bracketed_search(guess, last, size)
                while not math.isnan(search.x):
                    pivot, sums = _at_limit(model, sign * search.x, side)
                    residual = side * (force - sums.force)
                    if abs(residual) <= thresholds.FORCE_TOLERANCE * sums.magnitude < math.inf:
                        if abs(pivot.axial) < LARGEST_STRAIN:
                            report(table, i, _state(sign * search.x, pivot, sums), 0, cos, sin)
                            pending -= 1
                        break
                    slope = -side * sign * (sums.k_aa * pivot.v + sums.k_ac)
                    search = next_trial(search, residual, slope, size)
        last, before = size, now
