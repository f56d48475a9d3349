from dataclasses import dataclass
from typing import Annotated, Any

from annotated_types import MinLen

from fibersec import Chart, InputError, LoadPath, Member, Method, Result, section_fields
from fibersec.quantities import Angle, Count, Curvature, Force

_POINTS = ("cracking", "yield", "peak", "ultimate")


@dataclass(frozen=True)
class MomentCurvature(Method):
    """Bending under a constant axial force, up to the first strain limit."""

    predicts_shear = False
    units = {
        "axial_force": "N",
        **dict.fromkeys(["moment", "moment_x", "moment_y"], "N mm"),
        **dict.fromkeys(["curvature", "curvature_x", "curvature_y"], "1/mm"),
        **{f"{point}_moment": "N mm" for point in _POINTS},
        **{f"{point}_curvature": "1/mm" for point in _POINTS},
    }

    axial_force: Force | None = None
    """Tension is positive. The member's, if not given."""
    steps: Count = 100
    """Equal increments of curvature up to the limit; the curves have one point more."""
    curvatures: Annotated[tuple[Curvature, ...], MinLen(1)] | None = None
    """The curvatures to visit, in order, instead of `steps`."""
    curvature_angle: Angle | None = None
    """Fixes the direction of the curvature."""
    moment_angle: Angle | None = None
    """Fixes the direction of the moment, and lets the neutral axis rotate. The default is 0."""

    def __post_init__(self) -> None:
        if self.curvature_angle is not None and self.moment_angle is not None:
            raise InputError("give curvature_angle or moment_angle, not both")

    def run(self, member: Member) -> Result:
        force = member.axial_force if self.axial_force is None else self.axial_force
        angle, rotates = self.curvature_angle or self.moment_angle, self.curvature_angle is None
        path = LoadPath(
            member.section, force, angle or 0.0, rotates=rotates, through=self.curvatures
        )
        end, reason = path.end, path.end_reason
        states = path.states(self.curvatures or self.steps)

        failed, peak = reason != "last curvature", states.peak
        points = {
            "cracking": path.event("cracking"),
            "yield": path.event("yielding"),
            "peak": peak if failed or peak.curvature != end.curvature else None,
            "ultimate": end if failed else None,
        }
        values: dict[str, Any] = {"axial_force": force}
        marks, warnings = {}, path.warnings
        for name, point in points.items():
            if point and point.material and point.curvature == 0.0 and name != "ultimate":
                warnings.append(f"{name} of {point.material.name!r} occurs before any bending")
            elif point is not None:
                values[f"{name}_moment"], values[f"{name}_curvature"] = (
                    point.moment,
                    point.curvature,
                )
                marks[name] = (point.curvature, point.moment)
                if point.material:
                    values[f"{name}_material"] = point.material.name
        values["end_reason"] = reason
        if reason == "instability":
            warnings.append(
                "the curve ends before any strain limit: at a larger curvature the section "
                "no longer carries the axial force"
            )
        fields = section_fields(path.fibres, len(states), states.fibre_state)
        charts = [Chart("curvature", "moment", marks)]
        return Result(values, states.curves(), warnings, fields, charts=charts)
