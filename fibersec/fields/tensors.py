"""Tensors and principal directions for ParaView. z runs along the member, away from the load."""

import numpy as np

from fibersec._types import Floats


def tensor_rows(along: Floats, across: Floats, shear: Floats) -> Floats:
    """Rows of xx, yy, zz, xy, yz, xz."""
    zero = np.zeros_like(along)
    return np.stack((zero, across, along, zero, shear, zero), axis=-1)


def principal_directions(angle: Floats, shown: Floats) -> dict[str, Floats]:
    """Of the principal axes, from the struts' angle in radians; zero where not `shown`."""
    sin, cos, zero = np.sin(angle) * shown, np.cos(angle) * shown, np.zeros_like(shown, dtype=float)
    return {
        "principal_direction_1": np.stack((zero, cos, sin), axis=-1),
        "principal_direction_2": np.stack((zero, -sin, cos), axis=-1),
    }
