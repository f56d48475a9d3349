"""The result of one path of the layered solver."""

from typing import Any

import numpy as np

from fibersec import Chart, Result, ShearPath, shear_fields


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
            step = max(int(np.argmax(curves["shear"] > limit)) - 1, 0)
    values.update(
        moment_to_shear=lever,
        peak_shear_strain=curves["mean_shear_strain"][path.peak],
        peak_crack_width=curves["largest_crack_width"][path.peak],
        end_reason=path.end_reason,
        initial_moment=path.initial_moment,
    )
    charts = [
        Chart("mean_shear_strain", "shear", {"peak": (values["peak_shear_strain"], shear)}),
        Chart("curvature_x", "moment_x"),
    ]
    return Result(values, curves, warnings, shear_fields(path), charts=charts, main_step=step)
