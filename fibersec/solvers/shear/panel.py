"""One reinforced membrane element under proportional stress."""

import ctypes
from typing import NamedTuple

import numpy as np

from fibersec._types import Floats
from fibersec.errors import InputError, NoSolutionError
from fibersec.laws import membrane_element as el
from fibersec.laws.compiled import bound_membrane, law_failure
from fibersec.laws.membrane import MembraneLaw
from fibersec.laws.uniaxial import Law
from fibersec.model.material import Material
from fibersec.solvers.continuation import first_peak, follow, lost_path_warnings
from fibersec.solvers.shear.failure_mode import web_mode
from fibersec.solvers.shear.layer_setup import CrackPattern, required_strength

_TOLERANCE = 1e-8
_SMALL_STRAIN = 1e-4
_LARGEST_STRAIN = 0.05
_LOOP = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_void_p, ctypes.c_void_p)
_STRAINS, _STRESSES = slice(0, 3), slice(el.STRESS_X, el.STRESS_X + 3)
_CURVES = {
    "strain_x": el.STRAIN_X,
    "strain_y": el.STRAIN_Y,
    "strain_xy": el.SHEAR_STRAIN,
    "stress_x": el.STRESS_X,
    "stress_y": el.STRESS_Y,
    "stress_xy": el.SHEAR_STRESS,
    "strain_1": el.STRAIN_1,
    "strain_2": el.STRAIN_2,
    "stress_1": el.STRESS_1,
    "stress_2": el.STRESS_2,
    "steel_stress_x": el.STEEL_X + el.AVERAGE,
    "steel_stress_y": el.STEEL_Y + el.AVERAGE,
    "largest_crack_width": el.CRACK_WIDTH,
}


class _State(NamedTuple):
    load: float
    element: Floats


class PanelPath:
    """Stresses (x, y, xy) grow in the proportions of `loading`, to past the peak.

    `steel_x` and `steel_y` are each a material and its ratio, or None.
    """

    def __init__(
        self,
        law: MembraneLaw,
        steel_x: tuple[Material, float] | None,
        steel_y: tuple[Material, float] | None,
        cracks: CrackPattern,
        loading: tuple[float, float, float],
        *,
        step: float = 0.1,
    ) -> None:
        self._law, self._loop, self._step = law, bound_membrane(law), step
        self._call, self._loading = _LOOP(self._loop.address), np.array(loading)
        element = np.zeros(el.SIZE)
        element[el.SPACING_X : el.BOND + 1] = cracks
        self._steel: list[tuple[int, int, Law]] = []
        for strain, first, steel in ((0, el.STEEL_X, steel_x), (1, el.STEEL_Y, steel_y)):
            if steel and steel[1]:
                material, ratio = steel
                if not isinstance(material.law, Law):
                    raise InputError(f"the panel's steel {material.name!r} must have no history")
                element[first : first + 3] = (
                    ratio,
                    required_strength(material),
                    material.modulus or 0.0,
                )
                self._steel.append((strain, first, material.law))
        self._is_lost = False
        """Whether the last step found no equilibrium."""
        self._states = follow(_State(0.0, element), self._advance, self._is_over)
        self.peak = first_peak(self._states)
        if self.peak == 0:
            raise NoSolutionError("the panel carries no load in these proportions")

    @property
    def warnings(self) -> list[str]:
        notes = [*self._law.warnings, *filter(None, [self._loop.warning])]
        return notes + lost_path_warnings(self._states) if self._is_lost else notes

    @property
    def mode(self) -> str:
        """ "steel yield" if all the steel has yielded, or else as for a layered section."""
        element = self._states[self.peak].element
        used = [element[at + el.BARE] / element[at + el.STRENGTH] for _, at, _ in self._steel]
        return "steel yield" if used and min(used) > 0.999 else web_mode(self._law, element)

    def curves(self) -> dict[str, Floats]:
        """`stress_1` and `stress_2` are the concrete's; the others include the steel."""
        rows = np.array([state.element for state in self._states])
        rows[:, el.CRACK_WIDTH] *= rows[:, el.STRAIN_1] > self._law.limits.cracking
        return {
            "load_factor": np.array([state.load for state in self._states]),
            "angle": np.degrees(np.arctan2(rows[:, el.SIN], rows[:, el.COS])),
            **{name: rows[:, column] for name, column in _CURVES.items()},
        }

    def _stresses(self, element: Floats, strains: Floats) -> Floats:
        element[_STRAINS] = strains
        for direction, first, law in self._steel:
            strain = min(max(strains[direction], -law.limits.crushing), law.limits.rupture)
            element[first + el.BARE] = law.stress(float(strain))
        done = self._call(self._loop.parameters.ctypes.data, element.ctypes.data)
        if not (done and np.isfinite(element[_STRESSES]).all()):
            raise law_failure(self._law, [self._loop], strains.tolist())
        return element[_STRESSES].copy()

    def _advance(self, states: list[_State], size: float) -> _State | None:
        """Add to the strain that does work with the load, and relax to equilibrium."""
        element, last = states[-1].element.copy(), states[-1].element[_STRAINS]
        direction = self._loading / np.linalg.norm(self._loading)
        growth = size * self._step * (direction @ last + _SMALL_STRAIN)
        heading = last - states[-2].element[_STRAINS] if len(states) > 1 else direction
        strains = last + growth * heading / (direction @ heading)
        across = np.linalg.svd(direction[None])[2][1:]
        drag = 1e-3
        for _ in range(200):
            stresses = self._stresses(element, strains)
            residual = across @ stresses
            if np.abs(residual).max() <= _TOLERANCE * (direction @ stresses):
                self._is_lost = False
                intact = all(strains[i] <= law.limits.rupture for i, _, law in self._steel)
                load = float(self._loading @ stresses / (self._loading @ self._loading))
                return _State(load, element) if intact else None
            scale = np.abs(strains).max()
            moved = [self._stresses(element, strains + 1e-7 * scale * way) for way in across]
            tangent = across @ (np.transpose(moved) - stresses[:, None]) / (1e-7 * scale)
            # Drag makes each move go the way that the panel itself would, even where it softens.
            secant = np.abs(stresses).max() / scale + 1e-9
            softest = np.linalg.eigvals(tangent).real.min()
            tangent += (drag * secant - 2 * min(softest, 0.0)) * np.eye(2)
            change = -np.linalg.solve(tangent, residual) @ across
            strains = strains + change * min(1.0, 0.3 * scale / (np.abs(change).max() + 1e-300))
            overshot = (
                across @ self._stresses(element, strains)
            ) @ residual < -0.5 * residual @ residual
            drag = 8 * drag + 0.1 if overshot else drag / 2
            if scale > 10 * _LARGEST_STRAIN:
                break
        self._is_lost = True
        return None

    def _is_over(self, state: _State, peak: float) -> bool:
        strain = np.abs(state.element[_STRAINS]).max()
        return bool(strain > _LARGEST_STRAIN or (state.load < 0.6 * peak and strain > 0.005))
