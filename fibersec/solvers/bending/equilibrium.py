"""Plane sections: the forces and stiffness of a strain plane, and its equilibrium.

strain = axial - curvature v - lateral u, in the local axes of `fibres`.
"""

import math
from typing import NamedTuple

from fibersec._types import Floats, Integers
from fibersec.jit.functions import inlined
from fibersec.jit.intrinsics import call, heed_signals
from fibersec.solvers.newton import next_trial, start_search

LARGEST_STRAIN = 1.0
_ITERATIONS = 300

# Columns of `Model.blocks` and `Model.watch`; rows of `Model.fibres` and `Model.work`.
START, STOP, ADDRESS, PARAMETERS, MEMORY, SPALLS, IS_ROW = range(7)
AT_U, AT_V, OFFSET, PER_STRAIN, EVENT, BLOCK = range(6)
U, V, AREA, INITIAL = range(4)
STRAIN, STRESS, TANGENT, INTACT = range(4)


class Model(NamedTuple):
    fibres: Floats
    blocks: Integers
    """One row for each run of fibres with one law. Those of a row of bars share one history."""
    bounds: Floats
    """The least and greatest strain at which each block's law may be asked."""
    parameters: Floats
    watch: Floats
    """Points whose strain, times PER_STRAIN, reaches 1 at an event."""
    work: Floats
    memory: Floats
    width: float
    depth: float
    du: float
    dv: float
    rotates: bool
    """Whether the lateral curvature is free, so that the lateral moment is the load's."""


class Load(NamedTuple):
    force: float
    lateral_moment: float
    """Held if the model rotates."""
    tolerance: float
    """The force out of balance, as a share of the sum of all fibre forces' magnitudes."""


class State(NamedTuple):
    curvature: float
    axial: float
    lateral: float
    force: float
    moment: float
    lateral_moment: float
    axial_rate: float
    """Of the axial strain with curvature, along the path."""
    lateral_rate: float


class Sums(NamedTuple):
    force: float
    moment: float
    lateral_moment: float
    magnitude: float
    k_aa: float
    """The stiffness matrix, over the axial strain, the curvature and the lateral curvature."""
    k_ac: float


@inlined
def allow_interrupt(model: Model, count: int) -> None:
    """Ctrl-C stops a loop here: on every pass if the fibres are many, and otherwise seldom."""
    if count % 64 == 0 or model.work.shape[1] > 1000:
        heed_signals()


@inlined
def strain_fibres(
    model: Model, curvature: float, axial: float, lateral: float, commit: int
) -> None:
    """Fill the work rows for a plane; with `commit`, the laws also remember it."""
    for block in range(len(model.blocks)):
        row = model.blocks[block]
        start, stop = row[START], row[STOP]
        u, v = model.fibres[U][start:stop], model.fibres[V][start:stop]
        initial, strain = model.fibres[INITIAL][start:stop], model.work[STRAIN][start:stop]
        least, most = model.bounds[block, 0], model.bounds[block, 1]
        # Holding the stress constant past a limit lets a step overshoot and be cut back.
        for i in range(len(strain)):
            strain[i] = min(
                max(axial - curvature * v[i] - lateral * u[i] + initial[i], least), most
            )
        if not commit or has_history(model, block):
            apply_law(model, block, commit)
        if row[SPALLS]:
            _spall(model, block, curvature, axial, lateral, commit)


@inlined
def has_history(model: Model, block: int) -> bool:
    last = block + 1 == len(model.blocks)
    end = len(model.memory) if last else model.blocks[block + 1, MEMORY]
    return bool(end > model.blocks[block, MEMORY])


@inlined
def apply_law(model: Model, block: int, commit: int) -> None:
    """Fill a block's stresses and tangents from its strains."""
    row, work = model.blocks[block], model.work
    start, stop = row[START], row[STOP]
    parameters, memory = model.parameters[row[PARAMETERS] :], model.memory[row[MEMORY] :]
    arrays = (work[STRAIN][start:], work[STRESS][start:], work[TANGENT][start:])
    count = 1 if row[IS_ROW] else stop - start
    if count and not call(row[ADDRESS], (parameters, *arrays, memory, count, commit)):
        work[STRESS, start] = math.nan
    for i in range(start + count, stop):
        work[STRESS, i], work[TANGENT, i] = work[STRESS, start], work[TANGENT, start]


def _spall(
    model: Model, block: int, curvature: float, axial: float, lateral: float, commit: int
) -> None:
    """A cell keeps the share of itself that is within the limits, so forces stay continuous."""
    spread = 1e-12
    if model.blocks[block, SPALLS] > 1:
        spread += abs(curvature) * model.dv + abs(lateral) * model.du
    fibres, work = model.fibres, model.work
    for i in range(model.blocks[block, START], model.blocks[block, STOP]):
        strain = axial - curvature * fibres[V, i] - lateral * fibres[U, i] + fibres[INITIAL, i]
        margin = min(strain - model.bounds[block, 0], model.bounds[block, 1] - strain)
        share = min(max(0.5 + margin / spread, 0.0), work[INTACT, i])
        if commit:
            work[INTACT, i] = share
            continue
        work[TANGENT, i] *= share if margin > 0.0 else 0.0
        if 0.0 < share < work[INTACT, i]:
            work[TANGENT, i] -= abs(work[STRESS, i]) / spread
        work[STRESS, i] *= share


