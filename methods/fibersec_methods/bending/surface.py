"""Envelopes in every direction of curvature."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from fibersec import Envelope, Floats, NoSolutionError
from fibersec_methods.bending.facets import Facets
from fibersec_methods.bending.with_code import AnyEnvelope

FORCE = Envelope.CURVES.index("axial_force")
ACTIONS = [Envelope.CURVES.index(name) for name in ("moment_x", "moment_y", "axial_force")]
_FEWEST_ANGLES = 3


class Surface:
    """Tables of states have a first axis that `Envelope.CURVES` names."""

    def __init__(self, envelope: Callable[[float], AnyEnvelope], angles: int, points: int) -> None:
        self._envelope, self._points = envelope, points
        self.angles = np.arange(angles) * 360.0 / angles
        self.upright = self._envelope(0.0)
        self.warnings = list(self.upright.warnings)
        self.may_fold = not isinstance(self.upright, Envelope)
        """As it does where a code's resistance factor changes quickly."""
        if isinstance(self.upright, Envelope):
            self._envelope = self.upright.turned

    @cached_property
    def grid(self) -> Floats:
        """By angle, and then by axial force from pure tension to squash."""
        ends, forces = self.upright.ends, self.upright.forces(self._points)
        table = np.empty((len(ends), len(self.angles), len(forces)))
        table[:, :, [0, -1]] = ends[:, None]
        table[:, :, 1:-1] = self._around(forces[1:-1])
        return table

    @cached_property
    def facets(self) -> Facets | None:
        """None without a closed surface, or if softening may give one ray several failures."""
        if len(self.angles) < _FEWEST_ANGLES or not self.upright.is_direct:
            return None
        try:
            return Facets(np.moveaxis(self.grid[ACTIONS], 0, -1), self.angles)
        except NoSolutionError:  # they are only an estimate, and no load need go near that state
            return None

    def contours(self, forces: Floats) -> Floats:
        """By axial force, and then by angle, back to the first."""
        table = self._around(forces)
        return np.concatenate((table, table[:, :1]), axis=1).swapaxes(1, 2)

    def _around(self, forces: Floats) -> Floats:
        return np.stack([self.at(forces, angle) for angle in self.angles.tolist()], axis=1)

    def at(self, forces: Floats, angle: float) -> Floats:
        # Opposite directions share their strips.
        turns, within = divmod(round(angle, 9), 180.0)
        envelope = self._envelope(round(within, 9))
        states = envelope.at(forces, opposite=turns % 2 == 1)
        self.warnings += [note for note in envelope.warnings if note not in self.warnings]
        return states
