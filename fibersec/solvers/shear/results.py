"""States of the layered solver, as curves and as values on the fibres."""

from typing import NamedTuple

import numpy as np

from fibersec._types import Floats
from fibersec.laws import membrane_element as el
from fibersec.model.parts import Bars
from fibersec.solvers.mesh.fibres import bar_outlines
from fibersec.solvers.model import Response
from fibersec.solvers.shear import layer_equilibrium as ly
from fibersec.solvers.shear.layer_equilibrium import Forces, Trial
from fibersec.solvers.shear.layer_setup import Layering


class ShearState(NamedTuple):
    load: float
    """V + M / height, which grows with the load whatever its direction."""
    trial: Trial
    forces: Forces
    cells: Floats
    levels: Floats
    bars: Response


def wanders(states: list[ShearState], depth: float) -> bool:
    """Whether the curvature both rises and falls by more than a fifth of its range."""
    bending = np.array([state.trial.curvature for state in states]) * depth
    change = np.diff(bending)
    both_ways = min(change[change > 0.0].sum(), -change[change < 0.0].sum())
    return bool(both_ways > 0.2 * (np.ptp(bending) + 1e-4))


def crack_widths(layering: Layering, cells: Floats) -> Floats:
    cracked = cells[..., el.STRAIN_1] > layering.cracking_strains
    return np.where(cracked, cells[..., el.CRACK_WIDTH], 0.0)


def curves_of(layering: Layering, states: list[ShearState]) -> dict[str, Floats]:
    axial, curvature, _, force, moment, shear, mean, _ = np.array(
        [(*state.trial, *state.forces) for state in states]
    ).T
    cells = np.array([state.cells for state in states])
    return {
        "shear": shear,
        "mean_shear_strain": mean,
        "moment_x": moment,
        "curvature_x": curvature,
        "axial_force": force,
        "axial_strain": axial,
        "largest_crack_width": crack_widths(layering, cells).max(axis=1),
        "largest_stirrup_stress": cells[:, :, el.STEEL_Y + el.AVERAGE].max(axis=1),
    }


def fibre_arrays(layering: Layering, state: ShearState) -> dict[str, Floats]:
    """Stresses are the concrete's alone, without the stirrups."""
    cells, fibres = state.cells, layering.fibres
    stirrups = cells[:, el.STEEL_Y + el.AVERAGE]
    of_cells = {
        "strain": cells[:, el.STRAIN_X],
        "stress": cells[:, el.STRESS_X],
        "shear_strain": cells[:, el.SHEAR_STRAIN],
        "shear_stress": cells[:, el.SHEAR_STRESS],
        "transverse_strain": cells[:, el.STRAIN_Y],
        "transverse_stress": cells[:, el.STRESS_Y] - cells[:, el.STEEL_Y + el.RATIO] * stirrups,
        "principal_strain_1": cells[:, el.STRAIN_1],
        "principal_strain_2": cells[:, el.STRAIN_2],
        "principal_stress_1": cells[:, el.STRESS_1],
        "principal_stress_2": cells[:, el.STRESS_2],
        "strut_angle": np.degrees(np.arctan2(cells[:, el.SIN], cells[:, el.COS])),
        "crack_width": crack_widths(layering, cells),
        "stirrup_stress": stirrups,
    }
    arrays = {name: np.zeros(len(fibres)) for name in of_cells}
    first_bar = len(layering.cell_of_fibre)
    for name, values in of_cells.items():
        arrays[name][:first_bar] = values[layering.cell_of_fibre]
    arrays["strain"][first_bar:] = state.bars.strain
    arrays["stress"][first_bar:] = state.bars.stress
    arrays["shear_stress"][first_bar:] = _through_bars(layering, cells)
    return arrays


def _through_bars(layering: Layering, cells: Floats) -> Floats:
    """Shear acts on the gross section, so a bar carries that of the concrete it displaces."""
    bars = layering.bars.fibres
    reach = np.zeros(len(bars))
    for block in bars.blocks:
        if isinstance(block.part, Bars):
            centres = bars.table[:2, block.start : block.stop].T
            outline = bar_outlines(block.part, centres, bars.axes)[0]
            reach[block.start : block.stop] = np.ptp(outline[:, 1]) / 2
    levels = np.repeat(layering.layers.levels, np.diff(layering.layers.first_cell), axis=0)
    v = bars.table[1][:, None]
    above, below = np.minimum(v + reach[:, None], levels[:, ly.HIGH]), v - reach[:, None]
    overlap = np.maximum(above - np.maximum(below, levels[:, ly.LOW]), 0.0)
    claim = overlap * (bars.area / reach)[:, None]
    displaced = (cells[:, ly.GROSS] - cells[:, ly.AREA]) * cells[:, el.SHEAR_STRESS]
    through: Floats = claim / (claim.sum(axis=0) + 1e-300) @ displaced / bars.area
    return through
