import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from fibersec import InputError, Law, Limits
from fibersec.quantities import SignedStrain, SignedStress


@dataclass(frozen=True)
class PiecewiseLinear(Law):
    """Straight lines through points. The first and last points are the strain limits.

    A curve that stops at zero strain carries nothing on the other side, and has no limit there.
    The first point in tension past which the slope is under half of the first is reported as
    cracking if the curve is less than half as strong in tension as in compression, else as yield.
    """

    example = {"strains": (-0.004, -0.003, 0, 0.0002, 0.005), "stresses": (-150, -150, 0, 9, 7)}

    strains: tuple[SignedStrain, ...]
    """Rising; compression is negative."""
    stresses: tuple[SignedStress, ...]
    """One for each strain; compression is negative."""

    def __post_init__(self) -> None:
        strains, stresses = self.strains, self.stresses
        if len(strains) != len(stresses) or len(strains) < 2:
            raise InputError("strains and stresses need the same number of points, two or more")
        if any(a >= b for a, b in pairwise(strains)):
            raise InputError("strains must rise from each point to the next")
        if any(strain * stress < 0 for strain, stress in zip(strains, stresses, strict=True)):
            raise InputError(
                "each stress must have the sign of its strain; compression is negative"
            )
        at_zero = abs(np.interp(0.0, strains, stresses))
        if not strains[0] <= 0 <= strains[-1] or at_zero > 1e-9 * max(map(abs, stresses)):
            raise InputError("the curve must pass through zero stress at zero strain")

    @property
    def limits(self) -> Limits:
        lines = [line for line in zip(self.strains, self.slopes, strict=False) if line[0] > 0]
        first = self.tangent(1e-300)
        corner = next((strain for strain, slope in lines if slope < 0.5 * first), math.inf)
        brittle = max(self.stresses) < -0.5 * min(self.stresses)
        return Limits(
            crushing=-self.strains[0] or math.inf,
            rupture=self.strains[-1] or math.inf,
            cracking=corner if brittle and max(self.stresses) > 0 else math.inf,
            yielding=math.inf if brittle else corner,
        )

    @cached_property
    def slopes(self) -> list[float]:
        """Of the line that starts at each point."""
        return list(np.diff(self.stresses) / np.diff(self.strains))

    def point_before(self, strain: float) -> int:
        low, high = 0, len(self.strains) - 1
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if self.strains[middle] < strain else (low, middle)
        return low

    def stress(self, strain: float) -> float:
        i = self.point_before(strain)
        # Measuring from the end nearer to zero keeps small stresses exact.
        start = i + 1 if self.strains[i + 1] <= 0.0 else i
        inside = min(max(strain, self.strains[0]), self.strains[-1]) - self.strains[start]
        return self.stresses[start] + self.slopes[i] * inside

    def tangent(self, strain: float) -> float:
        inside = self.strains[0] <= strain <= self.strains[-1]
        return self.slopes[self.point_before(strain)] if inside else 0.0
