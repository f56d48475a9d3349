"""The plane-stress solver as methods use it: a member's response to growing load."""

import math
from collections.abc import Sequence
from typing import Any, get_args

import numpy as np

from fibersec._types import Floats
from fibersec.errors import InputError, NoSolutionError
from fibersec.jit.records import Records
from fibersec.laws.compiled import membrane_failure
from fibersec.model.member import Member
from fibersec.model.workload import check_mesh_workload
from fibersec.solvers import continuation
from fibersec.solvers.continuation import SOFTENING, Outcome, PathPoint, first_peak
from fibersec.solvers.mesh.fibres import cut_at_steps
from fibersec.solvers.plane_stress.arrays import Average, Quad, Response
from fibersec.solvers.plane_stress.equilibrium import TOLERANCE, Equations, Solution
from fibersec.solvers.plane_stress.failure_mode import (
    failure_mode,
    nearest_rupture,
    principal_strains,
)
from fibersec.solvers.plane_stress.layout import (
    FIXED,
    Loading,
    Opening,
    element_length,
    lay_out,
    nodal_loads,
)
from fibersec.solvers.plane_stress.mesh_setup import StressFieldTheory, mesh_member
from fibersec.solvers.shear.arrays import LIMITS
from fibersec.solvers.smeared_steel import steel_warnings

_PRECISION = continuation.Precision(finest_step=0.03, peak_tolerance=0.015)
"""A finer search would only follow the noise that the tolerance of equilibrium leaves."""
_SPENT_LOAD, _SPENT_TRAVEL = 0.8, 0.002
"""The path ends below this share of the peak, once the deflection is this share of the span. An
earlier fall may be the first crack, from which the steel recovers."""
_COLLAPSED = 0.3
"""Of the last step's shear. An iteration that falls below it is following a mechanism."""
_SUDDEN = 0.98
"""A path that softens, and whose last state is above this share of the peak, shows no fall."""
_CRACKED = 2.0
"""Times the cracking strain. With this average, the crack has crossed the element."""


