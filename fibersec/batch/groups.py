"""Sorting the cells of a column into groups, with numbers in bins."""

import math
from bisect import bisect_right
from collections.abc import Iterable
from typing import Any

import numpy as np

_MOST_UNBINNED = 8
_BINS = 5


class Groups:
    """Bins hold about equally many, and have round edges. Zero, which means none, is apart."""

    def __init__(self, cells: Iterable[Any]) -> None:
        numbers = np.fromiter((n for n in map(_number, cells) if n is not None), float)
        self._edges: list[float] = []
        self._zero_apart = False
        if len(np.unique(numbers)) > _MOST_UNBINNED:
            self._zero_apart = numbers.min() == 0.0
            self._edges = _edges(numbers[numbers > 0.0] if self._zero_apart else numbers)

    def of(self, cell: Any) -> tuple[float, str]:
        """A cell's group: its place in the order, and its name."""
        number, edges = _number(cell), self._edges
        if number is None:
            return math.inf, str(cell or "(not given)")
        if not edges or (self._zero_apart and number == 0.0):
            return number, f"{number + 0.0:.10g}"
        index = bisect_right(edges, number)
        if index == 0:
            return math.nextafter(edges[0], -math.inf), f"under {edges[0]:.10g}"
        upper = f"to under {edges[index]:.10g}" if index < len(edges) else "and over"
        return edges[index - 1], f"{edges[index - 1]:.10g} {upper}"


def _number(cell: Any) -> float | None:
    try:
        return number if math.isfinite(number := float(cell)) else None
    except (TypeError, ValueError):
        return None


def _edges(numbers: Any) -> list[float]:
    """With the fewest figures, from two, that keep the bins apart."""
    shares = np.arange(1, _BINS) / _BINS
    exact = {*np.quantile(numbers, shares, method="higher").tolist()} - {numbers.min()}
    exact = exact or {numbers[numbers > numbers.min()].min()}
    for figures in range(2, 18):
        edges = {float(f"{edge:.{figures}g}") for edge in exact}
        if len(edges) == len(exact) and numbers.min() < min(edges) <= max(edges) <= numbers.max():
            break
    return sorted(edges)
