"""The step at which a series of fields opens."""

import numpy as np

from fibersec import Floats

_NEAR_PEAK = 0.95
"""Of the largest load. A state that carries less is unloaded, or has begun to collapse."""


def last_near_peak(loads: Floats) -> int:
    sizes = np.abs(loads)
    return int(np.flatnonzero(sizes >= _NEAR_PEAK * sizes.max())[-1])
