"""Which arrays pictures show, and on what scales, so that steel does not wash out concrete."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from fibersec._types import Floats
from fibersec.export.units import System, readable
from fibersec.fields.frames import SYMBOL, Frame
from fibersec.fields.material_names import material_name

# From compression through zero to tension. Steel is dark at zero, so bars show at any stress.
BULK_COLOURS = ((0.13, 0.33, 0.7), (0.91, 0.91, 0.9), (0.72, 0.09, 0.15))
STEEL_COLOURS = ((0.2, 0.95, 0.8), (0.13, 0.13, 0.13), (1.0, 0.72, 0.05))
SYMBOL_COLOUR = (0.35, 0.37, 0.4)
VERDICTS = {
    "pass": ((0.08, 0.41, 0.18), "green"),
    "not checked": ((0.45, 0.45, 0.45), "grey"),
    "fail": ((0.7, 0.15, 0.12), "red"),
}
"""The colour of a load's point, and the name of that colour."""
MOST_NAMED = 8
"""More names than this hide the points. Those with the highest utilisation are named."""

DIRECTION = "principal_direction_2"

_MEMBER_ARRAYS = {"principal_stress_2": -1, "crack_width": 1}
_OUT_OF_SCALE = 3.0
"""A material is taken for steel if its stress exceeds this many times that of the largest one."""


def is_member(frame: Frame) -> bool:
    """Whether it is the stress field of a whole member, which has supports and loads."""
    has_arrays = {DIRECTION, "stress", *_MEMBER_ARRAYS} <= frame.arrays.keys()
    return has_arrays and not frame.solid and SYMBOL in materials_of(frame)


def member_arrays(frame: Frame) -> dict[str, int]:
    """The compression field and the crack pattern, each with the sign of the values that matter."""
    concrete, _ = kinds([frame])
    return {name: sign for name, sign in _MEMBER_ARRAYS.items() if concrete or sign < 0}


def kinds(frames: Sequence[Frame]) -> tuple[list[int], list[int]]:
    """The materials on the scale of concrete, and those on the scale of steel."""
    present = {number for frame in frames for number in by_extent(frame)} - {SYMBOL}
    steel = present.intersection(
        _guessed_steel(frames) if (own := frames[-1].steel) is None else own
    )
    return sorted(present - steel), sorted(steel)


def with_area(frame: Frame, numbers: Sequence[int]) -> list[int]:
    """Those of some materials that are more than lines, as a steel plate is."""
    is_face = [len(cell) > 2 for cell in frame.cells]
    return sorted({*materials_of(frame)[is_face].tolist()}.intersection(numbers))


def dash_length(frame: Frame) -> float:
    """Of the line along DIRECTION in the element with the largest value: a usual diagonal."""
    cells = np.flatnonzero(magnitudes(frame.arrays[DIRECTION])).tolist()
    boxes = [np.ptp(frame.points[list(frame.cells[cell])], axis=0) for cell in cells]
    return float(np.median(np.linalg.norm(boxes, axis=1))) if boxes else 0.0


def main_array(frame: Frame) -> str | None:
    """The array to show when none is asked for."""
    arrays = {**frame.arrays, **frame.point_arrays}
    numbers = [name for name, array in arrays.items() if np.ndim(array) == 1]
    own = [name for name in numbers if name not in ("area", "material")]
    ranked = ["shear_stress", "stress", *own, *arrays]
    return next((name for name in ranked if name in arrays), None)


def magnitudes(array: Any) -> Floats:
    """Numbers as they are; vectors and tensors by the norm of their columns."""
    values: Floats = np.asarray(array, dtype=float)
    return values if values.ndim == 1 else np.linalg.norm(values.reshape(len(values), -1), axis=1)


def materials_of(frame: Frame) -> Any:
    return np.asarray(frame.arrays.get("material", np.zeros(len(frame.cells)))).astype(int)


def by_extent(frame: Frame) -> list[int]:
    """The frame's materials, the one that covers most first."""
    present, index = np.unique(materials_of(frame), return_inverse=True)
    return list(present[np.argsort(-np.bincount(index, frame.arrays.get("area")))].tolist())


def _guessed_steel(frames: Sequence[Frame]) -> list[int]:
    """For fields that do not say: a member's lines, or else what is far more highly stressed."""
    last = frames[-1]
    if is_member(last):
        is_line = [len(cell) == 2 for cell in last.cells]
        return sorted({*materials_of(last)[is_line].tolist()} - {by_extent(last)[0]})
    name = "stress" if "stress" in last.arrays else main_array(last) or ""
    peaks: dict[int, float] = {}
    for frame in (frame for frame in frames if name in frame.arrays):
        values, material = np.abs(magnitudes(frame.arrays[name])), materials_of(frame)
        for number in by_extent(frame):
            peaks[number] = max(peaks.get(number, 0.0), values[material == number].max())
    main = next(iter(peaks.values()), 0.0)
    return sorted(number for number, peak in peaks.items() if peak > _OUT_OF_SCALE * main)


def shown_unit(
    name: str, units: Mapping[str, str], system: System = "si", per_mille: bool = False
) -> tuple[str, float]:
    """The unit in which to show an array, and the factor that converts to it.

    Only an array without a declared unit has the one that its name implies.
    """
    words = name.split("_")
    if name in units:
        return readable(units[name], system)
    if "strain" in words:
        return ("‰", 1e3) if per_mille else ("", 1.0)
    implied = {
        "area": "mm^2",
        "crack_width": "mm",
        "strut_angle": "deg",
        "displacement": "mm",
        "axial_force": "N",
        **dict.fromkeys(("moment", "moment_x", "moment_y"), "N mm"),
    }
    return readable("MPa" if "stress" in words else implied.get(name, ""), system)


def named(numbers: Sequence[int], materials: Sequence[str]) -> str:
    return ", ".join(material_name(number, materials) for number in numbers)
