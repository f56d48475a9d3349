"""How far a load is towards the surface, along the ray from no load.

The ray is met with the solver's own states, not with the facets between them. The facets only
start Broyden's method; where that fails or a law softens, the ray is searched by bracketing.
"""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from fibersec import Floats, NoSolutionError, Result
from fibersec_methods.bending.base import unit_vector
from fibersec_methods.bending.facets import Crossing
from fibersec_methods.bending.load_checks import HOPELESS, Forces, Response
from fibersec_methods.bending.surface import ACTIONS, FORCE, Surface

_TOLERANCE = 1e-5
_MOST_STEPS = 10
"""Of Broyden's method, which takes about four where the surface is smooth."""
_CLOSE_TO_ONE = 0.999
"""A utilisation from here to 1 is confirmed at the load itself, even if the surface cannot fold."""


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

    if factor := _from_facets(surface, np.array([moment_x, moment_y, force]), margin):
        is_clear = factor < 1.0 or (not surface.may_fold and factor * _CLOSE_TO_ONE > 1.0)
        if is_clear or margin(1.0) >= 0.0:
            return min(1.0 / factor, HOPELESS)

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


def _from_facets(surface: Surface, load: Floats, margin: Callable[[float], float]) -> float | None:
    """The factor that puts (Mx, My, N) on the surface, rounded down; None if it is not found."""
    if surface.facets is None or (start := surface.facets.crossing(load)) is None:
        return None
    if start.is_at_end and load[2]:
        end = float(surface.upright.ends[FORCE, int(load[2] < 0.0)] / load[2])
        if end > 0.0 and margin(factor := end * (1.0 - _TOLERANCE / 2)) >= 0.0:
            return factor
    try:
        return _refine(surface, load, start, surface.facets.scale)
    except (NoSolutionError, np.linalg.LinAlgError):
        return None


def _refine(surface: Surface, load: Floats, start: Crossing, scale: Floats) -> float | None:
    """Broyden's method for state(angle, force) = factor x load, with each axis scaled to 1."""
    if start.per_force is None:
        return None
    tension, squash = surface.upright.ends[FORCE].tolist()
    units = np.array([360.0, scale[2]])
    slopes = np.array([start.per_angle * units[0], start.per_force * units[1], -load]).T
    slopes /= scale[:, None]
    place = np.array([start.angle, start.force])
    step: Floats = np.zeros(2)
    ray, last = load / scale, math.inf
    for _ in range(_MOST_STEPS):
        if not squash < place[1] < tension:
            break
        state = surface.at(place[1:], float(place[0]))[ACTIONS, 0] / scale
        if step.any():
            slopes[:, :2] += (state - last * ray)[:, None] * (step / (step @ step))
        solution = np.asarray(np.linalg.solve(slopes, -state), dtype=float)
        step, factor = solution[:2], float(solution[2])
        miss = math.hypot(*(state - factor * ray)) / math.hypot(*state)
        if miss <= _TOLERANCE and abs(factor - last) <= _TOLERANCE / 2 * factor:
            return factor * (1.0 - _TOLERANCE / 2)
        place, last = place + step * units, factor
    return None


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
