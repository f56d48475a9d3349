"""Straight lines of loading, and the deformation that is controlled along each."""

import math

from fibersec.solvers.shear import thresholds
from fibersec.solvers.shear.newton_step import Forces, Leg


def leg_along(start: Forces, direction: Forces, height: float, length: float = math.inf) -> Leg:
    """The forces `start` + t `direction`, for t up to `length`.

    The moment over the height counts as a force, so that the leg's load is a distance in N.
    """
    size = math.hypot(direction.force, direction.moment / height, direction.shear)
    force, moment, shear = (
        direction.force / size,
        direction.moment / height / size,
        direction.shear / size,
    )
    # The direction always has some moment or shear. The three axes are right-handed.
    bending = math.hypot(moment, shear)
    across_1 = (bending, -force * moment / bending, -force * shear / bending)
    across_2 = (0.0, shear / bending, -moment / bending)
    along, first, second = (
        Forces(a, b / height, c) for a, b, c in ((force, moment, shear), across_1, across_2)
    )
    # The deformation that does work with the load, with less weight on bending if that dominates.
    lever = abs(moment) + abs(force) / 2
    scale = 1.0 / max(abs(shear), lever / thresholds.LONGEST_LEVER)
    sliding = math.copysign(1.0, shear) if shear else 0.0
    control = Forces(scale * force, scale * moment * height, sliding)
    return Leg(start, direction, along, first, second, control, length * size)


def leg_between(start: Forces, end: Forces, height: float) -> Leg:
    return leg_along(start, Forces(*(b - a for a, b in zip(start, end, strict=True))), height, 1.0)
