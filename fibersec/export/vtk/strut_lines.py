"""Where a scene draws lines along the principal compression."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

import numpy as np

from fibersec._types import Floats
from fibersec.export.colours import DIRECTION, materials_of
from fibersec.fields.frames import SYMBOL, Frame

_ROWS = 10
_LIFT = 0.02
"""Of the distance between rows: how far the lines stand in front of the face."""


def strut_lines(
    frames: Sequence[Frame], flat_z: bool, view: Floats
) -> tuple[list[dict[str, Any]], Floats]:
    """The settings of each band of lines, and the points that they reach out to.

    They lie on a grid of `counts` points within `bounds`, since cells crowd around bars. They are
    turned about y by `turn` degrees, and then moved by `shift` to the view that lies at `view`.
    """
    last = frames[-1]
    if DIRECTION not in {*last.arrays, *last.point_arrays}:
        return [], np.empty((0, 3))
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
    boxes = np.array([(own.min(axis=0), own.max(axis=0)) for own in outlines])

    def band(heights: Sequence[float], x: float | None, shift: Sequence[float]) -> dict[str, Any]:
        """Rows that are sampled at `x`, or else over the whole width."""
        across, columns = (bounds[0], counts[0]) if x is None else ((x, x), 1)
        return {
            "bounds": np.ravel([across, (heights[0], heights[-1]), bounds[2]]).tolist(),
            "counts": [int(columns), len(heights), int(counts[2])],
            "length": float(pitch * (1.6 if turned else 0.85)),
            "turn": 90 * turned,
            "shift": (view + shift).tolist(),
        }

    rows, reach = np.linspace(bounds[1, 0], bounds[1, 1], counts[1]).tolist(), high
    if turned:
        _, web = _face_and_web(boxes, (low[1] + high[1]) / 2)
        beside = points[:, 0].max() + 1.5 * pitch
        bands, reach = [band(rows, web, (beside, 0, web))], np.array([beside + pitch, *high[1:]])
    elif flat_z:
        bands = [band(rows, None, (0, 0, _LIFT * pitch))]
    else:
        bands = [
            band([*heights], web, (face - web - _LIFT * pitch, 0, 0))
            for (face, web), heights in groupby(rows, lambda y: _face_and_web(boxes, y))
        ]
    return bands, np.array([reach + view])


def _face_and_web(boxes: Floats, height: float) -> tuple[float, float]:
    """At a height, the x of the near face, and the x of the middle of the widest cell.

    The middle of a box girder would be empty. `boxes` has the lowest and highest corner of cells.
    """
    low, high = boxes.swapaxes(0, 1)
    distance = np.maximum(np.maximum(low[:, 1] - height, height - high[:, 1]), 0.0)
    left, right = boxes[distance == distance.min(), :, 0].T
    widest = (right - left).argmax()
    return round(float(left.min()), 6), round(float(left[widest] + right[widest]) / 2, 6)
