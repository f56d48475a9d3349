from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from fibersec import (
    Chart,
    Envelope,
    Fields,
    Floats,
    Frame,
    InputError,
    Member,
    Result,
    section_fields,
)
from fibersec_methods.bending.base import UNITS, Bending, Capacity, Levels, unit_vector
from fibersec_methods.bending.load_checks import Forces, Loads, Response, check_loads, refuse_rivals
from fibersec_methods.bending.surface import FORCE, Surface
from fibersec_methods.bending.utilisation import response_of
from fibersec_methods.bending.with_code import AnyEnvelope, WithCode

END_UNITS = {"tension_capacity": "N", "squash_load": "N"}
CHECK_VALUES = ("utilisation", "governing_load", "loads_exceeding")
_IN_PLANE = 1e-3
"""Of a moment. A smaller component across the plane of bending does not show in a chart."""
_OUT_OF_PLANE = "Note: the moment is partly outside the chart's plane; the utilisation includes it"
_ESTIMATE_ANGLES = 24
"""Of the surface that estimates utilisations. Under a code, it would cost more than it saves."""


@dataclass(frozen=True)
class Interaction(WithCode, Bending):
    """The N-M interaction diagram, for both directions of bending."""

    example = {"points": 7}
    units = {**UNITS, **END_UNITS, "max_moment": "N mm", "min_moment": "N mm"}
    main_values = (*CHECK_VALUES, "max_moment", "min_moment", "squash_load")

    points: Levels = 50
    """Number of axial forces from pure tension to the squash load, for each direction."""
    capacity: Capacity = "limit"
    """Which state is the capacity: the first strain limit, or the peak moment up to it."""
    loads: Loads | None = None
    """Load combinations (N, moment_x, moment_y) to check. The curves give their utilisation."""
    loads_file: Path | None = None
    """A CSV or xlsx table of load combinations, instead of `loads`."""

    def __post_init__(self) -> None:
        super().__post_init__()
        refuse_rivals(self.loads, self.loads_file)
        if (self.loads or self.loads_file) and not self.rotates:
            raise InputError("loads fix the moments, so give moment_angle and not curvature_angle")
        self.settle_code(self.capacity)

    def run(self, member: Member) -> Result:
        diagram = self._diagram(member)
        return self._check(member, diagram) if self.loads or self.loads_file else diagram

    def _check(self, member: Member, diagram: Result) -> Result:
        """Loads are checked on the whole surface, so no moment outside the plane is lost."""
        angles = 1 if self.code else _ESTIMATE_ANGLES
        surface = Surface(self.envelopes(member.section, self.capacity), angles, self.points)
        along, across = unit_vector(self.angle), unit_vector(self.angle + 90.0)

        def respond(forces: Forces) -> Response:
            response = response_of(surface, forces)
            if abs(across @ forces[1:]) <= _IN_PLANE * np.hypot(*forces[1:]):
                return response
            warned = replace(response.result, warnings=[*response.result.warnings, _OUT_OF_PLANE])
            return response._replace(result=warned)

        checked = check_loads(self.loads, self.loads_file, respond, "capacity")
        moments = along @ np.array([checked.curves["moment_x"], checked.curves["moment_y"]])
        points = list(zip(moments, checked.curves["axial_force"], checked.checks, strict=True))
        outline = diagram.curves["moment"], diagram.curves["axial_force"]
        return replace(
            checked,
            values={**diagram.values, **checked.values},
            warnings=[*diagram.warnings, *surface.warnings, *checked.warnings],
            fields=Fields(1, partial(_diagram_frame, *outline)),
            charts=[Chart("moment", "axial_force", {}, {"capacity": outline}, "hidden", points)],
        )

    def _diagram(self, member: Member) -> Result:
        envelope = self.envelopes(member.section, self.capacity)(self.angle, rotates=self.rotates)
        (tension, squash), inner = np.hsplit(envelope.ends, 2), envelope.forces(self.points)[1:-1]
        down, up = envelope.at(inner), envelope.at(inner[::-1], opposite=True)
        table = np.concatenate((tension, down, squash, up, tension), axis=1)
        curves = dict(zip(Envelope.CURVES, table, strict=True))
        direction, forces = unit_vector(self.angle), table[FORCE]
        # A matrix product may round the first and the last point differently, and open the curve.
        curves["moment"] = moments = (direction * table[:2].T).sum(axis=1)
        curves["curvature"] = (direction * table[2:4].T).sum(axis=1)
        most, least = int(moments.argmax()), int(moments.argmin())
        values = {**end_values(envelope), "max_moment": moments[most], "min_moment": moments[least]}
        marks = {
            "tension": (moments[0], forces[0]),
            "squash": (moments[self.points - 1], forces[self.points - 1]),
        }
        frame = partial(_frame, envelope, forces, curves["curvature"], self.points)
        names = [material.name for material in member.section.materials]
        return Result(
            values,
            curves,
            envelope.warnings,
            Fields(len(forces), frame, names),
            charts=[Chart("moment", "axial_force", marks)],
            # About a point far from the plastic centroid, the largest moment is that of a squash.
            main_step=most if most % (self.points - 1) else self.points // 2,
        )


def end_values(envelope: AnyEnvelope) -> dict[str, float]:
    return dict(zip(END_UNITS, envelope.ends[FORCE].tolist(), strict=True))


def _diagram_frame(moments: Floats, forces: Floats, _: int) -> Frame:
    """The inside of the closed envelope, in strips. M and N run along x and z, as on a surface."""
    moments, forces = moments[:-1], forces[:-1]
    count = len(forces)
    strips = [(n, n + 1, count - n - 1, -n % count) for n in range(count // 2)]
    points = np.column_stack((moments, np.zeros(count), forces))
    return Frame(
        points / np.maximum(np.ptp(points, axis=0), 1.0),
        [list(dict.fromkeys(strip)) for strip in strips],
        {},
        {"axial_force": forces, "moment": moments},
    )


def _frame(
    envelope: AnyEnvelope, forces: Floats, curvatures: Floats, points: int, step: int
) -> Frame:
    path = envelope.path(forces[step], opposite=step >= points)
    state = path.states([min(abs(curvatures[step]), path.end.curvature)])
    return section_fields(path.fibres, 1, state.fibre_state)[0]
