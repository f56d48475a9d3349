"""One step of the plane-stress solver, as values on the grid of the whole member."""

from typing import NamedTuple

import numpy as np

from fibersec._types import Floats, Integers
from fibersec.jit.records import Records
from fibersec.solvers.plane_stress.arrays import Average
from fibersec.solvers.plane_stress.failure_mode import principal_strains
from fibersec.solvers.plane_stress.layout import BEAMS
from fibersec.solvers.plane_stress.load_path import StressField

_SHEARS = ("shear_strain", "shear_stress")
_AVERAGED = (*_SHEARS, "strain_x", "strain_y", "stress_x", "stress_y", "stirrup_stress")


class MemberGrid(NamedTuple):
    """x runs along the member and y across it. Every array starts with an index along x."""

    x: Floats
    y: Floats
    displacements: Floats
    """For each grid line, level and direction."""
    elements: dict[str, Floats]
    """For each column and row. The `area` across the member is zero in an opening."""
    material: Integers
    bar_strain: Floats
    """For each column and bar line."""
    bar_stress: Floats


def member_grid(field: StressField, step: int) -> MemberGrid:
    """Materials that lie side by side across the width are merged, and named by the widest."""
    meshed, response = field._meshed, field._response(step)
    quads, averages = meshed.mesh.quads, response.averages
    shape = len(meshed.mesh.x) - 1, len(meshed.y) - 1
    place = np.ravel_multi_index((quads["column"], quads["row"]), shape)
    areas = quads["height"] * quads["thickness"]

    def total(values: Floats) -> Floats:
        return np.bincount(place, values, shape[0] * shape[1]).astype(float)

    shares = areas / total(areas)[place]
    elements = {name: total(shares * averages[name]) for name in _AVERAGED}
    elements["crack_width"] = total(shares * _crack_widths(field, averages))
    elements["web_bar_stress"] = total(shares * _web_bar_stresses(field, averages))
    elements["web_bar_area"] = total(areas * quads["steel_x"]["ratio"])
    elements["area"] = total(areas)
    widths = [total(areas * (meshed.material_of_quad == n)) for n in meshed.membranes]
    grid = MemberGrid(
        meshed.mesh.x,
        meshed.y,
        field._nodal_displacements(step),
        {name: values.reshape(shape) for name, values in elements.items()},
        np.array([*meshed.membranes])[np.argmax(widths, axis=0)].reshape(shape),
        response.bar_strain.T.copy(),
        response.bar_stress.T.copy(),
    )
    return _with_mirror_image(grid) if meshed.layout.loading in BEAMS else grid


def _crack_widths(field: StressField, averages: Records[Average]) -> Floats:
    """A law gives a width for any tensile strain, also before the material cracks."""
    meshed = field._meshed
    cracking = np.array([meshed.membranes[n].limits.cracking for n in meshed.material_of_quad])
    is_cracked = principal_strains(averages)[0] > cracking * meshed.mesh.quads["strength_factor"]
    return np.where(is_cracked, averages["crack_width"], 0.0)


def _web_bar_stresses(field: StressField, averages: Records[Average]) -> Floats:
    """Of the smeared bars along the member, at each element's mean strain."""
    meshed, stresses = field._meshed, np.zeros(len(averages))
    steel, web = meshed.mesh.quads["steel_x"], [b for b in field.member.section.bars if b.web]
    for index in np.flatnonzero(steel["ratio"]):
        strain = float(averages["strain_x"][index])
        ratio, fy, modulus = (float(steel[n][index]) for n in ("ratio", "strength", "modulus"))
        bare = min(web[0].material.first_stress(strain), fy)
        law = meshed.membranes[meshed.material_of_quad[index]]
        stresses[index] = law.steel_stress(bare, strain, ratio, fy, modulus)
    return stresses


def _with_mirror_image(half: MemberGrid) -> MemberGrid:
    def both(values: Floats, sign: float = 1.0) -> Floats:
        return np.concatenate((values, sign * values[::-1]))

    return MemberGrid(
        np.concatenate((half.x, 2 * half.x[-1] - half.x[-2::-1])),
        half.y,
        np.concatenate((half.displacements, half.displacements[-2::-1] * (-1.0, 1.0))),
        {name: both(v, -1.0 if name in _SHEARS else 1.0) for name, v in half.elements.items()},
        np.concatenate((half.material, half.material[::-1])),
        both(half.bar_strain),
        both(half.bar_stress),
    )
