"""Searches along a grid, for functions that may jump or have several roots."""

from collections.abc import Callable, Iterable, Iterator, Sequence

Function = Callable[[float], float]


def root(function: Function, low: float, high: float) -> float:
    """To the precision of the numbers themselves, whatever their scale."""
    from scipy.optimize import brentq

    return float(brentq(function, low, high, xtol=1e-15 * abs(high - low), rtol=1e-14, maxiter=500))


def first_rise(function: Function, grid: Iterable[float]) -> float | None:
    """Where the function first passes from below zero to zero or above, if it does."""
    points: list[float] = []
    values: list[float] = []
    for point in grid:
        value = function(point)
        if value >= 0.0:
            if points:
                return root(function, points[-1], point)
            continue
        # Near crushing two roots close in on each other, and hide between the points of any grid.
        if len(points) > 1 and values[-2] < values[-1] > value:
            top = _top(function, points[-2], point)
            if function(top) >= 0.0:
                return root(function, points[-2], top)
        points.append(point)
        values.append(value)
    return None


def _top(function: Function, low: float, high: float) -> float:
    from scipy.optimize import minimize_scalar

    found = minimize_scalar(
        lambda share: -function(low + float(share) * (high - low)),
        bounds=(0.0, 1.0),
        method="bounded",
    )
    return low + float(found.x) * (high - low)


def edge(holds: Callable[[float], bool], inside: float, outside: float) -> float:
    """The point nearest to `outside` at which `holds` is found to be true."""
    for _ in range(26):
        middle = (inside + outside) / 2.0
        inside, outside = (middle, outside) if holds(middle) else (inside, middle)
    return inside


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
