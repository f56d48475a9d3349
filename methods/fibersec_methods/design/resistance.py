"""A code applied to a section: the fibre solver's failures under its laws, times its factor."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, cached_property, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fibersec import (
    DesignCode,
    Envelope,
    Floats,
    InputError,
    LoadPath,
    Material,
    NoSolutionError,
    PluginError,
    Region,
    Section,
    SectionState,
)
from fibersec_methods.bending.base import ACTIONS, unit_vector
from fibersec_methods.common.materials import has_mean_strength
from fibersec_methods.design.eccentricity import WithEccentricity

_PLANE = [Envelope.CURVES.index(name) for name in ("axial_strain", "curvature_x", "curvature_y")]
_MOMENTS, _FORCE = ACTIONS[:2], ACTIONS[2]
_FACTOR_STEP = 0.05
"""Trial factors are this far apart. A fold in the diagram that is narrower may be missed."""
_INSIDE = 1 - 1e-6
"""Of an axial capacity. At the capacity itself the section cannot bend."""
_TOLERANCE = 1e-7
"""On a resistance factor, a share of the squash load, or a code's `strain_excess`."""


class Failure(NamedTuple):
    nominal: Floats
    """The state under the design laws, in the order of `Envelope.CURVES`."""
    factor: float
    is_cut_short: bool = False
    """Whether the code's `strain_excess` ended it before any law's limit."""

    @property
    def factored(self) -> Floats:
        column = self.nominal.copy()
        column[ACTIONS] *= self.factor
        return column


class Design:
    """What holds for every direction of bending."""

    def __init__(self, section: Section, code: DesignCode) -> None:
        self.given, self.code = section, code
        self.section = _with_design_laws(section, code)
        self.warnings = list(dict.fromkeys([*_assumptions(section), *code.warnings(section)]))
        self._upright = Envelope(self.section)
        self._free: Design | None = None

    def held_to(self, envelope: Envelope) -> "Design":
        """With the moment held to one direction, an unsymmetric section carries less force."""
        held = Design(self.given, self.code)
        held._upright, held._free = envelope, self
        return held

    def state(self, column: Floats, envelope: Envelope, opposite: bool = False) -> SectionState:
        axial, about_x, about_y = column[_PLANE].tolist()
        path = cache(partial(envelope.path, float(column[_FORCE]), opposite=opposite))
        return SectionState(self.given, axial, about_x, about_y, path)

    def factor(self, state: SectionState) -> float:
        if not 0.0 < (factor := self.code.resistance_factor(state)) <= 1.0:
            raise PluginError(f"a resistance factor must be above 0 and at most 1 (got {factor})")
        return factor

    @cached_property
    def extremes(self) -> tuple[Failure, Failure]:
        """Pure tension and pure compression, before the cap."""
        tension, squash = (
            Failure(column, self.factor(self.state(column, self._upright)))
            for column in map(self._within_limits, self._upright.ends.T)
        )
        return tension, squash

    def _within_limits(self, end: Floats) -> Floats:
        """The unbent state with the most of this force that the code's strains allow."""

        def is_allowed(column: Floats) -> bool:
            return self.code.strain_excess(self.state(column, self._upright)) <= _TOLERANCE

        if is_allowed(end):
            return end
        low, high = 0.0, 1.0
        while high - low > _TOLERANCE:
            middle = (low + high) / 2
            allowed = is_allowed(self._upright.unbent(middle * end[_FORCE]))
            low, high = (middle, high) if allowed else (low, middle)
        return self._upright.unbent(low * end[_FORCE])

    @cached_property
    def ends(self) -> Floats:
        """As `Envelope.ends`: factored, and with the cap."""
        tension, squash = (end.factored for end in self.extremes)
        most = (self._free or self).extremes[1].factored[_FORCE]
        cap = -self.code.max_compression(self.given, -float(most))
        return np.column_stack((tension, self.unbent(cap) if cap > squash[_FORCE] else squash))

    def unbent(self, force: float) -> Floats:
        end = self.extremes[int(force <= 0.0)]
        column = Failure(self._upright.unbent(force / end.factor), end.factor).factored
        column[_FORCE] = force
        return column


