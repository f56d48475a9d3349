import math
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
from annotated_types import Gt, Lt, MinLen

from fibersec import Chart, HistoryLaw, LoadPath, Member, Result, section_fields
from fibersec.quantities import Count, Curvature, Force, Fraction
from fibersec_methods.bending.base import UNITS, UNSTABLE, Bending, force_on, side_warnings
from fibersec_methods.bending.camber import camber
from fibersec_methods.common.main_step import last_near_peak

_FAILED = 0.2
_KEYS = {
    point: (f"{point}_moment", f"{point}_curvature", f"{point}_material")
    for point in ("cracking", "yield", "peak", "ultimate", "idealised")
}


@dataclass(frozen=True)
class MomentCurvature(Bending):
    """The moment-curvature response under a constant axial force, up to the first strain limit."""

    units = {
        **UNITS,
        **{moment: "N mm" for moment, _, _ in _KEYS.values()},
        **{curvature: "1/mm" for _, curvature, _ in _KEYS.values()},
        "camber_curvature": "1/mm",
        "dissipated_energy": "N mm/mm",
    }
    main_values = (
        "cracking_moment",
        "yield_moment",
        "peak_moment",
        "ultimate_curvature",
        "ductility",
        "dissipated_energy",
        "end_reason",
    )
    rivals = (*Bending.rivals, ("curvatures", "strength_loss"))

    axial_force: Force | None = None
    """Axial force, with tension positive; that of the member if not given."""
    steps: Count = 100
    """Number of equal curvature steps up to the limit. The curves have one more point."""
    curvatures: Annotated[tuple[Curvature, ...], MinLen(1)] | None = None
    """Curvatures to apply in order, instead of `steps`. They may reverse, for cyclic loading."""
    strength_loss: Annotated[Fraction, Gt(0), Lt(1)] | None = None
    """Also stop when the moment has dropped from its peak by this fraction, such as 0.2."""

    def run(self, member: Member) -> Result:
        force = force_on(member, self.axial_force)
        if self.strength_loss and (stop := self._weakened(member, force, self.strength_loss)):
            path, reason = self._path(member, force, (stop,)), "strength loss"
            states = path.states(np.linspace(0.0, path.end.curvature, self.steps + 1))
        else:
            path = self._path(member, force, self.curvatures)
            reason, states = path.end_reason, path.states(None if self.curvatures else self.steps)

        end, peak, failed = path.end, states.peak, reason != "last curvature"
        first_yield = path.event("yielding")
        points = (
            ("cracking", path.event("cracking")),
            ("yield", first_yield),
            ("peak", peak if failed or peak.curvature != end.curvature else None),
            ("ultimate", end if failed else None),
        )
        values: dict[str, Any] = {"axial_force": force}
        marks, warnings, curves = {}, path.warnings, states.curves()
        for name, point in points:
            if point is None:
                continue
            if point.material and point.curvature == 0.0 and name != "ultimate":
                warnings.append(f"{name} of {point.material.name!r} occurs before any bending")
                continue
            moment, curvature, material = _KEYS[name]
            values[curvature], values[moment] = marks[name] = point[:2]
            if point.material:
                values[material] = point.material.name
        values["end_reason"] = reason
        if reason == "instability":
            warnings.append(UNSTABLE)
        if self.curvatures is None:
            warnings += side_warnings(member.section, self.angle)
        if any(bars.prestrain for bars in member.section.bars):
            found, notes = camber(member.section, force, self.angle, self.rotates)
            values, warnings = values | found, warnings + notes

        lines = {}
        if member.section.is_staged:
            warnings.append(
                "the curve and its events have no meaning before the curvature at which the last "
                "part was cast, so there is no idealisation"
            )
        elif self.curvatures is None and "yield" in marks:
            start, useful = float(curves["moment"][0]), path
            if not self.strength_loss and end.moment < peak.moment - _FAILED * abs(peak.moment):
                useful = self._path(member, force, (self._weakened(member, force, _FAILED) or 0.0,))
                warnings.append(
                    f"Note: the moment falls by over {_FAILED:.0%} before the end, so the "
                    "idealisation and the ductility stop at that fall; strength_loss ends the "
                    "curve there too"
                )
            if knee := _knee(useful, start, *marks["yield"]):
                last = useful.end.curvature
                values["idealised_curvature"], values["idealised_moment"] = knee
                values["ductility"] = last / knee[0]
                lines["idealised"] = ((0.0, knee[0], last), (start, knee[1], knee[1]))
        charts = [Chart("curvature", "moment", marks, lines)]
        if path.reverses:
            curves = {**curves, "dissipated_energy": states.dissipated_energy()}
            values["dissipated_energy"] = curves["dissipated_energy"][-1]
            charts.append(Chart("curvature", "dissipated_energy"))
            warnings += [
                f"the law of {material.name!r} has no history: it unloads along its loading "
                "curve, and dissipates no energy"
                for material in member.section.materials
                if not isinstance(material.law, HistoryLaw)
            ]
        fields = section_fields(path.fibres, len(states), states.fibre_state)
        step = -1 if peak.curvature == end.curvature else last_near_peak(curves["moment"])
        return Result(values, curves, warnings, fields, charts=charts, main_step=step)

    def _path(self, member: Member, force: float, through: tuple[float, ...] | None) -> LoadPath:
        return LoadPath(member.section, force, self.angle, rotates=self.rotates, through=through)

    def _weakened(self, member: Member, force: float, loss: float) -> float | None:
        """The fall is measured from the highest peak, so the dip after cracking stops nothing."""
        path = LoadPath(member.section, force, self.angle, rotates=self.rotates, open_ended=True)
        peak = path.states([]).peak.moment
        return path.curvature_at(peak - loss * abs(peak), falling=True)


def _knee(
    path: LoadPath, start: float, curvature: float, moment: float
) -> tuple[float, float] | None:
    """A line through first yield meets a plateau that keeps the area under the curve beyond it."""
    span, slope = path.end.curvature - curvature, (moment - start) / curvature
    if span <= 0.0 or slope <= 0.0:
        return None
    rise = path.area_after_yield / span - moment
    if rise > 0.0:
        if (root := 1.0 - 2.0 * rise / (slope * span)) < 0.0:
            return None
        rise *= 2.0 / (1.0 + math.sqrt(root))
    knee = curvature + rise / slope
    return (knee, moment + rise) if knee > 0.0 else None
