"""A reinforced membrane element: the solver writes its strains, and a law's loop completes it."""

import math
from typing import Any

from fibersec.jit.functions import inlined
from fibersec.jit.loops import Pointer, read_law
from fibersec.jit.records import Record
from fibersec.laws.membrane import Crack

_NO_STRAIN = 1e-100
"""Below this radius of Mohr's circle, the principal directions are taken along the axes."""


class SmearedSteel(Record):
    ratio: float
    strength: float
    modulus: float
    bare_stress: float
    """By the steel's own law, which the solver evaluates."""
    stress: float
    """The average in the cracked concrete, which the loop writes."""


class Element(Record):
    # What the solver writes.
    strain_x: float
    strain_y: float
    shear_strain: float
    spacing_x: float
    spacing_y: float
    bond: float
    chord_reserve: float
    """The tension that bars outside the element can add at a crack, in MPa of concrete."""
    steel_x: SmearedSteel
    steel_y: SmearedSteel
    # What the loop writes. The stresses along x and y include the smeared steel.
    stress_x: float
    stress_y: float
    shear_stress: float
    strain_1: float
    strain_2: float
    stress_1: float
    stress_2: float
    sin: float
    """Of the angle between the strut and x."""
    cos: float
    crack_width: float


def membrane_loop(parameters: Pointer, element: Element) -> int:
    law = read_law(parameters)
    ex, ey, gamma = element.strain_x, element.strain_y, element.shear_strain
    half = 0.5 * (ex - ey)
    radius = math.sqrt(half * half + 0.25 * gamma * gamma)
    larger, smaller = 1.0, 0.0
    if radius > _NO_STRAIN:
        # Mohr's circle, in the form that keeps its digits when the strut is nearly along an axis.
        larger = math.sqrt(0.5 + 0.5 * abs(half) / radius)
        smaller = 0.25 * abs(gamma) / (radius * larger)
    sin, cos = (larger, smaller) if half > 0.0 else (smaller, larger)
    strain_1, strain_2 = 0.5 * (ex + ey) + radius, 0.5 * (ex + ey) - radius

    steel_x, reserve_x = _smeared(law, element.steel_x, ex)
    steel_y, reserve_y = _smeared(law, element.steel_y, ey)
    spacing = 1.0 / (sin / element.spacing_x + cos / element.spacing_y)
    crack = Crack(sin, cos, spacing, reserve_x + element.chord_reserve, reserve_y, element.bond)
    stress_1, stress_2 = law.stresses(strain_1, strain_2, crack)

    element.stress_x = stress_1 * sin * sin + stress_2 * cos * cos + steel_x
    element.stress_y = stress_1 * cos * cos + stress_2 * sin * sin + steel_y
    element.shear_stress = (stress_1 - stress_2) * math.copysign(sin * cos, gamma)
    element.strain_1, element.strain_2 = strain_1, strain_2
    element.stress_1, element.stress_2 = stress_1, stress_2
    element.sin, element.cos = sin, cos
    element.crack_width = law.crack_width(strain_1, crack)
    return 1


@inlined
def turned_stiffness(
    e1: float, e2: float, g: float, sin2: float, cos2: float, both: float
) -> tuple[float, float, float, float, float, float]:
    """The terms xx, yy, xy, xs, ys and ss, from the moduli in the principal axes; s is shear.

    `both` is sin cos, with the sign of the shear strain.
    """
    turning = 2.0 * g * (sin2 - cos2)
    xx = e1 * sin2 * sin2 + e2 * cos2 * cos2 + 4.0 * g * sin2 * cos2
    yy = e1 * cos2 * cos2 + e2 * sin2 * sin2 + 4.0 * g * sin2 * cos2
    xy = (e1 + e2 - 4.0 * g) * sin2 * cos2
    xs, ys = both * (e1 * sin2 - e2 * cos2 - turning), both * (e1 * cos2 - e2 * sin2 + turning)
    return xx, yy, xy, xs, ys, (e1 + e2) * sin2 * cos2 + g * (sin2 - cos2) ** 2


def _smeared(law: Any, steel: SmearedSteel, strain: float) -> tuple[float, float]:
    """The steel's share of the element's stress, and its reserve."""
    ratio, fy = steel.ratio, steel.strength
    if ratio == 0.0:
        return 0.0, 0.0
    steel.stress = stress = law.steel_stress(steel.bare_stress, strain, ratio, fy, steel.modulus)
    return ratio * stress, ratio * max(fy - stress, 0.0)
