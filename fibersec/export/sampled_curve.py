"""A material's first loading as straight lines, for programs that do not have its law."""

import math
from collections.abc import Callable

import numpy as np

from fibersec._types import Floats
from fibersec.errors import InputError, explain
from fibersec.model.material import Material

_SHARE, _NEGLIGIBLE = 1e-4, 1e-4
"""Finding the points, and then thinning them, may each miss by this share and this many MPa."""
_SMALLEST, _LARGEST = 1e-7, 1.0
"""The strains that are searched. The fibre solver, too, stops at 100%."""
_SEARCHED = 2000
"""Strains of each sign, at most 0.8% apart."""
_JUMP = 1e-10
"""A jump in stress becomes a slope over this strain."""
_MOST_POINTS = 200_000
"""Only noise needs more."""


def sampled_curve(material: Material) -> tuple[list[float], list[float]]:
    """Rising strains and their stresses. The curve is level beyond the law's limits."""

    def stress(strain: float) -> float:
        try:  # NumPy's floats overflow as those of compiled code do, without an error
            value = material.first_stress(np.float64(strain))
        except Exception as error:
            raise InputError(f"at a strain of {strain:.6g}: {explain(error)}") from error
        if not math.isfinite(value):
            raise InputError(f"its law gives no finite stress at a strain of {strain:.6g}")
        return value

    limits, sides = material.law.limits, []
    for sign, limit in ((-1.0, limits.crushing), (1.0, limits.rupture)):
        end = min(limit, _LARGEST)
        corners = [0.0, *(at for at in (limits.cracking, limits.yielding) if at < end - _JUMP)]
        searched = np.geomspace(min(_SMALLEST, end), end, _SEARCHED)
        with np.errstate(all="ignore"):
            side = _thinned(_refined(stress, sign * np.union1d(searched, corners)))
        sides.append(np.vstack([side, (2.0 * side[-1, 0], side[-1, 1])]))
    compression, tension = sides
    # A program takes the slope to the right of zero as the initial one, and concrete has none.
    slope = compression[1, 1] / compression[1, 0]
    if tension[1, 1] == 0.0 < slope and tension[1, 0] > _JUMP:
        tension = np.insert(tension, 1, (_JUMP, slope * _JUMP), axis=0)
    strains, stresses = np.vstack([compression[:0:-1], tension]).T.tolist()
    return strains, stresses


def _refined(stress: Callable[[float], float], strains: Floats) -> Floats:
    """Rows of strain and stress, with each interval halved until it is straight."""
    pending = [(strain, stress(strain)) for strain in strains[::-1].tolist()]
    done = [pending.pop()]
    while pending:
        (start, first), (stop, last) = done[-1], pending[-1]
        value = stress(middle := (start + stop) / 2)
        miss = abs(value - (first + last) / 2)
        if miss > _SHARE * abs(value) + _NEGLIGIBLE and abs(stop - start) > _JUMP:
            pending.append((middle, value))
        else:
            done.append(pending.pop())
        if len(done) > _MOST_POINTS:
            raise InputError("its curve is too rough to be drawn with straight lines")
    return np.array(done)


def _thinned(points: Floats) -> Floats:
    """Douglas and Peucker's method, with the miss measured in stress."""
    strain, stress = np.abs(points[:, 0]), points[:, 1]
    kept, spans = [0], [(0, len(points) - 1)]
    while spans:
        first, last = spans.pop()
        inside, ends = slice(first, last + 1), [first, last]
        miss = np.abs(stress[inside] - np.interp(strain[inside], strain[ends], stress[ends]))
        is_off = miss > _SHARE * np.abs(stress[inside]) + _NEGLIGIBLE
        if is_off.any():
            worst = first + int((miss * is_off).argmax())
            spans += [(worst, last), (first, worst)]
        else:
            kept.append(last)
    return points[kept]