class StressField:
    """A plane-stress analysis of a whole member under increasing shear, to beyond its peak.

    - `loading` names the supports and loads, as in the method `plane-stress`.
    - `theory` is a `StressFieldTheory`.
    - `plates` are the lengths of the bearing plates at the load and at the support.
    - `layers` is the number of rows of elements over the depth.
    - `step` is the relative increase of the deflection in one step.
    - `openings` are rectangles, each as the x and y of its centre, its length and its height.
    """

    def __init__(
        self,
        member: Member,
        loading: Loading,
        theory: StressFieldTheory,
        *,
        plates: tuple[float, float],
        layers: int = 12,
        step: float = 0.2,
        openings: Sequence[Sequence[float]] = (),
    ) -> None:
        if member.hogging:
            raise InputError("StressField needs a sagging member: give it member.upside_down()")
        self.member, self._span = member, member.require("shear_span")
        if loading not in get_args(Loading):
            raise InputError(f"loading must be one of {', '.join(get_args(Loading))}")
        if not (layers >= 2 and 0.0 < step <= 0.5 and min(plates) > 0.0):
            raise InputError("StressField needs layers >= 2, 0 < step <= 0.5 and plates > 0")
        self._hinge_length = theory.hinge_length
        length = (2 if loading in ("uniform", "double-curvature") else 1) * self._span + sum(plates)
        columns = (length + member.height) / element_length(self._span, member.height, layers)
        strips = len(cut_at_steps(member.section, layers, net=False).area)
        check_mesh_workload((columns + 2 * len(openings)) * strips, layers, step, len(openings))
        holes = tuple(Opening(*opening) for opening in openings)
        layout = lay_out(loading, self._span, member.height, layers, plates, holes)
        self._meshed = meshed = mesh_member(member, layout, layers, holes, theory)
        pattern, axial = nodal_loads(layout, meshed.y, meshed.row_areas, member.section.origin[1])
        standing = abs(member.axial_force) + abs(member.prestress_force)
        self._equations = Equations(meshed.mesh, pattern, member.axial_force * axial, standing)
        rest = self._solve(np.zeros(len(self._equations.pattern)), None)
        if rest.error > 1.0:
            raise NoSolutionError("the member cannot carry its axial force and prestress")
        self._states, quads, response = [rest], meshed.mesh.quads, self._equations.response
        self._cracks = [quads["first_crack"].copy(), _first_cracks(quads, response.averages)]
        """Those that each state was found with, and then those for the next."""
        points: Any = np.zeros(continuation.room_for(step), PathPoint.dtype).view(np.recarray)
        count, ending = continuation.follower(StressField._advance, _PRECISION)(self, points, step)
        del self._states[count:]
        self._loads = np.array([state.shear for state in self._states])
        self.end_reason: str = (*continuation.ENDINGS, *LIMITS)[ending]
        """Why the analysis ends: "softening", "bar rupture", "stirrup rupture", "large strain" or
        "no equilibrium"."""
        self.peak: int = first_peak(self._loads)
        """Index of the step at the peak load."""
        if self.peak == 0:
            raise NoSolutionError("the member carries no load beyond its axial force")

    def __len__(self) -> int:
        return len(self._states)

    @property
    def warnings(self) -> list[str]:
        """Warnings about the laws, the assumptions and the solution."""
        notes = [note for law in self._meshed.membranes.values() for note in law.warnings]
        notes += [note for loop in self._meshed.loops for note in loop.notes]
        notes += steel_warnings(self.member) + self._meshed.warnings
        quads, stretch = self._meshed.mesh.quads, principal_strains(self._response(0).averages)[0]
        if (stretch > quads["tension"]["peak_strain"] * quads["strength_factor"]).any():
            notes.append(
                "the member is cracked before any shear, by its prestress, axial force or "
                "shrinkage; self-weight and the debonding of tendons are left out"
            )
        notes += continuation.early_end_warnings(self._loads, self.end_reason)
        if self.end_reason == "softening" and self._loads[-1] > _SUDDEN * self._loads.max():
            notes.append("the member collapses at its largest load; no later state was found")
        return list(dict.fromkeys(notes))

    @property
    def mode(self) -> str:
        """Failure mode: "diagonal tension", "web crushing", "fibre localisation" or "flexure"."""
        last = self._response(-1).averages[:].copy()
        return failure_mode(self._meshed, self._response(self.peak), last, self._hinge_length)

    def curves(self) -> dict[str, Floats]:
        """The `shear`, the work-conjugate `deflection` and `unbalanced` at each step.

        `unbalanced` is the relative force residual, which is at most 0.01.
        """
        deflections = np.array([self._equations.pattern @ s.displacements for s in self._states])
        return {
            "shear": self._loads.copy(),
            "deflection": deflections - deflections[0],
            "unbalanced": TOLERANCE * np.array([state.error for state in self._states]),
        }

    def _response(self, step: int) -> Response:
        self._meshed.mesh.quads["first_crack"] = self._cracks[step % len(self)]
        return self._equations.evaluate(self._states[step].displacements)

    def _nodal_displacements(self, step: int) -> Floats:
        numbers = self._meshed.mesh.equations
        return np.where(numbers == FIXED, 0.0, self._states[step].displacements[numbers])

    def _solve(self, guess: Floats, peak: float | None, floor: float = -math.inf) -> Solution:
        solution, quads = self._equations.solve(guess, peak, floor), self._meshed.mesh.quads
        if math.isnan(solution.error):
            for loop in self._meshed.loops:
                loop.pass_on_exit()
            stresses = self._equations.response.averages["stress_x"]
            for index in np.flatnonzero(~np.isfinite(stresses)).tolist():
                law = self._meshed.membranes[self._meshed.material_of_quad[index]]
                raise membrane_failure(law, quads[index])
            raise InputError("the law of some bars or stirrups gives no finite stress")
        return solution

    def _advance(self, index: int, increment: float, may_snap: bool) -> Outcome:
        """The travel is the deflection over the span."""
        del self._states[index + 1 :], self._cracks[index + 2 :]
        equations, last = self._equations, self._states[index].displacements
        rest = self._states[0].displacements
        heading = (
            last - self._states[index - 1].displacements if index else equations.unit_shape(last)
        )
        guess = last + increment * self._span / (equations.pattern @ heading) * heading
        travel = equations.pattern @ (guess - rest) / self._span
        peak = max(own.shear for own in self._states)
        may_end = travel > _SPENT_TRAVEL
        # Unless it may snap, a step that loses load is divided, and so need not be finished.
        floor = _COLLAPSED if may_snap else _SPENT_LOAD
        floor = floor * self._states[index].shear if may_end or not may_snap else -math.inf
        equations.mesh.quads["first_crack"] = self._cracks[index + 1]
        state = self._solve(guess, peak, floor)
        if state.error > 1.0:
            # A member that is falling apart may find no equilibrium, and that is its end.
            if may_end and state.shear < continuation.NEAR_PEAK * peak:
                return Outcome(-math.inf, math.inf, SOFTENING)
            return Outcome(math.nan, 0.0, 0)
        self._states.append(state)
        self._cracks.append(_first_cracks(equations.mesh.quads, equations.response.averages))
        is_spent = may_end and state.shear < _SPENT_LOAD * peak
        rupture = nearest_rupture(self._meshed, equations.response, self._hinge_length)
        return Outcome(state.shear, *((1.0, SOFTENING) if is_spent else rupture))


def _first_cracks(quads: Records[Quad], averages: Records[Average]) -> Floats:
    """`Quad.first_crack`, with the elements that have just cracked."""
    is_new = np.isnan(quads["first_crack"])
    is_new &= principal_strains(averages)[0] > _CRACKED * quads["cracking_strain"]
    angle = np.arctan2(averages["shear_strain"], averages["strain_x"] - averages["strain_y"]) / 2
    cracks: Floats = np.where(is_new, angle, quads["first_crack"])
    return cracks
