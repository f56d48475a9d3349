"""The internal forces and the secant stiffness of the mesh, for given displacements."""

import math

from fibersec._types import Floats
from fibersec.jit.functions import ExactKernel, inlined
from fibersec.jit.intrinsics import call
from fibersec.laws.membrane_element import SmearedSteel, turned_stiffness
from fibersec.solvers.plane_stress.arrays import Average, BarLine, Mesh, Quad, Response, Softening
from fibersec.solvers.plane_stress.layout import FIXED
from fibersec.solvers.shear.thresholds import LEAST_STRAIN
from fibersec.solvers.smeared_steel import SteelLaw, steel_response

LEAST_STIFFNESS = 1e-5
"""Of the first slope. It keeps the matrix regular, and does not enter the forces."""
_GAUSS = 1.0 / math.sqrt(3.0)
_NODES = 4
"""Node n of an element is on its right side if n >= 2, and on its top if n is odd."""
_SIZE = 2 * _NODES


@inlined
def _equation(mesh: Mesh, column: int, row: int, index: int) -> int:
    """Of an element's displacement `index`: x and then y of each node."""
    node, direction = index >> 1, index & 1
    return int(mesh.equations[column + (node >> 1), row + (node & 1), direction])


@inlined
def _moved(mesh: Mesh, u: Floats, column: int, row: int, index: int) -> float:
    equation = _equation(mesh, column, row, index)
    return 0.0 if equation == FIXED else float(u[equation])


@inlined
def _gradient(quad: Quad, point: int, node: int) -> tuple[float, float]:
    """Of a node's shape function, at the integration point beside the node `point`."""
    right, top = 2 * (node >> 1) - 1, 2 * (node & 1) - 1
    along, across = _GAUSS * (2 * (point >> 1) - 1), _GAUSS * (2 * (point & 1) - 1)
    by_x = right * (1.0 + top * across) * (0.5 / quad.length)
    return by_x, top * (1.0 + right * along) * (0.5 / quad.height)


@inlined
def _secant(stress: float, strain: float, modulus: float) -> float:
    secant = stress / strain if abs(strain) > LEAST_STRAIN else modulus
    return min(max(secant, LEAST_STIFFNESS * modulus), 2.0 * modulus)


@inlined
def _scaled(strain: float, tension: Softening, compression: Softening) -> float:
    own = tension if strain > 0.0 else compression
    beyond = max(abs(strain) - own.peak_strain, 0.0)
    return strain - math.copysign((1.0 - own.share) * beyond, strain)


@inlined
def _strain_steel(law: SteelLaw, steel: SmearedSteel, strain: float) -> None:
    if steel.ratio > 0.0:
        steel.bare_stress = min(steel_response(law, strain)[0], steel.strength)


@inlined
def _respond(mesh: Mesh, quad: Quad, ex: float, ey: float, gamma: float) -> tuple[float, float]:
    """Evaluate the law at one point. Returns the true principal strains."""
    centre, half = 0.5 * (ex + ey), 0.5 * (ex - ey)
    radius, factor = math.sqrt(half * half + 0.25 * gamma * gamma), 1.0 / quad.strength_factor
    first = _scaled(factor * (centre + radius), quad.tension, quad.compression)
    second = _scaled(factor * (centre - radius), quad.tension, quad.compression)
    shrink = 0.5 * (first - second) / radius if radius > 0.0 else 0.0
    quad.strain_x = 0.5 * (first + second) + shrink * half
    quad.strain_y, quad.shear_strain = 0.5 * (first + second) - shrink * half, shrink * gamma
    _strain_steel(mesh.web_steel, quad.steel_x, ex)
    _strain_steel(mesh.stirrups, quad.steel_y, ey)
    if not call(quad.law, (mesh.parameters[quad.parameters :], quad)):
        quad.stress_1 = quad.stress_x = math.nan
    return centre + radius, centre - radius


