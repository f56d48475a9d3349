"""How far a load is towards the surface, along the ray from no load.

The ray is met with the solver's own states, not with the facets between them. The facets only
start Broyden's method; where that fails, the ray is searched by bracketing. Where a law softens,
the ray may leave the surface more than once, so both are used and the nearest failure is taken.
"""

import math
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from fibersec import Floats, NoSolutionError, Result
from fibersec_methods.bending.base import ACTIONS, unit_vector
from fibersec_methods.bending.facets import Crossing
from fibersec_methods.bending.load_checks import HOPELESS, Forces, Response
from fibersec_methods.bending.surface import FORCE, Surface
from fibersec_methods.design.resistance import DesignEnvelope

_TOLERANCE = 1e-5
_MOST_STEPS = 10
"""Of Broyden's method, which takes about four where the surface is smooth."""
_CLOSE_TO_ONE = 0.999
"""A utilisation from here to 1 is confirmed at the load itself, even if the surface cannot fold."""
_FACET_ERROR = 0.02
"""Of a factor. Flat facets cut about this far inside the curved surface."""
_NOT_SURE = (
    "softening folds or breaks the surface near this load, so the utilisation is uncertain and may "
    "be too low: a failure at a smaller multiple of the load cannot be ruled out"
)

Vector = Sequence[float]
Margin = Callable[[float], float]
"""The moment to spare under a factor on the load."""


def response_of(surface: Surface, forces: Forces) -> Response:
    """The utilisation is the number by which to divide the load to put it on the surface."""
    force, moment = forces[0], np.array(forces[1:], dtype=float)
    load, is_sure = np.array([*forces[1:], force], dtype=float), True

    @cache
    def margin(factor: float) -> float:
        return _margin(surface, factor * force, factor * moment)

    if not any(forces):
        factor = math.inf if margin(1.0) >= 0.0 else 0.0
    elif surface.softens:
        factor, is_sure = _nearest(surface, load, margin)
    else:
        factor = _from_facets(surface, load, margin) or _bracketed(margin, 1.0)
    used = 1.0 / factor if factor * HOPELESS > 1.0 else HOPELESS
    warnings = [f"Note: a utilisation of {HOPELESS:g} means {HOPELESS:g} or more"] * (
        used >= HOPELESS
    )
    warnings += [] if is_sure or used >= HOPELESS else [_NOT_SURE]
    if isinstance(surface.upright, DesignEnvelope):
        warnings += surface.upright.load_warnings(forces)
    return Response(Result({}, warnings=warnings), used)


def _bracketed(margin: Margin, start: float) -> float:
    """A factor at which the margin runs out, rounded down; below `start` if that is outside."""
    from scipy.optimize import brentq

    inside = outside = start
    while margin(outside) >= 0.0:
        inside, outside = outside, 2.0 * outside
    while margin(inside) < 0.0:
        inside, outside = inside / 2.0, inside
        if inside * HOPELESS < 0.5:
            return 0.0
    factor = float(brentq(margin, inside, outside, xtol=_TOLERANCE * inside))
    return max(factor - _TOLERANCE * inside, inside)


def _nearest(surface: Surface, load: Floats, margin: Margin) -> tuple[float, bool]:
    """The least factor at which a failure is found, and whether no lesser one is in sight."""
    factor = _bracketed(margin, 1.0)
    if surface.facets is None:
        return factor, False
    crossings = surface.facets.crossings(load)
    # A surface that folds may have finer folds than the facets show.
    is_sure = len(crossings) == 1 and not surface.facets.folds_near(load)
    if crossings and not crossings[0].leaves and margin(0.0) < 0.0:
        del crossings[0]  # prestress alone would fail the section, and here the load relieves it
        is_sure = len(crossings) == 1
    for start in crossings:
        behind = start.factor * (1.0 + _FACET_ERROR)
        if found := _refine(surface, load, start, surface.facets.scale):
            factor = min(factor, found)
        elif len(crossings) > 1:  # within a fold the margin says little, so the facet must do
            factor = min(factor, start.factor)
        elif behind < factor and margin(behind) < 0.0:
            factor = _bracketed(margin, behind)
        elif behind < factor:
            is_sure = False
    return factor, is_sure


