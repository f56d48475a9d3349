"""Exact areas and centroids of a polygon's pieces in a grid, from its edges alone."""

from fibersec._types import Floats, Integers
from fibersec.jit.functions import Kernel


@Kernel
def cut_cells(
    edges: Floats,
    u0: float,
    du: float,
    levels: Floats,
    least: float,
    cells: Floats,
    table: Floats,
    places: Integers,
) -> int:
    """List the cells that hold more than the area `least`, and return how many there are.

    `cells` is zeroed scratch space. The table's rows get u, v, area, a zero and the own inertia.
    """
    _integrate(edges, u0, du, levels, cells)
    rows, columns, _ = cells.shape
    count = 0
    for row in range(rows):
        for column in range(columns):
            cell = cells[row, column]
            area = cell[0]
            if area > least:
                table[0, count] = u0 + column * du + cell[1] / area
                table[1, count] = levels[row] + cell[2] / area
                table[2, count], table[3, count] = area, 0.0
                table[4, count] = cell[3] - cell[1] * cell[1] / area
                places[count] = row * columns + column
                count += 1
    return count


def _integrate(edges: Floats, u0: float, du: float, levels: Floats, cells: Floats) -> None:
    """Add to `cells[row, column]` the integrals of 1, u, v and u^2, from the cell's low corner.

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
                integrals = _left_of(left, right, start - levels[row], end - start, du)
                for index in range(4):
                    cells[row, column, index] += sign * integrals[index]


def _left_of(
    first: float, last: float, v: float, height: float, width: float
) -> tuple[float, float, float, float]:
    """The part of a cell left of the line from (first, v) to (last, v + height)."""
    rise = last - first
    enters = leaves = 0.0
    if rise != 0.0:
        at_left, at_right = -first / rise, (width - first) / rise
        enters = min(max(min(at_left, at_right), 0.0), 1.0)
        leaves = min(max(max(at_left, at_right), 0.0), 1.0)
    area = about_u = about_v = squared = 0.0
    for start, end in ((0.0, enters), (enters, leaves), (leaves, 1.0)):
        a = min(max(first + rise * start, 0.0), width)
        b = min(max(first + rise * end, 0.0), width)
        span = (end - start) * height
        area += span * (a + b) / 2
        about_u += span * (a * a + a * b + b * b) / 6
        about_v += span * ((v + start * height) * (a + b) / 2 + span * (a + 2 * b) / 6)
        squared += span * (a + b) * (a * a + b * b) / 12
    return area, about_u, about_v, squared
