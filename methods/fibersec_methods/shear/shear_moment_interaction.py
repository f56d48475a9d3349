import math
from dataclasses import dataclass, replace
from functools import partial
from typing import Annotated

import numpy as np
from annotated_types import Ge, Le

from fibersec import Chart, Fields, Frame, Member, Result, shear_fields
from fibersec.quantities import Force
from fibersec_methods.common.member_quantities import flexural_moment
from fibersec_methods.shear.base import CURVE_UNITS, LayeredMethod


@dataclass(frozen=True, kw_only=True)
class ShearMomentInteraction(LayeredMethod):
    """The shear-moment interaction diagram of a section under a constant axial force."""

    predicts_shear = False
    turns_for_hogging = True
    units = {**CURVE_UNITS, "pure_shear": "N", "largest_shear": "N", "pure_moment": "N mm"}
    main_values = ("pure_shear", "largest_shear", "pure_moment", "axial_force")

    axial_force: Force | None = None
    """Axial force, with tension positive; that of the member if not given."""
    points: Annotated[int, Ge(3), Le(1000)] = 21
    """Number of points on the diagram, from pure shear to pure bending."""

    def run(self, member: Member) -> Result:
        if self.axial_force is not None:
            member = replace(member, axial_force=self.axial_force)
        flexural, pure_shear = flexural_moment(member), self.path(member, 0.0)
        scale = flexural / pure_shear.curves()["shear"][pure_shear.peak]
        levers = scale * np.tan(np.linspace(0.0, math.pi / 2, self.points)[1:-1])
        paths = [pure_shear, *(pure_shear.with_lever(lever) for lever in (*levers, math.inf))]

        forces, steps = [], []
        for path in paths:
            curves = path.curves()
            shear, moment = (curves[name][: path.peak + 1] for name in ("shear", "moment_x"))
            within = flexural / max(moment[-1], flexural)
            forces.append((shear[-1] * within, moment[-1] * within))
            steps.append(path.peak if within == 1.0 else int(np.argmax(moment > flexural)) - 1)
        shears, moments = np.transpose(forces)
        values = {
            "axial_force": member.axial_force,
            "pure_shear": shears[0],
            "largest_shear": shears.max(),
            "pure_moment": moments[-1],
        }
        series = [shear_fields(path) for path in paths]
        return Result(
            values,
            {"shear": shears, "moment_x": moments},
            self.placed_notes(member, paths[:-1], "M/V", [0.0, *levers]),
            Fields(len(paths), partial(_frame, series, steps), series[0].materials),
            charts=[Chart("moment_x", "shear")],
            main_step=len(paths) // 2,
        )


def _frame(series: list[Fields], steps: list[int], point: int) -> Frame:
    return series[point][steps[point]]
