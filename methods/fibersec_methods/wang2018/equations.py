"""The paper's equations, in its symbols. Those of the material are in `wang_rpc`.

e1, ex, ey, es, f1 and fs are positive in tension; e2, et, f2 and nv in compression.
theta is the angle between the struts and the member's axis, in radians.
"""

import math
from typing import NamedTuple

from fibersec_materials.wang_rpc import (
    compressive_stress,
    crack_stress_limit,
    softened_strength,
    tensile_stress,
)
from fibersec_methods.common.simple_member import Steel, steel_stress


class Beam(NamedTuple):
    b: float
    h: float
    h0: float
    """Effective depth."""
    dv: float
    """Depth of the web, which lies between the top and the bottom bars."""
    a: float
    fc: float
    ec: float
    """Strain at fc."""
    modulus: float
    fcr: float
    ecr: float
    """Strain at fcr."""
    bottom: Steel
    top: Steel
    stirrups: Steel
    esu: float
    """Largest strain of the steel."""


class Web(NamedTuple):
    """The web in pure shear, uniform over dv."""

    e1: float
    e2: float
    theta: float
    ex: float
    ey: float
    f1: float
    f2: float
    fs: float
    shear: float
    nv: float


class Chords(NamedTuple):
    """The section in bending."""

    et: float
    es: float
    xc: float
    ftb: float
    """Tensile stress of the bottom face."""
    bottom_stress: float
    top_stress: float
    """Positive in compression."""
    moment: float
    np: float


def web_strains(e1: float, e2: float, theta: float) -> tuple[float, float]:
    """Eq. 8 and 9: the strains along and across the member."""
    tan2 = math.tan(theta) ** 2
    return (e1 * tan2 - e2) / (1.0 + tan2), (e1 - e2 * tan2) / (1.0 + tan2)


def principal_tension(beam: Beam, e1: float, fs: float) -> float:
    """Eq. 13-15, limited by eq. 23 once the web has cracked."""
    f1 = tensile_stress(e1, beam.fcr, beam.modulus)
    if e1 <= beam.ecr:
        return f1
    return min(f1, crack_stress_limit(beam.fcr, beam.stirrups.amount, beam.stirrups.fy, fs))


def shear_force(beam: Beam, f1: float, fs: float, theta: float) -> float:
    """Eq. 20."""
    return (f1 + beam.stirrups.amount * fs) * beam.b * beam.dv / math.tan(theta)


def shear_stress(beam: Beam, shear: float) -> float:
    """Eq. 18."""
    return shear / (beam.b * beam.dv)


def strut_stress(v: float, f1: float, theta: float) -> float:
    """Eq. 10: the compression that equilibrium asks of the struts."""
    tan = math.tan(theta)
    return v * (tan + 1.0 / tan) - f1


def strut_response(beam: Beam, e1: float, e2: float) -> float:
    """Eq. 16 and 17: the compression that the struts give at these strains."""
    return compressive_stress(e2, softened_strength(e1, beam.fc, beam.ec), beam.ec)


def web_thrust(beam: Beam, shear: float, f1: float, theta: float) -> float:
    """Eq. 21: Nv."""
    return shear / math.tan(theta) - f1 * beam.b * beam.dv


def web_at(beam: Beam, e1: float, e2: float, theta: float) -> Web:
    ex, ey = web_strains(e1, e2, theta)
    fs = steel_stress(beam.stirrups, ey)
    f1 = principal_tension(beam, e1, fs)
    shear = shear_force(beam, f1, fs, theta)
    f2 = strut_stress(shear_stress(beam, shear), f1, theta)
    return Web(e1, e2, theta, ex, ey, f1, f2, fs, shear, web_thrust(beam, shear, f1, theta))


def block_force(ratio: float) -> float:
    """Eq. 25: the mean stress over fc of a compression zone whose edge is at `ratio` times ec."""
    return ratio - ratio * ratio / 3.0


def block_depth(ratio: float) -> float:
    """Eq. 26: the depth of the equivalent rectangle over xc."""
    return (4.0 - ratio) / (6.0 - 2.0 * ratio)


def bar_strain(beam: Beam, shear: float, ex: float) -> float:
    """Eq. 30, with M0 = V a. It ignores the concrete's tension, and any yielding."""
    return shear * beam.a / (beam.dv * beam.bottom.modulus * beam.bottom.amount) + ex


def plane_strain(beam: Beam, et: float, es: float, depth: float) -> float:
    """Eq. 31 and 33 as one straight line, positive in tension."""
    return (es + et) * depth / beam.h0 - et


def neutral_axis_depth(beam: Beam, et: float, es: float) -> float:
    """Eq. 32."""
    return beam.h0 * et / (es + et)


def chords_at(beam: Beam, et: float, es: float) -> Chords:
    """Eq. 24 and 27-29 for the forces, 34 for their moment about the bars and 35 for their sum."""
    b, h, h0, dv = beam.b, beam.h, beam.h0, beam.dv
    xc, ratio = neutral_axis_depth(beam, et, es), et / beam.ec
    # The paper prints Ec eb here, which would be over 100 MPa of tension.
    ftb = tensile_stress(plane_strain(beam, et, es, h), beam.fcr, beam.modulus)
    bottom_stress = steel_stress(beam.bottom, es)
    top_stress = steel_stress(beam.top, -plane_strain(beam, et, es, h0 - dv))

    nc = block_force(ratio) * beam.fc * b * xc
    tc = 0.5 * ftb * b * (h - xc)
    ts = beam.bottom.amount * bottom_stress
    ns = beam.top.amount * top_stress
    moment = nc * (h0 - block_depth(ratio) * xc / 2.0) + ns * dv - tc * ((h - xc) / 3.0 - (h - h0))
    return Chords(et, es, xc, ftb, bottom_stress, top_stress, moment, ts + tc - nc - ns)


def moment_gap(beam: Beam, web: Web) -> float:
    """The moment of Nv about the bottom bars, which eq. 34 leaves out."""
    return web.nv * beam.dv / 2.0
