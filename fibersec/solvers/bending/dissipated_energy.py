"""The energy that a path dissipates, fibre by fibre."""

import math

from fibersec._types import Floats
from fibersec.jit.functions import Kernel
from fibersec.solvers.bending.equilibrium import (
    AREA,
    INTACT,
    START,
    STOP,
    STRAIN,
    STRESS,
    TANGENT,
    Model,
    allow_interrupt,
    apply_law,
    has_history,
    strain_fibres,
)
from fibersec.solvers.bending.path_following import forget, read_node

_UNLOADING = 1e-8
# Rows of the scratch array: each fibre's state at the last node.
_STRAIN, _STRESS, _INTACT, _STORED = range(4)


def _add_work(model: Model, last: Floats) -> None:
    """Store the work done on each fibre since the last node, and keep its new state."""
    strain, stress = model.work[STRAIN], model.work[STRESS]
    old_strain, old_stress, stored = last[_STRAIN], last[_STRESS], last[_STORED]
    for i in range(len(strain)):
        stored[i] += 0.5 * (stress[i] + old_stress[i]) * (strain[i] - old_strain[i])
        old_strain[i], old_stress[i] = strain[i], stress[i]


def _release(model: Model, block: int, last: Floats) -> float:
    """Take from the stored energy what unloading would not give back, and return that."""
    own = slice(model.blocks[block, START], model.blocks[block, STOP])
    strain, tangent = model.work[STRAIN][own], model.work[TANGENT][own]
    area, intact = model.fibres[AREA][own], model.work[INTACT][own]
    stress, stored, was_intact = last[_STRESS][own], last[_STORED][own], last[_INTACT][own]
    lost = 0.0
    if has_history(model, block):
        for i in range(len(area)):
            strain[i] -= math.copysign(_UNLOADING, stress[i])
        apply_law(model, block, 0)
        for i in range(len(area)):
            slope = intact[i] * tangent[i]
            kept = 0.5 * stress[i] * stress[i] / (slope if slope > 0.0 else math.inf)
            lost, stored[i] = lost + (stored[i] - kept) * area[i], kept
    else:  # It would retrace its curve, so only what has spalled is lost.
        for i in range(len(area)):
            kept = (
                stored[i] * (intact[i] / was_intact[i]) if intact[i] < was_intact[i] else stored[i]
            )
            lost, stored[i], was_intact[i] = lost + (stored[i] - kept) * area[i], kept, intact[i]
    return lost


@Kernel
def dissipate(model: Model, fresh: Floats, nodes: Floats, last: Floats, energies: Floats) -> None:
    """The energy lost up to each node since the first. A fibre unloads at its first slope."""
    forget(model, fresh)
    for i in range(last.shape[1]):
        last[_STRAIN, i], last[_STRESS, i], last[_INTACT, i], last[_STORED, i] = 0.0, 0.0, 1.0, 0.0
    for node in range(len(nodes)):
        allow_interrupt(model, node)
        state = read_node(nodes, node)
        for commit in range(2):
            strain_fibres(model, state.curvature, state.axial, state.lateral, commit)
            if not commit:
                _add_work(model, last)
        lost = 0.0
        for block in range(len(model.blocks)):
            lost += _release(model, block, last)
        energies[node] = energies[node - 1] + lost if node else 0.0
