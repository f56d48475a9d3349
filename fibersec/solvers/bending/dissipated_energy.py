"""The energy that a path dissipates, fibre by fibre."""

import math
from typing import NamedTuple

from fibersec._types import Floats
from fibersec.jit.functions import Kernel
from fibersec.jit.records import Records
from fibersec.solvers.bending import thresholds
from fibersec.solvers.bending.equilibrium import State, allow_interrupt, apply_law, strain_fibres
from fibersec.solvers.bending.path_following import forget, read_node
from fibersec.solvers.model import LawBlock, Model, geometry, response


class LastNode(NamedTuple):
    """One number for each fibre."""

    strain: Floats
    stress: Floats
    intact: Floats
    stored: Floats
    """The energy that unloading would give back, for a unit volume."""


def _add_work(model: Model, last: LastNode) -> None:
    """Store the work done on each fibre since the last node, and keep its new state."""
    strain, stress = response(model).strain, response(model).stress
    old_strain, old_stress, _, stored = last
    for i in range(len(strain)):
        stored[i] += 0.5 * (stress[i] + old_stress[i]) * (strain[i] - old_strain[i])
        old_strain[i], old_stress[i] = strain[i], stress[i]


def _release(model: Model, block: LawBlock, last: LastNode) -> float:
    """Take from the stored energy what unloading would not give back, and return that."""
    own, now = slice(block.start, block.stop), response(model)
    strain, tangent, intact = now.strain[own], now.tangent[own], now.intact[own]
    stress, stored, was_intact = last.stress[own], last.stored[own], last.intact[own]
    area, lost = geometry(model).area[own], 0.0
    if block.has_history:
        for i in range(len(area)):
            strain[i] -= math.copysign(thresholds.UNLOADING_STRAIN, stress[i])
        apply_law(model, block, commit=0)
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
def dissipate(
    model: Model, fresh: Floats, nodes: Records[State], last: LastNode, energies: Floats
) -> None:
    """The energy lost up to each node since the first. A fibre unloads at its first slope."""
    forget(model, fresh)
    for i in range(len(last.strain)):
        last.strain[i], last.stress[i], last.intact[i], last.stored[i] = 0.0, 0.0, 1.0, 0.0
    for node in range(len(nodes)):
        allow_interrupt(model, node)
        state = read_node(nodes, node)
        for commit in range(2):
            strain_fibres(model, state.curvature, state.axial, state.lateral, commit)
            if not commit:
                _add_work(model, last)
        lost = 0.0
        for block in range(len(model.blocks)):
            lost += _release(model, model.blocks[block], last)
        energies[node] = energies[node - 1] + lost if node else 0.0
