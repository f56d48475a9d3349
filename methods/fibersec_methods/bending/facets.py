"""The surface as flat triangles, which tell roughly where a ray from no load meets it."""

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

    def crossing(self, load: Floats) -> Crossing | None:
        """None unless the ray leaves the surface once, and meets it nowhere else."""
        weights = load @ self._weights  # the load as a sum of each triangle's corners
        totals = weights.sum(axis=0)
        met = (weights.min(axis=0) >= -_ON_EDGE * np.abs(totals)).nonzero()[0]
        used = totals[met].tolist()
        if not used or max(used) > min(used) * (1 + _SAME_POINT) or not self._faces_out[met].all():
            return None
        is_second, turn, level = self._places[met[0]].tolist()
        turn, level, step = turn + is_second, level + is_second, -1 if is_second else 1
        corner = self._points[turn, level]
        beside, beyond = self._points[turn + step, level], self._points[turn, level + step]
        span, rise = self._angles[turn + step] - self._angles[turn], beyond[2] - corner[2]
        return Crossing(
            angle=float(self._angles[turn] + span * weights[1, met[0]] / used[0]),
            force=float(load[2] / used[0]),
            per_angle=(beside - corner) / span,
            per_force=(beyond - corner) / rise if rise else None,
            is_at_end=level + step in (0, self._points.shape[1] - 1),
        )


def _some_of(count: int) -> list[int]:
    """Indices that include the first, and the last two, between which a cap lies."""
    spread = np.linspace(0, count - 2, min(count - 1, _MOST_LINES))
    return [*map(round, spread.tolist()), count - 1]
