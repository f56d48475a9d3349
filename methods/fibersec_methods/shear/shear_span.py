from dataclasses import dataclass, replace
from typing import Annotated, NamedTuple

import numpy as np
from annotated_types import Ge, Le

from fibersec import Chart, Fields, Floats, Frame, Member, Result, ShearPath, shear_fields
from fibersec.quantities import Count
from fibersec_methods.common.extrusion import extrude
from fibersec_methods.common.member_quantities import critical_lever, flexural_moment, shear_depth
from fibersec_methods.shear.base import LayeredMethod


class Station(NamedTuple):
    """A section of the span, and the member's shear at each step of its path up to the peak."""

    path: ShearPath
    curves: dict[str, Floats]
    load: Floats

    def steps_around(self, load: float) -> tuple[int, float]:
        """The step that first reaches a load, and how far towards it from the one before."""
        after = max(int(np.argmax(self.load >= min(load, self.load[-1]))), 1)
        low, high = self.load[after - 1 : after + 1]
        return after, min(float((load - low) / (high - low)), 1.0)

    def curve_at(self, name: str, load: float) -> float:
        after, share = self.steps_around(load)
        return float(self.curves[name][after - 1 : after + 1] @ (1 - share, share))

    def frame_at(self, load: float) -> Frame:
        after, share = self.steps_around(load)
        low, high = (shear_fields(self.path)[step] for step in (after - 1, after))
        arrays = {name: a + share * (high.arrays[name] - a) for name, a in low.arrays.items()}
        # Directions and the material's number cannot be interpolated.
        nearest = (high if share > 0.5 else low).arrays
        kept = ("principal_direction_1", "principal_direction_2", "material")
        return replace(low, arrays=arrays | {name: nearest[name] for name in kept})


@dataclass(frozen=True, kw_only=True)
class ShearSpan(LayeredMethod):
    """Sections along the shear span, integrated to a load-deflection curve and a 3D member."""

    units = {"shear": "N", "deflection": "mm", "shear_deflection": "mm", "failure_position": "mm"}

    segments: Annotated[int, Ge(2), Le(500)] = 16
    """Along the span."""
    steps: Count = 40
    """Equal increments of load up to the capacity."""

    def run(self, member: Member) -> Result:
        span = member.require("shear_span")
        ends = np.linspace(0.0, span, self.segments + 1)
        middles = (ends[:-1] + ends[1:]) / 2
        places = [*middles.tolist(), span - critical_lever(member)]
        stations = [self._station(member, place) for place in places]
        weakest = min(range(len(stations)), key=lambda index: stations[index].load[-1])
        capacity, mode, position = min(
            (float(stations[weakest].load[-1]), stations[weakest].path.mode, places[weakest]),
            (flexural_moment(member) / span, "flexure", 0.0),
        )
        bent = _Span(member, stations[:-1], ends, np.linspace(0.0, capacity, self.steps + 1))
        shapes = [bent.shape(load) for load in bent.loads]
        curves = {
            "shear": bent.loads,
            "deflection": np.array([shape.rise[-1] for shape in shapes]),
            "shear_deflection": np.array([shape.sliding for shape in shapes]),
        }
        values = {"shear_capacity": capacity, "mode": mode, "failure_position": position}
        values.update({name: curves[name][-1] for name in ("deflection", "shear_deflection")})
        names = [material.name for material in member.section.materials]
        # A doubtful peak may be too high, so it matters even where the section is not the weakest.
        paths = [station.path for station in stations]
        warnings = self.placed_notes(member, paths, "z", places)
        if any(path.initial_moment for path in paths):
            warnings.append(
                "the deflection is not that from the load alone: it starts at "
                f"{curves['deflection'][0]:.3g} mm, with the initial moment along the whole span, "
                "and a section bends further only once the load's moment exceeds that"
            )
        return Result(
            values,
            curves,
            warnings,
            Fields(len(bent.loads), bent.frame, names),
            charts=[Chart("deflection", "shear")],
        )

    def _station(self, member: Member, place: float) -> Station:
        """Within dv of the load and the support, ever more shear goes straight to the plate."""
        span = member.require("shear_span")
        acting = min(1.0, min(place, span - place) / min(shear_depth(member), span / 2))
        path = self.path(member, (span - place) / acting)
        curves = path.curves()
        return Station(path, curves, curves["shear"][: path.peak + 1] / acting)


class _Shape(NamedTuple):
    """At the ends of the segments, relative to the section under the load."""

    stretch: Floats
    rotation: Floats
    rise: Floats
    sliding: float


@dataclass(frozen=True)
class _Span:
    """z is the distance from the load, where the section does not rotate."""

    member: Member
    stations: list[Station]
    ends: Floats
    loads: Floats

    def shape(self, load: float) -> _Shape:
        axial, curvature, gamma = (
            np.diff(self.ends) * [station.curve_at(name, load) for station in self.stations]
            for name in ("axial_strain", "curvature_x", "mean_shear_strain")
        )
        rotation = np.cumsum([0.0, *curvature])
        rises = (rotation[:-1] + rotation[1:]) / 2 * np.diff(self.ends) + gamma
        return _Shape(np.cumsum([0.0, *axial]), rotation, np.cumsum([0.0, *rises]), gamma.sum())

    def frame(self, step: int) -> Frame:
        load = self.loads[step]
        cuts = [station.frame_at(load) for station in self.stations]
        solid, shape = extrude(cuts, self.ends), self.shape(load)
        end = np.searchsorted(self.ends, solid.points[:, 2])
        arm = solid.points[:, 1] - self.member.section.origin[1]
        along = shape.stretch[end] - shape.rotation[end] * arm
        moved = np.column_stack((0.0 * arm, shape.rise[end] - shape.rise[-1], along))
        return Frame(solid.points, solid.cells, solid.arrays, {"displacement": moved}, solid=True)
