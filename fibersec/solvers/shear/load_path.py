"""The layered solver as methods use it: a section's response to growing shear and moment."""

import copy
import math
from collections.abc import Callable
from typing import Any, Self

from fibersec._types import Floats
from fibersec.errors import InputError, NoSolutionError
from fibersec.laws.membrane import MembraneLaw
from fibersec.model.material import Material
from fibersec.model.member import Member
from fibersec.solvers.continuation import ARRIVED, ENDINGS, early_end_warnings, first_peak
from fibersec.solvers.mesh.fibres import Fibres
from fibersec.solvers.shear.arrays import LIMITS
from fibersec.solvers.shear.defaults import CrackPattern, installed_defaults
from fibersec.solvers.shear.failure_mode import failure_mode, is_cracked_through
from fibersec.solvers.shear.layer_setup import Layering, Profile, Theory, layer
from fibersec.solvers.shear.legs import Loader, Start, Stretch, start_of
from fibersec.solvers.shear.loading import leg_along
from fibersec.solvers.shear.newton_step import Forces
from fibersec.solvers.shear.results import curves_of, fibre_arrays
from fibersec.solvers.shear.thresholds import DOUBTFUL_FLOW
from fibersec.solvers.smeared_steel import steel_warnings


class ShearPath:
    """The response of a layered section to increasing shear and moment, to beyond its peak.

    The axial force of the member, `initial_moment` and `initial_shear` are applied first. Moments
    are positive in sagging, or in hogging if the member has `hogging`.

    - `lever` is dM/dV, and `axial_to_shear` is dN/dV. An infinite lever gives pure bending.
    - `step` is the relative increase of the strains in one step.
    - `layers`, `profile`, `clamping`, `redistribution` and `pivot` are as in `layered-shear`.
    - `membrane_of` returns the membrane law of a material.
    - `cracks` returns the `CrackPattern` at an array of y.
    - `largest_opening` is the crack opening across the member at which it fails, in mm.
    - `until_shear` stops the path at the first step with at least this shear. `end_reason` is then
      "arrived", `peak` is that step, and `mode` has no meaning.

    A plugin supplies the defaults of `membrane_of`, `cracks`, `redistribution`, `pivot` and
    `largest_opening`.
    """

    def __init__(
        self,
        member: Member,
        lever: float,
        membrane_of: Callable[[Material], MembraneLaw] | None = None,
        cracks: Callable[[Floats], CrackPattern] | None = None,
        *,
        layers: int = 30,
        step: float = 0.2,
        profile: Profile = "equilibrium",
        clamping: float = 0.0,
        initial_moment: float | None = None,
        initial_shear: float = 0.0,
        axial_to_shear: float = 0.0,
        redistribution: float | None = None,
        pivot: float | None = None,
        largest_opening: float | None = None,
        until_shear: float = math.inf,
    ) -> None:
        defaults, notes = installed_defaults(), list[str]()
        if membrane_of is None:
            for material in dict.fromkeys(region.material for region in member.section.regions):
                notes += defaults.membrane_warnings(material)
        if cracks is None:
            cracks = defaults.cracks(member)
            notes += cracks.warnings
        theory = Theory(
            membrane_of or defaults.membrane_of,
            cracks,
            profile,
            clamping,
            defaults.redistribution if redistribution is None else redistribution,
            defaults.pivot if pivot is None else pivot,
            defaults.largest_opening(member) if largest_opening is None else largest_opening,
        )
        _check(theory, step, initial_shear)
        self._unloaded, self._theory_notes = layer(member, layers, theory), notes
        self._loading = step, initial_moment, float(initial_shear), float(axial_to_shear)
        self.fibres: Fibres = self._unloaded.fibres
        """The fibres of the section."""
        self._starts: dict[float, tuple[Layering, Start]] = {}
        self._follow(lever, until_shear)

    def __getstate__(self) -> dict[str, Any]:
        # A layering is cut anew when it is unpickled, so it would no longer be at its start.
        return {**vars(self), "_starts": {}}

    def with_lever(self, lever: float, *, until_shear: float = math.inf) -> Self:
        """Return the path for another `lever`. It reuses the setup of this path, to save time."""
        other = copy.copy(self)
        other._starts = self._starts
        other._follow(lever, until_shear)
        return other

    def _start(self, moment: float | None, lever: float) -> tuple[Layering, Start]:
        """The section under its initial loads, which is the same for all levers of one sign."""
        if (side := math.copysign(1.0, lever)) not in self._starts:
            own, (step, *_) = self._unloaded.copy(), self._loading
            start = start_of(Loader(own, step), own, own.member.axial_force, moment, side)
            self._starts[side] = own, start
        started, start = self._starts[side]
        return started.copy(), start

    def _follow(self, lever: float, until_shear: float) -> None:
        step, initial_moment, initial_shear, axial_to_shear = self._loading
        if math.isnan(lever):
            raise InputError("lever must be a number")
        if not until_shear > initial_shear:
            raise InputError("until_shear must exceed initial_shear")
        member, self._notes = self._unloaded.member, list(self._theory_notes)
        sign = -1.0 if member.hogging else 1.0
        lever, moment = sign * lever, None if initial_moment is None else sign * initial_moment
        self._layering, start = self._start(moment, lever)
        loader = Loader(self._layering, step)
        self.initial_moment: float = sign * start.moment + 0.0
        """The moment at the start of the path, which is given or assumed."""
        if start.reason:
            lead = "since it cannot carry zero moment, it is assumed that"
            self._notes.append(
                f"{lead if start.is_needed else 'Assumed:'} the section starts under a moment of "
                f"{self.initial_moment / 1e6:.4g} kN m, {start.reason}. This is held until the "
                "shear's own moment exceeds it"
            )
        forces = Forces(member.axial_force, start.moment, initial_shear)
        self._states, ending = _load(
            loader, start, forces, lever, axial_to_shear, float(until_shear)
        )
        self.end_reason: str = (*ENDINGS, *LIMITS)[ending]
        """Why the path ends: "softening", "crushing", "bar rupture", "stirrup rupture",
        "wide crack", "large strain", "no equilibrium" or "arrived"."""
        sections = self._states.sections
        is_bending = math.isinf(lever)
        self._loads = (
            math.copysign(1.0, lever) * sections["moment"] if is_bending else sections["shear"]
        )
        self.peak: int = first_peak(self._loads)
        """Index of the step at the peak load."""
        if self.peak == 0:
            raise NoSolutionError("the section carries nothing beyond its initial loads")

    def __len__(self) -> int:
        return len(self._loads)

    @property
    def warnings(self) -> list[str]:
        """Warnings about the laws, the assumptions and the solution."""
        layering = self._layering
        notes = [note for law in layering.membranes for note in law.warnings]
        notes += [note for loop in layering.loops for note in loop.notes]
        notes += steel_warnings(layering.member)
        # Past a flexural peak the top is crushing, and the load will not rise again.
        notes += early_end_warnings(self._loads, self.end_reason, self.mode != "flexure")
        if is_cracked_through(layering, self._states, self.peak):
            notes.append(
                "the section is cracked over its whole depth at the peak, and the bars near its "
                "compression face cannot carry the tension there; the peak relies on the tension "
                "in cracked concrete, and may be too high"
            )
        if self._states.sections["misplaced"][: self.peak + 2].max() > DOUBTFUL_FLOW:
            notes.append(
                "the shear flow did not converge before the peak, as happens when a section with "
                "little moment cracks through; the peak is uncertain, and may be too high"
            )
        return notes + self._notes

    @property
    def mode(self) -> str:
        """Failure mode: "diagonal tension", "web crushing", "fibre localisation" or "flexure"."""
        return failure_mode(self._layering, self._states, self.peak, self.end_reason)

    def curves(self) -> dict[str, Floats]:
        """Results at each step, such as `shear` and `moment_x`, by name."""
        return curves_of(self._states)

    def fibre_state(self, step: int) -> dict[str, Floats]:
        """The strains and stresses of each fibre at one step, by name."""
        return fibre_arrays(self._layering, self._states, range(len(self))[step])


