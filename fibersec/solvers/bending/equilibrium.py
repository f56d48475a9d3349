"""Plane sections: the forces and stiffness of a strain plane, and its equilibrium.

strain = axial - curvature v - lateral u. docs/methods/fibre-solver.md gives the equations.
"""

import math
from typing import NamedTuple

from fibersec.jit.functions import inlined
from fibersec.jit.intrinsics import call, heed_signals
from fibersec.solvers.bending import thresholds
from fibersec.solvers.model import SPALLS_GRADUALLY, LawBlock, Model, geometry, response
from fibersec.solvers.newton import next_trial, start_search

# Looking for Ctrl-C costs as much as a few fibres, so small sections look only now and then.
_PASSES_PER_LOOK, _MANY_FIBRES = 64, 1000


class Load(NamedTuple):
    force: float
    lateral_moment: float
    """Held if the model rotates."""
    tolerance: float
    """The force out of balance, as a share of the sum of all fibre forces' magnitudes."""
    drift: float
    """An axial strain further than this from the guess is of no use, so it is not searched for."""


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
def allow_interrupt(model: Model, count: int = 1) -> None:
    """Let Ctrl-C stop a loop that is on its pass number `count`."""
    if count % _PASSES_PER_LOOK == 0 or len(geometry(model).area) > _MANY_FIBRES:
        heed_signals()


@inlined
def strain_fibres(
    model: Model, curvature: float, axial: float, lateral: float, commit: int
) -> None:
    """Fill the response for a plane; with `commit`, the laws also remember it."""
    fibres = geometry(model)
    for index in range(len(model.blocks)):
        block = model.blocks[index]
        start, stop = block.start, block.stop
        u, v = fibres.u[start:stop], fibres.v[start:stop]
        initial, strain = fibres.initial_strain[start:stop], response(model).strain[start:stop]
        least, most = block.least_strain, block.greatest_strain
        # Holding the stress constant past a limit lets a step overshoot and be cut back.
        for i in range(len(strain)):
            strain[i] = min(
                max(axial - curvature * v[i] - lateral * u[i] + initial[i], least), most
            )
        if not commit or block.has_history:
            apply_law(model, block, commit)
        if block.spalling:
            _spall(model, block, curvature, axial, lateral, commit)


@inlined
def apply_law(model: Model, block: LawBlock, commit: int) -> None:
    """Fill a block's stresses and tangents from its strains."""
    strain, stress, tangent, intact = response(model)
    start, stop = block.start, block.stop
    parameters, history = model.parameters[block.parameters :], model.history[block.history :]
    arrays = (strain[start:], stress[start:], tangent[start:])
    count = 1 if block.is_row else stop - start
    if count and not call(block.law, (parameters, *arrays, history, count, commit)):
        stress[start] = math.nan
        if commit:  # Nothing reads that stress, and the history is wrong from now on.
            intact[start] = math.nan
    if count and math.isnan(intact[start]):
        stress[start] = math.nan
    for i in range(start + count, stop):
        stress[i], tangent[i] = stress[start], tangent[start]


def _spall(
    model: Model, block: LawBlock, curvature: float, axial: float, lateral: float, commit: int
) -> None:
    """A cell keeps the share of itself that is within the limits, so forces stay continuous."""
    spread = thresholds.LEAST_SPALLING_RANGE
    if block.spalling == SPALLS_GRADUALLY:
        spread += abs(curvature) * model.cell_depth + abs(lateral) * model.cell_width
    u, v, _, initial = geometry(model)
    _, stress, tangent, intact = response(model)
    for i in range(block.start, block.stop):
        strain = axial - curvature * v[i] - lateral * u[i] + initial[i]
        margin = min(strain - block.least_strain, block.greatest_strain - strain)
        share = min(max(0.5 + margin / spread, 0.0), intact[i])
        if commit:
            if share < intact[i]:
                intact[i] = share
            continue
        tangent[i] *= share if margin > 0.0 else 0.0
        if 0.0 < share < intact[i]:
            tangent[i] -= abs(stress[i]) / spread
        stress[i] *= share


