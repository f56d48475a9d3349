"""A cantilever column pushed sideways at its top."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
from annotated_types import Gt, Lt

from fibersec import Chart, Floats, InputError, Member, Method, NoSolutionError, Result
from fibersec.quantities import Count, Fraction, Length, LengthOrZero, Strain
from fibersec_methods.bending.base import UNITS, UNSTABLE, side_warnings
from fibersec_methods.bending.loading import Curves, Loading
from fibersec_methods.common.main_step import last_near_peak
from fibersec_methods.pushover.hinge import Cantilever, hinge_of
from fibersec_methods.pushover.shear_strength import shear_caveats, shear_strength

_POINTS = ("yield", "peak", "ultimate")
_AT_POINTS = {"displacement": "mm", "force": "N", "curvature": "1/mm"}
_NEAR_PEAK = 101
"""States between the two neighbours of the largest force found."""
_SQUAT = 2.5
"""L / h, below which shear deformation is no longer a small part of the displacement."""
_NOTABLE_P_DELTA, _SLENDER = 0.1, 0.3
"""P Δ / M: worth a warning if left out; and large enough to change the deflected shape."""


@dataclass(frozen=True)
class Pushover(Method):
    """Force against displacement of a cantilever of height `shear_span`, with a plastic hinge."""

    citation = "Priestley, Calvi and Kowalsky (2007); shear after Kowalsky and Priestley (2000)"
    predicts_shear = False
    turns_for_hogging = True
    units = {
        **UNITS,
        **_AT_POINTS,
        **{f"{point}_{name}": unit for point in _POINTS for name, unit in _AT_POINTS.items()},
        **dict.fromkeys(["hinge_length", "penetration_length", "idealised_displacement"], "mm"),
        **dict.fromkeys(["shear", "shear_strength"], "N"),
    }
    main_values = (
        "yield_force",
        "yield_displacement",
        "peak_force",
        "ultimate_displacement",
        "ductility",
        "end_reason",
    )

    p_delta: bool = False
    """Whether to include the P-delta effect of the axial force."""
    hinge_length: Length | None = None
    """Plastic hinge length Lp. By default it is estimated from the height and the bars."""
    penetration_length: LengthOrZero | None = None
    """Strain penetration length Lsp into the footing; 0.022 fy db if not given."""
    concrete_yield_strain: Strain = 0.002
    """Compressive strain of the concrete that defines first yield, if no bar yields earlier."""
    strength_loss: Annotated[Fraction, Gt(0), Lt(1)] = 0.2
    """The curve ends when the force has dropped from its peak by this fraction."""
    check_shear: bool = True
    """Whether the curve ends where the shear reaches the shear strength."""
    biaxial: bool = True
    """Whether the ductility demand is biaxial, so that the shear strength degrades earlier."""
    steps: Count = 100
    """Number of equal curvature steps. The curves also include first yield and the peak."""

    def run(self, member: Member) -> Result:
        if member.section.is_staged:
            raise InputError("a part was added to the bent member, which a pushover cannot treat")
        hinge = hinge_of(member, self.hinge_length, self.penetration_length)
        loading = Loading(member.section, member.axial_force, 0.0, rotates=True)
        column = Cantilever(member, loading, hinge, self.concrete_yield_strain, self.p_delta)
        idealised = column.idealised_yield()
        strength = self._strength(member, column, idealised) if self.check_shear else None
        end, reason = self._end(loading, column, strength)
        points = {"yield": column.first_yield, "peak": _peak(loading, column, end), "ultimate": end}
        reached = {name: at for name, at in points.items() if at is not None and at <= end}

        steps = np.union1d(np.linspace(loading.start, end, self.steps + 1), [*reached.values()])
        states = loading.at(steps)
        curves = {"displacement": column.displacement(states), "force": column.force(states)}
        curves |= {name: states[name] for name in ("curvature", "moment")}
        curves["shear"] = states["moment"] / column.height
        values: dict[str, Any] = {"axial_force": member.axial_force}
        marks, lines = {}, {}
        for point, curvature in reached.items():
            step = steps.searchsorted(curvature)
            values |= {f"{point}_{name}": curves[name][step] for name in _AT_POINTS}
            marks[point] = (curves["displacement"][step], curves["force"][step])
        if idealised and "yield" in reached:
            values["idealised_displacement"] = idealised
            values["ductility"] = values["ultimate_displacement"] / idealised
        values |= {"hinge_length": hinge.length, "penetration_length": hinge.penetration}
        values["end_reason"] = reason
        warnings = [*loading.path.warnings, *side_warnings(member.section, 0.0), *hinge.notes]
        warnings += self._caveats(member, values, curves)
        if strength:
            curves["shear_strength"] = strength(states)
            lines["shear strength"] = (curves["displacement"], curves["shear_strength"])
            if self.p_delta:
                lines["shear, M / L"] = (curves["displacement"], curves["shear"])
            warnings += shear_caveats(member)
        curves["moment_x"] = states["moment_x"]
        charts = [Chart("displacement", "force", marks, lines)]
        fields, shown = loading.fields(steps), last_near_peak(curves["moment"])
        return Result(values, curves, warnings, fields, charts=charts, main_step=shown)

    def _strength(
        self, member: Member, column: Cantilever, idealised: float | None
    ) -> Callable[[Curves], Floats]:
        if not member.concrete.fc:
            raise InputError("the shear model needs a concrete with fc; or set check_shear = false")
        nominal = column.nominal()
        return lambda states: shear_strength(
            member, nominal, column.displacement(states) / (idealised or np.inf), self.biaxial
        )

    def _end(
        self, loading: Loading, column: Cantilever, strength: Callable[[Curves], Floats] | None
    ) -> tuple[float, str]:
        """The fall is measured from the highest peak, so the dip after cracking stops nothing."""
        peak = _peak(loading, column, loading.end)
        largest = column.force(loading.at([peak]))[0]
        if peak == loading.start or largest <= 0.0:
            raise NoSolutionError("the column buckles or fails under its axial force alone")
        left = 1.0 - self.strength_loss
        ends = {
            loading.path.end_reason: loading.end,
            "strength loss": loading.first(lambda at: left - column.force(at) / largest, peak),
        }
        if strength:
            ends["shear"] = loading.first(
                lambda at: (at["moment"] / column.height - strength(at)) / largest
            )
            if ends["shear"] == loading.start:
                raise NoSolutionError("the axial tension leaves the column no shear strength")
        return min((end, reason) for reason, end in ends.items() if end is not None)

    def _caveats(self, member: Member, values: dict[str, Any], curves: Curves) -> Iterator[str]:
        yield (
            "not checked against a source: the formulas of the hinge and of the shear strength, "
            "which are compared only with one example of the program CUMBIA"
        )
        if values["end_reason"] == "instability":
            yield UNSTABLE
        if values["end_reason"] == "no limit":
            yield "no material has a strain limit, so the ultimate displacement has no meaning"
        if "yield_force" not in values:
            yield f"the column fails by {values['end_reason']} before first yield"
        if member.require("shear_span") < _SQUAT * member.height:
            yield "shear deformation is left out, so this squat column's displacements are too low"
        step = int(curves["force"].argmax()) if self.p_delta else -1
        share = -member.axial_force * curves["displacement"][step] / curves["moment"][step]
        if not self.p_delta and share > _NOTABLE_P_DELTA:
            yield f"P-delta is left out, but is {share:.0%} of the last moment; set p_delta = true"
        if self.p_delta and share > _SLENDER:
            yield (
                f"P-delta is {share:.0%} of the moment at the peak; such a slender column bends "
                "more than a linear curvature assumes, so the force is too high"
            )


def _peak(loading: Loading, column: Cantilever, end: float) -> float:
    """The curvature of the largest force up to `end`."""
    tried = np.unique(np.minimum(loading.searched["curvature"], end))
    best = int(column.force(loading.at(tried)).argmax())
    around = tried[max(best - 1, 0) : best + 2]
    tried = np.union1d(np.linspace(around[0], around[-1], _NEAR_PEAK), around)
    return float(tried[column.force(loading.at(tried)).argmax()])