@inlined
def _passed_by_crack(quad: Quad, difference: float, cos: float, sin: float) -> float:
    """The share of the strut's stress that the first crack lets through, once the strut has turned.

    `difference` is that of the principal stresses; `cos` and `sin` are of twice their angle.
    """
    twice = 2.0 * quad.first_crack
    shear = 0.5 * abs(difference * (sin * math.cos(twice) - cos * math.sin(twice)))
    limit = quad.interlock / (1.0 + max(quad.crack_width, 0.0) / quad.interlock_width)
    return 1.0 - quad.unclamped * (1.0 - limit / shear) if shear > limit else 1.0


@inlined
def _add_point(
    mesh: Mesh, u: Floats, quad: Quad, point: int, mean: Average, local: Floats, is_whole: bool
) -> None:
    ex, ey, gamma = quad.initial_strain, 0.0, 0.0
    for node in range(_NODES):
        by_x, by_y = _gradient(quad, point, node)
        along = _moved(mesh, u, quad.column, quad.row, 2 * node)
        across = _moved(mesh, u, quad.column, quad.row, 2 * node + 1)
        ex, ey, gamma = ex + by_x * along, ey + by_y * across, gamma + by_y * along + by_x * across
    strain_1, strain_2 = _respond(mesh, quad, ex, ey, gamma)
    stress_1, stress_2 = quad.strength_factor * quad.stress_1, quad.strength_factor * quad.stress_2
    sin2, cos2 = quad.sin * quad.sin, quad.cos * quad.cos
    both = math.copysign(quad.sin * quad.cos, gamma)
    if quad.unclamped > 0.0 and stress_2 < 0.0 and not math.isnan(quad.first_crack):
        stress_2 *= _passed_by_crack(quad, stress_1 - stress_2, sin2 - cos2, 2.0 * both)
    sx, sy = stress_1 * sin2 + stress_2 * cos2, stress_1 * cos2 + stress_2 * sin2
    tau, web, links = (stress_1 - stress_2) * both, quad.steel_x, quad.steel_y

    mean.strain_x += ex / _NODES
    mean.strain_y += ey / _NODES
    mean.shear_strain += gamma / _NODES
    mean.stress_x += sx / _NODES
    mean.stress_y += sy / _NODES
    mean.shear_stress += tau / _NODES
    mean.crack_width += max(quad.crack_width, 0.0) / _NODES
    mean.stirrup_stress += links.stress / _NODES

    sx, sy = sx + web.ratio * web.stress, sy + links.ratio * links.stress
    volume = quad.length * quad.height * quad.thickness / _NODES
    for i in range(_NODES):
        a, b = _gradient(quad, point, i)
        local[_SIZE, 2 * i] += volume * (a * sx + b * tau)
        local[_SIZE, 2 * i + 1] += volume * (b * sy + a * tau)
    if not is_whole:
        return

    e1, e2 = _secant(stress_1, strain_1, quad.modulus), _secant(stress_2, strain_2, quad.modulus)
    g = 0.5 * _secant(stress_1 - stress_2, strain_1 - strain_2, quad.modulus)
    coupling = 0.0
    if quad.is_coupled:
        # A stress over its own strain means nothing here, so the material is taken as isotropic.
        e1 = e2 = 2.0 * g
        bulk = _secant(stress_1 + stress_2, strain_1 + strain_2, quad.modulus)
        coupling = max(0.5 * bulk - g, 0.0)
    xx, yy, xy, xs, ys, ss = turned_stiffness(e1, e2, g, sin2, cos2, both)
    xx, yy, xy = xx + coupling, yy + coupling, xy + coupling
    xx += web.ratio * _secant(web.stress, ex, web.modulus)
    yy += links.ratio * _secant(links.stress, ey, links.modulus)
    for i in range(_NODES):
        a, b = _gradient(quad, point, i)
        a, b = a * volume, b * volume
        # The stresses (x, y, shear) for a unit move of this node along x, and along y.
        ux, uy, us = a * xx + b * xs, a * xy + b * ys, a * xs + b * ss
        vx, vy, vs = b * xy + a * xs, b * yy + a * ys, b * ys + a * ss
        for j in range(_NODES):
            c, d = _gradient(quad, point, j)
            local[2 * i, 2 * j] += ux * c + us * d
            local[2 * i, 2 * j + 1] += uy * d + us * c
            local[2 * i + 1, 2 * j] += vx * c + vs * d
            local[2 * i + 1, 2 * j + 1] += vy * d + vs * c


