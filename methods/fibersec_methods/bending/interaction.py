from dataclasses import dataclass
from functools import partial

import numpy as np

from fibersec import Chart, Envelope, Fields, Floats, Frame, Member, Result, section_fields
from fibersec_methods.bending.base import UNITS, Bending, Capacity, Levels, unit_vector
from fibersec_methods.bending.with_code import AnyEnvelope, WithCode

FORCE = Envelope.CURVES.index("axial_force")
END_UNITS = {"tension_capacity": "N", "squash_load": "N"}


@dataclass(frozen=True)
class Interaction(WithCode, Bending):
    """The closed envelope of axial force and moment, for both signs of bending."""

    example = {"points": 7}
    units = {**UNITS, **END_UNITS, "max_moment": "N mm", "min_moment": "N mm"}

    points: Levels = 50
    """How many axial forces there are from pure tension to squash, on each side."""
    capacity: Capacity = "limit"
    """The state at the limit, or that of the largest moment on the way to it."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self.settle_code(self.capacity)

    def run(self, member: Member) -> Result:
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
            main_step=most,
        )


def end_values(envelope: AnyEnvelope) -> dict[str, float]:
    return dict(zip(END_UNITS, envelope.ends[FORCE].tolist(), strict=True))


def _frame(
    envelope: AnyEnvelope, forces: Floats, curvatures: Floats, points: int, step: int
) -> Frame:
    path = envelope.path(forces[step], opposite=step >= points)
    state = path.states([min(abs(curvatures[step]), path.end.curvature)])
    return section_fields(path.fibres, 1, state.fibre_state)[0]
