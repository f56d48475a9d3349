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
    """The limit strains of a law, as positive numbers. A limit that does not apply is infinite."""

    crushing: float = math.inf
    """The material fails at this compressive strain."""
    rupture: float = math.inf
    """The material fails at this tensile strain."""
    cracking: float = math.inf
    """Cracking is reported when this tensile strain is first reached."""
    yielding: float = math.inf
    """Yield is reported when this strain is first reached in tension or compression."""

    def __post_init__(self) -> None:
        for name, strain in vars(self).items():
            if not strain > 0:
                raise InputError(f"the {name} limit must be a positive magnitude (got {strain})")


class UniaxialLaw(AnyLaw):
    """What laws with and without history have in common."""

    @property
    def limits(self) -> Limits:
        """The strain limits. The solver asks for no stress beyond `crushing` or `rupture`."""
        return Limits()

    @property
    def surface_warnings(self) -> tuple[str, ...]:
        """Warnings that apply only if the material lies on the face of another, as a sheet."""
        return ()

    @property
    def opensees_material(self) -> tuple[str | float, ...] | None:
        """The name and arguments, without a tag, of an identical OpenSees material.

        If it is None, `to_opensees` samples the curve. Subclasses do not inherit it.
        """
        return None


class Law(UniaxialLaw):
    """Stress as a function of strain alone. Subclass it as a frozen dataclass."""

    @abstractmethod
    def stress(self, strain: float) -> float:
        """The stress at a strain. Both are positive in tension."""

    def tangent(self, strain: float) -> float:
        """The tangent modulus, by default a finite difference. Override it for speed."""
        step = -_DIFFERENCE if strain >= 0 else _DIFFERENCE
        return (self.stress(strain + step) - self.stress(strain)) / step


class HistoryLaw(UniaxialLaw):
    """A path-dependent uniaxial law. The history of each fibre is a NamedTuple of floats.

    The solver calls `stress` at many trial strains with the same history. It calls `remember` only
    when a step has converged.
    """

    @property
    @abstractmethod
    def initial_history(self) -> Any:
        """The history of a fibre that has never been strained."""

    @abstractmethod
    def stress(self, strain: float, history: Any) -> float:
        """The stress at a trial strain, starting from `history`. Tension is positive."""

    @abstractmethod
    def remember(self, strain: float, history: Any) -> Any:
        """Return the new history after the fibre has reached `strain`."""

    def tangent(self, strain: float, history: Any) -> float:
        """The tangent modulus, by default a finite difference. Override it for speed."""
        step = -_DIFFERENCE if strain >= 0 else _DIFFERENCE
        return (self.stress(strain + step, history) - self.stress(strain, history)) / step
