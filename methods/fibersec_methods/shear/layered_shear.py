from dataclasses import dataclass
from typing import Any

import numpy as np

from fibersec import Chart, InputError, Member, Result, ShearPath
from fibersec.quantities import LengthOrZero
from fibersec_methods.common.member_quantities import critical_lever, flexural_moment
from fibersec_methods.shear.base import CURVE_UNITS, LayeredMethod, path_fields

_SHORT_SPAN = 2.5


@dataclass(frozen=True, kw_only=True)
class LayeredShear(LayeredMethod):
    """Axial force, moment and shear together, with every layer a membrane element."""

    units = {
        **CURVE_UNITS,
        "section_shear": "N",
        "flexural_limit": "N",
        "moment_to_shear": "mm",
        "peak_crack_width": "mm",
    }
    tested_range = {"height": (120, 2200), "concrete.fc": (6, 130)}

    moment_to_shear: LengthOrZero | None = None
    """M/V of the section. By default that of the member at dv from the load."""
    flexure_limit: bool = True
    """Whether the flexural strength at the load caps the capacity."""

    def run(self, member: Member) -> Result:
        lever = self.moment_to_shear
        if lever is None and member.shear_span is None:
            raise InputError(
                "missing input: shear_span of the member, or the option moment_to_shear"
            )
        lever = critical_lever(member) if lever is None else lever
        path, span = self.path(member, lever), member.shear_span or lever
        limit = flexural_moment(member) / span if self.flexure_limit and span else None
        warnings = self.notes(member, path)
        if (
            member.shear_span
            and member.shear_span < _SHORT_SPAN * member.tension_steel.depth * 0.99
        ):
            warnings.append(
                "the span is so short that arch action, which is left out, adds strength"
            )
        return capacity_result(path, lever, limit, warnings)


def capacity_result(
    path: ShearPath, lever: float, limit: float | None, warnings: list[str]
) -> Result:
    """The section's whole response, and the lesser of its peak and a flexural limit."""
    curves, step = path.curves(), path.peak
    shear = float(curves["shear"][step])
    values: dict[str, Any] = {"shear_capacity": shear, "mode": path.mode, "section_shear": shear}
    if limit is not None:
        values["flexural_limit"] = limit
        if limit < shear:
            values.update(shear_capacity=limit, mode="flexure")
            step = int(np.argmax(curves["shear"] > limit)) - 1
    values.update(
        moment_to_shear=lever,
        peak_shear_strain=curves["mean_shear_strain"][path.peak],
        peak_crack_width=curves["largest_crack_width"][path.peak],
        end_reason=path.end_reason,
    )
    charts = [
        Chart("mean_shear_strain", "shear", {"peak": (values["peak_shear_strain"], shear)}),
        Chart("curvature_x", "moment_x"),
    ]
    return Result(values, curves, warnings, path_fields(path), charts=charts, main_step=step)
