"""The inputs of every run of a study."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Any

import numpy as np

from fibersec._types import Floats
from fibersec.batch.variation import MOST_RUNS, variation_of
from fibersec.errors import InputError, located

DEFAULT_SAMPLES = 1000


class Design:
    """Every point of the grid, each with the same Latin hypercube of the distributions.

    All is drawn here, before any work is shared out, so the workers cannot change it.
    """

    def __init__(self, vary: Mapping[str, Any], samples: int | None, seed: int) -> None:
        if not vary:
            raise InputError("nothing is varied")
        self.grid: dict[str, list[Any]] = {}
        self.units: dict[str, str] = {}
        distributions: dict[str, Any] = {}
        for key, given in vary.items():
            with located(key):
                variation, self.units[key] = variation_of(given)
            (self.grid if isinstance(variation, list) else distributions)[key] = variation
        if samples is not None and not distributions:
            raise InputError("samples need an input with a distribution; a grid is run in full")
        self.samples = (DEFAULT_SAMPLES if distributions else 1) if samples is None else samples
        for name, number, least in (("samples", self.samples, 1), ("seed", seed, 0)):
            if not isinstance(number, int | np.integer) or number < least:
                raise InputError(f"{name} should be a whole number from {least} (got {number!r})")
        if (runs := self.samples * math.prod(map(len, self.grid.values()))) > MOST_RUNS:
            raise InputError(f"that makes {runs:,} runs; the most is {MOST_RUNS:,}")
        self.sampled = _draw(distributions, self.samples, seed) if distributions else {}
        self.keys = [*self.grid, *self.sampled]

    def runs(self) -> Iterator[dict[str, Any]]:
        for point in product(*self.grid.values()):
            for sample in range(self.samples):
                drawn = (column.item(sample) for column in self.sampled.values())
                yield self.inputs((*point, *drawn))

    def inputs(self, values: Sequence[Any]) -> dict[str, Any]:
        """The first keys with these values. Units stay on, for the case's reader to check."""
        return {
            key: f"{value} {unit}" if (unit := self.units[key]) else value
            for key, value in zip(self.keys, values, strict=False)
        }


def _draw(distributions: Mapping[str, Any], samples: int, seed: int) -> dict[str, Floats]:
    from scipy.stats.qmc import LatinHypercube

    shares = LatinHypercube(len(distributions), seed=seed).random(samples)
    drawn = {}
    for key, column in zip(distributions, shares.T, strict=True):
        try:
            drawn[key] = np.asarray(distributions[key].ppf(column), dtype=float)
        except (TypeError, ValueError) as error:
            raise InputError(f"{key}: the distribution cannot be sampled: {error}") from error
        if drawn[key].shape != column.shape or not np.isfinite(drawn[key]).all():
            raise InputError(f"{key}: the distribution's parameters are outside their range")
    return drawn
