import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from fibersec import Envelope, LoadPath, Member, Result, Section, section_fields
from fibersec.quantities import Force
from fibersec_methods.bending.base import (
    UNITS,
    UNSTABLE,
    Bending,
    Capacity,
    edge_strains,
    force_on,
    side_warnings,
    unit_vector,
    way_to,
)
from fibersec_methods.bending.with_code import WithCode
from fibersec_methods.design.resistance import Design, DesignEnvelope


@dataclass(frozen=True)
class UltimateMoment(WithCode, Bending):
    """The moment at the first strain limit, under a constant axial force."""

    units = {**UNITS, "peak_moment": "N mm", "nominal_moment": "N mm", "neutral_axis_depth": "mm"}
    main_values = (
        "moment",
        "axial_force",
        "resistance_factor",
        "curvature",
        "neutral_axis_depth",
        "end_reason",
    )

    axial_force: Force | None = None
    """Axial force, with tension positive; that of the member if not given."""
    capacity: Capacity = "limit"
    """Which state is the capacity: the first strain limit, or the peak moment up to it."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self.settle_code(self.capacity)

    def run(self, member: Member) -> Result:
        force = force_on(member, self.axial_force)
        if design := self.design(member.section):
            return self._resistance(design, force)
        path = LoadPath(member.section, force, self.angle, rotates=self.rotates)
        end, peak = path.end, path.states([]).peak
        point = peak if self.capacity == "peak" else end
        values = {"axial_force": force, **point._asdict(), "peak_moment": peak.moment}
        values["end_reason"], warnings = path.end_reason, path.warnings
        warnings += side_warnings(member.section, self.angle)
        del values["material"]
        values |= _neutral_axis(member.section, values)
        if end.material:
            values["end_material"] = end.material.name
        if path.end_reason == "instability":
            warnings.append(UNSTABLE)
        if peak.exceeds(point):
            warnings.append(
                f"Note: the moment peaks at {peak.moment / 1e6:.5g} kN m before the limit, where "
                f'it has fallen to {end.moment / 1e6:.5g} kN m; capacity = "peak" gives that state'
            )
        state = path.states([point.curvature])
        fields = section_fields(path.fibres, 1, state.fibre_state)
        return Result(
            values,
            warnings=warnings,
            fields=fields,
            charts=[way_to(path, self.capacity, point[:2], whole=True)],
        )

    def _resistance(self, design: Design, force: float) -> Result:
        envelope = DesignEnvelope(design, self.angle, rotates=self.rotates)
        failure, direction = envelope.failure(force), unit_vector(self.angle)
        state = dict(zip(Envelope.CURVES, failure.factored.tolist(), strict=True))
        moment = float(direction @ (state["moment_x"], state["moment_y"]))
        curvature = float(direction @ (state["curvature_x"], state["curvature_y"]))
        path = envelope.path_to(failure)
        values = {"moment": moment, **state, "axial_force": force, "curvature": curvature}
        values |= {"resistance_factor": failure.factor, "nominal_moment": moment / failure.factor}
        values |= _neutral_axis(design.section, state)
        ending = {
            "end_reason": "the code's strain limit" if failure.is_cut_short else path.end_reason
        }
        if path.end.material and not failure.is_cut_short:
            ending["end_material"] = path.end.material.name
        reached = path.states([min(curvature, path.end.curvature)])
        warnings = [*envelope.warnings, *side_warnings(design.given, self.angle)]
        warnings += envelope.load_warnings((force, state["moment_x"], state["moment_y"]))
        if moment < 0.0:
            warnings.append(
                "the resistance is negative: under its prestress and axial force, the section "
                "fails unless a moment of at least this size acts in the opposite direction"
            )
        return Result(
            {**values, **ending},
            warnings=warnings,
            fields=section_fields(path.fibres, 1, reached.fibre_state),
        )


def _neutral_axis(section: Section, plane: dict[str, Any]) -> dict[str, float]:
    """Its depth below the most compressed point, by that region's own plane, if that is bent."""
    strains = [min(edge_strains(section, region, plane)) for region in section.regions]
    initial = section.regions[int(np.argmin(strains))].initial_strain
    slopes = (plane[name] + getattr(initial, name, 0.0) for name in ("curvature_x", "curvature_y"))
    slope = math.hypot(*slopes)
    return {"neutral_axis_depth": -min(strains) / slope} if slope else {}
