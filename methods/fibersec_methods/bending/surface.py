"""Envelopes in every direction of curvature."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from fibersec import Envelope, Floats, NoSolutionError
from fibersec_methods.bending.base import ACTIONS
from fibersec_methods.bending.facets import Facets
from fibersec_methods.bending.with_code import AnyEnvelope

FORCE = Envelope.CURVES.index("axial_force")

_FEWEST_ANGLES = 3
_SEARCHED_ANGLES, _SEARCHED_POINTS = 36, 35
"""The grid on which a surface with softening laws is searched for folds, whatever is drawn."""


class Surface:
    """Tables of states have a first axis that `Envelope.CURVES` names."""

    def __init__(self, envelope: Callable[[float], AnyEnvelope], angles: int, points: int) -> None:
        self._envelope, self._points = envelope, points
        self.angles = _full_turn(angles)
        self.upright = self._envelope(0.0)
        self.warnings = list(self.upright.warnings)
        self.softens = not self.upright.is_direct
        """Whether a law softens, spalls or has history, so that a ray may meet several failures."""
        self.may_fold = not isinstance(self.upright, Envelope)
        """As it does where a code's resistance factor changes quickly."""
        if isinstance(self.upright, Envelope):
            self._envelope = self.upright.turned

    @cached_property
    def grid(self) -> Floats:
        """By angle, and then by axial force from pure tension to squash."""
        return self._grid(self.angles, self._points)

    @cached_property
    def facets(self) -> Facets | None:
        """None without a closed surface."""
        angles, points = self.angles, self._points
        if self.softens:
            angles, points = _full_turn(_SEARCHED_ANGLES), _SEARCHED_POINTS
        if len(angles) < _FEWEST_ANGLES:
            return None
        is_drawn = (len(angles), points) == (len(self.angles), self._points)
        try:
            grid = self.grid if is_drawn else self._grid(angles, points)
        except NoSolutionError:  # they are only an estimate, and no load need go near that state
            return None
        return Facets(np.moveaxis(grid[ACTIONS], 0, -1), angles)

    def contours(self, forces: Floats) -> Floats:
        """By axial force, and then by angle, back to the first."""
        table = self._around(forces, self.angles)
        return np.concatenate((table, table[:, :1]), axis=1).swapaxes(1, 2)

    def centre(self, force: float) -> Floats:
        """The moments at a point within the contour at this force."""
        if not self.softens:
            return self.upright.unbent(force)[:2]
        # The unbent section may be uncracked, and its moments far outside those of cracked states.
        mean: Floats = self._around(np.array([force]), _full_turn(4))[:2, :, 0].mean(axis=1)
        return mean

    def _grid(self, angles: Floats, points: int) -> Floats:
        ends, forces = self.upright.ends, self.upright.forces(points)
        table = np.empty((len(ends), len(angles), len(forces)))
        table[:, :, [0, -1]] = ends[:, None]
        table[:, :, 1:-1] = self._around(forces[1:-1], angles)
        return table

    def _around(self, forces: Floats, angles: Floats) -> Floats:
        return np.stack([self.at(forces, angle) for angle in angles.tolist()], axis=1)

    def at(self, forces: Floats, angle: float) -> Floats:
        # Opposite directions share their strips.
        turns, within = divmod(round(angle, 9), 180.0)
        envelope = self._envelope(round(within, 9))
        states = envelope.at(forces, opposite=turns % 2 == 1)
        self.warnings += [note for note in envelope.warnings if note not in self.warnings]
        return states


def _full_turn(count: int) -> Floats:
    return np.arange(count) * 360.0 / count
