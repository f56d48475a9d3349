"""The N-Mx-My surface, its contours, and how near load combinations come to it."""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Annotated

import numpy as np
from annotated_types import Ge, Le, MinLen

from fibersec import Chart, Envelope, Fields, Floats, Member, Result
from fibersec.quantities import Force
from fibersec_methods.bending.base import UNITS, Capacity, Levels
from fibersec_methods.bending.interaction import CHECK_VALUES, END_UNITS, end_values
from fibersec_methods.bending.interaction_surface.mesh import surface_frame
from fibersec_methods.bending.load_checks import FORCES, Loads, check_loads, refuse_rivals
from fibersec_methods.bending.surface import FORCE, Surface
from fibersec_methods.bending.utilisation import response_of
from fibersec_methods.bending.with_code import WithCode

_CONTOURS_DRAWN = (0.15, 0.3, 0.5, 0.7, 0.85)


@dataclass(frozen=True)
class InteractionSurface(WithCode):
    """The N-Mx-My interaction surface, its contours, and the utilisation of load combinations."""

    predicts_shear = False
    example = {"angles": 4, "points": 5}
    units = {**UNITS, **END_UNITS, "curvature_angle": "deg"}
    main_values = (*CHECK_VALUES, *END_UNITS)

    angles: Annotated[int, Ge(3), Le(3600)] = 36
    """Number of curvature directions in 360 degrees."""
    points: Levels = 35
    """Number of axial forces from pure tension to the squash load."""
    capacity: Capacity = "limit"
    """Which state is the capacity: the first strain limit, or the peak moment up to it."""
    axial_force: Force | Annotated[tuple[Force, ...], MinLen(1)] | None = None
    """One or more axial forces. The curves are then the Mx-My contour at each of them."""
    loads: Loads | None = None
    """Load combinations (N, moment_x, moment_y) to check. The curves give their utilisation."""
    loads_file: Path | None = None
    """A CSV or xlsx table of load combinations, instead of `loads`."""

    def __post_init__(self) -> None:
        refuse_rivals(self.loads, self.loads_file, axial_force=self.axial_force is not None)
        self.settle_code(self.capacity)

    def run(self, member: Member) -> Result:
        surface = Surface(self.envelopes(member.section, self.capacity), self.angles, self.points)
        values, fields = end_values(surface.upright), Fields(1, partial(surface_frame, surface))
        if self.loads or self.loads_file:
            checked = self._check(surface)
            warnings = [*surface.warnings, *checked.warnings]
            return replace(
                checked, values={**values, **checked.values}, warnings=warnings, fields=fields
            )
        if self.axial_force is not None:
            rings = surface.contours(np.atleast_1d(self.axial_force))
            curves = _curves(rings, np.append(surface.angles, 360.0))
            charts = [_plan(rings)]
        else:
            grid = surface.grid
            curves = _curves(grid, surface.angles[:, None])
            levels = sorted({round(share * (self.points - 1)) for share in _CONTOURS_DRAWN})
            rings = grid[:, [*range(self.angles), 0]][:, :, levels].swapaxes(1, 2)
            charts = [_plan(rings), _elevation(grid)]
        return Result(values, curves, surface.warnings, fields, charts=charts)

    def _check(self, surface: Surface) -> Result:
        checked = check_loads(
            self.loads, self.loads_file, partial(response_of, surface), "capacity"
        )
        forces, about_x, about_y = (checked.curves[name] for name in FORCES)
        worst = int(checked.curves["utilisation"].argmax())
        inner = surface.upright.forces(self.points)[1:-1]
        plan = _plan(surface.contours(np.clip([forces[worst]], inner[-1], inner[0])))
        governing = [(about_x[worst], about_y[worst], checked.checks[worst])]
        points = list(zip(about_x, forces, checked.checks, strict=True))
        side = _elevation(surface.grid)._replace(checks=points)
        return replace(checked, charts=[*checked.charts, side, plan._replace(checks=governing)])


def _curves(states: Floats, angles: Floats) -> dict[str, Floats]:
    curves = dict(zip(Envelope.CURVES, states.reshape(len(states), -1), strict=True))
    return {**curves, "curvature_angle": np.broadcast_to(angles, states.shape[1:]).ravel()}


def _plan(rings: Floats) -> Chart:
    lines = {
        f"N = {round(ring[FORCE, 0] / 1e3, 1) + 0:.0f} kN": (ring[0], ring[1])
        for ring in rings.swapaxes(0, 1)
    }
    return Chart("moment_x", "moment_y", {}, lines, "hidden")


def _elevation(grid: Floats) -> Chart:
    """The surface's outline, seen along the axis of moment_y."""
    forces, moments = grid[FORCE, 0], grid[0]
    outline = np.append(moments.max(0), moments.min(0)[::-1]), np.append(forces, forces[::-1])
    return Chart("moment_x", "axial_force", {}, {"outline of the surface": outline}, "hidden")
