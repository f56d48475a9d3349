"""How one value of a study scatters, and what it depends on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fibersec._types import Floats


@dataclass(frozen=True)
class Spread:
    """Of one value, over all runs or over the samples at one point of the grid."""

    method: str
    value: str
    unit: str
    point: Mapping[str, Any]
    count: int
    missing: int
    """Runs that failed or gave no such value. They are in no figure."""
    mean: float | None
    cov: float | None
    fractiles: Mapping[float, float]


@dataclass(frozen=True)
class Sensitivity:
    """Of one value to one input, over all runs."""

    method: str
    value: str
    input: str
    rank_correlation: float | None
    elasticity: float | None
    """The relative change of the value over that of the input, in a plane fitted to all runs."""


def varies(sample: Floats) -> bool:
    """By more than a solver's tolerance."""
    return len(sample) > 1 and bool(np.ptp(sample) > 1e-8 * np.abs(sample).max())


def dependence(inputs: Sequence[Floats], values: Floats) -> list[tuple[float | None, float | None]]:
    """For each input, the rank correlation and the elasticity, where they are defined."""
    from scipy.stats import spearmanr

    found: list[tuple[float | None, float | None]] = [(None, None)] * len(inputs)
    moving = [index for index, column in enumerate(inputs) if varies(column)]
    if not (moving and varies(values)):
        return found
    scaled = np.column_stack([(inputs[i] - inputs[i].mean()) / inputs[i].std() for i in moving])
    slopes, _, rank, _ = np.linalg.lstsq(scaled, values - values.mean(), rcond=1e-10)
    for index, slope in zip(moving, slopes, strict=True):
        column, elasticity = inputs[index], None
        if rank == len(moving) and _has_one_sign(column) and _has_one_sign(values):
            elasticity = float(slope / column.std() * column.mean() / values.mean())
        found[index] = float(spearmanr(column, values).statistic), elasticity
    return found


def _has_one_sign(sample: Floats) -> bool:
    """A relative change means nothing about a mean near zero."""
    return bool(sample.min() >= 0.0 or sample.max() <= 0.0 or abs(sample.mean()) > sample.std())
