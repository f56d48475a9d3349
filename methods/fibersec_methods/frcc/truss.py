"""The equations of one web element between two chords, and their solution.

Tension is positive. t and n are the principal directions in tension and compression, and alpha is
the angle between the struts and the beam's axis. The material's equations are in its own module.
"""

import math
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from fibersec import Crack
from fibersec_methods.common.root_finding import edge, first_rise, root, summits
from fibersec_methods.common.web_element import WebElement, rotated
from fibersec_methods.frcc.beam import Beam

LARGEST_DIAMETER = 0.03
"""Where the sweep of et - en, the diameter of Mohr's circle of strain, ends."""
_STEPS = 80
_SHARES = np.linspace(0.0, 0.98, 50).tolist()
_TOP_CHORD_SHARE = 0.2
"""Of b h0: the FRCC that is compressed together with the top bars."""
_UNUSED_CRACK = Crack(0.0, 1.0, 0.0, 0.0, 0.0, 0.0)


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


def vertical_balance(beam: Beam, et: float, en: float) -> WebElement:
    """Eq. 1 and 2 with eq. 8: the strut angle at which the web carries just its clamping."""
    st, sn = beam.law.stresses(et, en, _UNUSED_CRACK)
    stirrups, clamping = beam.stirrups, beam.clamping

    def stirrup_stress(alpha: float) -> float:
        return stirrups.stress(rotated(et, en, alpha)[1])

    def excess(alpha: float) -> float:
        _, sy, tau = rotated(st, sn, alpha)
        return sy + stirrups.amount * stirrup_stress(alpha) + clamping * tau

    # With no strut stress the root is the right angle itself, which round-off would miss.
    alpha = root(excess, 0.0, math.pi / 2.0) if en else math.pi / 2.0
    return WebElement(alpha, et, en, st, sn, stirrup_stress(alpha))


def shear_force(beam: Beam, tau: float) -> float:
    """Eq. 6 and 11."""
    return tau * beam.b * beam.h0


def chord_forces(beam: Beam, shear: float, thrust: float) -> tuple[float, float]:
    """In place of eq. 10: top and bottom, at the middle of the shear span."""
    bending = shear * beam.a / 2.0 / beam.z
    return thrust / 2.0 - bending, thrust / 2.0 + bending


def mean_chord_strain(beam: Beam, top_force: float, bottom_force: float) -> float:
    """Eq. 9."""
    bottom, top = beam.bottom.modulus * beam.bottom.amount, beam.top.modulus * beam.top.amount
    if top_force < 0.0:
        top += _TOP_CHORD_SHARE * beam.law.concrete.initial_modulus * beam.b * beam.h0
    # A top chord without bars stretches freely; a trace of stiffness keeps that solvable.
    return (top_force / max(top, 1e-6 * bottom) + bottom_force / bottom) / 2.0


def trial(beam: Beam, et: float, en: float) -> State:
    """Everything but eq. 9."""
    web = vertical_balance(beam, et, en)
    sx, _, tau = rotated(web.stress_1, web.stress_2, web.angle)
    shear, thrust = shear_force(beam, tau), -sx * beam.b * beam.h0
    forces = chord_forces(beam, shear, thrust)
    misfit = mean_chord_strain(beam, *forces) - rotated(et, en, web.angle)[0]
    return State(web, shear, thrust, *forces, misfit)


def state_at(beam: Beam, diameter: float) -> State | None:
    """The state with the least strut strain that satisfies eq. 9."""

    def at(share: float) -> State:
        return trial(beam, (1.0 - share) * diameter, -share * diameter)

    share = first_rise(lambda share: at(share).misfit, _SHARES)
    return None if share is None else at(share)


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
    state: Callable[[float], State | None] = cache(lambda diameter: state_at(beam, diameter))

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
