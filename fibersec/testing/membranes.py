"""The checks of a membrane law. Each yields the faults that it finds."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import product

import numpy as np

from fibersec.laws.compiled import bound_membrane
from fibersec.laws.membrane import Crack, MembraneLaw, MembraneLimits
from fibersec.laws.membrane_element import Element
from fibersec.testing import curves
from fibersec.testing.curves import ZERO, Faults

# The two principal strains grow in these proportions, from biaxial tension to biaxial compression.
_RAYS = ((1, 1), (1, 0), (1, -0.1), (1, -1), (0.1, -1), (0, -1), (-1, -1))
_DIAGONAL = Crack(0.6, 0.8, 200.0, 2.0, 1.0, 300.0)
_CRACKS = (
    _DIAGONAL,
    Crack(1.0, 0.0, 200.0, 0.0, 0.0, 300.0),
    Crack(0.0, 1.0, 200.0, 2.0, 0.0, 50.0),
)
_SIZES = curves.magnitudes(math.inf, 40)
_STEEL = 0.01, 500.0, 200_000.0


class MembraneChecks:
    FIRST = ("limits", "finite", "history")
    THEN = ("sign", "jumps", "compiled")

    def __init__(self, law: MembraneLaw) -> None:
        self.law = law
        self._first: list[tuple[float, float]] = []

    def limits(self) -> Faults:
        yield from curves.limit_faults(self.law.limits, MembraneLimits)
        if self.law.limits.localisation < self.law.limits.cracking < math.inf:
            yield "it localises before it cracks"

    def finite(self) -> Faults:
        """Unlike a uniaxial law, it is asked for stresses beyond its limits."""
        law = self.law
        for one, two, crack, where in _points():
            yield from curves.finite_faults(where, law.stresses, one, two, crack)
            yield from curves.finite_faults(where, law.crack_width, one, crack)
            yield from curves.finite_faults(where, law.steel_stress, _bare(one), one, *_STEEL)
            self._first.append(found := law.stresses(one, two, crack))
            if np.shape(found) != (2,):
                yield f"stresses must return two numbers (got {found!r})"

    def history(self) -> Faults:
        for (one, two, crack, where), first in zip(_points(), self._first, strict=True):
            if (again := self.law.stresses(one, two, crack)) != first:
                yield (
                    f"at {where} the stresses are {first}, but {again} once other strains have "
                    "been tried: a membrane law cannot remember"
                )

    def sign(self) -> Faults:
        for one, two, crack, where in _points():
            first, second = self.law.stresses(one, two, crack)
            # By Poisson's effect, only the strain of greater size is sure to share its sign.
            strain, stress = (one, first) if one >= -two else (two, second)
            wrong = stress * math.copysign(1.0, strain) < -ZERO
            if wrong or (one == two == 0 and max(abs(first), abs(second)) > ZERO):
                yield (
                    f"the stresses are {first:.4g} and {second:.4g} MPa at {where}: tension is "
                    "positive, and they come in the order of the strains"
                )
        yield from curves.strength_faults(self.law, np.min(self._first), np.max(self._first))

    def jumps(self) -> Faults:
        limits = self.law.limits
        declared = (*self.law.jumps, limits.cracking, limits.localisation)
        for ray, index in product(_RAYS, (0, 1)):
            if own := ray[index]:
                # The curve runs over this stress's own strain; the other strain may jump it too.
                shares = ray[0] / own, ray[1] / own
                places = [strain / share for strain in declared for share in shares if share]
                curve = partial(self._along, shares, index)
                yield from curves.jump_faults(curve, [own * size for size in _SIZES], places)

    def compiled(self) -> Faults:
        loop = curves.quietly(bound_membrane, self.law)
        if loop.warning:
            yield loop.warning
        ratio, fy, _ = _STEEL
        for (one, two), size in product(_RAYS, _SIZES):
            centre, radius = size * (one + two) / 2, size * (one - two) / 2
            across, row = centre + 0.6 * radius, np.zeros((), Element.dtype)
            row[["strain_x", "strain_y", "shear_strain"]] = (
                centre - 0.6 * radius,
                across,
                1.6 * radius,
            )
            row[["spacing_x", "spacing_y", "bond", "chord_reserve"]] = 300, 300, 300, 2
            row["steel_y"][["ratio", "strength", "modulus", "bare_stress"]] = *_STEEL, _bare(across)
            where = f"strains of {size * one:.4g} and {size * two:.4g}"
            if not curves.call(loop, row):
                yield f"compiled code raises an error at {where}, and Python does not"
            sin, cos, *strains = row[["sin", "cos", "strain_1", "strain_2"]].item()
            steel = self.law.steel_stress(_bare(across), across, *_STEEL)
            crack = Crack(sin, cos, 300 / (sin + cos), 2.0, ratio * max(fy - steel, 0.0), 300.0)
            compiled = (row["stress_1"], row["stress_2"], row["steel_y"]["stress"])
            python = (*self.law.stresses(strains[0], strains[1], crack), steel)
            yield from curves.mismatch_faults(where, compiled, python)

    def _along(self, shares: tuple[float, float], index: int, strain: float) -> float:
        return self.law.stresses(shares[0] * strain, shares[1] * strain, _DIAGONAL)[index]


def _points() -> Iterator[tuple[float, float, Crack, str]]:
    for size, (one, two), crack in product(_SIZES, _RAYS, _CRACKS):
        angle = math.degrees(math.atan2(crack.sin, crack.cos))
        where = f"strains of {size * one:.4g} and {size * two:.4g} (cracks at {angle:.0f} degrees)"
        yield size * one, size * two, crack, where


def _bare(strain: float) -> float:
    _, fy, modulus = _STEEL
    return min(max(modulus * strain, -fy), fy)
