"""The shear flow that longitudinal equilibrium between the layers asks for.

This is Bentz's longitudinal stiffness method: along the member the moment changes while the axial
force and the shear do not, and the flow balances the change in the force below each level. It
uses secant stiffnesses, because tangents jump at cracking and are singular at the peak.
"""

from fibersec._types import Floats
from fibersec.laws import membrane_element as el
from fibersec.solvers.model import Model, geometry, response
from fibersec.solvers.shear import layer_equilibrium as ly
from fibersec.solvers.shear.layer_equilibrium import Layers

_LEAST_MODULUS = 1e-3


def _secant(stress: float, strain: float) -> float:
    return max(stress / strain, _LEAST_MODULUS) if strain != 0.0 else _LEAST_MODULUS


def _cell_modulus(cell: Floats) -> float:
    """Along the member, with the transverse and shear stresses held."""
    spread = cell[el.STRAIN_1] - cell[el.STRAIN_2]
    along_1 = 1.0 / _secant(cell[el.STRESS_1], cell[el.STRAIN_1])
    along_2 = 1.0 / _secant(cell[el.STRESS_2], cell[el.STRAIN_2])
    sliding = 2.0 / _secant(cell[el.STRESS_1] - cell[el.STRESS_2], spread)
    sin2, cos2 = cell[el.SIN] ** 2, cell[el.COS] ** 2
    xx = sin2 * sin2 * along_1 + cos2 * cos2 * along_2 + sin2 * cos2 * sliding
    yy = cos2 * cos2 * along_1 + sin2 * sin2 * along_2 + sin2 * cos2 * sliding
    xy = sin2 * cos2 * (along_1 + along_2 - sliding)
    stirrups = cell[el.STEEL_Y + el.RATIO] * _secant(
        cell[el.STEEL_Y + el.AVERAGE], cell[el.STRAIN_Y]
    )
    return float(1.0 / (xx - xy * xy * stirrups / (1.0 + stirrups * yy)))


def _bar_stiffness(bars: Model, i: int) -> float:
    strain, tangent = response(bars).strain[i], response(bars).tangent[i]
    modulus = _secant(response(bars).stress[i], strain) if abs(strain) > 1e-12 else tangent
    return float(modulus * geometry(bars).area[i])


def update_weights(layers: Layers, bars: Model) -> None:
    """Give each level its share of the shear, for the state that the cells hold."""
    cells, levels = layers.cells, layers.levels
    total = first_moment = 0.0
    for i in range(len(cells)):
        stiffness = _cell_modulus(cells[i]) * cells[i, ly.AREA]
        total, first_moment = total + stiffness, first_moment + stiffness * cells[i, ly.AT_V]
    for i in range(len(geometry(bars).area)):
        stiffness = _bar_stiffness(bars, i)
        total, first_moment = (
            total + stiffness,
            first_moment + stiffness * geometry(bars).v[i],
        )
    centre, flow, shear = first_moment / total, 0.0, 0.0
    for index in range(len(levels)):
        low, high = levels[index, ly.LOW], levels[index, ly.HIGH]
        share = flow * (high - low)
        for i in range(layers.first_cell[index], layers.first_cell[index + 1]):
            stiffness, v = _cell_modulus(cells[i]) * cells[i, ly.AREA], cells[i, ly.AT_V]
            flow += stiffness * (centre - v)
            share += stiffness * ((centre - v) * (high - v) + (high - low) ** 2 / 12)
        for i in range(len(geometry(bars).area)):
            v = geometry(bars).v[i]
            if low <= v < high:
                step = _bar_stiffness(bars, i) * (centre - v)
                flow, share = flow + step, share + step * (high - v)
        levels[index, ly.WEIGHT] = max(share, 0.0)
        shear += max(share, 0.0)
    for index in range(len(levels)):
        levels[index, ly.WEIGHT] /= shear
