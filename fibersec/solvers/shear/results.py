"""States of the layered solver, as curves and as values on the fibres."""

import numpy as np

from fibersec._types import Floats
from fibersec.model.parts import Bars
from fibersec.solvers.mesh.fibres import bar_outlines
from fibersec.solvers.model import Geometry, response
from fibersec.solvers.shear.arrays import StoredStates
from fibersec.solvers.shear.layer_setup import Layering
from fibersec.solvers.shear.path_following import restore

_CURVES = {
    "shear": "shear",
    "mean_shear_strain": "mean_shear_strain",
    "moment_x": "moment",
    "curvature_x": "curvature",
    "axial_force": "force",
    "axial_strain": "axial",
    "largest_crack_width": "largest_crack_width",
    "largest_stirrup_stress": "largest_stirrup_stress",
}


def curves_of(states: StoredStates) -> dict[str, Floats]:
    return {name: states.sections[field].copy() for name, field in _CURVES.items()}


def fibre_arrays(layering: Layering, states: StoredStates, step: int) -> dict[str, Floats]:
    """Stresses are the concrete's alone, without the stirrups."""
    restore(layering.layers, states, step, False)
    cells, fibres, bars = layering.layers.cells, layering.fibres, response(layering.layers.bars)
    stirrups = cells["steel_y"]
    of_cells = {
        "strain": cells["strain_x"],
        "stress": cells["stress_x"],
        "shear_strain": cells["shear_strain"],
        "shear_stress": cells["shear_stress"],
        "transverse_strain": cells["strain_y"],
        "transverse_stress": cells["stress_y"] - stirrups["ratio"] * stirrups["stress"],
        "principal_strain_1": cells["strain_1"],
        "principal_strain_2": cells["strain_2"],
        "principal_stress_1": cells["stress_1"],
        "principal_stress_2": cells["stress_2"],
        "strut_angle": np.degrees(np.arctan2(cells["sin"], cells["cos"])),
        "crack_width": cells["crack_width"] * (cells["strain_1"] > cells["cracking_strain"]),
        "stirrup_stress": stirrups["stress"],
    }
    arrays = {name: np.zeros(len(fibres)) for name in of_cells}
    first_bar = len(layering.cell_of_fibre)
    for name, values in of_cells.items():
        arrays[name][:first_bar] = values[layering.cell_of_fibre]
    arrays["strain"][first_bar:], arrays["stress"][first_bar:] = bars.strain, bars.stress
    tendons = bars.stress * layering.layers.chords["vertical_area"] / fibres.area[first_bar:]
    arrays["shear_stress"][first_bar:] = _through_bars(layering) + tendons
    return arrays


def _through_bars(layering: Layering) -> Floats:
    """Shear acts on the gross section, so a bar carries that of the concrete it displaces."""
    bars, cells, levels = layering.bars.fibres, layering.layers.cells, layering.layers.levels
    shape, reach = Geometry(*bars.table), np.zeros(len(bars))
    for part, _, start, stop, centres, _ in bars.blocks:
        if isinstance(part, Bars):
            _, v = bar_outlines(part, centres, bars.axes)[0].T
            reach[start:stop] = np.ptp(v) / 2
    counts = levels["stop_cell"] - levels["first_cell"]
    above = np.minimum((shape.v + reach)[:, None], np.repeat(levels["high"], counts))
    below = np.maximum((shape.v - reach)[:, None], np.repeat(levels["low"], counts))
    claim = np.maximum(above - below, 0.0) * (bars.area / reach)[:, None]
    displaced = (cells["gross_area"] - cells["area"]) * cells["shear_stress"]
    through: Floats = claim / (claim.sum(axis=0) + np.finfo(float).tiny) @ displaced / bars.area
    return through
