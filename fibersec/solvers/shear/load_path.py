"""The layered solver as methods use it: a section's response to growing shear and moment."""

import math
from collections.abc import Callable, Iterator
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from fibersec._types import Floats
from fibersec.errors import NoSolutionError
from fibersec.laws import membrane_element as el
from fibersec.laws.membrane import MembraneLaw
from fibersec.model.material import Material
from fibersec.model.member import Member
from fibersec.model.section import Section
from fibersec.solvers.bending.load_path import LoadPath
from fibersec.solvers.continuation import first_peak, follow, lost_path_warnings
from fibersec.solvers.model import Response, response
from fibersec.solvers.shear import layer_equilibrium as ly
from fibersec.solvers.shear.failure_mode import failure_mode
from fibersec.solvers.shear.layer_equilibrium import Forces, Trial
from fibersec.solvers.shear.layer_setup import CrackPattern, Profile, layer
from fibersec.solvers.shear.newton_step import Step, take_step
from fibersec.solvers.shear.results import ShearState, curves_of, fibre_arrays, wanders

_DEFORMATIONS = (attrgetter("forces.shear_strain"), attrgetter("trial.curvature"))
_STILL = Trial(0.0, 0.0, 0.0)
_COMPLIANCE = 5.0
_FLOW_TOLERANCE = 0.04
_SMALL_STRAIN = 1e-4
_LEAP = 2.0
_LARGEST_SHEAR_STRAIN = 0.04
_LARGEST_BENDING_STRAIN = 0.15


class _Pair(NamedTuple):
    """Something of the shear strain and of the curvature."""

    shear: float
    bending: float


