"""The contracts of uniaxial laws. Tension is positive; stresses are in MPa."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from typing import Any

from fibersec.errors import InputError
from fibersec.laws.base import AnyLaw

_DIFFERENCE = 1e-9


@dataclass(frozen=True, kw_only=True)
class Limits:
    """A law's characteristic strains, as positive magnitudes; infinite where there is none."""

    crushing: float = math.inf
    """The material fails at this compressive strain."""
    rupture: float = math.inf
    """The material fails at this tensile strain."""
    cracking: float = math.inf
    """Reported when first reached in tension."""
    yielding: float = math.inf
    """Reported when first reached in tension or compression."""

    def __post_init__(self) -> None:
        for name, strain in vars(self).items():
            if not strain > 0:
                raise InputError(f"the {name} limit must be a positive magnitude (got {strain})")


class UniaxialLaw(AnyLaw):
    """What laws with and without history have in common."""

    @property
    def limits(self) -> Limits:
        """The solver never asks for a stress beyond `crushing` or `rupture`."""
        return Limits()

    @property
    def surface_warnings(self) -> tuple[str, ...]:
        """Caveats that hold only where it lies on the face of another material, like a sheet."""
        return ()

    @property
    def opensees_material(self) -> tuple[str | float, ...] | None:
        """The name and arguments, without a tag, of an OpenSees material that is exactly this law.

        Without one, `to_opensees` samples the curve. Subclasses do not inherit it.
        """
        return None


class Law(UniaxialLaw):
    """Stress as a function of strain alone. Subclass it as a frozen dataclass."""

    @abstractmethod
    def stress(self, strain: float) -> float: ...

    def tangent(self, strain: float) -> float:
        """The slope of `stress`. Overriding this saves time, and changes no result."""
        step = -_DIFFERENCE if strain >= 0 else _DIFFERENCE
        return (self.stress(strain + step) - self.stress(strain)) / step


class HistoryLaw(UniaxialLaw):
    """A law that remembers. Each fibre's history is a NamedTuple of floats.

    `stress` is tried at many strains from one history; `remember` runs only on equilibrium.
    """

    @property
    @abstractmethod
    def initial_history(self) -> Any:
        """The history of a fibre that has never been strained."""

    @abstractmethod
    def stress(self, strain: float, history: Any) -> float: ...

    @abstractmethod
    def remember(self, strain: float, history: Any) -> Any:
        """The history after the fibre has gone to `strain`."""

    def tangent(self, strain: float, history: Any) -> float:
        """The slope of `stress`. Overriding this saves time, and changes no result."""
        step = -_DIFFERENCE if strain >= 0 else _DIFFERENCE
        return (self.stress(strain + step, history) - self.stress(strain, history)) / step
