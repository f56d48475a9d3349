"""Exact areas and centroids of a polygon's pieces in a grid, from its edges alone."""

from fibersec.arrays import Floats
from fibersec.native.functions import Kernel


@Kernel
def cut_cells(edges: Floats, u0: float, du: float, levels: Floats, cells: Floats) -> None:
    """Add to `cells[row, column]` the area and its first moments about the cell's low corner.

    By Green's theorem each edge adds whatever lies to its left, negative if it runs downward.
    """
    rows, columns, _ = cells.shape
    per_length = rows / (levels[rows] - levels[0])
    for i in range(len(edges)):
        ua, va = edges[i, 0] - u0, edges[i, 1]
        ub, vb = edges[i, 2] - u0, edges[i, 3]
        if va == vb:
            continue
        slope, sign = (ub - ua) / (vb - va), 1.0 if vb > va else -1.0
        low, high = min(va, vb), max(va, vb)
        # The levels are within a row of being evenly spaced.
        first, last = int((low - levels[0]) * per_length), int((high - levels[0]) * per_length)
        for row in range(max(first - 1, 0), min(last + 2, rows)):
            start, end = max(low, levels[row]), min(high, levels[row + 1])
            if end <= start:
                continue
            for column in range(columns):
                left = ua + slope * (start - va) - column * du
                right = ua + slope * (end - va) - column * du
                if max(left, right) <= 0.0:
                    break
                area, about_u, about_v = _left_of(left, right, start - levels[row], end - start, du)
                cells[row, column, 0] += sign * area
                cells[row, column, 1] += sign * about_u
                cells[row, column, 2] += sign * about_v


def _left_of(
    first: float, last: float, v: float, height: float, width: float
) -> tuple[float, float, float]:
    """The part of a cell left of the line from (first, v) to (last, v + height)."""
    rise = last - first
    enters = leaves = 0.0
    if rise != 0.0:
        at_left, at_right = -first / rise, (width - first) / rise
        enters = min(max(min(at_left, at_right), 0.0), 1.0)
        leaves = min(max(max(at_left, at_right), 0.0), 1.0)
    area = about_u = about_v = 0.0
    for start, end in ((0.0, enters), (enters, leaves), (leaves, 1.0)):
        a = min(max(first + rise * start, 0.0), width)
        b = min(max(first + rise * end, 0.0), width)
        span = (end - start) * height
        area += span * (a + b) / 2
        about_u += span * (a * a + a * b + b * b) / 6
        about_v += span * ((v + start * height) * (a + b) / 2 + span * (a + 2 * b) / 6)
    return area, about_u, about_v
