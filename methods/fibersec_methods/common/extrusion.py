"""Sections drawn out along z into a solid."""

from collections.abc import Iterator, Sequence

import numpy as np

from fibersec import Floats, Frame


def extrude(sections: Sequence[Frame], ends: Floats) -> Frame:
    """Each section fills one segment between `ends`. All have the same cells."""
    first, count = sections[0], len(sections[0].points)
    pieces = [(i, piece) for i, cell in enumerate(first.cells) for piece in _fan(list(cell))]
    owner = np.array([i for i, _ in pieces])
    area = np.array([_area(first.points[piece]) for _, piece in pieces])
    share = area / np.bincount(owner, area)[owner]
    cells = [
        [point + plane * count for plane in (segment, segment + 1) for point in piece]
        for segment in range(len(sections))
        for _, piece in pieces
    ]
    arrays = {
        name: np.concatenate([section.arrays[name][owner] for section in sections])
        for name in first.arrays
    }
    arrays["area"] = arrays["area"] * np.tile(share, len(sections))
    points = np.concatenate([first.points + (0.0, 0.0, z) for z in ends])  # noqa: RUF005
    return Frame(points, cells, arrays, solid=True, steel=first.steel)


def _fan(polygon: list[int]) -> Iterator[list[int]]:
    """A convex polygon as quadrilaterals and at most one triangle."""
    for start in range(1, len(polygon) - 1, 2):
        yield [polygon[0], *polygon[start : start + 3]]


def _area(points: Floats) -> float:
    x, y, _ = (points - points[0]).T
    return float(abs(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2)
