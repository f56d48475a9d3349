"""The surface as flat triangles, which tell roughly where a ray from no load meets it."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fibersec import Floats

_MOST_LINES = 80
"""Of angle, and of axial force. More would cost time without improving an estimate."""
_FLAT = 1e-12
"""A triangle that spans less volume with the origin is a line, or is seen edge on."""
_ON_EDGE = 1e-9
"""Of a triangle. A ray that passes as near as this meets it."""
_SAME_POINT = 1e-6
"""Relative. A ray through an edge meets two triangles at one point."""


class Crossing(NamedTuple):
    factor: float
    """On the load."""
    leaves: bool
    """Whether the ray goes from inside to outside here."""
    angle: float
    """Of the curvature."""
    force: float
    per_angle: Floats
    """The slope of (Mx, My, N) along the triangle, for one degree."""
    per_force: Floats | None
    """The same for one newton; None on a code's cap, where the force is constant."""
    is_at_end: bool
    """Whether the triangle touches pure tension or squash."""


class Facets:
    def __init__(self, actions: Floats, angles: Floats) -> None:
        """`actions` holds (Mx, My, N), by angle and then by force from tension to squash."""
        around, down = (_some_of(count) for count in actions.shape[:2])
        self._angles = np.append(angles[around], 360.0)
        self._points = points = actions[[*around, 0]][:, down]
        self.scale: Floats = np.maximum(np.ptp(points, axis=(0, 1)), 1.0)
        """The size of the surface along each axis."""
        # Each triangle has a corner, then its neighbour in angle, then its neighbour in force.
        first = np.stack((points[:-1, :-1], points[1:, :-1], points[:-1, 1:]), axis=-1)
        second = np.stack((points[1:, 1:], points[:-1, 1:], points[1:, :-1]), axis=-1)
        corners = np.stack((first, second)) / self.scale[:, None]
        volumes = np.linalg.det(corners)
        self._places = np.argwhere(is_seen := np.abs(volumes) > _FLAT)
        self._faces_out = volumes[is_seen] < 0.0
        inverses = np.linalg.inv(corners[is_seen]) / self.scale
        self._weights = np.ascontiguousarray(inverses.transpose(1, 2, 0))

    def crossings(self, load: Floats) -> list[Crossing]:
        """Every place where the ray meets the facets, the nearest first."""
        weights = load @ self._weights  # the load as a sum of each triangle's corners
        met = (weights.min(axis=0) >= -_ON_EDGE * np.abs(weights.sum(axis=0))).nonzero()[0]
        found = [self._crossing(load, index, weights[:, index].tolist()) for index in met.tolist()]
        found.sort(key=lambda crossing: crossing.factor)
        return found[:1] + [
            far
            for near, far in pairwise(found)
            if far.factor > near.factor * (1 + _SAME_POINT) or far.leaves != near.leaves
        ]

    def folds_near(self, load: Floats) -> bool:
        """Whether the ray passes within a triangle's own size of one that faces inward."""
        weights = load @ self._weights[..., ~self._faces_out]
        totals = weights.sum(axis=0)
        return bool(((totals > 0.0) & (weights.min(axis=0) >= -totals)).any())

    def _crossing(self, load: Floats, triangle: int, weights: list[float]) -> Crossing:
        is_second, turn, level = self._places[triangle].tolist()
        turn, level, step = turn + is_second, level + is_second, -1 if is_second else 1
        corner = self._points[turn, level]
        beside, beyond = self._points[turn + step, level], self._points[turn, level + step]
        span, rise = self._angles[turn + step] - self._angles[turn], beyond[2] - corner[2]
        factor = 1.0 / sum(weights)
        return Crossing(
            factor=factor,
            leaves=bool(self._faces_out[triangle]),
            angle=float(self._angles[turn] + span * weights[1] * factor),
            force=float(load[2] * factor),
            per_angle=(beside - corner) / span,
            per_force=(beyond - corner) / rise if rise else None,
            is_at_end=level + step in (0, self._points.shape[1] - 1),
        )


def _some_of(count: int) -> list[int]:
    """Indices that include the first, and the last two, between which a cap lies."""
    spread = np.linspace(0, count - 2, min(count - 1, _MOST_LINES))
    return [*map(round, spread.tolist()), count - 1]
