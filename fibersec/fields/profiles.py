"""A section's fields over its depth, with one value for each layer of each material."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from fibersec._types import Floats, Integers
from fibersec.fields.frames import Frame, Layers
from fibersec.fields.material_names import material_name

PLACE = ("depth", "y", "area")
"""The arrays that say where a layer is, and are no results."""
_ACROSS = 1
"""The column of a tensor that acts across the member: yy."""


class Profile(NamedTuple):
    name: str
    """Of the material."""
    is_bars: bool
    is_steel: bool
    arrays: dict[str, Floats]
    """In the order of `depth`. It comes first, with `y` and `area`."""
    gaps: Integers
    """The layers that do not touch the one before."""


def profiles_of(frame: Frame, layers: Layers, materials: Sequence[str]) -> Iterator[Profile]:
    """Each value is the mean over the layer's area, so that value times area sums to a force."""
    area, material = frame.arrays["area"], frame.arrays["material"]
    outlines = [shapely.Polygon(frame.points[list(cell), :2]) for cell in frame.cells]
    values = {"y": shapely.get_y(shapely.centroid(outlines)), **_scalars(frame)}
    groups = sorted({*zip(layers.is_bar.tolist(), material.tolist(), strict=True)})
    for is_bars, number in groups:
        own = (material == number) & (layers.is_bar == is_bars)
        depth, first, layer = np.unique(layers.depth[own], return_index=True, return_inverse=True)
        total = np.bincount(layer, area[own])
        means = {key: np.bincount(layer, (v * area)[own]) / total for key, v in values.items()}
        yield Profile(
            material_name(number, materials) + " (bars)" * (is_bars and (False, number) in groups),
            is_bars,
            is_bars or number in (frame.steel or ()),
            {"depth": depth, "y": means.pop("y"), "area": total, **means},
            np.flatnonzero(np.diff(layers.number[own][first]) > 1) + 1,
        )


def _scalars(frame: Frame) -> dict[str, Floats]:
    arrays = {name: np.asarray(array) for name, array in frame.arrays.items()}
    found = {
        name: array
        for name, array in arrays.items()
        if array.ndim == 1 and name not in (*PLACE, "material")
    }
    for kind in ("strain", "stress"):
        if (tensor := arrays.get(f"{kind}_tensor")) is not None:
            found.setdefault(f"transverse_{kind}", tensor[:, _ACROSS])
    return found
