"""The layered solver as methods use it: a section's response to growing shear and moment."""

import math
from typing import NamedTuple

import numpy as np

from fibersec.arrays import Floats
from fibersec.errors import InputError, NoSolutionError
from fibersec.laws import element as el
from fibersec.solvers import layers as ly
from fibersec.solvers import plane
from fibersec.solvers.continuation import follow
from fibersec.solvers.layering import Layering
from fibersec.solvers.layers import Forces, Trial
from fibersec.solvers.shear_step import Step, take_step

_STILL = Trial(0.0, 0.0, 0.0)
COMPLIANCE = 10.0
_SMALL_STRAIN = 1e-4
_LARGEST_SHEAR_STRAIN = 0.04
_LARGEST_BENDING_STRAIN = 0.1


class ShearState(NamedTuple):
    load: float
    trial: Trial
    forces: Forces
    cells: Floats
    levels: Floats
    bars: Floats
    """The bars' work rows."""


class ShearPath:
    """A section under constant axial force, with M = `lever` V growing to past the peak.

    An infinite lever is pure bending. `step` is the share by which the strains grow each step.
    """

    def __init__(
        self, layering: Layering, axial_force: float, lever: float, step: float, prescribed: bool
    ) -> None:
        self.layering, self._force, self._step = layering, float(axial_force), step
        self._layers, self._bars = layering.fresh_layers(), layering.bars.model()
        self._depth = self._bars.depth
        self._shares = (0.0, self._depth) if lever == math.inf else (1.0, float(lever))
        self._compliance = 0.0 if prescribed else COMPLIANCE
        self._matrix = np.empty((4, 3))
        self._faces = self._crushing_faces()
        self.end_reason = "no equilibrium"
        self._start = self._rest()
        self.states, finished = follow(self._start, self._advance, self._is_over)
        if finished:
            self.end_reason = "softening"
        self.peak = max(range(len(self.states)), key=lambda step: self.states[step].load)

    def _solve(self, last: ShearState, step: Step, guess: Trial) -> ShearState | None:
        layers = self._layers
        layers.cells[:], layers.levels[:] = last.cells, last.levels
        done, trial, found = take_step(layers, self._bars, step, last.trial, guess, self._matrix)
        if not done:
            return None
        load = found.shear + found.moment / self._depth
        return ShearState(
            load, trial, found, layers.cells.copy(), layers.levels.copy(), self._bars.work.copy()
        )

    def _rest(self) -> ShearState:
        """Axial force and prestrain alone."""
        layers = self._layers
        state = ShearState(
            0.0,
            _STILL,
            Forces(*[0.0] * 5),
            layers.cells.copy(),
            layers.levels.copy(),
            self._bars.work,
        )
        for count in (1, 8, 64):
            found: ShearState | None = state
            for share in range(1, count + 1):
                step = Step(self._force * share / count, 1.0, 0.0, 1.0, 0.0, 0.0, 0.0)
                found = found and self._solve(found, step, _STILL)
            if found and not self._limit_passed(found):
                return self._with_elastic_flow(found)
        raise NoSolutionError(
            f"the section cannot carry an axial force of {self._force / 1e3:.6g} kN without moment"
        )

    def _with_elastic_flow(self, rest: ShearState) -> ShearState:
        """A probe too small to crack anything gives the first step its shear flow."""
        shear, moment = self._shares
        size = 1e-3 * _SMALL_STRAIN
        step = Step(
            self._force,
            shear,
            moment,
            shear,
            moment,
            size * (shear + moment / self._depth),
            self._compliance,
        )
        for _ in range(2):
            guess = Trial(0.0, size / self._depth, size * shear * (1 + self._compliance))
            if probe := self._solve(rest, step, guess):
                rest.levels[:, ly.WEIGHT] = probe.levels[:, ly.WEIGHT]
        return rest._replace(load=0.0)

    def _advance(self, states: list[ShearState], size: float) -> ShearState | None:
        last, size = states[-1], size * self._step
        # Each deformation is measured against its own size, and the one growing faster leads.
        gamma = last.forces.shear_strain + _SMALL_STRAIN
        curvature = (
            abs(last.trial.curvature - self._start.trial.curvature)
            + 2 * _SMALL_STRAIN / self._depth
        )
        shear, moment = self._shares
        lead, guess = (
            (shear, moment / self._depth),
            Trial(0.0, size * curvature * (moment > 0), size * gamma * shear),
        )
        if len(states) > 1:
            before = states[-2]
            rates = (
                (last.forces.shear_strain - before.forces.shear_strain) / gamma,
                (last.trial.curvature - before.trial.curvature) / curvature,
            )
            lead = (max(rates[0], 1e-9), max(rates[1], 1e-9))
            scale = min(size / math.hypot(*lead), 4.0)
            axial, bending = (
                scale * (a - b) for a, b in zip(last.trial[:2], before.trial[:2], strict=True)
            )
            guess = Trial(axial, bending, scale * rates[0] * gamma * (1 + self._compliance))
        self.end_reason = "no equilibrium"
        for (by_gamma, by_curvature), change in (
            (lead, guess),
            ((1.0, 0.0), _STILL),
            ((0.0, 1.0), _STILL),
        ):
            norm = math.hypot(by_gamma, by_curvature)
            control = (by_gamma / norm / gamma, by_curvature / norm / curvature, size)
            state = self._solve(
                last, Step(self._force, shear, moment, *control, self._compliance), change
            )
            if state and state.load > 0.0 and self._goes_on(last, state, gamma, curvature, size):
                if reason := self._limit_passed(state):
                    self.end_reason = reason
                    return None
                return state
        return None

    def _goes_on(self, last, state, gamma, curvature, size) -> bool:
        return True

    def _crushing_faces(self) -> list[tuple[float, float]]:
        """The top of each region that can crush, and the strain at which it does."""
        fibres, faces = self.layering.fibres, []
        for block in fibres.blocks[: len(fibres.section.regions)]:
            law = self.layering.membranes[self.layering.cell_of_fibre[block.start]]
            if not block.part.material.spalls:
                faces += [
                    (v, law.limits.crushing)
                    for v in (block.corners[:, 1].max(), block.corners[:, 1].min())
                ]
        return faces

    def _limit_passed(self, state: ShearState) -> str | None:
        axial, curvature, _ = state.trial
        if any(curvature * v - axial > limit for v, limit in self._faces):
            return "crushing"
        for _, v, offset, per_strain, event, _ in self._bars.watch.tolist():
            if event < 2 and (axial - curvature * v + offset) * per_strain > 1.0:
                return "bar rupture"
        if state.cells[:, el.STRAIN_Y].max() > self._layers.stirrup_limit:
            return "stirrup rupture"
        return None

    def _is_over(self, state: ShearState, peak: float) -> bool:
        gamma, left = state.forces.shear_strain, state.load / peak
        return (
            (left < 0.6 and gamma > 0.003)
            or (left < 0.85 and gamma > 0.012)
            or gamma > _LARGEST_SHEAR_STRAIN
            or state.trial.curvature * self._depth > _LARGEST_BENDING_STRAIN
        )
