"""How a series is first shown, in ParaView and in the viewer alike."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from fibersec.export import colours
from fibersec.export.units import readable
from fibersec.fields.frames import Frame

DIRECTION = "principal_direction_2"
_SAMPLES = 21
_STRUT_ROWS = 10


class Scene(NamedTuple):
    """Plain numbers and text, fixed for the whole series so that steps can be compared."""

    array: str
    """Empty if there is none."""
    title: str
    limit: float
    """The colours span from -limit to limit."""
    colours: Any
    bulk: list[int]
    """The materials that are not in `steel`."""
    steel: list[int]
    """The materials that are drawn on top, coloured by stress on a scale of their own."""
    steel_title: str
    steel_limit: float
    steel_colours: Any
    steel_shift: list[float]
    """Takes bars clear of the concrete: in front of a section, and below a solid."""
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


def sample_steps(steps: int) -> list[int]:
    """Enough steps to find the scales from."""
    return sorted({round(i * (steps - 1) / (_SAMPLES - 1)) for i in range(_SAMPLES)})


def compose(frames: Sequence[Frame], materials: Sequence[str], array: str | None = None) -> Scene:
    last = frames[-1]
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
    moved = _peak(frames, "displacement") if "displacement" in last.point_arrays else 0.0
    warp = float(f"{0.05 * size / moved:.1g}") if moved else 0.0
    notes = {
        f"displacement x {warp:g}": warp,
        "lines: principal compression" + ", seen from the side" * bool(struts.get("turn")): struts,
        "bars drawn below": steel and last.solid,
    }
    unit = colours.shown_unit(shown, {})
    return Scene(
        array=shown,
        title=f"{shown} ({unit})" if unit else shown,
        limit=_peak(frames, shown, hidden) or _peak(frames, shown) or 1.0,
        colours=colours.BULK_COLOURS,
        bulk=sorted({n for frame in frames for n in colours.by_extent(frame)} - {*steel}),
        steel=steel,
        steel_title=f"stress in {colours.named(steel, materials)} (MPa)",
        steel_limit=_peak(frames, "stress") or 1.0,
        steel_colours=colours.STEEL_COLOURS,
        steel_shift=(extent * (0, -1.15, 0) if last.solid else front * 1e-3 * size).tolist(),
        shaded=not flat,
        struts=struts,
        warp=warp,
        axes=axes,
        caption="".join(f"; {note}" for note, applies in notes.items() if applies),
        towards_camera=camera,
        up=[0.0, 0.0, -1.0] if axes else [0.0, 1.0, 0.0],
    )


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
