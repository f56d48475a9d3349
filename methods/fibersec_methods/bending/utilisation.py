"""How far a load is towards the surface, along the ray from no load.

The ray is met with the solver's own states, not with the facets between them.
"""

import math
from functools import cache

import numpy as np

from fibersec import Floats, NoSolutionError, Result
from fibersec_methods.bending.base import unit_vector
from fibersec_methods.bending.load_checks import HOPELESS, Forces, Response
from fibersec_methods.bending.surface import FORCE, Surface

_TOLERANCE = 1e-5


def response_of(surface: Surface, forces: Forces) -> Response:
    used = utilisation(surface, *forces)
    warnings = [f"a utilisation of {HOPELESS:g} means that or more"] * (used >= HOPELESS)
    return Response(Result({}, warnings=warnings), used)


def utilisation(surface: Surface, force: float, moment_x: float, moment_y: float) -> float:
    """The number by which to divide the load to put it on the surface, rounded up."""
    from scipy.optimize import brentq

    if not (force or moment_x or moment_y):
        return 0.0 if _margin(surface, 0.0, np.zeros(2)) >= 0.0 else HOPELESS

    @cache
    def margin(factor: float) -> float:
        return _margin(surface, factor * force, factor * np.array([moment_x, moment_y]))

    # The bracket starts at the load itself, so no load outside the surface can come out under 1.
    inside = outside = 1.0
    while margin(outside) >= 0.0:
        inside, outside = outside, 2.0 * outside
    while margin(inside) < 0.0:
        inside, outside = inside / 2.0, inside
        if inside * HOPELESS < 0.5:
            return HOPELESS
    factor = brentq(margin, inside, outside, xtol=_TOLERANCE * inside)
    return min(1.0 / max(factor - _TOLERANCE * inside, inside), HOPELESS)


def _margin(surface: Surface, force: float, moment: Floats) -> float:
    """The moment to spare, on the line from the unbent state through the load; negative outside."""
    tension, squash = surface.upright.ends[FORCE]
    if squash <= force <= tension:
        try:
            centre = surface.upright.unbent(force)[:2]
            (x, y), size = moment - centre, float(np.hypot(*(moment - centre)))
            if (reach := _reach(surface, force, centre, math.degrees(math.atan2(y, x)))) > 0.0:
                return reach - size
            return -1.0 - size
        except NoSolutionError:
            pass
    return -1.0 - float(np.hypot(*moment))


def _reach(surface: Surface, force: float, centre: Floats, heading: float) -> float:
    """How far the contour is from its centre in one direction; zero if it has fallen behind it."""
    from scipy.optimize import brentq

    axes = np.array([unit_vector(heading), unit_vector(heading + 90.0)])

    @cache
    def offset(turn: float) -> Floats:
        return axes @ (surface.at(np.array([force]), heading + turn)[:2, 0] - centre)

    along, across = offset(0.0)
    if abs(across) > 1e-8 * abs(along):
        # Bending does work, so the curvature is within a quarter turn of the moment it adds.
        furthest = -math.copysign(90.0, across)
        if offset(furthest)[1] * across > 0.0:
            return 0.0
        turn = brentq(lambda turn: offset(turn)[1], 0.0, furthest, xtol=_TOLERANCE)
        along, across = offset(turn)
        if abs(across) > _TOLERANCE * abs(along):
            # The contour jumps here, so only the nearer side of the gap can be relied on.
            along = min(offset(turn + side * _TOLERANCE)[0] for side in (-2.0, 2.0))
    return max(float(along), 0.0)
