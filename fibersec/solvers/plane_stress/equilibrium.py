"""Equilibrium of the mesh by secant iteration, with Anderson's acceleration."""

import math
from typing import NamedTuple

import numpy as np

from fibersec._types import Floats
from fibersec.solvers.plane_stress.arrays import Average, Mesh, Response
from fibersec.solvers.plane_stress.kernel import LEAST_STIFFNESS, evaluate
from fibersec.solvers.plane_stress.layout import FIXED

TOLERANCE = 0.01
"""The root of the sum of squares of all nodal forces out of balance, over the shear. Each of them
is far smaller. A tenth of it costs several times as much, and hardly moves a capacity."""
_STANDING_SHARE = 0.02
"""Of the axial force and the prestress. It is added to that shear, which starts at zero."""
_MEMORY = 4
"""Earlier iterations that are combined. More of them would straddle the opening of a crack."""
_ITERATIONS = 120
"""A crack advances by about one element in a few iterations."""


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
        self._least_force = _STANDING_SHARE * standing_force + 1.0
        sides = (slice(-1), slice(1, None))
        corners = np.concatenate([numbers[a, b] for a in sides for b in sides], axis=2)
        width = (corners.max(axis=2) - np.where(corners == FIXED, count, corners).min(axis=2)).max()
        bar_arrays = np.zeros((3, len(mesh.bars), len(mesh.x) - 1))
        self.response = Response(
            np.zeros(count),
            np.zeros((count, width + 1)),
            Average.zeros(len(mesh.quads)),
            *bar_arrays,
            np.zeros((9, 8)),
        )
        # Nodes inside an opening belong to no element.
        self._spring = LEAST_STIFFNESS**2 * (mesh.quads["modulus"] * mesh.quads["thickness"]).min()

    def evaluate(self, displacements: Floats) -> Response:
        out = self.response
        out.forces[:] = out.band[:] = 0.0
        out.averages[:].view(float)[:] = 0.0
        evaluate(self.mesh, displacements, out)
        return out

    def unit_shape(self, displacements: Floats) -> Floats:
        """The displacements that a unit shear would add, at the secant stiffness."""
        from scipy.linalg import solveh_banded

        band = self.evaluate(displacements).band
        band[:, 0] += self._spring
        return np.asarray(solveh_banded(band.T, self.pattern, lower=True), dtype=float)

    def solve(self, guess: Floats, is_loaded: bool) -> Solution:
        """At the deflection of the guess, or else without shear. It may stop short of equilibrium."""
        from scipy.linalg.lapack import dpbsv

        u, pattern, shear, error = guess, self.pattern, 0.0, math.inf
        images: list[Floats] = []
        moves: list[Floats] = []
        for _ in range(_ITERATIONS):
            out = self.evaluate(u)
            if not math.isfinite(out.forces.sum()):
                return Solution(u, math.nan, math.nan)
            unbalanced = self._standing - out.forces
            out.band[:, 0] += self._spring
            loads = np.array([unbalanced, pattern]).T
            _, solved, failed = dpbsv(out.band.T, loads, lower=1, overwrite_ab=1, overwrite_b=1)
            if failed:
                break
            relaxing, unit = solved.T
            # With this shear, the move leaves the deflection as it is.
            shear = -float(pattern @ relaxing / (pattern @ unit)) if is_loaded else 0.0
            residual = float(np.linalg.norm(unbalanced + shear * pattern))
            last, error = error, residual / (TOLERANCE * (abs(shear) + self._least_force))
            if error <= 1.0:
                break
            move = relaxing + shear * unit
            if error > last:
                images, moves = [], []
            images, moves = [*images[-_MEMORY:], u + move], [*moves[-_MEMORY:], move]
            u = _accelerated(images, moves)
        return Solution(u, shear, error)


def _accelerated(images: list[Floats], moves: list[Floats]) -> Floats:
    """The combination of the last iterations whose own move is least."""
    if len(moves) == 1:
        return images[0]
    changes = np.diff(moves, axis=0)
    weights = np.linalg.lstsq(changes @ changes.T, changes @ moves[-1])[0]
    combined: Floats = images[-1] - weights @ np.diff(images, axis=0)
    # Going against the plain move would head for an unstable equilibrium.
    is_forward = (combined - images[-1] + moves[-1]) @ moves[-1] > 0.0
    return combined if is_forward else images[-1]
