"""Meshes whose coordinates stand for forces, such as an interaction surface, and loads in them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fibersec.export.charts import Chart
from fibersec.fields.frames import Frame


class Axis(NamedTuple):
    array: str
    """The point array that this coordinate is a multiple of. Empty if the mesh is flat here."""
    scale: float
    """The coordinate over the array."""


class LoadPoint(NamedTuple):
    name: str
    verdict: str
    position: list[float]
    """In the coordinates of the mesh."""


def axes_of(frame: Frame) -> list[Axis]:
    """Empty unless the mesh is a surface in space, or a flat diagram of the axial force."""
    if frame.solid or not frame.point_arrays:
        return []
    axes = []
    for along in np.transpose(frame.points):
        if not np.ptp(along):
            axes.append(Axis("", 1.0))
            continue
        for name, array in frame.point_arrays.items():
            scale = np.ptp(along) / (np.ptp(array) or 1.0)
            if np.ndim(array) == 1 and np.allclose(along, scale * np.asarray(array)):
                axes.append(Axis(name, float(scale)))
                break
    names = [axis.array for axis in axes]
    return axes if len(axes) == 3 and (all(names) or "axial_force" in names) else []


def load_points(frame: Frame, charts: Sequence[Chart]) -> list[LoadPoint]:
    """The checks of the first chart that lies in the same space, the highest utilisation first."""
    axes = axes_of(frame)
    names = {axis.array for axis in axes} - {""}
    for chart in charts:
        checks = sorted(chart.checks, key=lambda point: -(point[2].utilisation or 0.0))
        rows = [{**check.values, chart.x: x, chart.y: y} for x, y, check in checks]
        if rows and {chart.x, chart.y} <= names and all(names <= row.keys() for row in rows):
            return [
                LoadPoint(own.name, own.verdict, [float(row.get(n, 0.0)) * k for n, k in axes])
                for row, (_, _, own) in zip(rows, checks, strict=True)
            ]
    return []
