"""One step of the layered solver: Newton's method on axial strain, curvature and drive."""

import math
from typing import NamedTuple

from fibersec._types import Floats
from fibersec.jit.functions import ExactKernel
from fibersec.laws import membrane_element as el
from fibersec.solvers.model import Model
from fibersec.solvers.shear import layer_equilibrium as ly
from fibersec.solvers.shear.layer_equilibrium import Forces, Layers, Trial
from fibersec.solvers.shear.shear_flow import update_weights

TOLERANCE = 1e-6
"""The forces out of balance, as a share of the sum of all forces' magnitudes."""
_ITERATIONS = 25


class Step(NamedTuple):
    """Keep `force`, keep (shear, moment) along a direction, and add to a deformation."""

    force: float
    shear_share: float
    moment_share: float
    """In mm; the ratio of the two shares is M/V."""
    by_shear_strain: float
    by_curvature: float
    size: float
    """The increase in by_shear_strain * shear strain + by_curvature * curvature."""
    compliance: float
    """Over the inverse of the section's secant shear modulus. Zero prescribes the strain."""


def _reshape(layers: Layers, step: Step) -> tuple[float, float, float]:
    """Aim at the flow of the last state. Returns its compliance, drive and mean shear strain."""
    levels, cells = layers.levels, layers.cells
    mean = stress = norm = 0.0
    for index in range(len(levels)):
        level = levels[index]
        if step.compliance > 0.0:
            level[ly.SHAPE] = level[ly.WEIGHT] / level[ly.LEVEL_AREA]
        mean += level[ly.WEIGHT] * level[ly.GAMMA]
        norm += level[ly.WEIGHT] * level[ly.SHAPE]
        for i in range(layers.first_cell[index], layers.first_cell[index + 1]):
            share = level[ly.WEIGHT] * cells[i, ly.GROSS] / level[ly.LEVEL_AREA]
            stress += share * cells[i, el.SHEAR_STRESS]
    for index in range(len(levels)):
        levels[index, ly.SHAPE] /= norm
    compliance = step.compliance * (mean / stress if mean > 0.0 and stress > 0.0 else 1e-4)
    return compliance, compliance * stress + mean, mean


def _solve(m: Floats, a: float, b: float, c: float) -> Trial:
    """Cramer's rule on the first three rows."""
    minors = (
        m[1, 1] * m[2, 2] - m[1, 2] * m[2, 1],
        m[1, 2] * m[2, 0] - m[1, 0] * m[2, 2],
        m[1, 0] * m[2, 1] - m[1, 1] * m[2, 0],
    )
    size = m[0, 0] * minors[0] + m[0, 1] * minors[1] + m[0, 2] * minors[2]
    p, q, r = b * m[2, 2] - m[1, 2] * c, b * m[2, 1] - m[1, 1] * c, m[1, 0] * c - b * m[2, 0]
    return Trial(
        (a * minors[0] - m[0, 1] * p + m[0, 2] * q) / size,
        (m[0, 0] * p + a * minors[1] + m[0, 2] * r) / size,
        (-m[0, 0] * q - m[0, 1] * r + a * minors[2]) / size,
    )


@ExactKernel
def take_step(
    layers: Layers, bars: Model, step: Step, start: Trial, guess: Trial, matrix: Floats
) -> tuple[bool, Trial, Forces]:
    """From the state `start`, which the layers hold. `guess` is the expected change."""
    compliance, drive, mean = _reshape(layers, step)
    goal = step.by_shear_strain * mean + step.by_curvature * start.curvature + step.size
    trial, change = Trial(start.axial, start.curvature, drive), guess
    lever = step.moment_share + step.shear_share * bars.depth
    least, cuts = math.inf, 0
    for iteration in range(_ITERATIONS):
        ly.guess_ahead(layers, change)
        trial = Trial(
            trial.axial + change.axial,
            trial.curvature + change.curvature,
            trial.drive + change.drive,
        )
        found = ly.forces(layers, bars, compliance, trial)
        if not math.isfinite(found.shear + found.force):
            break
        axial = found.force - step.force
        direction = found.moment * step.shear_share - found.shear * step.moment_share
        control = (
            step.by_shear_strain * found.shear_strain + step.by_curvature * trial.curvature - goal
        )
        error = (abs(axial) + abs(direction) / lever) / (found.magnitude + 1e-3)
        off_course = abs(control) / (abs(step.size) + 1e-12)
        if error <= TOLERANCE and off_course <= 0.05:
            update_weights(layers, bars)
            return True, trial, found
        error += 0.02 * off_course
        if error > least and cuts < 3:
            # Go back half of what is left of the last move.
            back = -0.5 if cuts == 0 else 0.5
            change = Trial(back * change.axial, back * change.curvature, back * change.drive)
            cuts += 1
            continue
        least, cuts = error if iteration > 0 else math.inf, 0
        ly.stiffness(layers, bars, compliance, matrix)
        for j in range(3):
            matrix[1, j] = matrix[1, j] * step.shear_share - matrix[2, j] * step.moment_share
            matrix[2, j] = matrix[3, j] * step.by_shear_strain + step.by_curvature * (j == 1)
        change = _solve(matrix, -axial, -direction, -control)
        reach = 2e-4 + 0.3 * (abs(trial.axial) + abs(trial.curvature) * bars.depth)
        move = abs(change.axial) + abs(change.curvature) * bars.depth
        scale = min(1.0, reach / move) if move > 0.0 else 1.0
        if not math.isfinite(move + change.drive):
            break
        change = Trial(scale * change.axial, scale * change.curvature, scale * change.drive)
    return False, trial, found
