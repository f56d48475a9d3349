"""Where a scene draws lines along the principal compression."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fibersec._types import Floats
from fibersec.export.colours import DIRECTION, materials_of
from fibersec.fields.frames import SYMBOL, Frame

_ROWS = 10


def strut_lines(
    frames: Sequence[Frame], flat_z: bool, view: Floats
) -> tuple[dict[str, Any], Floats]:
    """The settings of the lines, and the points that they reach out to.

    They lie on a grid of `counts` points within `bounds`, since cells crowd around bars. They are
    turned about y by `turn` degrees, and then moved by `shift` to the view that lies at `view`.
    """
    last = frames[-1]
    if DIRECTION not in {*last.arrays, *last.point_arrays}:
        return {}, np.empty((0, 3))
    points = np.asarray(last.points)
    cells = np.flatnonzero(materials_of(last) != SYMBOL).tolist()
    outlines = [points[list(last.cells[cell])] for cell in cells]
    low, high = np.concatenate(outlines).min(axis=0), np.concatenate(outlines).max(axis=0)
    extent = high - low
    pitch = max(extent[1] / _ROWS, extent.max() / (4 * _ROWS))
    counts = np.maximum(np.round(extent / pitch), 1).astype(int)
    inset = extent / counts / 2
    bounds = np.column_stack((low + inset, high - inset))
    directions = [np.asarray({**f.arrays, **f.point_arrays}[DIRECTION]) for f in frames]
    turned = flat_z and any(direction[:, 2].any() for direction in directions)
    shift, reach = [0.0, 0.0, 0.02 * pitch], high
    if turned or not flat_z:
        web = _web(outlines, (low[1] + high[1]) / 2)
        counts[0], bounds[0] = 1, web
        shift = [low[0] - web - 0.02 * pitch, 0, 0]
        if turned:
            shift = [points[:, 0].max() + 1.5 * pitch, 0, web]
            reach = np.array([shift[0] + pitch, *high[1:]])
    settings = {
        "bounds": bounds.ravel().tolist(),
        "counts": counts.tolist(),
        "length": float(pitch * (1.6 if turned else 0.85)),
        "turn": 90 * turned,
        "shift": (view + shift).tolist(),
    }
    return settings, np.array([reach + view])


def _web(outlines: Sequence[Floats], height: float) -> float:
    """An x in the widest cell at a height. The middle of a box girder would be empty."""
    low, high = np.array([(own.min(axis=0), own.max(axis=0)) for own in outlines]).swapaxes(0, 1)
    distance = np.maximum(np.maximum(low[:, 1] - height, height - high[:, 1]), 0.0)
    best = np.lexsort((low[:, 0] - high[:, 0], distance))[0]
    return float(outlines[best][:, 0].mean())
