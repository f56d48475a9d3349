"""The surface as triangles."""

import numpy as np

from fibersec import Envelope, Frame
from fibersec_methods.bending.surface import FORCE, Surface


def surface_frame(surface: Surface, _: int) -> Frame:
    """Mx, My and N run along x, y and z, each over a length of 1. Point arrays hold the truth."""
    grid = surface.grid
    _, angles, levels = grid.shape
    states = np.column_stack((grid[:, :, 1:-1].reshape(len(grid), -1), grid[:, 0, [0, -1]]))
    index = np.empty((angles, levels), dtype=int)
    index[:, 1:-1] = np.arange(angles * (levels - 2)).reshape(angles, -1)
    index[:, [0, -1]] = states.shape[1] - 2, states.shape[1] - 1
    beside = np.roll(index, -1, axis=0)
    lower = np.stack((index[:, 1:-1], index[:, 2:], beside[:, 1:-1]), axis=-1)
    upper = np.stack((index[:, 1:-1], beside[:, 1:-1], beside[:, :-2]), axis=-1)
    triangles = np.concatenate((lower, upper)).reshape(-1, 3).tolist()
    points = states[[0, 1, FORCE]].T
    arrays = {"axial_force": states[FORCE], **dict(zip(Envelope.CURVES, states, strict=True))}
    return Frame(points / np.maximum(np.ptp(points, axis=0), 1.0), triangles, {}, arrays)
