"""The N-Mx-My surface, its contours, and how near load combinations come to it."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from annotated_types import Ge, Le, MinLen

from fibersec import Chart, Envelope, Fields, Floats, InputError, Member, Result
from fibersec.quantities import Force, Moment
from fibersec_methods.bending.base import UNITS, Capacity, Levels
from fibersec_methods.bending.interaction import END_UNITS, FORCE, end_values
from fibersec_methods.bending.interaction_surface.mesh import surface_frame
from fibersec_methods.bending.interaction_surface.surface import Surface
from fibersec_methods.bending.interaction_surface.utilisation import HOPELESS, utilisation
from fibersec_methods.bending.with_code import WithCode
from fibersec_methods.common.load_table import read_loads

_CONTOURS_DRAWN = (0.15, 0.3, 0.5, 0.7, 0.85)


@dataclass(frozen=True)
class InteractionSurface(WithCode):
    """The N-Mx-My surface; its contours; the utilisation of load combinations."""

    predicts_shear = False
    example = {"angles": 4, "points": 5}
    units = {**UNITS, **END_UNITS, "curvature_angle": "deg"}

    angles: Annotated[int, Ge(3), Le(3600)] = 36
    """How many directions of curvature there are in a full turn."""
    points: Levels = 35
    """How many axial forces there are from pure tension to squash."""
    capacity: Capacity = "limit"
    """The state at the limit, or that of the largest moment on the way to it."""
    axial_force: Force | Annotated[tuple[Force, ...], MinLen(1)] | None = None
    """Makes the curves the closed Mx-My contour at this force, or at each of several."""
    loads: Annotated[tuple[tuple[Force, Moment, Moment], ...], MinLen(1)] | None = None
    """Makes the curves these combinations of N, moment_x and moment_y, with their utilisation."""
    loads_file: Path | None = None
    """A CSV or xlsx table of combinations, instead of `loads`."""

    def __post_init__(self) -> None:
        if [self.axial_force, self.loads, self.loads_file].count(None) < 2:
            raise InputError("give only one of axial_force, loads and loads_file")
        self.settle_code(self.capacity)

    def run(self, member: Member) -> Result:
        surface = Surface(self.envelopes(member.section, self.capacity), self.angles, self.points)
        values: dict[str, Any] = end_values(surface.upright)
        if self.loads or self.loads_file:
            curves, charts = self._check(surface, values)
        elif self.axial_force is not None:
            rings = surface.contours(np.atleast_1d(self.axial_force))
            curves = _curves(rings, np.append(surface.angles, 360.0))
            charts = [_plan(rings)]
        else:
            grid = surface.grid
            curves = _curves(grid, surface.angles[:, None])
            levels = sorted({round(share * (self.points - 1)) for share in _CONTOURS_DRAWN})
            rings = grid[:, [*range(self.angles), 0]][:, :, levels].swapaxes(1, 2)
            charts = [_plan(rings), _elevation(grid)]
        fields = Fields(1, partial(surface_frame, surface))
        return Result(values, curves, surface.warnings, fields, charts=charts)

    def _check(
        self, surface: Surface, values: dict[str, Any]
    ) -> tuple[dict[str, Floats], list[Chart]]:
        rows, notes = read_loads(self.loads_file) if self.loads_file else ([], [])
        loads = self.loads or [row.forces for row in rows]
        surface.warnings.extend(notes)
        used = np.array([utilisation(surface, *load) for load in loads])
        worst, exceeded = int(used.argmax()), int((used > 1.0).sum())
        values["utilisation"], values["loads_exceeding"] = used[worst], exceeded
        values["governing_load"] = rows[worst].label if rows else str(worst + 1)
        if exceeded:
            surface.warnings.append(f"{exceeded} of {len(used)} loads exceed the capacity")
        if used[worst] >= HOPELESS:
            surface.warnings.append(f"a utilisation of {HOPELESS:g} means that or more")
        curves = dict(
            zip(("axial_force", "moment_x", "moment_y"), np.transpose(loads), strict=True)
        )
        curves = {"load": np.arange(1.0, len(used) + 1), **curves, "utilisation": used}

        force, *moments = loads[worst]
        inner = surface.upright.forces(self.points)[1:-1]
        plan = _plan(surface.contours(np.clip([force], inner[-1], inner[0])))
        limit = {"capacity": ((0.5, len(used) + 0.5), (1.0, 1.0))}
        bars = Chart("load", "utilisation", {"governing": (worst + 1, used[worst])}, limit, "dots")
        mark = {"governing": (moments[0], moments[1])}
        return curves, [bars, plan._replace(marks=mark)]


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
