"""One reinforced membrane element under proportional stress."""

import ctypes
import math
from typing import Any

import numpy as np

from fibersec._types import Floats
from fibersec.errors import InputError, NoSolutionError
from fibersec.laws.compiled import bound_membrane, membrane_failure
from fibersec.laws.membrane import MembraneLaw
from fibersec.laws.membrane_element import Element
from fibersec.laws.uniaxial import Law
from fibersec.model.material import Material
from fibersec.solvers import continuation
from fibersec.solvers.continuation import Outcome, PathPoint, early_end_warnings, first_peak
from fibersec.solvers.shear import thresholds
from fibersec.solvers.shear.arrays import BAR_RUPTURE
from fibersec.solvers.shear.defaults import CrackPattern
from fibersec.solvers.shear.failure_mode import web_mode
from fibersec.solvers.shear.layer_setup import required_strength
from fibersec.solvers.shear.newton_step import next_damping

_TOLERANCE = 1e-8
"""The stresses off the line of loading, over those along it."""
_YIELDED = 0.999
_LOOP = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_void_p, ctypes.c_void_p)
_STRAINS = ["strain_x", "strain_y", "shear_strain"]
_STRESSES = ["stress_x", "stress_y", "shear_stress"]
_CURVES = {
    **dict(zip(("strain_x", "strain_y", "strain_xy"), _STRAINS, strict=True)),
    **dict(zip(("stress_x", "stress_y", "stress_xy"), _STRESSES, strict=True)),
    **{name: name for name in ("strain_1", "strain_2", "stress_1", "stress_2")},
}


class PanelPath:
    """The response of one membrane element to proportional loading, to beyond its peak.

    - `law` is the membrane law of the concrete, and `cracks` is its `CrackPattern`.
    - `steel_x` and `steel_y` are each a material and a reinforcement ratio, or None.
    - `loading` gives the proportions of the stresses (x, y, xy).
    - `step` is the relative increase of the strains in one step.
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
        self._law, self._loop = law, bound_membrane(law)
        self._call, self._loading = _LOOP(self._loop.address), np.array(loading)
        self._direction = self._loading / np.linalg.norm(self._loading)
        self._across = np.linalg.svd(self._direction[None])[2][1:]
        self._element = np.zeros((), Element.dtype)
        self._element[list(CrackPattern._fields)] = cracks
        self._steel: list[tuple[int, str, Law]] = []
        for axis, (name, steel) in enumerate((("steel_x", steel_x), ("steel_y", steel_y))):
            if steel and steel[1]:
                material, ratio = steel
                if not isinstance(material.law, Law):
                    raise InputError(f"the panel's steel {material.name!r} must have no history")
                facts = (ratio, required_strength(material), material.modulus or 0.0)
                self._element[name][["ratio", "strength", "modulus"]] = facts
                self._steel.append((axis, name, material.law))
        points: Any = np.zeros(continuation.room_for(step), PathPoint.dtype).view(np.recarray)
        self._states = np.full(len(points), self._element)
        count, ending = continuation.follower(PanelPath._advance)(self, points, step)
        self._states, self._loads = self._states[:count], np.array(points["load"][:count])
        self._is_lost = ending == continuation.NO_EQUILIBRIUM
        self.peak: int = first_peak(self._loads)
        """Index of the step at the peak load."""
        if self.peak == 0:
            raise NoSolutionError("the panel carries no load in these proportions")

    @property
    def warnings(self) -> list[str]:
        """Warnings about the law and the solution."""
        notes = [*self._law.warnings, *self._loop.notes]
        notes += dict.fromkeys(note for *_, law in self._steel for note in law.warnings)
        element = self._states[self.peak]
        if any(element[at]["stress"] > element[at]["strength"] for _, at, _ in self._steel):
            notes.append(
                "the peak relies on hardening of the steel, with cracks "
                f"{element['crack_width']:.2g} mm wide; the steel may rupture at a crack before "
                "that"
            )
        return notes + early_end_warnings(self._loads, "no equilibrium" if self._is_lost else "")

    @property
    def mode(self) -> str:
        """Failure mode: "steel yield" if all steel has yielded, or else a mode of `ShearPath`."""
        element = self._states[self.peak]
        used = [element[at]["bare_stress"] / element[at]["strength"] for _, at, _ in self._steel]
        return "steel yield" if used and min(used) > _YIELDED else web_mode(self._law, element)

    def curves(self) -> dict[str, Floats]:
        """Results at each step, by name.

        `stress_1` and `stress_2` are concrete stresses. `stress_x`, `stress_y` and `stress_xy`
        include the reinforcement.
        """
        states = self._states
        is_cracked = states["strain_1"] > self._law.limits.cracking
        return {
            "load_factor": self._loads.copy(),
            "angle": np.degrees(np.arctan2(states["sin"], states["cos"])),
            **{name: states[field].copy() for name, field in _CURVES.items()},
            "steel_stress_x": states["steel_x"]["stress"].copy(),
            "steel_stress_y": states["steel_y"]["stress"].copy(),
            "largest_crack_width": states["crack_width"] * is_cracked,
        }

    def _stresses(self, strains: Floats) -> Floats:
        element = self._element
        element[_STRAINS] = tuple(strains)
        for axis, name, law in self._steel:
            strain = min(max(strains[axis], -law.limits.crushing), law.limits.rupture)
            element[name]["bare_stress"] = law.stress(float(strain))
        done = self._call(self._loop.parameters.ctypes.data, element.ctypes.data)
        stresses = np.array(element[_STRESSES].item())
        if not (done and np.isfinite(stresses).all()):
            self._loop.pass_on_exit()
            raise membrane_failure(self._law, element.reshape(1)[0])
        return stresses

    def _advance(self, index: int, increment: float, may_snap: bool) -> Outcome:
        """Add to the strain that does work with the load, and relax to equilibrium."""
        direction, across, states = self._direction, self._across, self._states[_STRAINS]
        last = np.array(states.item(index))
        heading = last - states.item(index - 1) if index else direction
        strains, damping = last + increment * heading / (direction @ heading), 0.0
        for _ in range(thresholds.SNAP_ITERATIONS if may_snap else thresholds.SMOOTH_ITERATIONS):
            stresses = self._stresses(strains)
            residual, size = across @ stresses, np.abs(strains).max()
            if np.abs(residual).max() <= _TOLERANCE * (direction @ stresses):
                self._states[index + 1] = self._element
                load = float(self._loading @ stresses / (self._loading @ self._loading))
                used = [strains[axis] / law.limits.rupture for axis, _, law in self._steel]
                return Outcome(load, max(used, default=0.0), BAR_RUPTURE)
            if size > thresholds.LARGEST_STRAIN:
                break
            difference = thresholds.DIFFERENCE * size
            moved = [self._stresses(strains + difference * way) for way in across]
            tangent = across @ (np.transpose(moved) - stresses[:, None]) / difference
            # Damping makes each move go the way that the panel itself would, even where it softens.
            secant = np.abs(stresses).max() / size + thresholds.LEAST_MODULUS
            softest = np.linalg.eigvals(tangent).real.min()
            tangent += (damping * secant - 2 * min(softest, 0.0)) * np.eye(len(across))
            change = -np.linalg.lstsq(tangent, residual)[0] @ across
            strains = strains + change / max(
                1.0, np.abs(change).max() / (thresholds.REACH_SHARE * size)
            )
            along = (across @ self._stresses(strains)) @ residual
            damping = next_damping(damping, along, residual @ residual)
        return Outcome(math.nan, 0.0, BAR_RUPTURE)
