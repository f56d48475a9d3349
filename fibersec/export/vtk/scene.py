"""How a series is first shown, in ParaView and in the viewer alike."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from fibersec.export import colours
from fibersec.export.colours import DIRECTION
from fibersec.export.units import readable
from fibersec.fields.frames import SYMBOL, Frame

_PALE = colours.BULK_COLOURS[1:2]
_SAMPLES = 21
_STRUT_ROWS = 10
_WINDOW = 1.15
"""The width over the height of the part of a picture that the colour bars leave free."""


class Layer(NamedTuple):
    """Some of the cells, drawn in one way."""

    name: str
    materials: list[int]
    """Empty for all."""
    shift: list[float]
    colours: Any
    """Evenly spread over `span`. Without an array, only the first is used."""
    array: str = ""
    title: str = ""
    span: tuple[float, float] = (0.0, 0.0)
    dash: float = 0.0
    """Times the root of a cell's value, the length of a line in it along principal_direction_2."""


class Scene(NamedTuple):
    """Plain numbers and text, fixed for the whole series so that steps can be compared."""

    layers: list[dict[str, Any]]
    """Each has the fields of a Layer."""
    shaded: bool
    """A flat picture is not, so that its colours are those of the scale."""
    struts: dict[str, Any]
    """Lines along principal_direction_2, if there is one: see `_struts`."""
    warp: float
    """The magnification of displacement; zero for none."""
    axes: list[tuple[str, float]]
    """For a surface whose coordinates stand for arrays: each title, and the length of its unit."""
    caption: str
    towards_camera: list[float]
    up: list[float]
    half_height: float = 0.0
    """Of what the camera sees. With zero, the viewer fits it to the cells."""


def sample_steps(steps: int) -> list[int]:
    """Enough steps to find the scales from."""
    return sorted({round(i * (steps - 1) / (_SAMPLES - 1)) for i in range(_SAMPLES)})


def compose(frames: Sequence[Frame], materials: Sequence[str], array: str | None = None) -> Scene:
    """The last of `frames` is the main step."""
    last = frames[-1]
    if colours.is_member(last):
        return _member_scene(frames, materials, array)
    shown = array or colours.main_array(last) or ""
    # Another array asked for by name is shown in the bars too.
    steel = colours.outliers(frames, "stress") if array in (None, "stress") else []
    hidden = steel or colours.outliers(frames, shown)
    extent = np.ptp(np.concatenate([frame.points for frame in frames]), axis=0)
    size = float(extent.max()) or 1.0
    flat_x, _, flat_z = (extent <= 1e-9 * size).tolist()
    flat = flat_x or flat_z
    front = np.array([0.0, 0.0, 1.0] if flat_z else [-1.0, 0.0, 0.0])
    axes = [] if flat or last.solid else _axes(last)
    camera = front.tolist() if flat else [-1.0, 0.6, -0.45] if axes else [-1.0, 0.18, 0.25]
    struts = _struts(frames, steel, flat_z)
    warp = _warp(frames, 0.05 * size)
    notes = {
        f"displacement x {warp:g}": warp,
        "lines: principal compression" + ", seen from the side" * bool(struts.get("turn")): struts,
        "bars drawn below": steel and last.solid,
    }
    bulk = sorted({n for frame in frames for n in colours.by_extent(frame)} - {*steel})
    limit = _peak(frames, shown, hidden) or _peak(frames, shown) or 1.0
    scale = colours.BULK_COLOURS if shown else _PALE, shown, _title(shown), (-limit, limit)
    layers = [Layer("bulk", bulk if steel else [], [0.0] * 3, *scale)]
    if steel:
        # Clear of the concrete: in front of a section, and below a solid.
        shift = extent * (0, -1.15, 0) if last.solid else front * 1e-3 * size
        layers.append(_steel_layer(frames, steel, materials, shift))
    return Scene(
        layers=[layer._asdict() for layer in layers],
        shaded=not flat,
        struts=struts,
        warp=warp,
        axes=axes,
        caption="".join(f"; {note}" for note, applies in notes.items() if applies),
        towards_camera=camera,
        up=[0.0, 0.0, -1.0] if axes else [0.0, 1.0, 0.0],
    )


