"""The web element in the paper's symbols, and its two ways to fail.

e1, ex, ey, f1 and fs are positive in tension, e2 and f2 in compression. theta is the angle between
the struts and the axis, in radians. The material's equations are in `deng_uhpsfrc`.
"""

import math
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from fibersec_materials.deng_uhpsfrc import (
    compressive_stress,
    crack_stress_limit,
    softening,
    tensile_stress,
)
from fibersec_methods.common.root_finding import first_rise, summits
from fibersec_methods.common.simple_member import Steel
from fibersec_methods.common.web_element import WebElement

_SCAN = np.linspace(1e-9, 1.0, 25).tolist()


class Column(NamedTuple):
    b: float
    h0: float
    """Effective depth."""
    length: float
    """L = M / V."""
    compression: float
    fc: float
    modulus: float
    e0: float
    """Strain at fc."""
    ecu: float
    """Largest strain of a strut."""
    fcr: float
    sci: float
    """The fibres' pull-out stress, which is also ftu."""
    tci: float
    stirrups: Steel


class Web(NamedTuple):
    e1: float
    e2: float
    theta: float
    f1: float
    f2: float
    fs: float
    shear: float
    imbalance: float
    """Of eq. 6 and 8: the compression across the member, which must be zero."""

    @property
    def element(self) -> WebElement:
        return WebElement(self.theta, self.e1, -self.e2, self.f1, -self.f2, self.fs)


class Failure(NamedTuple):
    mode: str
    web: Web


def principal_strain(ex: float, ey: float, e2: float) -> float:
    """Eq. 3."""
    return ex + ey + e2


def strut_angle(ex: float, ey: float, e2: float) -> float:
    """Eq. 4."""
    return math.atan2(math.sqrt(max(ex + e2, 0.0)), math.sqrt(max(ey + e2, 0.0)))


def shear_stress(f1: float, f2: float, theta: float) -> float:
    """Eq. 9."""
    return (f1 + f2) * math.sin(theta) * math.cos(theta)


def principal_tension(column: Column, e1: float, fs: float, theta: float) -> float:
    """Eq. 18-20, limited by eq. 10 and 11 once the web has cracked."""
    f1 = tensile_stress(e1, column.fcr, column.modulus, column.sci)
    if e1 * column.modulus <= column.fcr:
        return f1
    reserve = column.stirrups.amount * (column.stirrups.fy - fs)
    return min(f1, crack_stress_limit(reserve, column.sci, column.tci, math.tan(theta)))


def shear_force(column: Column, tau: float) -> float:
    """Eq. 21, which in balance is eq. 22 too."""
    return tau * column.b * column.h0


def equation_24(column: Column, shear: float) -> float:
    """Eq. 24: an axial strain without a section analysis. The paper leaves its sign in doubt."""
    area = column.b * column.h0
    bending = shear * column.length / (330.0 * area * column.h0)
    return (column.compression / area - bending) / column.modulus


def web_at(column: Column, ex: float, ey: float, e2: float) -> Web:
    e1, theta = principal_strain(ex, ey, e2), strut_angle(ex, ey, e2)
    fs = column.stirrups.stress(ey)
    f1 = principal_tension(column, e1, fs, theta)
    f2 = compressive_stress(e2, softening(e1) * column.fc, column.e0)
    imbalance = (f1 + f2) * math.sin(theta) ** 2 - f1 - column.stirrups.amount * fs
    shear = shear_force(column, shear_stress(f1, f2, theta))
    return Web(e1, e2, theta, f1, f2, fs, shear, imbalance)


def _balanced(column: Column, ex: float, web: Callable[[float], Web]) -> Web | None:
    """The web with the least e2 that is in balance, if the struts can give one."""
    least = max(0.0, -ex)
    grid = (least + share * (column.ecu - least) for share in _SCAN)
    e2 = first_rise(lambda e2: web(e2).imbalance, grid) if least < column.ecu else None
    # A change of sign may be the jump at cracking rather than a root.
    return None if e2 is None or abs(web(e2).imbalance) > 1e-8 * column.fc else web(e2)


def failure(column: Column, ex: float) -> Failure | None:
    """Mode 1, yield of the stirrups; or, if the struts cannot bring that about, mode 2."""

    @cache
    def web(ey: float) -> Web | None:
        return _balanced(column, ex, lambda e2: web_at(column, ex, ey, e2))

    def shear(ey: float) -> float:
        return found.shear if (found := web(ey)) else 0.0

    yield_strain = column.stirrups.fy / column.stirrups.modulus
    if yielded := web(yield_strain):
        return Failure("stirrup yield", yielded)
    grid = [share * yield_strain for share in _SCAN]
    crushed = web(max(summits(shear, grid), key=shear, default=yield_strain))
    return Failure("strut crushing", crushed) if crushed else None


def web_carrying(column: Column, ex: float, shear: float, limit: Web) -> Web | None:
    """Not in the paper: the web under a shear short of its `limit`, for curves and fields."""
    if limit.shear <= (1.0 + 1e-6) * shear:
        return limit

    @cache
    def web(e1: float) -> Web | None:
        return _balanced(column, ex, lambda e2: web_at(column, ex, e1 - ex - e2, e2))

    def excess(e1: float) -> float:
        return (found.shear if e1 > least and (found := web(e1)) else 0.0) - shear

    least, cracking = max(ex, 0.0), (1.0 - 1e-9) * column.fcr / column.modulus
    e1 = first_rise(excess, sorted({least, max(least, cracking), limit.e1}))
    return None if e1 is None or abs(excess(e1)) > 1e-6 * shear else web(e1)