@inlined
def _assemble(mesh: Mesh, column: int, row: int, out: Response, is_whole: bool) -> None:
    """Add `local` to the whole, and clear it."""
    for i in range(_SIZE):
        first = _equation(mesh, column, row, i)
        if first != FIXED:
            out.forces[first] += out.local[_SIZE, i]
        out.local[_SIZE, i] = 0.0
        for j in range(_SIZE if is_whole else 0):
            second = _equation(mesh, column, row, j)
            if FIXED < second <= first:
                out.band[second, first - second] += out.local[i, j]
            out.local[i, j] = 0.0


@inlined
def _bar_gradient(rise: float, length: float, node: int) -> float:
    return (2 * (node >> 1) - 1) * (rise if node & 1 else 1.0 - rise) / length


@inlined
def _bar_strain(mesh: Mesh, u: Floats, bar: BarLine, column: int) -> float:
    strain, length = bar.initial_strain, mesh.x[column + 1] - mesh.x[column]
    for node in range(_NODES):
        strain += _bar_gradient(bar.rise, length, node) * _moved(mesh, u, column, bar.row, 2 * node)
    return strain


def _add_bars(mesh: Mesh, u: Floats, line: int, out: Response, is_whole: bool) -> None:
    bar, columns = mesh.bars[line], len(mesh.x) - 1
    strain, stress, tangent = out.bar_strain[line], out.bar_stress[line], out.bar_tangent[line]
    for column in range(columns):
        total = _bar_strain(mesh, u, bar, column)
        strain[column] = min(max(total, bar.least_strain), bar.greatest_strain)
    parameters, history, commit = mesh.parameters[bar.parameters :], mesh.history[bar.history :], 0
    if not call(bar.law, (parameters, strain, stress, tangent, history, columns, commit)):
        stress[0] = math.nan
    for column in range(columns):
        length = mesh.x[column + 1] - mesh.x[column]
        # The law saw a strain within its limits. The path ends once the true one is past them.
        strain[column] = _bar_strain(mesh, u, bar, column)
        if math.isinf(bar.yield_strain) and strain[column] > bar.greatest_strain:
            # On a plateau the strain would run away, and the step to the limit could not be found.
            stress[column] *= strain[column] / bar.greatest_strain
        is_strained = abs(strain[column]) > LEAST_STRAIN
        secant = abs(stress[column] / strain[column]) if is_strained else tangent[column]
        for i in range(_NODES):
            weight = bar.area * length * _bar_gradient(bar.rise, length, i)
            out.local[_SIZE, 2 * i] = weight * stress[column]
            for j in range(_NODES if is_whole else 0):
                out.local[2 * i, 2 * j] = weight * secant * _bar_gradient(bar.rise, length, j)
        _assemble(mesh, column, bar.row, out, is_whole)


@ExactKernel
def evaluate(mesh: Mesh, u: Floats, out: Response, is_whole: bool) -> None:
    """Add to `forces` and `averages`, and if `is_whole` to `band`. They must come as zeros."""
    for line in range(len(mesh.bars)):
        _add_bars(mesh, u, line, out, is_whole)
    for index in range(len(mesh.quads)):
        quad, reserve = mesh.quads[index], 0.0
        for line in range(len(mesh.bars)):
            spare = mesh.bars[line].strength - out.bar_stress[line, quad.column]
            reserve += mesh.reserve_shares[quad.row, line] * max(spare, 0.0)
        quad.chord_reserve = reserve
        for point in range(_NODES):
            _add_point(mesh, u, quad, point, out.averages[index], out.local, is_whole)
        _assemble(mesh, quad.column, quad.row, out, is_whole)