@inlined
def integrate(model: Model, curvature: float, axial: float, lateral: float) -> Sums:
    strain_fibres(model, curvature, axial, lateral, commit=0)
    u, v, area, _ = geometry(model)
    stress, tangent = response(model).stress, response(model).tangent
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


def _lateral_stiffness(model: Model) -> tuple[float, float, float]:
    """k_al, k_cl and k_ll of the plane that was last integrated."""
    u, v, area, _ = geometry(model)
    tangent = response(model).tangent
    k_al = k_cl = k_ll = 0.0
    for i in range(len(area)):
        stiffness = tangent[i] * area[i]
        k_al -= stiffness * u[i]
        k_cl += stiffness * u[i] * v[i]
        k_ll += stiffness * u[i] * u[i]
    return k_al, k_cl, k_ll


@inlined
def _balance_force(
    model: Model, load: Load, curvature: float, axial: float, lateral: float
) -> tuple[float, Sums]:
    """The stable axial strain nearest to the guess that carries the load; NaN if there is none."""
    bending_strain = abs(curvature) * model.depth + abs(lateral) * model.width
    reach = thresholds.LEAST_REACH + thresholds.AXIAL_REACH_SHARE * bending_strain
    tolerance = load.tolerance * (thresholds.INNER_TOLERANCE_SHARE if model.rotates else 1.0)
    search = start_search(axial)
    for _ in range(thresholds.MOST_ITERATIONS):
        sums = integrate(model, curvature, search.x, lateral)
        residual = sums.force - load.force
        allowed = tolerance * sums.magnitude + thresholds.ROUND_OFF_STRAIN * abs(sums.k_aa)
        if abs(residual) <= allowed < math.inf:
            return search.x, sums
        grown = reach + thresholds.REACH_GROWTH * abs(search.x)
        search = next_trial(search, residual, sums.k_aa, grown)
        has_strayed = max(search.low - axial, axial - search.high) > load.drift
        if has_strayed or not abs(search.x) < thresholds.LARGEST_STRAIN:
            break
    return math.nan, sums


def balance(model: Model, load: Load, curvature: float, axial: float, lateral: float) -> State:
    """Equilibrium at a curvature, from a guess. Without one, the state's `axial` is NaN."""
    search = start_search(lateral)
    for _ in range(thresholds.MOST_ITERATIONS):
        allow_interrupt(model)
        axial, sums = _balance_force(model, load, curvature, axial, search.x)
        if math.isnan(axial):
            break
        k_aa = sums.k_aa if sums.k_aa > 0.0 else math.inf
        axial_rate, lateral_rate = -sums.k_ac / k_aa, 0.0
        if model.rotates:
            k_al, k_cl, k_ll = _lateral_stiffness(model)
            slope = k_ll - k_al * k_al / k_aa
            residual = sums.lateral_moment - load.lateral_moment
            if abs(residual) > load.tolerance * sums.magnitude * model.width:
                growth = thresholds.REACH_GROWTH
                reach = (
                    thresholds.LEAST_REACH + growth * abs(curvature) * model.depth
                ) / model.width
                search = next_trial(search, residual, slope, reach + growth * abs(search.x))
                if not abs(search.x) * model.width < thresholds.LARGEST_STRAIN:
                    break
                axial -= _within(k_al / k_aa, model.width) * search.step
                continue
            if slope > 0.0:
                lateral_rate = -(k_cl + k_al * axial_rate) / slope
                axial_rate -= k_al * lateral_rate / k_aa
        # The rates only serve to guess the next state, and are unbounded where the path folds.
        fastest = thresholds.LARGEST_LATERAL_RATE * model.depth / model.width
        rates = (_within(axial_rate, model.depth), _within(lateral_rate, fastest))
        forces = (sums.force, sums.moment, sums.lateral_moment)
        return State(curvature, axial, search.x, *forces, *rates)
    return State(curvature, math.nan, search.x, sums.force, math.nan, math.nan, 0.0, 0.0)


@inlined
def _within(value: float, bound: float) -> float:
    return min(max(value, -bound), bound)
