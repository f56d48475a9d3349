"""The contract of a design code for bending and axial force."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar

import numpy as np
import shapely

from fibersec import plugins
from fibersec._types import Floats
from fibersec.errors import InputError, located
from fibersec.laws.uniaxial import UniaxialLaw
from fibersec.model.material import Material
from fibersec.model.parts import Bars, Region
from fibersec.model.section import Section
from fibersec.parameters.base import Parameters, build
from fibersec.solvers.bending.load_path import LoadPath

_PLANE = ("axial_strain", "curvature_x", "curvature_y")
_SAME_STRAIN = 1e-9
"""Bars whose strains differ by less lie in one layer."""
_TOLERANCE = 1e-9
"""Of the curvature, for an earlier state."""


@dataclass(frozen=True)
class SectionState:
    """A strain plane that is in equilibrium under the design laws. A `DesignCode` receives it."""

    section: Section
    """The original section, with its specified or characteristic strengths."""
    axial_strain: float
    """Strain at the reference point; tension is positive."""
    curvature_x: float
    """Curvature about x. It is positive if it compresses the +y side."""
    curvature_y: float
    """Curvature about y. It is positive if it compresses the +x side."""
    path: Callable[[], LoadPath] = field(repr=False)
    """A function that returns the `LoadPath` to this state."""

    @property
    def curvature(self) -> float:
        """Magnitude of the resultant curvature."""
        return math.hypot(self.curvature_x, self.curvature_y)

    def strains(self, part: Region | Bars) -> Floats:
        """Strains at the corners of a region or the centres of bars, without `prestrain`."""
        is_region = isinstance(part, Region)
        points = shapely.get_coordinates(part.polygon) if is_region else np.array(part.at)  # type: ignore[union-attr]
        slopes = (self.curvature_y, self.curvature_x)
        strains: Floats = self.axial_strain - (points - self.section.origin) @ slopes
        return strains + part.initial_strain.at(points) if part.initial_strain else strains

    def extreme_bars(self) -> list[tuple[Bars, float]]:
        """The sets of bars that have the largest tensile strain, each with that strain."""
        found = [(bars, float(self.strains(bars).max())) for bars in self.section.bars]
        most = max((strain for _, strain in found), default=0.0)
        return [(bars, strain) for bars, strain in found if strain >= most - _SAME_STRAIN]

    def earlier(self, excess: Callable[["SectionState"], float]) -> "SectionState":
        """The earlier state on the load path at which the function `excess` crosses zero.

        It is this state if `excess` is not positive here, and the state at zero curvature if
        `excess` is already positive there.
        """
        from scipy.optimize import brentq

        if excess(self) <= 0.0 or not self.curvature:
            return self
        path = self.path()
        along = path.fibres.axes[::-1, 1] @ (self.curvature_x, self.curvature_y)
        last = min(float(along), path.end.curvature)

        def at(curvature: float) -> SectionState:
            curves = path.states([curvature]).curves()
            plane: dict[str, Any] = {name: float(curves[name][0]) for name in _PLANE}
            return replace(self, **plane, path=lambda: path)

        if excess(start := at(0.0)) >= 0.0:
            return start
        if excess(end := at(last)) <= 0.0:
            return end
        return at(brentq(lambda curvature: excess(at(curvature)), 0, last, xtol=_TOLERANCE * last))


class DesignCode(Parameters, ABC):
    """The rules of a design code for bending and axial force.

    Subclass it as a frozen dataclass whose fields are its options. The materials that it receives
    have specified or characteristic strengths.
    """

    citation: ClassVar[str] = ""
    """The code, its edition and the clauses used."""
    example: ClassVar[Mapping[str, Any]] = {}
    """Options with which `fibersec check` tests the code."""

    @abstractmethod
    def concrete(self, material: Material) -> UniaxialLaw:
        """The design law for the material of a region, with the code's strain limit."""

    @abstractmethod
    def reinforcement(self, bars: Bars) -> UniaxialLaw:
        """The design law of bars or tendons, with a strain limit."""

    def resistance_factor(self, state: SectionState) -> float:
        """The factor (phi) on N and M at failure. It is at most 1, and lowest in compression."""
        return 1.0

    def strain_excess(self, state: SectionState) -> float:
        """A value that is positive if the state exceeds an additional strain limit of the code."""
        return 0.0

    def max_compression(self, section: Section, squash: float) -> float:
        """Maximum factored compression, from the design squash load. Both are positive."""
        return squash

    def warnings(self, section: Section) -> Iterable[str]:
        """Assumptions, and the clauses in use that were not checked against a reference."""
        return ()

    @staticmethod
    def of(choice: "str | DesignCode | Mapping[str, Any]") -> "DesignCode":
        """Return a design code from its name, or from a mapping of `name` and options."""
        if isinstance(choice, DesignCode):
            return choice
        with located("code"):
            options = dict(choice) if isinstance(choice, Mapping) else {"name": choice}
            if not isinstance(name := options.pop("name", None), str):
                raise InputError("give a name, or a table with `name` and the code's options")
            return build(plugins.load(plugins.CODES, name, DesignCode), options)  # type: ignore[type-abstract]
