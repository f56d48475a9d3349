"""Equilibrium of the mesh by secant iteration, with Anderson's acceleration."""

import math
from typing import Any, NamedTuple

import numpy as np

from fibersec._types import Floats
from fibersec.solvers.plane_stress.arrays import Average, Mesh, Response
from fibersec.solvers.plane_stress.kernel import LEAST_STIFFNESS, evaluate
from fibersec.solvers.plane_stress.layout import FIXED

TOLERANCE = 0.01
"""The root of the sum of squares of all nodal forces out of balance, over the largest shear so
far. Each of them is far smaller."""
_STANDING_SHARE = 0.02
"""Of the axial force, prestress and shrinkage. It is added to that shear, which starts at zero."""
_BITS = 30
"""That are kept of the geometry and the loads: about nine digits."""
_MEMORY = 4
"""Earlier iterations that are combined. More of them would straddle the opening of a crack."""
_REUSE = 4
"""Iterations that share one stiffness, which costs more to form and factorise than they do."""
_SETBACK = 1.5
"""If the forces out of balance grow by this factor, a crack has run, and the past is no guide."""
_ASTRAY = 3.0
"""If they grow by this factor after an old stiffness or an extrapolation, the move is undone."""
_ITERATIONS, _PAST_PEAK_ITERATIONS = 400, 100
"""A diagonal crack takes hundreds to cross a web, and the member may then carry more as an arch.
Fewer are spent on a shear that has fallen below `_PAST_PEAK` of the largest."""
_PAST_PEAK = 0.8


class Solution(NamedTuple):
    displacements: Floats
    shear: float
    error: float
    """The forces out of balance, over what is allowed."""


class Equations:
    """A mesh under fixed `standing` forces, and the shear times the forces `pattern`."""

    def __init__(
        self, mesh: Mesh, pattern: Floats, standing: Floats, standing_force: float
    ) -> None:
        numbers, self.mesh = mesh.equations, mesh
        free, count = numbers != FIXED, int(numbers.max()) + 1
        self.pattern, self._standing = (
            np.bincount(numbers[free], nodal[free], count).astype(float)
            for nodal in (pattern, standing)
        )
        given = mesh.x, mesh.quads, mesh.bars, mesh.reserve_shares, self.pattern, self._standing
        for array in given:
            _drop_round_off(array)
        stiffness = mesh.quads["modulus"] * mesh.quads["thickness"]
        # Shrinkage loads a member too, by the force that would hold it back.
        held = stiffness * mesh.quads["height"] * np.abs(mesh.quads["initial_strain"])
        standing_force += float(held.sum()) / (len(mesh.x) - 1)
        self._least_force = float(np.float32(_STANDING_SHARE * standing_force + 1.0))
        sides = (slice(-1), slice(1, None))
        corners = np.concatenate([numbers[a, b] for a in sides for b in sides], axis=2)
        width = (corners.max(axis=2) - np.where(corners == FIXED, count, corners).min(axis=2)).max()
        strain, stress, tangent = np.zeros((3, len(mesh.bars), len(mesh.x) - 1))
        self.response = Response(
            np.zeros(count),
            np.zeros((count, width + 1)),
            Average.zeros(len(mesh.quads)),
            strain,
            stress,
            tangent,
            np.zeros((9, 8)),
        )
        # Nodes inside an opening belong to no element.
        self._spring = LEAST_STIFFNESS**2 * stiffness.min()

    def evaluate(self, displacements: Floats, with_stiffness: bool = False) -> Response:
        out = self.response
        out.forces[:] = out.averages[:].view(float)[:] = 0.0
        if with_stiffness:
            out.band[:] = 0.0
            out.band[:, 0] = self._spring
        evaluate(self.mesh, displacements, out, with_stiffness)
        return out

    def unit_shape(self, displacements: Floats) -> Floats:
        """The displacements that a unit shear would add, at the secant stiffness."""
        from scipy.linalg import solveh_banded

        band = self.evaluate(displacements, with_stiffness=True).band
        return np.asarray(solveh_banded(band.T, self.pattern, lower=True), dtype=float)

    def solve(self, guess: Floats, peak: float | None, floor: float = -math.inf) -> Solution:
        """At the guess's deflection, after a largest shear of `peak`; with None, without shear.

        It may stop short of equilibrium, and does so if the shear falls below `floor`.
        """
        from scipy.linalg.lapack import dpbtrf, dpbtrs

        u, pattern, history = guess, self.pattern, _Anderson(len(guess))
        state, age, is_plain = Solution(u, 0.0, math.inf), 0, True
        for iteration in range(_ITERATIONS):
            is_fresh = age % _REUSE == 0
            out = self.evaluate(u, with_stiffness=is_fresh)
            if not math.isfinite(out.forces.sum()):
                return Solution(u, math.nan, math.nan)
            if is_fresh:
                factors, failed = dpbtrf(out.band.T, lower=1, overwrite_ab=1)
                if failed:
                    break
                unit = dpbtrs(factors, pattern, lower=1)[0]
                weights = unit / (pattern @ unit) * (peak is not None)
            # With this shear, the move leaves the deflection as it is.
            residual = self._standing - out.forces
            shear = -float(weights @ residual)
            residual += shear * pattern
            allowed = TOLERANCE * (max(shear, peak or 0.0) + self._least_force)
            last, state = state, Solution(u, shear, math.sqrt(residual @ residual) / allowed)
            if state.error <= 1.0:
                break
            age += 1
            if state.error > _SETBACK * last.error:
                history.forget()
                age = 0
                if not is_plain and state.error > _ASTRAY * last.error:
                    u, state = last.displacements, last._replace(error=_ASTRAY * last.error)
                    continue
            if shear < floor and iteration >= _REUSE:
                break
            if iteration >= _PAST_PEAK_ITERATIONS and peak and shear < _PAST_PEAK * peak:
                break
            is_plain = is_fresh and history.is_empty
            u = history.next(u, dpbtrs(factors, residual, lower=1, overwrite_b=1)[0])
        return state


def _drop_round_off(array: Any) -> None:
    """In place. Cracking magnifies round-off, so a result would depend on where y = 0 is."""
    for name in array.dtype.names or ():
        _drop_round_off(array[name])
    if array.dtype == float:
        fraction, exponent = np.frexp(array)
        array[:] = np.ldexp(np.ldexp(fraction, _BITS).round(), exponent - _BITS)


class _Anderson:
    """Combines the last few iterations, so that the move which is left is least."""

    def __init__(self, size: int) -> None:
        self._ends, self._moves = np.zeros((2, _MEMORY + 1, size))
        self._count = 0

    @property
    def is_empty(self) -> bool:
        return self._count == 0

    def forget(self) -> None:
        self._count = 0

    def next(self, u: Floats, move: Floats) -> Floats:
        from scipy.linalg.lapack import dposv

        end, slot = u + move, self._count % (_MEMORY + 1)
        self._ends[slot], self._moves[slot] = end, move
        self._count += 1
        if self._count == 1:
            return end
        changes = move - self._moves[: self._count]
        products = changes @ changes.T
        products[slot, slot] = 1.0
        _, weights, failed = dposv(products, changes @ move)
        extra: Floats = weights @ (self._ends[: self._count] - end)
        # Going against the plain move would head for an unstable equilibrium.
        return end + extra if not failed and (move + extra) @ move > 0.0 else end
