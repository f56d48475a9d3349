"""How well predictions agree with tests."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from fibersec._types import Floats
from fibersec.batch.csv_output import Record


@dataclass(frozen=True)
class Scatter:
    """Of one method's ratio test / predicted, over all rows or one group of them."""

    method: str
    group: str
    count: int
    """Of the ratios."""
    mean: float | None
    cov: float | None
    """The sample coefficient of variation."""
    fractile: float | None
    """The 5% fractile, interpolated in the sample."""
    warned: int
    """Rows that have an answer and any warning."""
    errors: int
    doubted: int = 0
    """Rows that have an answer and a doubt."""


@dataclass
class Tally:
    """What the statistics need of many records."""

    ratios: "array[float]" = field(default_factory=lambda: array("d"))
    warned: int = 0
    errors: int = 0
    doubted: int = 0

    def add(self, outcome: Record, counts: bool, has_doubts: bool) -> None:
        self.errors += outcome["status"] != "ok"
        self.warned += outcome["status"] == "ok" and bool(outcome["message"])
        self.doubted += outcome["status"] == "ok" and has_doubts
        if counts and outcome["ratio"] is not None:
            self.ratios.append(outcome["ratio"])

    def scatter(self, method: str, group: str) -> Scatter:
        fractile = float(np.quantile(self.ratios, 0.05)) if self.ratios else None
        figures = (*moments(self.ratios), fractile)
        rows = self.warned, self.errors, self.doubted
        return Scatter(method, group, len(self.ratios), *figures, *rows)


def moments(numbers: Sequence[float] | Floats) -> tuple[float | None, float | None]:
    """The mean, and the sample coefficient of variation."""
    sample = np.asarray(numbers)
    mean = float(sample.mean()) if len(sample) else None
    return mean, float(sample.std(ddof=1) / abs(mean)) if mean and len(sample) > 1 else None
