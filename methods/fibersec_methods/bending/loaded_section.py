"""A section in equilibrium with given forces, and the methods that start from one."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Annotated

import numpy as np
import shapely
from annotated_types import Ge, Le

from fibersec import (
    Bars,
    Floats,
    LoadPath,
    Member,
    Method,
    NoSolutionError,
    Region,
    Result,
    Section,
)
from fibersec.quantities import Force, Moment, Unit
from fibersec_methods.bending.base import edge_strains, force_on, has_moments, unit_vector
from fibersec_methods.bending.load_checks import Forces, Loads, Response, check_loads, refuse_rivals

_PLANE = ("axial_strain", "curvature_x", "curvature_y")
NO_STRAIN = 1e-9
"""A smaller strain, or a smaller difference across a section, is the solver's round-off."""


@dataclass(frozen=True)
class Service(Method):
    """A method for one set of service forces, or for a table of them."""

    predicts_shear = False

    axial_force: Force | None = None
    """Axial force, with tension positive; that of the member if not given."""
    moment_x: Moment = 0.0
    """Moment about x. It is positive if it compresses the +y side."""
    moment_y: Moment = 0.0
    """Moment about y. It is positive if it compresses the +x side."""
    creep_coefficient: Annotated[float, Unit(""), Ge(0), Le(10)] = 0.0
    """Creep coefficient phi. The effective modulus of concrete is E / (1 + phi)."""
    loads: Loads | None = None
    """Load combinations (N, moment_x, moment_y), instead of one set of forces."""
    loads_file: Path | None = None
    """A CSV or xlsx table of load combinations, instead of `loads`."""

    def __post_init__(self) -> None:
        moments = {"moment_x": bool(self.moment_x), "moment_y": bool(self.moment_y)}
        has_force = self.axial_force is not None
        refuse_rivals(self.loads, self.loads_file, axial_force=has_force, **moments)

    @property
    def takes_characteristic_strengths(self) -> bool:
        return True

    def _under_loads(
        self, member: Member, respond: Callable[[Forces], Response], warnings: list[str]
    ) -> Result:
        if self.loads or self.loads_file:
            result = check_loads(self.loads, self.loads_file, respond, "limits")
        else:
            forces = force_on(member, self.axial_force), self.moment_x, self.moment_y
            result = respond(forces).alone(forces)
        return replace(result, warnings=[*result.warnings, *warnings])


class LoadedSection:
    """The axial force comes first, and then the moment moves straight to its goal."""

    def __init__(self, section: Section, forces: Forces) -> None:
        force, moment_x, moment_y = forces
        self.section, self.forces = section, forces
        self.path, self.curvature = _load(section, force, np.array([moment_x, moment_y]))
        if not has_moments(self.path, self.curvature, {"moment_x": moment_x, "moment_y": moment_y}):
            raise NoSolutionError("the section snaps past this moment, without a state that has it")
        self.state = self.path.states([self.curvature])
        self.plane = {name: float(self.state.curves()[name][0]) for name in _PLANE}

    @cached_property
    def fibre_stress(self) -> Floats:
        return self.state.fibre_state(0)["stress"]

    def strains(self, part: Region | Bars) -> list[float]:
        """At the corners of a region, or at the centres of bars."""
        return edge_strains(self.section, part, self.plane)

    def strain_at(self, region: Region, points: Floats) -> Floats:
        """The region's own plane of strain, continued to rows of x, y."""
        slopes = (self.plane["curvature_y"], self.plane["curvature_x"])
        strains: Floats = self.plane["axial_strain"] - (points - self.section.origin) @ slopes
        return strains + region.initial_strain.at(points) if region.initial_strain else strains

    def gradient(self, region: Region) -> Floats:
        """How its strain grows with x and y; zero if the strain is uniform."""
        left, bottom, right, top = self.section.bounds
        corners = np.array([(left, bottom), (right, bottom), (left, top)])
        strains = self.strain_at(region, corners)
        rises = strains[1:] - strains[0]
        slopes: Floats = rises * (np.abs(rises) > NO_STRAIN) / (right - left, top - bottom)
        return slopes

    @property
    def neutral_axis(self) -> dict[str, float]:
        """Its depth, if the section is bent.

        Parts that were cast at different times each have their own plane. That of the most
        stretched part is taken, from among those that the axis crosses if there are any.
        """

        def rank(region: Region) -> tuple[bool, float]:
            strains = self.strains(region)
            return min(strains) < 0.0 < max(strains), max(strains)

        region = max(self.section.regions, key=rank)
        if not (slope := float(np.hypot(*self.gradient(region)))):
            return {}
        least = self.strain_at(region, shapely.get_coordinates(self.section.outline)).min()
        return {"neutral_axis_depth": -float(least) / slope}


def _load(section: Section, force: float, goal: Floats) -> tuple[LoadPath, float]:
    # Prestress or an eccentric force gives even the unbent section a moment.
    unbent = LoadPath(section, force, through=[0.0]).end
    rise = goal - (unbent.moment_x, unbent.moment_y)
    # Round-off must not tilt the bending of a symmetric section.
    noise = 1e-10 * (abs(force) * section.outline.length + np.abs([goal, rise]).max()) + 1e-3
    x, y = np.where(np.abs(rise) > noise, rise, 0.0)
    angle = math.degrees(math.atan2(y, x))
    along, across = (float(goal @ unit_vector(angle + turn)) for turn in (0.0, 90.0))
    across *= abs(across) > noise
    path = LoadPath(section, force, angle, rotates=True, open_ended=True, lateral_moment=across)
    if (curvature := path.curvature_at(along)) is None:
        most = np.round(path.states([]).peak[2:4], -2) / 1e6 + 0.0
        raise NoSolutionError(
            f"the load is beyond the section's capacity: under {force / 1e3:.6g} kN, the "
            f"moment gets no further towards it than moment_x = {most[0]:.6g} and "
            f"moment_y = {most[1]:.6g} kN m"
        )
    return path, curvature
