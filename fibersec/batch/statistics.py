"""How well predictions agree with tests."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np


class Scatter(NamedTuple):
    """Of the ratio test / predicted."""

    rows: int
    mean: float
    cov: float | None
    """The sample coefficient of variation."""
    fractile: float
    """The 5% fractile, interpolated in the sample."""


def scatter(ratios: Sequence[float]) -> Scatter:
    sample = np.asarray(ratios)
    cov = float(sample.std(ddof=1) / sample.mean()) if len(sample) > 1 else None
    return Scatter(len(sample), float(sample.mean()), cov, float(np.quantile(sample, 0.05)))