class DesignEnvelope:
    """Like an `Envelope`, but its forces are factored and its moments are design resistances."""

    def __init__(self, design: Design, angle: float = 0.0, *, rotates: bool = False) -> None:
        self._nominal, self._angle = Envelope(design.section, angle, rotates=rotates), angle
        self._design = design.held_to(self._nominal) if rotates else design
        self.unbent, self.is_direct = self._design.unbent, self._nominal.is_direct

    @property
    def ends(self) -> Floats:
        return self._design.ends

    @property
    def warnings(self) -> list[str]:
        return [*self._design.warnings, *self._nominal.warnings]

    def load_warnings(self, forces: Sequence[float]) -> list[str]:
        """The code's doubts about one factored load: N, moment_x and moment_y."""
        code, section = self._design.code, self._design.given
        return [*code.load_warnings(section, forces)] if isinstance(code, WithEccentricity) else []

    def forces(self, count: int) -> Floats:
        """Even steps with one at zero. A cap comes twice: for the edge, then the middle."""
        tension, cap = self.ends[_FORCE].tolist()
        repeats = int(count > 3 and cap > self._design.extremes[1].factored[_FORCE])
        steps = count - repeats - 1
        forces = np.linspace(tension, cap, steps + 1)
        if tension > 0.0:
            forces[min(max(round(tension / (tension - cap) * steps), 1), steps - 1)] = 0.0
        return np.append(forces, [cap] * repeats)

    def at(self, forces: Sequence[float] | Floats, *, opposite: bool = False) -> Floats:
        table = np.column_stack([self.failure(force, opposite).factored for force in forces])
        table[_FORCE] = forces
        return table

    def path(self, force: float, *, opposite: bool = False) -> LoadPath:
        """Under the design laws, and the nominal force that goes with this factored one."""
        return self.path_to(self.failure(force, opposite), opposite)

    def path_to(self, failure: Failure, opposite: bool = False) -> LoadPath:
        return self._nominal.path(failure.nominal[_FORCE], opposite=opposite)

    def failure(self, force: float, opposite: bool = False) -> Failure:
        """The one with this factored force. Where the diagram folds, that of the least moment."""
        tension, cap = self.ends[_FORCE]
        if not cap <= force <= tension:
            kind, most = ("tension", tension) if force > 0.0 else ("compression", -cap)
            raise NoSolutionError(
                f"the factored axial {kind} of {abs(force) / 1e3:.6g} kN is more than the design "
                f"resistance, {most / 1e3:.6g} kN"
            )
        end = self._design.extremes[int(force <= 0.0)]
        if force and force / end.factored[_FORCE] >= _INSIDE:
            return end
        direction = unit_vector(self._angle + 180.0 * opposite)
        found = self._failures(float(force), float(end.nominal[_FORCE]), opposite)
        return min(found, key=lambda failure: float(failure.factored[_MOMENTS] @ direction))

    def _failures(self, force: float, capacity: float, opposite: bool) -> list[Failure]:
        """The factor depends on the nominal force, which is `force` over the factor."""
        from scipy.optimize import brentq

        @cache
        def trial(factor: float) -> Failure:
            return self._under(force / factor, opposite)

        def gap(factor: float) -> float:
            difference = trial(factor).factor - factor
            return difference if abs(difference) > _TOLERANCE else 0.0

        if not force or not gap(1.0):
            return [trial(1.0)]
        least = max(self._design.extremes[1].factor, force / (_INSIDE * capacity))
        roots, steps = [], math.ceil((1.0 - least) / _FACTOR_STEP)
        # A moment of a fixed direction may be out of reach under the larger trial forces.
        with suppress(NoSolutionError):
            if abs(trial(least).factor - trial(1.0).factor) < _FACTOR_STEP:
                steps = 1
        with suppress(NoSolutionError):
            for high, low in pairwise(np.linspace(1.0, least, steps + 1).tolist()):
                if gap(high) * gap(low) <= 0.0:
                    roots.append(brentq(gap, low, high, xtol=_TOLERANCE))
        if not roots:
            raise NoSolutionError(
                f"no failure in this direction has a factored axial force of {force / 1e3:.6g} kN"
            )
        return [trial(root)._replace(factor=root) for root in roots]

    def _under(self, nominal_force: float, opposite: bool) -> Failure:
        design, column = self._design, self._nominal.at([nominal_force], opposite=opposite)[:, 0]
        state = design.state(column, self._nominal, opposite)
        if is_cut_short := design.code.strain_excess(state) > _TOLERANCE:
            state = state.earlier(design.code.strain_excess)
            along = unit_vector(self._angle + 180.0 * opposite)
            curvature = float(along @ (state.curvature_x, state.curvature_y))
            path = state.path()
            curves = path.states([min(curvature, path.end.curvature)]).curves()
            column = np.array([curves[name][0] for name in Envelope.CURVES])
        return Failure(column, design.factor(state), is_cut_short)


def _with_design_laws(section: Section, code: DesignCode) -> Section:
    """Tendons keep the prestrain that the given laws led to."""
    regions, bars = [], []
    for region in section.regions:
        own = region.material
        if own.fy or own.fu:
            raise InputError(f"{own.name!r} is a region of steel or FRP; a code takes it as bars")
        if has_mean_strength(own):
            raise InputError(
                f"fc of {own.name!r} is a mean strength by the definition of its law, and a code "
                "needs the characteristic one: give a grade, or another law"
            )
        material = Material(code.concrete(own), own.name)
        regions.append(Region(material, region.polygon, initial_strain=region.initial_strain))
    for each in section.bars:
        material = Material(code.reinforcement(each), each.material.name)
        bars.append(replace(each, material=material, effective_stress=None))
    return replace(section, regions=tuple(regions), bars=tuple(bars))


def _assumptions(section: Section) -> Iterator[str]:
    if names := [repr(own.name) for own in section.materials if not own.grade]:
        yield (
            f"Assumed: the strengths of {', '.join(names)} are specified or characteristic "
            "values, not mean or design values"
        )
    if any(bars.prestrain for bars in section.bars):
        yield "Assumed: the tendons are bonded and fully developed, and the prestress is unfactored"
    yield ("Note: this is the resistance of the section: slenderness and detailing are not checked")
