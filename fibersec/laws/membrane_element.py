"""A reinforced membrane element: a row of numbers that a membrane law's loop completes."""

import math

from fibersec.jit.loops import Pointer, read_law
from fibersec.laws.membrane import Crack

# What the solver writes.
STRAIN_X, STRAIN_Y, SHEAR_STRAIN, SPACING_X, SPACING_Y, BOND, CHORD_RESERVE = range(7)
# Smeared steel: each direction has its ratio, strength, modulus, bare stress and average stress.
STEEL_X, STEEL_Y = 7, 12
RATIO, STRENGTH, MODULUS, BARE, AVERAGE = range(5)
# What the loop writes. The stresses along x and y include the smeared steel.
STRESS_X, STRESS_Y, SHEAR_STRESS, STRAIN_1, STRAIN_2, STRESS_1, STRESS_2 = range(17, 24)
SIN, COS, CRACK_WIDTH = range(24, 27)
SIZE = 27


def membrane_loop(parameters: Pointer, element: Pointer) -> int:
    law = read_law(parameters)
    ex, ey, gamma = element[STRAIN_X], element[STRAIN_Y], element[SHEAR_STRAIN]
    half = 0.5 * (ex - ey)
    radius = math.sqrt(half * half + 0.25 * gamma * gamma) + 1e-150
    # Mohr's circle, in the form that keeps its digits when the strut is nearly along an axis.
    larger = math.sqrt(0.5 + 0.5 * abs(half) / radius) if radius > 1e-100 else 1.0
    smaller = 0.25 * abs(gamma) / (radius * larger)
    sin, cos = (larger, smaller) if half > 0.0 else (smaller, larger)
    strain_1, strain_2 = 0.5 * (ex + ey) + radius, 0.5 * (ex + ey) - radius

    steel_x, reserve_x = _smeared(law, element, STEEL_X, ex)
    steel_y, reserve_y = _smeared(law, element, STEEL_Y, ey)
    spacing = 1.0 / (sin / element[SPACING_X] + cos / element[SPACING_Y])
    crack = Crack(sin, cos, spacing, reserve_x + element[CHORD_RESERVE], reserve_y, element[BOND])
    stress_1, stress_2 = law.stresses(strain_1, strain_2, crack)

    element[STRESS_X] = stress_1 * sin * sin + stress_2 * cos * cos + steel_x
    element[STRESS_Y] = stress_1 * cos * cos + stress_2 * sin * sin + steel_y
    element[SHEAR_STRESS] = (stress_1 - stress_2) * math.copysign(sin * cos, gamma)
    element[STRAIN_1], element[STRAIN_2] = strain_1, strain_2
    element[STRESS_1], element[STRESS_2] = stress_1, stress_2
    element[SIN], element[COS] = sin, cos
    element[CRACK_WIDTH] = law.crack_width(strain_1, crack)
    return 1


def _smeared(law: Pointer, element: Pointer, steel: int, strain: float) -> tuple[float, float]:
    """The steel's share of the element's stress, and its reserve."""
    ratio, fy = element[steel + RATIO], element[steel + STRENGTH]
    if ratio == 0.0:
        return 0.0, 0.0
    stress = law.steel_stress(element[steel + BARE], strain, ratio, fy, element[steel + MODULUS])
    element[steel + AVERAGE] = stress
    return ratio * stress, ratio * max(fy - stress, 0.0)
