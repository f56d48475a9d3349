"""The strain that a part has when the section has none."""

from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

from fibersec._types import Floats
from fibersec.errors import InputError, located
from fibersec.parameters.base import Parameters, build
from fibersec.quantities import Curvature, Point, SignedStrain
from fibersec.units.annotations import is_quantity

_COMPONENTS = ("axial_strain", "curvature_x", "curvature_y")


@dataclass(frozen=True, kw_only=True)
class StrainPlane(Parameters):
    """A linear field of strain. It has its own reference point, so it fits any later section."""

    axial_strain: SignedStrain
    """At the reference point."""
    curvature_x: Curvature = 0.0
    """Positive if it compresses +y."""
    curvature_y: Curvature = 0.0
    """Positive if it compresses +x."""
    reference_point: Point
    """Of the stage that these numbers come from."""

    @property
    def is_curved(self) -> bool:
        return bool(self.curvature_x or self.curvature_y)

    def at(self, points: Floats) -> Floats:
        """The strain at rows of x, y."""
        slopes = (self.curvature_y, self.curvature_x)
        strains: Floats = self.axial_strain - (points - self.reference_point) @ slopes
        return strains


def as_initial_strain(value: Any) -> StrainPlane | None:
    """The strain to add, from a number or from `{"cast_at": the section's strain at casting}`."""
    if value is None or isinstance(value, StrainPlane):
        return value
    with located("initial_strain"):
        if isinstance(value, Real | str) or is_quantity(value):
            plane = build(StrainPlane, {"axial_strain": value, "reference_point": (0.0, 0.0)})
            return plane if plane.axial_strain else None
        # A bare plane is refused, because nothing would show that its sign had been mistaken.
        if not isinstance(value, Mapping) or list(value) != ["cast_at"]:
            raise InputError("give a number, or a table whose only key is cast_at")
        with located("cast_at"):
            plane = build(StrainPlane, _as_table(value["cast_at"]))
    opposite = {name: -getattr(plane, name) for name in _COMPONENTS}
    return StrainPlane(**opposite, reference_point=plane.reference_point)


def _as_table(stage: Any) -> Mapping[str, Any]:
    if isinstance(stage, Mapping):
        return stage
    try:
        table = {name: stage.values[name] for name in _COMPONENTS}
        return {**table, "reference_point": stage.reference_point}
    except (AttributeError, KeyError, TypeError):
        raise InputError(
            f"give a stress-state result, or a table of {', '.join(_COMPONENTS)} "
            "and reference_point"
        ) from None
