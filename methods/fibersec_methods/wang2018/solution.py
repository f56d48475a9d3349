"""Solving the equations: one state for each principal tensile strain e1."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fibersec_methods.common.root_finding import edge, root, summits
from fibersec_methods.wang2018.equations import (
    Beam,
    Chords,
    Web,
    bar_strain,
    chords_at,
    strut_response,
    web_at,
)

LARGEST_STRAIN = 0.05
"""Where the sweep of e1 ends."""
_ANGLES = [math.radians(degrees) for degrees in range(2, 73, 2)]
_UNCRACKED_STEPS, _CRACKED_STEPS = 8, 40
_FORCE_TOLERANCE = 1e-6
"""Of fc b h."""


class State(NamedTuple):
    web: Web
    chords: Chords

    @property
    def axial_force(self) -> float:
        """Np - Nv, which is zero in equilibrium."""
        return self.chords.np - self.web.nv


class _Inadmissible(Exception):
    """The struts or the top face would crush, or the bottom bars are not in tension."""


def _root(function: Callable[[float], float], low: float, high: float) -> float:
    if function(low) * function(high) > 0.0:
        raise _Inadmissible
    return root(function, low, high)


def _trial(beam: Beam, e1: float, theta: float) -> State:
    """Steps 4-14 of the paper: everything but the balance of axial forces."""
    e2 = _root(lambda e2: strut_response(beam, e1, e2) - web_at(beam, e1, e2, theta).f2, 0, beam.ec)
    web = web_at(beam, e1, e2, theta)
    es = bar_strain(beam, web.shear, web.ex)
    if es <= 0.0:
        raise _Inadmissible
    et = _root(lambda et: chords_at(beam, et, es).moment - web.shear * beam.a, 0, beam.ec)
    return State(web, chords_at(beam, et, es))


def state_at(beam: Beam, e1: float) -> State | None:
    """Step 15: the flattest struts with Np = Nv, unless that overstrains the steel."""
    trial = cache(partial(_trial, beam, e1))

    @cache
    def admissible(theta: float) -> bool:
        with suppress(_Inadmissible):
            return bool(trial(theta))
        return False

    for low, high in pairwise(_ANGLES):
        if not (admissible(low) or admissible(high)):
            continue
        low = low if admissible(low) else edge(admissible, high, low)
        high = high if admissible(high) else edge(admissible, low, high)
        with suppress(_Inadmissible):
            state = trial(_root(lambda theta: trial(theta).axial_force, low, high))
            # A change of sign may be a jump rather than a root.
            if abs(state.axial_force) < _FORCE_TOLERANCE * beam.fc * beam.b * beam.h:
                return state if max(state.web.ey, state.chords.es) <= beam.esu else None
    return None


def history(beam: Beam, ceiling: float) -> tuple[list[State], bool]:
    """Step 16: the states in order of e1, and whether they stop because V reaches `ceiling`."""
    state = cache(partial(state_at, beam))

    def shear(e1: float) -> float:
        return found.web.shear if (found := state(e1)) else 0.0

    grid = np.linspace(0.0, beam.ecr, _UNCRACKED_STEPS + 1)[1:].tolist()
    grid += np.geomspace(1.05 * beam.ecr, LARGEST_STRAIN, _CRACKED_STEPS).tolist()
    grid = grid[: next((i + 1 for i, e1 in enumerate(grid) if shear(e1) > ceiling), None)]
    strains = sorted({*grid, *summits(shear, grid)})
    over = next((e1 for e1 in strains if shear(e1) > ceiling), None)
    if over is not None:
        strains = [e1 for e1 in strains if e1 < over]
        last = edge(lambda e1: shear(e1) <= ceiling, max(strains, default=0.0), over)
        strains = sorted({*strains, last} - {0.0})
    return [found for e1 in strains if (found := state(e1))], over is not None


def flexural_strength(beam: Beam) -> float:
    """The largest moment of eq. 34 with Np = 0 and no strain past its limit. Not in the paper."""

    @cache
    def moment(es: float) -> float:
        with suppress(_Inadmissible):
            et = _root(lambda et: chords_at(beam, et, es).np, 0.0, beam.ec)
            return chords_at(beam, et, es).moment
        return 0.0

    grid = np.geomspace(1e-3 * beam.esu, beam.esu, _CRACKED_STEPS).tolist()
    return max(map(moment, summits(moment, grid)), default=0.0)