def _member_scene(frames: Sequence[Frame], materials: Sequence[str], array: str | None) -> Scene:
    """Copies of the member: its compression field, its cracks and its steel, or one `array`.

    The scales are those of the main step, since cracks open without bound past the peak.
    """
    last = frames[-1]
    extent, steel = np.ptp(last.points, axis=0), colours.member_steel(last)
    bulk = sorted({*colours.by_extent(last)} - {*steel, SYMBOL})
    right, up, front = np.eye(3)[[0, 1, 2] if extent[0] else [1, 2, 0]]
    width, height = extent @ right, extent @ up
    is_wide = width > _WINDOW * height
    pitch = -1.08 * height * up if is_wide else 1.12 * width * right
    layers: list[Layer] = []
    for name, sign in ({array: 0} if array else colours.MEMBER_ARRAYS).items():
        limit = _peak([last], name, steel) or _peak(frames, name) or 1.0
        ends = slice(sign > 0, 3 - (sign < 0))
        stops = [-limit, 0.0, limit][ends]
        dash = abs(sign) * colours.dash_length(last) / limit**0.5
        scale = colours.BULK_COLOURS[ends], name, _title(name), (stops[0], stops[-1]), dash
        layers.append(Layer(name, bulk, (len(layers) * pitch).tolist(), *scale))
    if steel:
        layers.append(Layer("outline", bulk, (len(layers) * pitch).tolist(), _PALE))
    copies = len(layers)
    layers += [Layer("loads", [SYMBOL], own.shift, [colours.SYMBOL_COLOUR]) for own in layers]
    if steel:
        shift = (copies - 1) * pitch + 1e-3 * extent.max() * front
        layers.append(_steel_layer(frames, steel, materials, shift))
    warp = _warp([last], 0.05 * min(width, height))
    whole = extent + (copies - 1) * np.abs(pitch)
    notes = {f"displacement x {warp:g}": warp, "lines: principal compression, cracks": not array}
    return Scene(
        layers=[layer._asdict() for layer in layers],
        shaded=False,
        struts={},
        warp=warp,
        axes=[],
        caption="".join(f"; {note}" for note, applies in notes.items() if applies),
        towards_camera=front.tolist(),
        up=up.tolist(),
        half_height=0.56 * float(max(whole @ up, whole @ right / _WINDOW)),
    )


def _steel_layer(
    frames: Sequence[Frame], steel: list[int], materials: Sequence[str], shift: Any
) -> Layer:
    limit = _peak(frames, "stress") or 1.0
    title = f"stress in {colours.named(steel, materials)} (MPa)"
    scale = colours.STEEL_COLOURS, "stress", title, (-limit, limit)
    return Layer("steel", steel, shift.tolist(), *scale)


def _title(array: str) -> str:
    unit = colours.shown_unit(array, {})
    return f"{array} ({unit})" if unit else array


def _warp(frames: Sequence[Frame], length: float) -> float:
    """The magnification, to one figure, that draws the largest displacement at `length`."""
    moved = _peak(frames, "displacement") if "displacement" in frames[-1].point_arrays else 0.0
    return float(f"{length / moved:.1g}") if moved else 0.0


def _struts(frames: Sequence[Frame], steel: Sequence[int], flat_z: bool) -> dict[str, Any]:
    """A grid of `counts` points within `bounds`, since cells crowd around bars.

    The lines there are turned about y by `turn` degrees, and then moved by `shift`.
    """
    last = frames[-1]
    if DIRECTION not in {*last.arrays, *last.point_arrays}:
        return {}
    low, high = np.min(last.points, axis=0), np.max(last.points, axis=0)
    extent = high - low
    pitch = max(extent[1] / _STRUT_ROWS, extent.max() / (4 * _STRUT_ROWS))
    counts = np.maximum(np.round(extent / pitch), 1).astype(int)
    inset = extent / counts / 2
    bounds = np.column_stack((low + inset, high - inset))
    directions = [np.asarray({**f.arrays, **f.point_arrays}[DIRECTION]) for f in frames]
    turned = flat_z and any(direction[:, 2].any() for direction in directions)
    shift = [0.0, 0.0, 0.02 * pitch]
    if turned or not flat_z:
        counts[0], bounds[0] = 1, (web := _web(last, steel, (low[1] + high[1]) / 2))
        shift = [high[0] + 1.5 * pitch, 0, web] if turned else [low[0] - web - 0.02 * pitch, 0, 0]
    return {
        "bounds": bounds.ravel().tolist(),
        "counts": counts.tolist(),
        "length": float(pitch * (1.6 if turned else 0.85)),
        "turn": 90 * turned,
        "shift": [float(x) for x in shift],
    }


def _web(frame: Frame, steel: Sequence[int], height: float) -> float:
    """An x in the concrete near a height. The middle of a box girder would be empty."""
    cells = np.flatnonzero(~np.isin(colours.materials_of(frame), steel)).tolist()
    centres = np.array([frame.points[list(frame.cells[cell])].mean(axis=0) for cell in cells])
    return float(centres[np.abs(centres[:, 1] - height).argmin(), 0])


def _axes(frame: Frame) -> list[tuple[str, float]]:
    """Empty unless each coordinate is a multiple of a point array."""
    found = []
    for along in np.transpose(frame.points):
        for name, array in frame.point_arrays.items():
            scale = np.ptp(along) / (np.ptp(array) or 1.0)
            if np.ndim(array) == 1 and np.allclose(along, scale * np.asarray(array)):
                unit, factor = readable(colours.shown_unit(name, {}))
                found.append((f"{name} ({unit})" if unit else name, float(scale / factor)))
                break
    return found if len(found) == 3 else []


def _peak(frames: Sequence[Frame], name: str, without: Sequence[int] = ()) -> float:
    peak = 0.0
    for frame in frames:
        if name in frame.arrays:
            kept = ~np.isin(colours.materials_of(frame), without)
            values = colours.magnitudes(frame.arrays[name])[kept]
        else:
            values = colours.magnitudes(frame.point_arrays.get(name, []))
        peak = max(peak, float(np.abs(values).max(initial=0.0)))
    return float(f"{peak:.3g}")
