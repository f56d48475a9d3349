"""The scene of the stress field of a whole member."""

from collections.abc import Mapping, Sequence

import numpy as np

from fibersec.export import colours
from fibersec.export.vtk.framing import FREE_ASPECT, box_corners, framed
from fibersec.export.vtk.layers import PALE, Layer, Scene, coloured, magnification, peak
from fibersec.fields.frames import SYMBOL, Frame

_STACKED = FREE_ASPECT / 1.3
"""A member that is longer than this for its height has its views one below another."""


def member_scene(
    frames: Sequence[Frame], units: Mapping[str, str], materials: Sequence[str], array: str | None
) -> Scene:
    """Copies of the member: its compression field and its cracks, or one `array`; and its steel.

    The scales are those of the main step, since cracks open without bound past the peak.
    """
    last = frames[-1]
    extent, (concrete, steel) = np.ptp(last.points, axis=0), colours.kinds([last])
    plates = colours.with_area(last, steel)
    right, up, front = np.eye(3)[[0, 1, 2] if extent[0] else [1, 2, 0]]
    width, height = extent @ right, extent @ up
    pitch = -1.08 * height * up if width > _STACKED * height else 1.12 * width * right
    views = {array: 0} if array else colours.member_arrays(last)
    shifts = [view * pitch for view in range(len(views) + bool(steel))]

    layers: list[Layer] = []
    for (name, sign), shift in zip(views.items(), shifts, strict=False):
        for numbers, names in ((concrete, ""), (plates, colours.named(plates, materials))):
            if names and not peak(frames, name, numbers):
                layers.append(Layer("steel", numbers, shift.tolist(), PALE))
            elif numbers:
                scaled = [last] if peak([last], name, numbers) else frames
                layer = coloured(scaled, units, name, numbers, shift, names)
                layers.append(_one_sided(layer, sign, last))
    if steel and concrete:
        layers.append(Layer("outline", concrete, shifts[-1].tolist(), PALE))
    layers += [Layer("loads", [SYMBOL], s.tolist(), [colours.SYMBOL_COLOUR]) for s in shifts]
    if steel:
        shift = shifts[-1] + 1e-3 * extent.max() * front
        layers.append(
            coloured(frames, units, "stress", steel, shift, colours.named(steel, materials))
        )
    warp = magnification([last], 0.05 * min(width, height))
    notes = {f"displacement x {warp:g}": warp, "lines: principal compression, cracks": not array}
    seen = np.concatenate([box_corners(last.points) + shift for shift in shifts])
    return framed(layers, [], notes, seen, front.tolist(), up.tolist(), warp=warp)


def _one_sided(layer: Layer, sign: int, frame: Frame) -> Layer:
    """With only the half of its scale that has this sign, and with a line in each element."""
    if not sign:
        return layer
    ends, limit = slice(1, 3) if sign > 0 else slice(2), layer.span[1]
    span = (0.0, limit) if sign > 0 else (-limit, 0.0)
    dash = colours.dash_length(frame) / limit**0.5
    return layer._replace(colours=layer.colours[ends], span=span, dash=dash)
