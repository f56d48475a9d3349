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
from fibersec.solvers.assembly import Assembly
from fibersec.solvers.bending.equilibrium import (
    AT_V,
    EVENT,
    LARGEST_STRAIN,
    OFFSET,
    PER_STRAIN,
    STRESS,
    Model,
    State,
    Sums,
    allow_interrupt,
    integrate,
)
from fibersec.solvers.bending.path_following import CRUSHING, FIRST_STRAIN, RUPTURE, TOLERANCE
from fibersec.solvers.bending.path_states import report, visit
from fibersec.solvers.newton import Search, next_trial

_SAMPLES = 4000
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
    """Try a law at strains 0.4% apart, from one limit to the other."""
    shares = np.geomspace(1e-7, 1 - 1e-9, _SAMPLES)
    least, most = -min(limits.crushing, LARGEST_STRAIN), min(limits.rupture, LARGEST_STRAIN)
    fibres, work, nothing = np.zeros((4, 2 * _SAMPLES)), np.ones((4, 2 * _SAMPLES)), np.empty(0)
    fibres[3] = np.concatenate((least * shares[::-1], most * shares))
    blocks = np.array([[0, 2 * _SAMPLES, law.address, 0, 0, 0, 0]], dtype=np.int64)
    constants = (fibres, blocks, np.array([[least, most]]), law.parameters, np.empty((0, 6)))
    visit(Model(*constants, work, nothing, 1.0, 1.0, 1.0, 1.0, False), 0.0, 0.0, 0.0, 0)
    stress = work[STRESS]
    return bool((np.diff(stress) >= -1e-12 * np.abs(stress[1:])).all())


class _Pivot(NamedTuple):
    axial: float
    """The axial strain that brings a point to its limit; infinite if there is no limit."""
    v: float
    """Where that point is."""


def _pivot(model: Model, curvature: float, side: float) -> _Pivot:
    """The limit that is met first in compression (side -1) or in tension (1)."""
    event, axial, v = RUPTURE if side > 0.0 else CRUSHING, side * math.inf, 0.0
    for row in range(len(model.watch)):
        point = model.watch[row]
        if point[EVENT] == event:
            allowed = 1.0 / point[PER_STRAIN] + curvature * point[AT_V] - point[OFFSET]
            if side * allowed < side * axial:
                axial, v = allowed, point[AT_V]
    return _Pivot(axial, v)


def _at_limit(model: Model, curvature: float, side: float) -> tuple[_Pivot, Sums]:
    allow_interrupt(model, 1)
    pivot = _pivot(model, curvature, side)
    axial = pivot.axial if abs(pivot.axial) < math.inf else side * LARGEST_STRAIN
    return _Pivot(axial, pivot.v), integrate(model, curvature, axial, 0.0)


def _largest_curvature(model: Model, sign: float) -> float:
    """The size of the curvature at which limits in tension and compression are met together."""
    size = LARGEST_STRAIN / model.depth
    for _ in range(len(model.watch)):
        low, high = _pivot(model, sign * size, -1.0), _pivot(model, sign * size, 1.0)
        if high.axial - low.axial >= -1e-15:
            break
        size -= (high.axial - low.axial) / (sign * (high.v - low.v))
    return size


def _state(curvature: float, pivot: _Pivot, sums: Sums) -> State:
    return State(
        curvature, pivot.axial, 0.0, sums.force, sums.moment, sums.lateral_moment, 0.0, 0.0
    )


@Kernel
def sweep(
    model: Model, forces: Floats, sign: float, growth: float, cos: float, sin: float, table: Floats
) -> None:
    """Report the limit for each force in a column of `table`, which comes filled with NaN.

    A force that meets no limit is left out. Two more columns get the unbent section at its limits
    in tension and compression.
    """
    count, last, largest = len(forces), 0.0, _largest_curvature(model, sign)
    pending, before = count, (0.0, 0.0)
    for end in range(2):
        pivot, sums = _at_limit(model, 0.0, 1.0 - 2.0 * end)
        report(table, count + end, _state(0.0, pivot, sums), 0, cos, sin)
        before = (before[1], sums.force)
    while pending and last < largest:
        size = min(last + max(growth * last, FIRST_STRAIN / model.depth), largest)
        now = (
            _at_limit(model, sign * size, 1.0)[1].force,
            _at_limit(model, sign * size, -1.0)[1].force,
        )
        for i in range(count):
            force = forces[i]
            end = 0 if force > now[0] else 1
            side = 1.0 - 2.0 * end
            if side * before[end] >= side * force > side * now[end] and math.isnan(table[0, i]):
                allow_interrupt(model, i)
                guess = last + (size - last) * (force - before[end]) / (now[end] - before[end])
                search = Search(guess, last, size, 0.0, math.inf)
                while not math.isnan(search.x):
                    pivot, sums = _at_limit(model, sign * search.x, side)
                    residual = side * (force - sums.force)
                    if abs(residual) <= TOLERANCE * sums.magnitude < math.inf:
                        if abs(pivot.axial) < LARGEST_STRAIN:
                            report(table, i, _state(sign * search.x, pivot, sums), 0, cos, sin)
                            pending -= 1
                        break
                    slope = -side * sign * (sums.k_aa * pivot.v + sums.k_ac)
                    search = next_trial(search, residual, slope, size)
        last, before = size, now