def _from_facets(surface: Surface, load: Floats, margin: Margin) -> float | None:
    """The factor that puts (Mx, My, N) on the surface, rounded down; None if it is not found."""
    if surface.facets is None:
        return None
    crossings = surface.facets.crossings(load)
    if len(crossings) != 1 or not (start := crossings[0]).leaves:
        return None
    factor = _at_end(surface, load, margin) if start.is_at_end else None
    if not (factor := factor or _refine(surface, load, start, surface.facets.scale)):
        return None
    is_clear = factor < 1.0 or (not surface.may_fold and factor * _CLOSE_TO_ONE > 1.0)
    return factor if is_clear or margin(1.0) >= 0.0 else None


def _at_end(surface: Surface, load: Floats, margin: Margin) -> float | None:
    """The factor, if the ray gets as far as pure tension or squash."""
    if not load[2]:
        return None
    factor = float(surface.upright.ends[FORCE, int(load[2] < 0.0)] / load[2]) * (1 - _TOLERANCE / 2)
    return factor if factor > 0.0 and margin(factor) >= 0.0 else None


def _refine(surface: Surface, load: Floats, start: Crossing, scale: Floats) -> float | None:
    """Broyden's method for state(angle, force) = factor x load, with each axis scaled to 1."""
    if start.per_force is None:
        return None
    tension, squash = surface.upright.ends[FORCE].tolist()
    angle, force, span = start.angle, start.force, float(scale[2])
    # Plain numbers, since NumPy would take longer over these few than the solver over a state.
    vectors = np.array([start.per_angle * 360.0, start.per_force * span, load]) / scale
    per_turn, per_span, ray = vectors.tolist()
    turn, rise, last = 0.0, 0.0, math.inf
    for _ in range(_MOST_STEPS):
        if not squash < force < tension:
            break
        try:
            state = (surface.at(np.array([force]), angle)[ACTIONS, 0] / scale).tolist()
        except NoSolutionError:
            break
        if length := turn * turn + rise * rise:
            surprise = _plus(state, -last, ray)
            per_turn = _plus(per_turn, turn / length, surprise)
            per_span = _plus(per_span, rise / length, surprise)
        # Cramer's rule for state + turn x per_turn + rise x per_span = factor x ray.
        if not (volume := _volume(per_turn, per_span, ray)):
            break
        turn = -_volume(state, per_span, ray) / volume
        rise = -_volume(per_turn, state, ray) / volume
        factor = _volume(per_turn, per_span, state) / volume
        is_on_ray = math.hypot(*_plus(state, -factor, ray)) <= _TOLERANCE * math.hypot(*state)
        if is_on_ray and abs(factor - last) <= _TOLERANCE / 2 * factor:
            return factor * (1.0 - _TOLERANCE / 2)
        angle, force, last = angle + 360.0 * turn, force + span * rise, factor
    return None


def _plus(a: Vector, factor: float, b: Vector) -> Vector:
    return a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]


def _volume(a: Vector, b: Vector, c: Vector) -> float:
    """The determinant of three columns."""
    x, y, z = b[1] * c[2] - b[2] * c[1], b[2] * c[0] - b[0] * c[2], b[0] * c[1] - b[1] * c[0]
    return a[0] * x + a[1] * y + a[2] * z


def _margin(surface: Surface, force: float, moment: Floats) -> float:
    """The moment to spare, from the contour's centre through the load; negative outside."""
    tension, squash = surface.upright.ends[FORCE]
    if squash <= force <= tension:
        try:
            centre = surface.centre(force)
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
