from dataclasses import dataclass, replace
from typing import Annotated, Any, NamedTuple

import numpy as np
from annotated_types import Ge, Le

from fibersec import Chart, Fields, Floats, Frame, Member, Result, ShearPath, shear_fields
from fibersec.quantities import Count
from fibersec_methods.common.member_quantities import critical_lever, flexural_moment, shear_depth
from fibersec_methods.shear.base import LayeredMethod
from fibersec_methods.shear.span_solid import span_solid

_BEYOND_CAPACITY = 1.1
"""A section that does not govern is followed to this many times the member's capacity. Its peak is
then far enough for the finer steps around a peak to make little difference below the capacity."""


class Station(NamedTuple):
    """A section of the span, and the member's shear at each step of its path up to the peak.

    A section that is clearly stronger than the member stops short of its peak.
    """

    path: ShearPath
    curves: dict[str, Floats]
    load: Floats

    def steps_around(self, loads: Any) -> tuple[Any, Any]:
        """The step that first reaches each load, and how far towards it from the one before."""
        reached = np.maximum.accumulate(self.load)
        after = np.maximum(reached.searchsorted(np.minimum(loads, self.load[-1])), 1)
        low, high = self.load[after - 1], self.load[after]
        return after, np.minimum((loads - low) / (high - low), 1.0)

    def strains_at(self, loads: Floats) -> Floats:
        """Rows of the axial strain, the curvature and the shear strain."""
        after, share = self.steps_around(loads)
        names = ("axial_strain", "curvature_x", "mean_shear_strain")
        rows = np.array([self.curves[name] for name in names])
        strains: Floats = (1.0 - share) * rows[:, after - 1] + share * rows[:, after]
        return strains

    def frame_at(self, load: float) -> Frame:
        after, share = self.steps_around(load)
        low, high = (shear_fields(self.path)[int(step)] for step in (after - 1, after))
        arrays = {name: a + share * (high.arrays[name] - a) for name, a in low.arrays.items()}
        # Directions and the material's number cannot be interpolated.
        nearest = (high if share > 0.5 else low).arrays
        kept = ("principal_direction_1", "principal_direction_2", "material")
        return replace(low, arrays=arrays | {name: nearest[name] for name in kept})


@dataclass(frozen=True, kw_only=True)
class ShearSpan(LayeredMethod):
    """The load-deflection curve and a 3D model of a shear span, from layered sections along it."""

    units = {
        **dict.fromkeys(("shear", "axial_force"), "N"),
        **dict.fromkeys(("deflection", "shear_deflection", "failure_position"), "mm"),
    }
    main_values = ("shear_capacity", "mode", "failure_position", "deflection")

    segments: Annotated[int, Ge(2), Le(500)] = 16
    """Number of segments along the shear span."""
    steps: Count = 40
    """Number of equal load steps up to the capacity."""

    def run(self, member: Member) -> Result:
        span = member.require("shear_span")
        ends = np.linspace(0.0, span, self.segments + 1)
        middles = (ends[:-1] + ends[1:]) / 2
        places = [*middles.tolist(), span - critical_lever(member)]
        flexural = flexural_moment(member) / span
        stations = self._stations(member, places, flexural)
        weakest = min(range(len(stations)), key=lambda index: stations[index].load[-1])
        capacity, mode, position = min(
            (float(stations[weakest].load[-1]), stations[weakest].path.mode, places[weakest]),
            (flexural, "flexure", 0.0),
        )
        loads = np.linspace(0.0, capacity, self.steps + 1)
        bent = _Span(member, stations[:-1], ends, loads, _shape(stations[:-1], ends, loads))
        curves = {
            "shear": loads,
            "deflection": bent.shape.rise[-1],
            "shear_deflection": bent.shape.sliding,
        }
        values = {"shear_capacity": capacity, "mode": mode, "failure_position": position}
        values.update({name: curves[name][-1] for name in ("deflection", "shear_deflection")})
        values["axial_force"] = member.axial_force
        names = [material.name for material in member.section.all_materials]
        # A doubtful load may be too high, so it matters even where the section is not the weakest.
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

    def _stations(self, member: Member, places: list[float], limit: float) -> list[Station]:
        """The last place comes first, since it is the likeliest to lower the limit for the rest."""
        span = member.require("shear_span")
        found: dict[float, Station] = {}
        taper, path = min(shear_depth(member), span / 2), None
        for place in dict.fromkeys((places[-1], *places)):
            # Within dv of the load and the support, ever more shear goes straight to the plate.
            acting = min(1.0, min(place, span - place) / taper)
            lever, enough = (span - place) / acting, acting * _BEYOND_CAPACITY * limit
            if path is None:
                path = self.path(member, lever, until_shear=enough)
            else:
                path = path.with_lever(lever, until_shear=enough)
            curves = path.curves()
            found[place] = Station(path, curves, curves["shear"][: path.peak + 1] / acting)
            limit = min(limit, found[place].load[-1])
        return [found[place] for place in places]


class _Shape(NamedTuple):
    """Relative to the section under the load: a row for each end, and a column for each load."""

    stretch: Floats
    rotation: Floats
    rise: Floats
    sliding: Floats
    """The part of the support's rise that comes from shear strain."""


def _shape(stations: list[Station], ends: Floats, loads: Floats) -> _Shape:
    def summed(parts: Floats) -> Floats:
        return np.cumsum(np.vstack((np.zeros_like(loads), parts)), axis=0)

    lengths = np.diff(ends)[:, None]
    axial, curvature, gamma = lengths * np.stack([s.strains_at(loads) for s in stations], axis=1)
    rotation = summed(curvature)
    rises = (rotation[:-1] + rotation[1:]) / 2 * lengths + gamma
    return _Shape(summed(axial), rotation, summed(rises), gamma.sum(axis=0))


@dataclass(frozen=True)
class _Span:
    """z is the distance from the load, where the section does not rotate."""

    member: Member
    stations: list[Station]
    ends: Floats
    loads: Floats
    shape: _Shape

    def frame(self, step: int) -> Frame:
        load = self.loads[step]
        cuts = [station.frame_at(load) for station in self.stations]
        solid, anchors = span_solid(self.member, cuts, self.ends)
        _, y, z = anchors.T
        stretch, rotation, rise = (np.interp(z, self.ends, own[:, step]) for own in self.shape[:3])
        along = stretch - rotation * (y - self.member.section.origin[1])
        moved = np.column_stack((0.0 * y, rise - self.shape.rise[-1, step], along))
        return replace(solid, point_arrays={"displacement": moved})
