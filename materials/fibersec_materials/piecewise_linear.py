import math
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fibersec import InputError, Law, Limits
from fibersec.quantities import SignedStrain, SignedStress


class _Line(NamedTuple):
    start: float
    """The line holds above this strain."""
    strain: float
    """With `stress`, the end that is nearer to zero, which keeps small stresses exact."""
    stress: float
    slope: float


@dataclass(frozen=True)
class _FewLines:
    """Trying them all needs no search, so a compiled loop takes several fibres at once."""

    a: _Line
    b: _Line
    c: _Line
    d: _Line
    e: _Line
    f: _Line
    g: _Line
    h: _Line

    def line_at(self, strain: float) -> _Line:
        low = _later(_later(self.a, self.b, strain), _later(self.c, self.d, strain), strain)
        high = _later(_later(self.e, self.f, strain), _later(self.g, self.h, strain), strain)
        return _later(low, high, strain)


_FEW = len(fields(_FewLines))


def _later(first: _Line, second: _Line, strain: float) -> _Line:
    return second if second.start < strain else first


@dataclass(frozen=True)
class PiecewiseLinear(Law):
    """Straight lines through points. The first and last points are the strain limits.

    A curve that ends at zero strain has no stress and no limit on the other side.

    Cracking or yield is reported at the first point in tension after which the slope is less than
    half of the initial slope. It is cracking if the tensile strength is less than half of the
    compressive strength, and otherwise yield.
    """

    example = {"strains": (-0.004, -0.003, 0, 0.0002, 0.005), "stresses": (-150, -150, 0, 9, 7)}

    strains: tuple[SignedStrain, ...]
    """Strains of the points, in increasing order; compression is negative."""
    stresses: tuple[SignedStress, ...]
    """Stress at each of the strains; compression is negative."""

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

    def line_from(self, i: int) -> _Line:
        near = i + 1 if self.strains[i + 1] <= 0.0 else i
        return _Line(self.strains[i], self.strains[near], self.stresses[near], self.slopes[i])

    @cached_property
    def first_lines(self) -> _FewLines:
        """The last is repeated if the curve has fewer."""
        return _FewLines(*(self.line_from(min(i, len(self.slopes) - 1)) for i in range(_FEW)))

    @property
    def more_lines(self) -> int | None:
        """None for a short curve, which is then compiled without the search."""
        return max(len(self.slopes) - _FEW, 0) or None

    @property
    def first_strain(self) -> float:
        return self.strains[0]

    @property
    def last_strain(self) -> float:
        return self.strains[-1]

    def stress(self, strain: float) -> float:
        if self.more_lines is None:
            line = self.first_lines.line_at(strain)
        else:
            line = self.line_from(self.point_before(strain))
        inside = min(max(strain, self.first_strain), self.last_strain)
        return line.stress + line.slope * (inside - line.strain)

    def tangent(self, strain: float) -> float:
        if self.more_lines is None:
            slope = self.first_lines.line_at(strain).slope
        else:
            slope = self.slopes[self.point_before(strain)]
        return slope if self.first_strain <= strain <= self.last_strain else 0.0