def _check(theory: Theory, step: float, initial_shear: float) -> None:
    for holds, rule in (
        (0.0 < step <= 1.0, "step must be above 0 and at most 1"),
        (0.0 <= initial_shear < math.inf, "initial_shear must not be negative"),
        (0.0 < theory.redistribution < math.inf, "redistribution must be positive"),
        (0.0 <= theory.pivot <= 0.5, "pivot must be from 0 to 0.5"),
        (theory.largest_opening > 0.0, "largest_opening must be positive"),
    ):
        if not holds:
            raise InputError(rule)


def _load(
    loader: Loader,
    start: Start,
    forces: Forces,
    lever: float,
    axial_to_shear: float,
    until_shear: float,
) -> Stretch:
    """From the initial `forces` to failure."""
    initial = loader.reach(start.stretch, forces)
    if initial.ending != ARRIVED:
        raise NoSolutionError(
            f"the section cannot carry an initial shear of {forces.shear / 1e3:.6g} kN: with the "
            f"initial moment it fails at {initial.states.sections['shear'].max() / 1e3:.4g} kN"
        )
    if math.isinf(lever):
        bending = Forces(0.0, math.copysign(1.0, lever), 0.0)
        return loader.follow(initial, leg_along(forces, bending, loader.height))
    growing = Forces(axial_to_shear, lever, 1.0)
    if not start.reason:
        leg = leg_along(forces, growing, loader.height)
        return loader.follow(initial, leg, until_shear=until_shear)
    # An assumed moment is part of lever V, not an addition to it.
    shear = start.moment / lever if lever else math.inf
    holding = growing._replace(moment=0.0)
    leg = leg_along(forces, holding, loader.height, shear)
    held = loader.follow(initial, leg, until_shear=until_shear)
    if held.ending != ARRIVED or held.end.shear >= until_shear:
        return held
    corner = Forces(forces.force + axial_to_shear * shear, forces.moment, forces.shear + shear)
    leg = leg_along(corner, growing, loader.height)
    return held.then(loader.follow(held, leg, until_shear=until_shear))
