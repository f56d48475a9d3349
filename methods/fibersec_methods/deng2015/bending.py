"""Eq. 13-15: the section under its axial force and M = V L, on the fibre solver."""

from typing import Any

import numpy as np

from fibersec import Floats, LoadPath, Member, NoSolutionError
from fibersec_materials.deng_uhpsfrc import DengUhpsfrc
from fibersec_methods.common.root_finding import root
from fibersec_methods.common.simple_member import with_paper_laws
from fibersec_methods.common.strips import gross_section

_STEPS = 200


class Bending:
    """The section as the moment on it rises to its peak."""

    def __init__(self, member: Member, law: DengUhpsfrc) -> None:
        section = with_paper_laws(member, law).section
        self._path = LoadPath(gross_section(section), member.axial_force)
        self._length = member.require("shear_span")
        self._centre = (member.top + member.bottom) / 2.0 - section.origin[1]
        peak = self._path.states().peak
        self._curvatures = np.linspace(0.0, peak.curvature, _STEPS + 1)
        moments = self._path.states(self._curvatures).curves()["moment"]
        # Under a rising load the section jumps across any dip, such as that after cracking.
        self._reached: Floats = np.maximum.accumulate(moments) / self._length
        self.least_shear = max(float(self._reached[0]), 0.0)
        """Unequal bars give an axial force a moment before there is any curvature."""
        self.flexural_limit = float(self._reached[-1])
        """Mu / L."""
        if peak.curvature <= 0.0 or self.flexural_limit <= self.least_shear:
            raise NoSolutionError("the axial force leaves the section no strength in bending")

    def _at(self, curvature: float) -> dict[str, float]:
        return {name: float(v[0]) for name, v in self._path.states([curvature]).curves().items()}

    def curvature(self, shear: float) -> float:
        """The least at which the moment is V L."""
        index = min(max(int(self._reached.searchsorted(shear)), 1), _STEPS)
        low, high = self._curvatures[index - 1 : index + 1].tolist()

        def excess(curvature: float) -> float:
            return self._at(curvature)["moment"] - shear * self._length

        if excess(high) <= 0.0:
            return float(high)
        return float(low) if excess(low) >= 0.0 else root(excess, low, high)

    def quantities(self, shear: float) -> dict[str, float]:
        state = self._at(self.curvature(shear))
        return {name: state[name] for name in ("curvature", "moment_x", "axial_force")}

    def centre_strain(self, shear: float) -> float:
        """ex of eq. 13."""
        state = self._at(self.curvature(shear))
        return state["axial_strain"] - state["curvature"] * self._centre

    def arrays(self, shear: float) -> dict[str, Any]:
        """`strain` and `stress` on the fibres of the gross section."""
        return self._path.states([self.curvature(shear)]).fibre_state(0)
