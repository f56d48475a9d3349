"""Sorting a section's fibres into layers that are parallel to the neutral axis."""

import numpy as np

from fibersec._types import Floats, Integers
from fibersec.fields.frames import Layers
from fibersec.solvers.mesh.fibres import Fibres

_ALONG_V = np.array([0.0, 1.0])
_BAR_LEVELS = 10**6
"""For each layer. Bars that are nearer to each other in depth are at one level."""
_UNBENT = 1e-12
"""A smaller range of strain has no neutral axis."""


def layers_of(fibres: Fibres, strain: Floats | None, fibre: Integers) -> Layers:
    """For cells that are pieces of the given fibres. A layer's depth is that of its centroid."""
    grid, centres = fibres.grid, fibres.table[:2].T
    if grid.columns == 1 or strain is None:
        depth = grid.levels[-1] - centres[:, 1]
        number = np.searchsorted(grid.levels[-1] - grid.levels[::-1], depth)
    else:
        up = _across_neutral_axis(fibres, strain)
        depth = max((block.corners @ up).max() for block in fibres.blocks) - centres @ up
        number = (depth / (np.abs(up) @ (grid.du, grid.dv))).astype(int)
    level = np.where(fibres.is_bar, np.rint(depth / grid.dv * _BAR_LEVELS), number)
    keys = (2 * level + fibres.is_bar) * len(fibres.section.materials) + fibres.material
    layer = np.unique(keys, return_inverse=True)[1]
    centroids = np.bincount(layer, depth * fibres.area) / np.bincount(layer, fibres.area)
    return Layers(centroids[layer][fibre], fibres.is_bar[fibre], number[fibre])


def _across_neutral_axis(fibres: Fibres, strain: Floats) -> Floats:
    """The unit vector (u, v) along which the strain of the largest part changes, with v > 0."""
    block = max(fibres.blocks, key=lambda own: fibres.area[own.start : own.stop].sum())
    own = slice(block.start, block.stop)
    if np.ptp(strain[own]) < _UNBENT:
        return _ALONG_V
    offsets = fibres.table[:2, own].T - fibres.table[:2, own].mean(axis=1)
    slope = np.linalg.lstsq(offsets, strain[own] - strain[own].mean())[0]
    unit: Floats = slope / np.copysign(np.hypot(*slope), slope[1])
    return unit
