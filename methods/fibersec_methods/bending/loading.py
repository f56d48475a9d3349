"""A section's states as the moment rises from zero, and searches among them."""

from collections.abc import Callable, Collection, Sequence
from functools import cached_property, partial

import numpy as np

from fibersec import (
    Fields,
    Floats,
    LoadPath,
    Material,
    NoSolutionError,
    Section,
    section_fields,
)
from fibersec_methods.bending.base import unit_vector
from fibersec_methods.common.root_finding import root

Curves = dict[str, Floats]

REACHED = 1e-6
"""Of a strain. The solver stops about this near to a limit, which a search may be asked for."""
_SUBDIVISIONS = 4
"""Searches look at this many states in each of the solver's steps."""
_BACKWARD_STEPS = 10
"""From the camber to zero curvature, where a section is nearly elastic."""
_NO_MOMENT = 1e-9
"""Of the peak moment."""


class Loading:
    """A `LoadPath` starts at zero curvature, where prestress or unequal bars need a moment.

    This starts at zero moment instead, or where the last part of a staged section was cast.
    """

    def __init__(self, section: Section, force: float, angle: float, *, rotates: bool) -> None:
        self._section, self._angle = section, angle
        self._load_path = partial(LoadPath, section, force, rotates=rotates, open_ended=True)
        self.path = self._load_path(angle)
        self.start = _last_casting(section, angle) if section.is_staged else self._unloaded()
        """The first curvature."""
        self.end = self.path.end.curvature
        if self.start >= self.end:
            raise NoSolutionError(f"the section fails by {self.ending} before it is loaded")

    @cached_property
    def _backwards(self) -> LoadPath:
        """For negative curvatures. It has the mesh of `path`."""
        return self._load_path(self._angle, through=[self.start])

    def _unloaded(self) -> float:
        states = self.path.states([0.0])
        moment = states.curves()["moment"][0]
        if abs(moment) <= _NO_MOMENT * abs(states.peak.moment):
            return 0.0
        path = self.path if moment < 0.0 else self._load_path(self._angle + 180.0)
        found = path.curvature_at(0.0)
        if found is None:
            raise NoSolutionError(
                "the section cannot carry its axial force and prestress without a moment"
            )
        return found if moment < 0.0 else -found

    @property
    def ending(self) -> str:
        material = self.path.end.material
        return self.path.end_reason + (f" of {material.name!r}" if material else "")

    def at(self, curvatures: Sequence[float] | Floats) -> Curves:
        """The states at rising curvatures."""
        wanted = np.asarray(curvatures, dtype=float)
        curves = dict(self.path.states(wanted[wanted >= 0.0]).curves())
        if len(negative := wanted[wanted < 0.0]):
            for name, curve in self._backwards.states(negative[::-1]).curves().items():
                curves[name] = np.append(curve[::-1], curves[name])
        return curves

    @cached_property
    def searched(self) -> Curves:
        """States from start to end that are close enough to show every event."""
        knots = self.path.states().curves()["curvature"]
        if self.start < 0.0:
            knots = np.append(np.linspace(self.start, 0.0, _BACKWARD_STEPS + 1), knots)
        knots = np.unique(np.append(knots[knots > self.start], self.start))
        between = np.linspace(knots[:-1], knots[1:], _SUBDIVISIONS, endpoint=False)
        return self.at(np.append(between.T, self.end))

    def first(self, excess: Callable[[Curves], Floats], after: float = -np.inf) -> float | None:
        """The first curvature at which `excess`, a pure ratio, reaches zero."""
        curvatures, over = self.searched["curvature"], excess(self.searched)
        is_reached = (over >= -REACHED) & (curvatures > after)
        if not is_reached[index := int(is_reached.argmax())]:
            return None
        if index == 0 or over[index] <= 0.0 or over[index - 1] >= 0.0:
            return float(curvatures[index])
        return root(lambda k: excess(self.at([k]))[0], *curvatures[index - 1 : index + 1])

    def extreme_strain(
        self, states: Curves, materials: Collection[Material], sign: float
    ) -> Floats:
        """The greatest strain of one sign, at the edges of regions and the centres of bars."""
        fibres, strains = self.path.fibres, []
        slopes = np.array([states["curvature_y"], states["curvature_x"]])
        for block in fibres.blocks:
            if block.part.material in materials:
                arms = fibres.to_global(block.corners) - self._section.origin
                initial = np.array(fibres.initial_strain(block.part, block.corners))
                own = states["axial_strain"] - arms @ slopes + initial[:, None]
                strains.append((sign * own).max(axis=0))
        extreme: Floats = sign * np.max(strains, axis=0)
        return extreme

    def reaching(self, materials: Collection[Material], strain: float) -> float | None:
        """The curvature at which any of the materials first has a signed strain, or more."""
        sign = np.sign(strain)
        return self.first(lambda states: self.extreme_strain(states, materials, sign) / strain - 1)

    def fields(self, curvatures: Sequence[float] | Floats) -> Fields:
        path, backwards = self.path, self._backwards if min(curvatures) < 0.0 else None
        state = partial(_fibre_state, path, backwards, curvatures)
        return section_fields(path.fibres, len(curvatures), state)


def _fibre_state(
    path: LoadPath, backwards: LoadPath | None, curvatures: Sequence[float] | Floats, step: int
) -> Curves:
    own = backwards if backwards and curvatures[step] < 0.0 else path
    return own.states([curvatures[step]]).fibre_state(0)


def _last_casting(section: Section, angle: float) -> float:
    """The part that was cast on the most bent section is the last, whichever way it is loaded."""
    planes = [region.initial_strain for region in section.regions]
    planes += [bars.initial_strain for bars in section.bars]
    curvatures = [(plane.curvature_x, plane.curvature_y) for plane in planes if plane]
    return -float(unit_vector(angle) @ max(curvatures, key=lambda own: np.hypot(*own)))
