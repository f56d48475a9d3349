"""What a scene is made of: plain numbers and text, which ParaView and the viewer draw alike."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from fibersec._types import Floats
from fibersec.export import colours
from fibersec.fields.frames import Frame

PALE = colours.BULK_COLOURS[1:2]
BLACK = (0.0, 0.0, 0.0)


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
    """Of its colour bar. Without one, it has no bar."""
    span: tuple[float, float] = (0.0, 0.0)
    dash: float = 0.0
    """Times the root of a cell's value, the length of a line in it along principal_direction_2."""
    factor: float = 1.0
    """Converts the array to the unit of `title` and `span`."""
    opacity: float = 1.0
    bar: tuple[float, float, float] = (0.0, 0.0, 0.0)
    """The left, the bottom and the length of its colour bar, as shares of the window."""


class Label(NamedTuple):
    text: str
    position: list[float]
    """Of its lower left corner."""
    colour: Any = BLACK


class Scene(NamedTuple):
    """Fixed for the whole series, so that steps can be compared."""

    layers: list[dict[str, Any]]
    """Each has the fields of a Layer."""
    labels: list[dict[str, Any]]
    """Each has the fields of a Label."""
    note: str
    """What the caption says about lines and magnification."""
    towards_camera: list[float]
    up: list[float]
    centre: list[float]
    half_height: float
    """Of what the camera sees."""
    shaded: bool = False
    """A flat picture is not, so that its colours are those of the scale."""
    warp: float = 0.0
    """The magnification of displacement; zero for none."""
    struts: Sequence[dict[str, Any]] = ()
    """Bands of lines along principal_direction_2, if there is one: see `strut_lines`."""
    axes: Sequence[tuple[str, float, list[float]]] = ()
    """If the coordinates stand for forces: each title, the length of its unit, and its ticks."""
    markers: Sequence[dict[str, Any]] = ()
    """Groups of load points: each has a name, a shape, a size, a colour and the points."""


def coloured(
    frames: Sequence[Frame],
    units: Mapping[str, str],
    array: str,
    numbers: Sequence[int],
    shift: Floats,
    steel_names: str = "",
) -> Layer:
    """Some materials on a scale around zero: that of steel, if they are named as steel."""
    if not array:
        return Layer("cells", list(numbers), shift.tolist(), PALE)
    unit, factor = colours.shown_unit(array, units)
    limit = float(f"{peak(frames, array, numbers) * factor:.3g}") or 1.0
    title = f"{array} in {steel_names}" if steel_names else array
    return Layer(
        "steel" if steel_names else array,
        list(numbers),
        shift.tolist(),
        colours.STEEL_COLOURS if steel_names else colours.BULK_COLOURS,
        array,
        f"{title} ({unit})" if unit else title,
        (-limit, limit),
        factor=factor,
    )


def peak(frames: Sequence[Frame], array: str, numbers: Sequence[int] = ()) -> float:
    """The largest magnitude in some materials, or in all if none is named."""
    found = 0.0
    for frame in frames:
        if array not in frame.arrays:
            values = colours.magnitudes(frame.point_arrays.get(array, []))
        else:
            values = colours.magnitudes(frame.arrays[array])
            values = values[np.isin(colours.materials_of(frame), numbers)] if numbers else values
        found = max(found, float(np.abs(values).max(initial=0.0)))
    return found


def magnification(frames: Sequence[Frame], length: float) -> float:
    """The factor, to one figure, that draws the largest displacement at `length`."""
    moved = peak(frames, "displacement") if "displacement" in frames[-1].point_arrays else 0.0
    return float(f"{length / moved:.1g}") if moved else 0.0
