"""How a series is first shown, in ParaView and in the viewer alike."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from fibersec.export import colours
from fibersec.fields.frames import Frame

_SAMPLES = 21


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
    """Lifts bars clear of concrete that lies in the same plane."""
    opacity: float
    glyph_length: float
    """Of the lines along principal_direction_2; zero for none."""
    glyph_count: int
    warp: float
    """The magnification of displacement; zero for none."""
    towards_camera: list[float]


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
    flat_x, _, flat_z = extent <= 1e-9 * size
    front = np.array([0.0, 0.0, 1.0] if flat_z else [-1.0, 0.0, 0.0])
    has_glyphs = "principal_direction_2" in {*last.arrays, *last.point_arrays}
    if flat_x or flat_z:
        # A section's principal directions leave its plane, and vanish when seen head on.
        camera = [-0.8, 0.15, 1.0] if flat_z and has_glyphs else front.tolist()
    else:
        camera = [-1.0, 0.3, 0.45]
    moved = _peak(frames, "displacement") if "displacement" in last.point_arrays else 0.0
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
        steel_shift=(front * 1e-3 * size * (flat_x or flat_z)).tolist(),
        opacity=0.6 if last.solid and steel else 1.0,
        glyph_length=(0.15 if flat_z else 0.05) * size * has_glyphs,
        glyph_count=30 if flat_z else 300,
        warp=float(f"{0.05 * size / moved:.1g}") if moved else 0.0,
        towards_camera=camera,
    )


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
