"""Solving the equations: one state for each principal tensile strain e1."""

import math
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from fibersec import compiled
from fibersec_methods.common.root_finding import edge, edge_search, root_search, summits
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
_ANGLES = np.radians(np.arange(2.0, 73.0, 2.0))
_UNCRACKED_STEPS, _CRACKED_STEPS = 8, 40
_FORCE_TOLERANCE = 1e-6
"""Of fc b h."""


class State(NamedTuple):
    web: Web
    chords: Chords


def axial_force(state: State) -> float:
    """Np - Nv, which is zero in equilibrium."""
    return state.chords.np - state.web.nv


@root_search
def _strut_strain(e2: float, beam: Beam, e1: float, theta: float) -> float:
    """The struts give the stress that equilibrium asks of them."""
    return strut_response(beam, e1, e2) - web_at(beam, e1, e2, theta).f2


@root_search
def _top_strain(et: float, beam: Beam, es: float, moment: float) -> float:
    """The chords carry the moment."""
    return chords_at(beam, et, es).moment - moment


def _trial(beam: Beam, e1: float, theta: float) -> State | None:
    """Steps 4-14 of the paper: everything but the balance of axial forces.

    None if the struts or the top face would crush, or the bottom bars are not in tension.
    """
    e2 = _strut_strain(0.0, beam.ec, beam, e1, theta)
    if math.isnan(e2):
        return None
    web = web_at(beam, e1, e2, theta)
    es = bar_strain(beam, web.shear, web.ex)
    if es <= 0.0:
        return None
    et = _top_strain(0.0, beam.ec, beam, es, web.shear * beam.a)
    return None if math.isnan(et) else State(web, chords_at(beam, et, es))


def _imbalance(theta: float, beam: Beam, e1: float) -> float:
    state = _trial(beam, e1, theta)
    return math.nan if state is None else axial_force(state)


_strut_angle = root_search(_imbalance)


@edge_search
def _last_angle(theta: float, beam: Beam, e1: float) -> bool:
    """There is a trial state."""
    return not math.isnan(_imbalance(theta, beam, e1))


@compiled
def state_at(beam: Beam, e1: float) -> State | None:
    """Step 15: the flattest struts with Np = Nv, unless that overstrains the steel."""
    at_high = _imbalance(_ANGLES[0], beam, e1)
    for index in range(1, len(_ANGLES)):
        low, high = _ANGLES[index - 1], _ANGLES[index]
        at_low, at_high = at_high, _imbalance(high, beam, e1)
        if at_low * at_high > 0.0 or (math.isnan(at_low) and math.isnan(at_high)):
            continue
        low = _last_angle(high, low, beam, e1) if math.isnan(at_low) else low
        high = _last_angle(low, high, beam, e1) if math.isnan(at_high) else high
        theta = _strut_angle(low, high, beam, e1)
        state = None if math.isnan(theta) else _trial(beam, e1, theta)
        # A change of sign may be a jump rather than a root.
        tolerance = _FORCE_TOLERANCE * beam.fc * beam.b * beam.h
        if state is not None and abs(_imbalance(theta, beam, e1)) < tolerance:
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


@root_search
def _top_strain_in_bending(et: float, beam: Beam, es: float) -> float:
    """Np = 0."""
    return chords_at(beam, et, es).np


@compiled
def _pure_moment(beam: Beam, es: float) -> float:
    et = _top_strain_in_bending(0.0, beam.ec, beam, es)
    return 0.0 if math.isnan(et) else chords_at(beam, et, es).moment


def flexural_strength(beam: Beam) -> float:
    """The largest moment of eq. 34 with Np = 0 and no strain past its limit. Not in the paper."""
    moment = cache(partial(_pure_moment, beam))
    grid = np.geomspace(1e-3 * beam.esu, beam.esu, _CRACKED_STEPS).tolist()
    return max(map(moment, summits(moment, grid)), default=0.0)
