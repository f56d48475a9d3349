import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fibersec import (
    Bars,
    Fibres,
    Floats,
    LoadPath,
    Member,
    Method,
    NoSolutionError,
    Region,
    Result,
    Section,
    section_fields,
)
from fibersec.quantities import Force, Moment
from fibersec_methods.bending.base import (
    UNITS,
    edge_strains,
    force_on,
    has_moments,
    unit_vector,
    way_to,
)

_STIFFNESSES = {
    "stiffness_axial": (0, 0, "N"),
    "stiffness_x": (1, 1, "N mm^2"),
    "stiffness_y": (2, 2, "N mm^2"),
    "stiffness_axial_x": (0, 1, "N mm"),
    "stiffness_axial_y": (0, 2, "N mm"),
    "stiffness_xy": (1, 2, "N mm^2"),
}
_PLANE = ("axial_strain", "curvature_x", "curvature_y")


@dataclass(frozen=True)
class StressState(Method):
    """The strains, stresses and tangent stiffness under given forces."""

    predicts_shear = False
    units = {**UNITS, **{name: unit for name, (_, _, unit) in _STIFFNESSES.items()}}

    axial_force: Force | None = None
    """Tension is positive. The member's, if not given."""
    moment_x: Moment = 0.0
    """Positive if it compresses +y."""
    moment_y: Moment = 0.0
    """Positive if it compresses +x."""

    def run(self, member: Member) -> Result:
        section = member.section
        force = force_on(member, self.axial_force)
        path, curvature = self._load(section, force)
        state = path.states([curvature])
        curves, stiffness = state.curves(), state.stiffness(0)
        values = {"axial_force": force, "moment_x": self.moment_x, "moment_y": self.moment_y}
        values |= {name: float(curves[name][0]) for name in _PLANE}
        stress = state.fibre_state(0)["stress"]
        if not has_moments(path, curvature, {"moment_x": self.moment_x, "moment_y": self.moment_y}):
            raise NoSolutionError("the section snaps past this moment, without a state that has it")
        extremes = dict(_extremes(path.fibres, values, stress))
        values |= {name: stiffness[i, j] for name, (i, j, _) in _STIFFNESSES.items()} | extremes
        return Result(
            values,
            warnings=path.warnings,
            fields=section_fields(path.fibres, 1, state.fibre_state),
            charts=[way_to(path, "along the path", (curvature, curves["moment"][0]))],
            units={name: "MPa" for name in extremes if name[4:].startswith("stress")},
        )

    def _load(self, section: Section, force: float) -> tuple[LoadPath, float]:
        """The axial force comes first, and then the moment moves straight to its goal."""
        # Prestress or an eccentric force gives even the unbent section a moment.
        unbent = LoadPath(section, force, through=[0.0]).end
        goal = np.array([self.moment_x, self.moment_y])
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


def _extremes(
    fibres: Fibres, plane: dict[str, float], stress: Floats
) -> Iterator[tuple[str, float]]:
    """The range of strain and stress in each material, out to its true edges."""
    section = fibres.section
    parts: tuple[Region | Bars, ...] = (*section.regions, *section.bars)
    for name in dict.fromkeys(material.name for material in section.materials):
        strains, stresses = [], []
        for part in (part for part in parts if part.material.name == name):
            edges = edge_strains(section, part, plane)
            strains += edges
            stresses += list(stress[fibres.material == section.materials.index(part.material)])
            if isinstance(part, Region):
                stresses += [part.material.first_stress(s) for s in (min(edges), max(edges))]
        for kind, found in (("strain", strains), ("stress", stresses)):
            yield f"min_{kind}_{name}", min(found)
            yield f"max_{kind}_{name}", max(found)
