"""A theory's one web element as values, curves and fields."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from fibersec import Floats, principal_directions, tensor_rows

_STRESSES = ("shear_stress", "principal_stress_1", "principal_stress_2", "stirrup_stress")
_ON_CELLS = (*_STRESSES, "shear_strain", "principal_strain_1", "principal_strain_2")
WEB_UNITS = {
    **{prefix + name: "MPa" for name in _STRESSES for prefix in ("", "web_")},
    "shear": "N",
    "angle": "deg",
}


class WebElement(NamedTuple):
    """The concrete's principal strains and stresses, with tension positive."""

    angle: float
    """Between the struts and the member's axis, in radians."""
    strain_1: float
    strain_2: float
    stress_1: float
    stress_2: float
    stirrup_stress: float

    def quantities(self) -> dict[str, float]:
        along, across, half_gamma = rotated(self.strain_1, self.strain_2, self.angle)
        return {
            "angle": math.degrees(self.angle),
            "principal_strain_1": self.strain_1,
            "principal_strain_2": self.strain_2,
            "principal_stress_1": self.stress_1,
            "principal_stress_2": self.stress_2,
            "shear_strain": 2.0 * half_gamma,
            "shear_stress": rotated(self.stress_1, self.stress_2, self.angle)[2],
            "web_axial_strain": along,
            "stirrup_strain": across,
            "stirrup_stress": self.stirrup_stress,
        }

    def arrays(self, share: Floats) -> dict[str, Any]:
        """Stresses go by each fibre's `share`; the rest is the same wherever there is any web."""
        is_web = (share > 1e-9).astype(float)
        sx, sy, tau = rotated(self.stress_1, self.stress_2, self.angle)
        ex, ey, half_gamma = rotated(self.strain_1, self.strain_2, self.angle)
        return {
            "shear_stress": tau * share,
            "stress_tensor": tensor_rows(sx * share, sy * share, tau * share),
            "principal_stress_1": self.stress_1 * share,
            "principal_stress_2": self.stress_2 * share,
            "shear_strain": 2.0 * half_gamma * is_web,
            "strain_tensor": tensor_rows(ex * is_web, ey * is_web, half_gamma * is_web),
            "principal_strain_1": self.strain_1 * is_web,
            "principal_strain_2": self.strain_2 * is_web,
            **principal_directions(self.angle * is_web, is_web),
            "stirrup_stress": self.stirrup_stress * is_web,
            "strut_angle": math.degrees(self.angle) * is_web,
        }


def rotated(first: float, second: float, angle: float) -> tuple[float, float, float]:
    """Mohr's circle: a tensor's components along and across the member, and its shear."""
    cos, sin = math.cos(angle), math.sin(angle)
    return (
        first * sin * sin + second * cos * cos,
        first * cos * cos + second * sin * sin,
        (first - second) * sin * cos,
    )


def curves_of(rows: Sequence[Mapping[str, float]]) -> dict[str, Floats]:
    """Curves from steps. VTK readers confuse a curve with a cell array, so names must differ."""
    return {
        f"web_{name}" if name in _ON_CELLS else name: np.array([row[name] for row in rows])
        for name in rows[0]
    }
