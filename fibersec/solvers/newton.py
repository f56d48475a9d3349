"""Newton's method made safe: it finds the nearest root at which the residual rises.

It moves as a structure would, against the residual and in bounded steps, so it cannot leap to a
distant equilibrium. Once the root is bracketed, it bisects whenever Newton's step is poor.
"""

import math
from typing import NamedTuple

from fibersec.jit.functions import inlined

_SLOW_PROGRESS = 0.5
"""A step that leaves more than this share of the residual does no better than bisection."""


class Search(NamedTuple):
    x: float
    """The point to try next; NaN once the bracket has closed on a jump."""
    low: float
    high: float
    step: float
    residual: float


def start_search(guess: float) -> Search:
    return bracketed_search(guess, -math.inf, math.inf)


def bracketed_search(guess: float, low: float, high: float) -> Search:
    return Search(guess, low, high, step=0.0, residual=math.inf)


@inlined
def next_trial(search: Search, residual: float, slope: float, reach: float) -> Search:
    """The search after `residual` and `slope` were found at `search.x`."""
    low, high = (search.x, search.high) if residual < 0.0 else (search.low, search.x)
    size = abs(residual) / slope if slope > 0.0 else reach
    slow = abs(residual) > _SLOW_PROGRESS * abs(search.residual)
    if slow:
        size = max(size, 2.0 * abs(search.step))
    x = search.x - math.copysign(min(size, reach), residual)
    if high - low < math.inf and (slow or not low < x < high):
        x = 0.5 * (low + high)
    if not (low < x < high and abs(residual) < math.inf):
        x = math.nan
    return Search(x, low, high, x - search.x, residual)
