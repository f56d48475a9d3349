"""Searches along a grid, for functions that may jump or have several roots.

Compiled code cannot pass a function as an argument. So each `..._search` takes a function
`f(x, *given)` beforehand, and returns a search that runs compiled or as it is.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

Function = Callable[[float], float]

_OF_INTERVAL, _OF_ROOT = 1e-15, 1e-14
"""A root's tolerance is the sum of these shares, which is a little above round-off."""
_MOST_ITERATIONS = 500
_EDGE_HALVINGS = 26
"""They leave 1.5e-8 of the interval."""
_GOLDEN, _GOLDEN_CUTS = (math.sqrt(5.0) - 1.0) / 2.0, 24
"""They leave 1e-5 of the interval, so a smooth top's height is right to 1e-10."""


def root(function: Function, low: float, high: float) -> float:
    """To the precision of the numbers themselves, whatever their scale."""
    from scipy.optimize import brentq

    near = _OF_INTERVAL * abs(high - low)
    return float(brentq(function, low, high, xtol=near, rtol=_OF_ROOT, maxiter=_MOST_ITERATIONS))


def root_search(function: Callable[..., float]) -> Callable[..., float]:
    """Brent's method, as in `root`. It gives NaN without a change of sign, or if it meets NaN."""

    def search(low: float, high: float, *given: Any) -> float:
        # The root lies between `best` and `other`; `last` is the best point before this one.
        last, best = low, high
        at_last, at_best = function(low, *given), function(high, *given)
        if not at_last * at_best <= 0.0:
            return math.nan
        other, at_other = last, at_last
        step = earlier_step = high - low
        for _ in range(_MOST_ITERATIONS):
            if abs(at_other) < abs(at_best):
                last, best, other = best, other, best
                at_last, at_best, at_other = at_best, at_other, at_best
            near = (_OF_INTERVAL * abs(high - low) + _OF_ROOT * abs(best)) / 2.0
            half = (other - best) / 2.0
            if at_best == 0.0 or abs(half) < near:
                return best
            guess = math.inf
            if abs(earlier_step) > near and abs(at_best) < abs(at_last):
                guess = _interpolated(at_best, last - best, at_last, other - best, at_other)
            is_fast = 2.0 * abs(guess) < min(abs(earlier_step), 3.0 * abs(half) - near)
            earlier_step, step = (step, guess) if is_fast else (half, half)
            last, at_last = best, at_best
            best += step if abs(step) > near else math.copysign(near, half)
            at_best = function(best, *given)
            if math.isnan(at_best):
                break
            if (at_best > 0.0) != (at_last > 0.0):
                other, at_other = last, at_last
                step = earlier_step = best - last
        return math.nan

    return search


def _interpolated(y0: float, x1: float, y1: float, x2: float, y2: float) -> float:
    """x at y = 0, on the parabola x(y) through (0, y0) and two points, or their line if equal."""
    slope = x1 / (y1 - y0)
    bend = ((x2 - x1) / (y2 - y1) - slope) / (y2 - y0) if y1 != y2 else 0.0
    return y0 * (bend * y1 - slope)


def rise_search(function: Callable[..., float]) -> Callable[..., float]:
    """Where the function first passes from below zero to zero or above; NaN if it never does."""
    root_between, top_between = root_search(function), _top_search(function)

    def search(grid: Iterable[float], *given: Any) -> float:
        before = last = at_before = at_last = math.nan
        for point in grid:
            value = function(point, *given)
            if value >= 0.0:
                if not math.isnan(last):
                    return root_between(last, point, *given)
                continue
            # Near crushing two roots close in on each other, and hide between any grid's points.
            if at_before < at_last > value:
                top = top_between(before, point, *given)
                if function(top, *given) >= 0.0:
                    return root_between(before, top, *given)
            before, at_before, last, at_last = last, at_last, point, value
        return math.nan

    return search


def first_rise(function: Function, grid: Iterable[float]) -> float | None:
    found = rise_search(function)(grid)
    return None if math.isnan(found) else found


def _top_search(function: Callable[..., float]) -> Callable[..., float]:
    """The golden-section search for a maximum."""

    def search(low: float, high: float, *given: Any) -> float:
        best = low + _GOLDEN * (high - low)
        at_best = function(best, *given)
        for _ in range(_GOLDEN_CUTS):
            # `best` is nearer to `high`, which may be on either side of `low`.
            point = high + _GOLDEN * (low - high)
            value = function(point, *given)
            if value > at_best:
                high, best, at_best = best, point, value
            else:
                low, high = high, point
        return best

    return search


def edge_search(holds: Callable[..., bool]) -> Callable[..., float]:
    """The point nearest to `outside` at which `holds` is found to be true."""

    def search(inside: float, outside: float, *given: Any) -> float:
        for _ in range(_EDGE_HALVINGS):
            middle = (inside + outside) / 2.0
            inside, outside = (middle, outside) if holds(middle, *given) else (inside, middle)
        return inside

    return search


def edge(holds: Callable[[float], bool], inside: float, outside: float) -> float:
    return edge_search(holds)(inside, outside)


def summits(height: Function, grid: Sequence[float]) -> Iterator[float]:
    """Each positive local maximum, refined by halving, since it may lie at a jump.

    `height` is asked for the same points repeatedly, so it should be cached.
    """
    padded = [grid[0], *grid, grid[-1]]
    for low, best, high in zip(padded, grid, padded[2:], strict=False):
        if height(best) > 0.0 and height(low) <= height(best) >= height(high):
            for _ in range(12):
                points = [low, (low + best) / 2.0, best, (best + high) / 2.0, high]
                index = max((2, 1, 3), key=lambda index: height(points[index]))
                low, best, high = points[index - 1 : index + 2]
            yield best
