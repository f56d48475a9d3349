from dataclasses import dataclass

from fibersec import LoadPath, Member, Result, section_fields
from fibersec.quantities import Force
from fibersec_methods.bending.base import (
    UNITS,
    UNSTABLE,
    Bending,
    Capacity,
    force_on,
    side_warnings,
    way_to,
)


@dataclass(frozen=True)
class UltimateMoment(Bending):
    """The moment at the first strain limit, under a constant axial force."""

    units = {**UNITS, "peak_moment": "N mm"}

    axial_force: Force | None = None
    """Tension is positive. The member's, if not given."""
    capacity: Capacity = "limit"
    """The state at the limit, or that of the largest moment on the way to it."""

    def run(self, member: Member) -> Result:
        force = force_on(member, self.axial_force)
        path = LoadPath(member.section, force, self.angle, rotates=self.rotates)
        end, peak = path.end, path.states([]).peak
        point = peak if self.capacity == "peak" else end
        values = {"axial_force": force, **point._asdict(), "peak_moment": peak.moment}
        values["end_reason"], warnings = path.end_reason, path.warnings
        warnings += side_warnings(member.section, self.angle)
        del values["material"]
        if end.material:
            values["end_material"] = end.material.name
        if path.end_reason == "instability":
            warnings.append(UNSTABLE)
        if peak.exceeds(point):
            warnings.append(
                f"the moment peaks at {peak.moment / 1e6:.5g} kN m before the limit, where it has "
                f'fallen to {end.moment / 1e6:.5g} kN m; capacity = "peak" gives that state'
            )
        state = path.states([point.curvature])
        fields = section_fields(path.fibres, 1, state.fibre_state)
        return Result(
            values,
            warnings=warnings,
            fields=fields,
            charts=[way_to(path, self.capacity, point[:2], whole=True)],
        )
