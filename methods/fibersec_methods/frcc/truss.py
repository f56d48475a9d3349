"""The equations of one web element between two chords, and their solution.

Tension is positive. t and n are the principal directions in tension and compression, and alpha is
the angle between the struts and the beam's axis. The material's equations are in its own module.
"""

import math
from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from fibersec import compiled
from fibersec_materials.frcc import compressive_stress, softening, tensile_stress
from fibersec_methods.common.root_finding import edge, rise_search, root_search, summits
from fibersec_methods.common.simple_member import Steel, steel_stress
from fibersec_methods.common.web_element import WebElement, rotated
from fibersec_methods.frcc.beam import Beam

LARGEST_DIAMETER = 0.03
"""Where the sweep of et - en, the diameter of Mohr's circle of strain, ends."""
_STEPS = 80
_SHARES = np.linspace(0.0, 0.98, 50)
_TOP_CHORD_SHARE = 0.2
"""Of b h0: the FRCC that is compressed together with the top bars."""


class Truss(NamedTuple):
    """A `Beam` and its law as plain numbers, which compiled equations need."""

    b: float
    h0: float
    z: float
    a: float
    bottom: Steel
    top: Steel
    stirrups: Steel
    clamping: float
    modulus: float
    tension: tuple[float, float, float]
    """ft, the strain at ft, and alpha_t of eq. 4."""
    compression: tuple[float, float, float, float]
    """fc, the strain at fc, alpha_1 and alpha_2 of eq. 5."""


def truss_of(beam: Beam) -> Truss:
    law = beam.law.concrete
    return Truss(
        b=beam.b,
        h0=beam.h0,
        z=beam.z,
        a=beam.a,
        bottom=beam.bottom,
        top=beam.top,
        stirrups=beam.stirrups,
        clamping=beam.clamping,
        modulus=law.initial_modulus,
        tension=(law.ft, law.cracking_strain, law.tail),
        compression=(law.fc, law.strain_at_fc, law.rise, law.fall),
    )


class State(NamedTuple):
    web: WebElement
    shear: float
    thrust: float
    """Nv, the web's compression along the beam."""
    top_force: float
    bottom_force: float
    misfit: float
    """Of eq. 9: the chords' mean strain less the web's."""

    @property
    def diameter(self) -> float:
        return self.web.strain_1 - self.web.strain_2


def principal_stresses(beam: Truss, et: float, en: float) -> tuple[float, float]:
    """Eq. 3-5."""
    strut = compressive_stress(-en, softening(et), *beam.compression)
    return tensile_stress(et, *beam.tension), -strut


def stirrup_stress(beam: Truss, et: float, en: float, alpha: float) -> float:
    return steel_stress(beam.stirrups, rotated(et, en, alpha)[1])


@root_search
def _strut_angle(alpha: float, beam: Truss, et: float, en: float, st: float, sn: float) -> float:
    """Eq. 1 and 2 with eq. 8: the web carries just its clamping."""
    _, sy, tau = rotated(st, sn, alpha)
    return sy + beam.stirrups.amount * stirrup_stress(beam, et, en, alpha) + beam.clamping * tau


def vertical_balance(beam: Truss, et: float, en: float) -> WebElement:
    st, sn = principal_stresses(beam, et, en)
    # With no strut stress the root is the right angle itself, which round-off would miss.
    alpha = _strut_angle(0.0, math.pi / 2.0, beam, et, en, st, sn) if en else math.pi / 2.0
    return WebElement(alpha, et, en, st, sn, stirrup_stress(beam, et, en, alpha))


def shear_force(beam: Truss, tau: float) -> float:
    """Eq. 6 and 11."""
    return tau * beam.b * beam.h0


def chord_forces(beam: Truss, shear: float, thrust: float) -> tuple[float, float]:
    """In place of eq. 10: top and bottom, at the middle of the shear span."""
    bending = shear * beam.a / 2.0 / beam.z
    return thrust / 2.0 - bending, thrust / 2.0 + bending


def mean_chord_strain(beam: Truss, top_force: float, bottom_force: float) -> float:
    """Eq. 9."""
    bottom, top = beam.bottom.modulus * beam.bottom.amount, beam.top.modulus * beam.top.amount
    if top_force < 0.0:
        top += _TOP_CHORD_SHARE * beam.modulus * beam.b * beam.h0
    # A top chord without bars stretches freely; a trace of stiffness keeps that solvable.
    return (top_force / max(top, 1e-6 * bottom) + bottom_force / bottom) / 2.0


def trial(beam: Truss, et: float, en: float) -> State:
    """Everything but eq. 9."""
    web = vertical_balance(beam, et, en)
    sx, _, tau = rotated(web.stress_1, web.stress_2, web.angle)
    shear, thrust = shear_force(beam, tau), -sx * beam.b * beam.h0
    top, bottom = chord_forces(beam, shear, thrust)
    misfit = mean_chord_strain(beam, top, bottom) - rotated(et, en, web.angle)[0]
    return State(web, shear, thrust, top, bottom, misfit)


@rise_search
def _strut_share(share: float, beam: Truss, diameter: float) -> float:
    """Eq. 9, with this share of the diameter in the struts."""
    return trial(beam, (1.0 - share) * diameter, -share * diameter).misfit


@compiled
def state_at(beam: Truss, diameter: float) -> State | None:
    """The state with the least strut strain that satisfies eq. 9."""
    share = _strut_share(_SHARES, beam, diameter)
    return None if math.isnan(share) else trial(beam, (1.0 - share) * diameter, -share * diameter)


def yielded_chord(beam: Beam, state: State) -> str | None:
    if state.shear > beam.chord_limit or state.bottom_force > beam.bottom.amount * beam.bottom.fy:
        return "bottom chord"
    return "top chord" if state.top_force > beam.top.amount * beam.top.fy else None


class History(NamedTuple):
    states: list[State]
    """With chords that stay elastic."""
    before_yield: list[State]
    chord: str | None
    """The first to yield."""
    skipped: list[float]
    """The diameters without a state."""


def history(beam: Beam) -> History:
    """The sweep, with a state added at each peak and at the first yield of a chord."""
    state: Callable[[float], State | None] = cache(partial(state_at, truss_of(beam)))

    def shear(diameter: float) -> float:
        return found.shear if (found := state(diameter)) else 0.0

    def chord(diameter: float) -> str | None:
        return yielded_chord(beam, found) if (found := state(diameter)) else None

    def solved(diameters: list[float]) -> list[State]:
        return [found for diameter in diameters if (found := state(diameter))]

    first = 0.05 * beam.law.concrete.cracking_strain
    grid = np.geomspace(first, LARGEST_DIAMETER, _STEPS).tolist()
    skipped, grid = [d for d in grid if not state(d)], sorted({*grid, *summits(shear, grid)})
    over = next((diameter for diameter in grid if chord(diameter)), None)
    if over is None:
        return History(solved(grid), solved(grid), None, skipped)
    before = [diameter for diameter in grid if diameter < over]
    last = edge(lambda diameter: not chord(diameter), max(before, default=0.0), over)
    just_after = chord(last + 1e-6 * over) or chord(over)
    return History(solved(grid), solved(sorted({*before, last} - {0.0})), just_after, skipped)
