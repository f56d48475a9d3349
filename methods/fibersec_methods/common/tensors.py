"""Tensors and principal directions for ParaView. z runs along the member, away from the load."""

from collections.abc import Mapping

import numpy as np

from fibersec import Floats


def tensor(along: Floats, across: Floats, shear: Floats) -> Floats:
    """Rows of xx, yy, zz, xy, yz, xz."""
    zero = np.zeros_like(along)
    return np.stack((zero, across, along, zero, shear, zero), axis=-1)


def directions(angle: Floats, shown: Floats) -> dict[str, Floats]:
    """Of the principal axes, from the struts' angle in radians; zero where not `shown`."""
    sin, cos, zero = np.sin(angle) * shown, np.cos(angle) * shown, np.zeros_like(shown, dtype=float)
    return {
        "principal_direction_1": np.stack((zero, cos, sin), axis=-1),
        "principal_direction_2": np.stack((zero, -sin, cos), axis=-1),
    }


def with_tensors(arrays: Mapping[str, Floats]) -> dict[str, Floats]:
    """The layered solver's arrays, with its transverse components gathered into tensors."""
    a = dict(arrays)
    strained = (a["principal_strain_1"] > a["principal_strain_2"]).astype(float)
    return {
        "stress_tensor": tensor(a["stress"], a.pop("transverse_stress"), a["shear_stress"]),
        "strain_tensor": tensor(a["strain"], a.pop("transverse_strain"), a["shear_strain"] / 2),
        **directions(np.radians(a["strut_angle"]), strained),
        **a,
    }
