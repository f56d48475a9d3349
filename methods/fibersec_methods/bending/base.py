"""What the bending methods share."""

import math
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal

import numpy as np
import shapely
from annotated_types import Ge, Le

from fibersec import (
    Bars,
    Chart,
    Envelope,
    Floats,
    InputError,
    LoadPath,
    Member,
    Method,
    Region,
    Section,
)
from fibersec.quantities import Angle

ACTIONS = [Envelope.CURVES.index(name) for name in ("moment_x", "moment_y", "axial_force")]
UNITS = {
    "axial_force": "N",
    **dict.fromkeys(["moment", "moment_x", "moment_y"], "N mm"),
    **dict.fromkeys(["curvature", "curvature_x", "curvature_y"], "1/mm"),
}
UNSTABLE = (
    "the curve ends before any strain limit: at a larger curvature the section "
    "no longer carries the axial force"
)
_COMPRESSED_SHARE = 1 / 3
"""Of the depth. Tension bars lie further than this from the compressed face, even in a slab."""

Capacity = Literal["limit", "peak"]
Levels = Annotated[int, Ge(3), Le(10_000)]


@dataclass(frozen=True, kw_only=True)
class Bending(Method):
    """A method that bends a section in one direction."""

    predicts_shear = False
    rivals: ClassVar[tuple[tuple[str, str], ...]] = (("curvature_angle", "moment_angle"),)
    """Options that exclude each other."""

    curvature_angle: Angle | None = None
    """Direction of the curvature, instead of `moment_angle`. The neutral axis cannot rotate."""
    moment_angle: Angle | None = None
    """Direction of the moment: 0 (default) is sagging, 180 hogging. The neutral axis can rotate."""

    def __post_init__(self) -> None:
        for first, second in self.rivals:
            if getattr(self, first) is not None and getattr(self, second) is not None:
                raise InputError(f"give {first} or {second}, not both")

    @property
    def angle(self) -> float:
        return self.curvature_angle or self.moment_angle or 0.0

    @property
    def rotates(self) -> bool:
        return self.curvature_angle is None


def force_on(member: Member, given: float | None) -> float:
    return member.axial_force if given is None else given


def side_warnings(section: Section, angle: float) -> list[str]:
    """Bars that are all beside the compressed face suggest a drawing or a sign that is reversed."""
    if not section.bars or any(region.material.fy for region in section.regions):
        return []
    sin, cos = math.sin(math.radians(angle)), math.cos(math.radians(angle))
    left, bottom, right, top = section.bounds
    corners = [(left, bottom), (right, top)]  # these give the extremes at a quarter turn
    if angle % 90.0:
        corners = shapely.get_coordinates(section.outline).tolist()
    levels = [x * sin + y * cos for x, y in corners]
    lowest = min(x * sin + y * cos for bars in section.bars for x, y in bars.at)
    if max(levels) - lowest > _COMPRESSED_SHARE * (max(levels) - min(levels)):
        return []
    return [
        "all bars lie near the compressed face, so the tension side has no reinforcement; "
        "y points up, and an angle of 0 compresses the top"
    ]


def way_to(path: LoadPath, name: str, mark: tuple[float, float], whole: bool = False) -> Chart:
    """A chart of the path up to one curvature and moment on it, or to its end."""
    curves = path.states().curves()
    points = sorted([mark, *zip(curves["curvature"], curves["moment"], strict=True)])
    x, y = np.transpose(points if whole else points[: points.index(mark) + 1])
    return Chart("curvature", "moment", {name: mark}, {"loading path": (x, y)}, "hidden")


def unit_vector(angle: float) -> Floats:
    """The x and y components of a unit moment or curvature."""
    return np.array([math.cos(math.radians(angle)), math.sin(math.radians(angle))])


def edge_strains(section: Section, part: Region | Bars, plane: dict[str, float]) -> list[float]:
    """At the corners of a region, or at the centres of bars."""
    if isinstance(part, Region):
        points, strain = shapely.get_coordinates(part.polygon), plane["axial_strain"]
    else:
        points, strain = np.array(part.at), plane["axial_strain"] + part.prestrain
    strains = strain - (points - section.origin) @ (plane["curvature_y"], plane["curvature_x"])
    return list(strains + (part.initial_strain.at(points) if part.initial_strain else 0.0))


def has_moments(path: LoadPath, curvature: float, moments: dict[str, float]) -> bool:
    """A search for a moment ends beside it, without reaching it, where the section snaps."""
    state = path.states([curvature])
    curves, fibres = state.curves(), path.fibres
    miss = max(abs(curves[name][0] - moment) for name, moment in moments.items())
    forces = np.abs(state.fibre_state(0)["stress"]) @ fibres.area + 1.0
    return bool(miss <= 1e-6 * fibres.section.outline.length * forces)
