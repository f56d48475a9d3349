"""Fitting the views, the colour bars and the caption of a scene into the window."""

import math
from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any

import numpy as np

from fibersec._types import Floats
from fibersec.export.vtk.layers import Label, Layer, Scene

WINDOW = (1200, 800)
"""The pixels of a screenshot."""
FREE_ASPECT = 1.5
"""The width over the height of the part that the colour bars and the caption leave free."""
_LEFT, _BOTTOM, _TOP, _BAR_WIDTH = 0.06, 0.09, 0.85, 0.125
"""Shares of the window."""
_MOST_IN_A_COLUMN = 3
"""More colour bars than this would be shorter than their titles."""


def framed(
    layers: Sequence[Layer],
    labels: Sequence[Label],
    notes: Mapping[str, Any],
    seen: Floats,
    towards_camera: Sequence[float],
    up: Sequence[float],
    **settings: Any,
) -> Scene:
    """A scene whose camera sees the points `seen`. Of the `notes`, those that are true are said."""
    count = sum(bool(layer.title) for layer in layers)
    columns = math.ceil(count / _MOST_IN_A_COLUMN)
    bars = iter(_bar_places(columns, max(math.ceil(count / max(columns, 1)), 2)))
    placed = [layer._replace(bar=next(bars)) if layer.title else layer for layer in layers]

    front = np.divide(towards_camera, np.linalg.norm(towards_camera))
    right = np.cross(up, front) / np.linalg.norm(np.cross(up, front))
    basis = np.array([right, np.cross(front, right), front])
    on_screen = seen @ basis.T
    low, high = on_screen.min(axis=0), on_screen.max(axis=0)
    free = np.array([(_LEFT, _BOTTOM), (0.97 - _BAR_WIDTH * columns, _TOP)])
    shape = np.array([WINDOW[0] / WINDOW[1], 1.0])
    height = float(((high - low)[:2] / (shape * (free[1] - free[0]))).max()) or 1.0
    off_centre = np.append((0.5 - free.mean(axis=0)) * shape * height, 0.0)
    return Scene(
        [layer._asdict() for layer in placed],
        [label._asdict() for label in labels],
        "; ".join(note for note, applies in notes.items() if applies),
        list(towards_camera),
        list(up),
        (((low + high) / 2 + off_centre) @ basis).tolist(),
        height / 2,
        **settings,
    )


def box_corners(points: Floats) -> Floats:
    return np.array([*product(*zip(np.min(points, axis=0), np.max(points, axis=0), strict=True))])


def _bar_places(columns: int, rows: int) -> list[tuple[float, float, float]]:
    """Down each column, from the left."""
    pitch = 0.9 / rows
    return [
        (round(1 - _BAR_WIDTH * left, 3), round(0.955 - pitch * row, 3), round(0.78 * pitch, 3))
        for left in range(columns, 0, -1)
        for row in range(1, rows + 1)
    ]
