"""The fields of the layered solver."""

from functools import partial

import numpy as np

from fibersec._types import Floats
from fibersec.fields.frames import Fields
from fibersec.fields.section_cells import section_fields
from fibersec.fields.tensors import principal_directions, tensor_rows
from fibersec.solvers.shear.load_path import ShearPath


def shear_fields(path: ShearPath) -> Fields:
    """Return the `Fields` of a `ShearPath` on its section, with tensors and principal axes."""
    return section_fields(path.fibres, len(path), partial(_arrays, path))


def _arrays(path: ShearPath, step: int) -> dict[str, Floats]:
    a = path.fibre_state(step)
    strained = (a["principal_strain_1"] > a["principal_strain_2"]).astype(float)
    half_gamma = a["shear_strain"] / 2
    return {
        "stress_tensor": tensor_rows(a["stress"], a.pop("transverse_stress"), a["shear_stress"]),
        "strain_tensor": tensor_rows(a["strain"], a.pop("transverse_strain"), half_gamma),
        **principal_directions(np.radians(a["strut_angle"]), strained),
        **a,
    }
