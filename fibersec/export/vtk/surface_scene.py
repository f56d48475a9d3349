"""The scene of an interaction surface or diagram, with its load combinations."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from fibersec._types import Floats
from fibersec.export import colours
from fibersec.export.captions import short_name
from fibersec.export.force_space import Axis, LoadPoint, axes_of
from fibersec.export.vtk.framing import box_corners, framed
from fibersec.export.vtk.layers import Label, Layer, Scene, coloured
from fibersec.fields.frames import Frame

_OBLIQUE, _SQUARE_ON = (0.8, 1.0, -0.5), (0.0, 1.0, 0.0)
"""Towards the camera. With compression up, the first moment grows to the right, as in a chart."""
_UP = (0.0, 0.0, -1.0)
_TINT, _SEE_THROUGH = (0.55, 0.7, 0.95), 0.3
_MARKER = 0.022
"""Of the diagonal of all that is drawn."""
_MOST_TICKS = 7
_AXIS_ROOM = 1.12
"""The numbers and titles of the axes stand outside the box."""


def surface_scene(
    frames: Sequence[Frame], units: Mapping[str, str], array: str | None, loads: Sequence[LoadPoint]
) -> Scene:
    """With loads, the surface is pale and transparent, so that those inside it can be seen."""
    last = frames[-1]
    corners = box_corners(np.vstack([last.points, *(load.position for load in loads)]))
    axes = [
        _titled(axis, along, units) for axis, along in zip(axes_of(last), corners.T, strict=True)
    ]
    is_flat = not all(title for title, *_ in axes)
    name = array or ("" if loads else colours.main_array(last))
    layer = Layer("surface", [], [0.0] * 3, [_TINT])
    layer = coloured(frames, units, name, [], np.zeros(3)) if name else layer
    if loads:
        layer = layer._replace(opacity=_SEE_THROUGH)

    size = _MARKER * float(np.linalg.norm(np.ptp(corners, axis=0)))
    markers, notes = [], {}
    for verdict, (colour, colour_name) in colours.VERDICTS.items():
        if points := [load.position for load in loads if load.verdict == verdict]:
            shape = "Box" if verdict == "fail" else "Sphere"
            markers.append(
                {"name": verdict, "shape": shape, "size": size, "colour": colour, "points": points}
            )
            notes[f"{colour_name}: {verdict} ({len(points)})"] = True
    camera = _SQUARE_ON if is_flat else _OBLIQUE
    above = size * (0.5 * np.array(_UP) + (0.6, 0.0, 0.0)) + size * np.array(camera)
    labels = [
        Label(short_name(name), (above + position).tolist(), colours.VERDICTS[verdict][0])
        for name, verdict, position in loads[: colours.MOST_NAMED]
    ]
    seen = corners.mean(axis=0) + _AXIS_ROOM * (corners - corners.mean(axis=0))
    return framed(
        [layer], labels, notes, seen, camera, _UP, shaded=True, axes=axes, markers=markers
    )


def _titled(
    axis: Axis, coordinates: Floats, units: Mapping[str, str]
) -> tuple[str, float, list[float]]:
    """With round numbers for ticks, since ParaView gives only one to an axis that looks short."""
    if not axis.array:
        return "", 1.0, []
    unit, factor = colours.shown_unit(axis.array, units)
    scale = axis.scale / factor
    low, high = coordinates.min() / scale, coordinates.max() / scale
    least = (high - low) / _MOST_TICKS
    power = 10.0 ** math.floor(math.log10(least))
    step = next(n * power for n in (1, 2, 5, 10) if n * power >= least)
    ticks = [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]
    return f"{axis.array} ({unit})" if unit else axis.array, scale, ticks