class ShearPath:
    """A member's section under its axial force, with M = `lever` V growing to past the peak.

    An infinite lever is pure bending. `step` is the share by which the strains grow each step.
    `membrane_of` gives each material's law, and `cracks` the crack pattern at an array of y.
    """

    def __init__(
        self,
        member: Member,
        lever: float,
        membrane_of: Callable[[Material], MembraneLaw],
        cracks: Callable[[Floats], CrackPattern],
        *,
        layers: int = 30,
        step: float = 0.2,
        profile: Profile = "equilibrium",
        clamping: float = 0.0,
    ) -> None:
        self._layering = layer(member, membrane_of, cracks, layers, profile, clamping)
        self._bars, self._limits = self._layering.bars.model(), self._layering.limits()
        self._force, self._step, self._depth = member.axial_force, step, member.height
        self._shares = _Pair(0.0, self._depth) if lever == math.inf else _Pair(1.0, float(lever))
        self._compliance = _COMPLIANCE if profile == "equilibrium" else 0.0
        self._matrix = np.empty((4, 3))
        self.fibres = self._layering.fibres
        self.end_reason = "no equilibrium"
        """Or "softening", "large strain", "crushing", "bar rupture" or "stirrup rupture"."""
        self._states = follow(self._rest(), self._advance, self._is_over)
        self.peak = first_peak(self._states)
        """The step with the largest load."""
        if self.peak == 0:
            raise NoSolutionError("the section carries no load beyond its axial force")

    def __len__(self) -> int:
        return len(self._states)

    @property
    def warnings(self) -> list[str]:
        laws = {id(law): law for law in self._layering.membranes}.values()
        notes = [note for law in laws for note in law.warnings] + self._layering.bars.warnings
        notes += [loop.warning for loop in self._layering.loops if loop.warning]
        if self.peak == len(self) - 1 and self.end_reason in ("no equilibrium", "large strain"):
            notes.append(f"the response ends at its largest load ({self.end_reason})")
        elif self.end_reason == "no equilibrium" and self.mode != "flexure":
            # Past a flexural peak the top is crushing, and the load will not rise again.
            notes += lost_path_warnings(self._states)
        if wanders(self._states[: self.peak + 1], self._depth):
            notes.append(
                "the curvature goes back and forth before the peak, as when a section with little "
                "moment and few top bars cracks through; the peak is uncertain, and may be too high"
            )
        return notes

    @property
    def mode(self) -> str:
        """ "diagonal tension", "web crushing", "fibre localisation" or "flexure"."""
        return failure_mode(self._layering, self._states[self.peak :], self.end_reason)

    def curves(self) -> dict[str, Floats]:
        return curves_of(self._layering, self._states)

    def fibre_state(self, step: int) -> dict[str, Floats]:
        """Each fibre's strains and stresses."""
        return fibre_arrays(self._layering, self._states[step])

    def _solve(self, last: ShearState, step: Step, guess: Trial) -> ShearState | None:
        layers = self._layering.layers
        layers.cells[:], layers.levels[:] = last.cells, last.levels
        done, trial, found = take_step(layers, self._bars, step, last.trial, guess, self._matrix)
        if done:
            arrays = (
                layers.cells.copy(),
                layers.levels.copy(),
                Response(*self._bars.response_rows.copy()),
            )
            return ShearState(found.shear + found.moment / self._depth, trial, found, *arrays)
        if not math.isfinite(found.shear + found.force):
            self._layering.blame_law(self._bars)
        return None

    def _with_own_flow(self, last: ShearState, step: Step, guess: Trial) -> ShearState | None:
        """A step aims at the flow of the state before, and is taken again if its own differs."""
        state = self._solve(last, step, guess)
        for attempt in range(4):
            aimed = last.levels[:, ly.WEIGHT]
            if not state or abs(miss := state.levels[:, ly.WEIGHT] - aimed).sum() < _FLOW_TOLERANCE:
                break
            last = last._replace(levels=last.levels.copy())
            last.levels[:, ly.WEIGHT] += miss / (2 + attempt // 2)
            state = self._solve(last, step, guess) or state
        return state

    def _rest(self) -> ShearState:
        """Axial force and prestrain alone."""
        layers = self._layering.layers
        arrays = (layers.cells.copy(), layers.levels.copy(), response(self._bars))
        unloaded = ShearState(0.0, _STILL, Forces(0.0, 0.0, 0.0, 0.0, 0.0), *arrays)
        # Tension may crack the section through, and then the way to its state is not gradual.
        cracked = [(1, Trial(strain, 0.0, 0.0)) for strain in (5e-4, 2e-3) if self._force > 0]
        nudge = Trial(1e-6 if self._force > 0 else -1e-6, 0.0, 0.0)
        relaxed = [(1, guess) for guess in _unbent(self.fibres.section, self._force)]
        for count, guess in (*relaxed, (1, _STILL), (1, nudge), (8, nudge), *cracked, (64, nudge)):
            state: ShearState | None = unloaded
            for share in range(1, count + 1):
                step = Step(self._force * share / count, 1.0, 0.0, 1.0, 0.0, 0.0, 0.0)
                state = state and self._solve(state, step, guess)
            if state and not self._limit_passed(state):
                return self._with_elastic_flow(state)
        raise NoSolutionError(
            f"the section cannot carry an axial force of {self._force / 1e3:.6g} kN without moment"
        )

    def _with_elastic_flow(self, rest: ShearState) -> ShearState:
        """A probe too small to crack anything gives the first step its shear flow."""
        for _ in range(2):
            if probe := self._advance([rest], 1e-3):
                rest.levels[:, ly.WEIGHT] = probe.levels[:, ly.WEIGHT]
        return rest._replace(load=0.0)

    def _advance(self, states: list[ShearState], size: float) -> ShearState | None:
        """Each deformation is measured against its own size, and the faster growing one leads."""
        last, size = states[-1], size * self._step
        bent = abs(last.trial.curvature - states[0].trial.curvature)
        scale = _Pair(
            last.forces.shear_strain + _SMALL_STRAIN, bent + 2 * _SMALL_STRAIN / self._depth
        )
        self.end_reason = "no equilibrium"
        for lead, guess in (self._lead(states, scale, size), ((1, 0), _STILL), ((0, 1), _STILL)):
            norm = math.hypot(*lead)
            control = (lead[0] / norm / scale.shear, lead[1] / norm / scale.bending, size)
            step = Step(self._force, *self._shares, *control, self._compliance)
            state = self._with_own_flow(last, step, guess)
            if state and state.load > 0.0 and _continues(state, states):
                if reason := self._limit_passed(state):
                    self.end_reason = reason
                    return None
                return state
        return None

    def _lead(self, states: list[ShearState], scale: _Pair, size: float) -> tuple[_Pair, Trial]:
        """The direction in which to step, and the change that this should bring."""
        drive = scale.shear * (1 + self._compliance)
        if len(states) == 1:
            lead = _Pair(self._shares.shear, self._shares.bending / self._depth)
            size /= math.hypot(*lead)
            return lead, Trial(0.0, size * lead.bending * scale.bending, size * lead.shear * drive)
        before, last = states[-2:]
        shear = (last.forces.shear_strain - before.forces.shear_strain) / scale.shear
        curvature = last.trial.curvature - before.trial.curvature
        lead = _Pair(max(shear, 1e-9), max(curvature / scale.bending, 1e-9))
        ahead = min(size / math.hypot(*lead), 4.0)
        axial = last.trial.axial - before.trial.axial
        return lead, Trial(ahead * axial, ahead * curvature, ahead * shear * drive)

    def _limit_passed(self, state: ShearState) -> str | None:
        axial, curvature, _ = state.trial
        for v, initial, per_strain, reason in self._limits:
            if (axial - curvature * v + initial) * per_strain > 1.0:
                return reason
        limit = self._layering.layers.stirrup_limit
        if limit < math.inf and state.cells[:, el.STRAIN_Y].max() > limit:
            return "stirrup rupture"
        return None

    def _is_over(self, state: ShearState, peak: float) -> bool:
        """A fall at small strains may be cracking, from which the steel can recover."""
        gamma, left = state.forces.shear_strain, state.load / peak
        if left < 0.2 or (left < 0.6 and gamma > 0.003) or (left < 0.85 and gamma > 0.012):
            self.end_reason = "softening"
        elif (
            gamma > _LARGEST_SHEAR_STRAIN
            or state.trial.curvature * self._depth > _LARGEST_BENDING_STRAIN
        ):
            self.end_reason = "large strain"
        return self.end_reason != "no equilibrium"


def _unbent(section: Section, force: float) -> Iterator[Trial]:
    """Where regions have initial strains, the fibre solver's plane with no moment."""
    if not any(region.initial_strain for region in section.regions):
        return
    path = LoadPath(section, force, open_ended=True)
    if path.states([0.0]).curves()["moment"][0] > 0.0:
        path = LoadPath(section, force, 180.0, open_ended=True)
    if (curvature := path.curvature_at(0.0)) is not None:
        curves = path.states([curvature]).curves()
        yield Trial(float(curves["axial_strain"][0]), float(curves["curvature_x"][0]), 0.0)


def _continues(state: ShearState, states: list[ShearState]) -> bool:
    # A leap may land where the web is crushed and the flanges carry more than it ever did.
    leaps = state.forces.shear_strain > _LEAP * (states[-1].forces.shear_strain + 1e-3)
    if leaps and all(state.load > old.load for old in states):
        return False
    # Laws without history can also unload, and a path that did would go round in circles.
    return any(measure(state) > max(map(measure, states)) for measure in _DEFORMATIONS)