@inlined
def integrate(model: Model, curvature: float, axial: float, lateral: float) -> Sums:
    strain_fibres(model, curvature, axial, lateral, 0)
    u, v, area = model.fibres[U], model.fibres[V], model.fibres[AREA]
    stress, tangent = model.work[STRESS], model.work[TANGENT]
    force = moment = lateral_moment = magnitude = k_aa = k_ac = 0.0
    for i in range(len(area)):
        fibre_force, stiffness = stress[i] * area[i], tangent[i] * area[i]
        force += fibre_force
        moment -= fibre_force * v[i]
        lateral_moment -= fibre_force * u[i]
        magnitude += abs(fibre_force)
        k_aa += stiffness
        k_ac -= stiffness * v[i]
    return Sums(force, moment, lateral_moment, magnitude, k_aa, k_ac)


def bending_stiffness(model: Model) -> tuple[float, float, float, float]:
    """The rest of the stiffness matrix of the plane last integrated: k_al, k_cc, k_cl, k_ll."""
    u, v, area, tangent = model.fibres[U], model.fibres[V], model.fibres[AREA], model.work[TANGENT]
    k_al = k_cc = k_cl = k_ll = 0.0
    for i in range(len(area)):
        stiffness = tangent[i] * area[i]
        k_al -= stiffness * u[i]
        k_cc += stiffness * v[i] * v[i]
        k_cl += stiffness * u[i] * v[i]
        k_ll += stiffness * u[i] * u[i]
    return k_al, k_cc, k_cl, k_ll


@inlined
def _balance_force(
    model: Model, load: Load, curvature: float, axial: float, lateral: float
) -> tuple[float, Sums]:
    """The stable axial strain nearest to the guess that carries the load; NaN if there is none."""
    reach = 2e-4 + 0.03 * (abs(curvature) * model.depth + abs(lateral) * model.width)
    # The search for the lateral curvature needs forces that are finer than its own goal.
    tolerance = 0.1 * load.tolerance if model.rotates else load.tolerance
    search = start_search(axial)
    for _ in range(_ITERATIONS):
        sums = integrate(model, curvature, search.x, lateral)
        residual = sums.force - load.force
        if abs(residual) <= tolerance * sums.magnitude + 1e-18 * abs(sums.k_aa) < math.inf:
            return search.x, sums
        search = next_trial(search, residual, sums.k_aa, reach + 0.05 * abs(search.x))
        if not abs(search.x) < LARGEST_STRAIN:
            break
    return math.nan, sums


def balance(model: Model, load: Load, curvature: float, axial: float, lateral: float) -> State:
    """Equilibrium at a curvature, from a guess. Without one, the state's `axial` is NaN."""
    search = start_search(lateral)
    for _ in range(_ITERATIONS):
        allow_interrupt(model, 1)
        axial, sums = _balance_force(model, load, curvature, axial, search.x)
        if math.isnan(axial):
            break
        k_aa = sums.k_aa if sums.k_aa > 0.0 else math.inf
        axial_rate, lateral_rate = -sums.k_ac / k_aa, 0.0
        if model.rotates:
            k_al, _k_cc, k_cl, k_ll = bending_stiffness(model)
            slope = k_ll - k_al * k_al / k_aa
            residual = sums.lateral_moment - load.lateral_moment
            if abs(residual) > load.tolerance * sums.magnitude * model.width:
                reach = (2e-4 + 0.05 * abs(curvature) * model.depth) / model.width
                search = next_trial(search, residual, slope, reach + 0.05 * abs(search.x))
                if not abs(search.x) * model.width < LARGEST_STRAIN:
                    break
                axial -= min(max(k_al / k_aa, -model.width), model.width) * search.step
                continue
            if slope > 0.0:
                lateral_rate = -(k_cl + k_al * axial_rate) / slope
                axial_rate -= k_al * lateral_rate / k_aa
        # The rates only serve to guess the next state, and blow up where the path folds.
        axial_rate = min(max(axial_rate, -model.depth), model.depth)
        most = 5.0 * model.depth / model.width
        lateral_rate = min(max(lateral_rate, -most), most)
        forces = (sums.force, sums.moment, sums.lateral_moment)
        return State(curvature, axial, search.x, *forces, axial_rate, lateral_rate)
    return State(curvature, math.nan, search.x, sums.force, math.nan, math.nan, 0.0, 0.0)
