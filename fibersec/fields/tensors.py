"""Tensors and principal directions for ParaView. z runs along the member, away from the load."""

import numpy as np

from fibersec._types import Floats


def tensor_rows(along: Floats, across: Floats, shear: Floats) -> Floats:
    """Return tensors as rows of xx, yy, zz, xy, yz and xz.

    `along` is the component zz along the member, `across` is yy, and `shear` is yz.
    """
    zero = np.zeros_like(along)
    return np.stack((zero, across, along, zero, shear, zero), axis=-1)


def principal_directions(angle: Floats, shown: Floats) -> dict[str, Floats]:
    """Return the two principal directions as arrays of unit vectors in the y-z plane, by name.

    `angle` is the angle of the struts in radians. The vectors are zero where `shown` is zero.
    """
    sin, cos, zero = np.sin(angle) * shown, np.cos(angle) * shown, np.zeros_like(shown, dtype=float)
    return {
        "principal_direction_1": np.stack((zero, cos, sin), axis=-1),
        "principal_direction_2": np.stack((zero, -sin, cos), axis=-1),
    }
