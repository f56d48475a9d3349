"""Finding what lies near what, without trying every pair."""

from typing import Any

import numpy as np
import shapely

from fibersec._types import Integers
from fibersec.parameters.size_limits import at_most

_FEW = 64
"""Neighbours are sought for this many at a time, so that a heap is refused early."""


def neighbours(these: Any, those: Any, reach: float = 0.0) -> Integers:
    """Two rows of indices, for the pairs whose bounding boxes are within `reach`."""
    tree, found, count = shapely.STRtree(those), [np.empty((2, 0), dtype=int)], 0
    bounds = shapely.bounds(these).reshape(-1, 4) + reach * np.array([-1, -1, 1, 1])
    boxes = shapely.box(*bounds.T)
    for start in range(0, len(boxes), _FEW):
        found.append(tree.query(boxes[start : start + _FEW]) + np.array([[start], [0]]))
        at_most(count := count + found[-1].shape[1], "pairs of neighbours in a drawing")
    return np.concatenate(found, axis=1)
