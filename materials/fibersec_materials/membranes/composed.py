"""A membrane law made of four parts, any of which can be swapped.

Parts are frozen dataclasses. They take and return positive magnitudes.
"""

import math
from abc import abstractmethod
from dataclasses import dataclass
from typing import Protocol, runtime_checkable

from fibersec import Crack, MembraneLaw, MembraneLimits


@runtime_checkable
class Compression(Protocol):
    @property
    def crushing_strain(self) -> float: ...

    def stress(self, strain: float, softening: float) -> float: ...


@runtime_checkable
class Softening(Protocol):
    def factor(self, stretch: float) -> float:
        """What is left of the strength of a strut that is stretched sideways."""


@runtime_checkable
class Tension(Protocol):
    @property
    def cracking_strain(self) -> float: ...

    def stress(self, strain: float, crack: Crack, limit: float) -> float:
        """`limit` is the most that the crack check lets the cracked matrix carry."""


@runtime_checkable
class CrackCheck(Protocol):
    def limit(self, strain: float, crack: Crack) -> float: ...


@dataclass(frozen=True)
class Composed(MembraneLaw):
    """Each principal direction follows the compression or the tension part."""

    compression: Compression
    softening: Softening
    tension: Tension
    check: CrackCheck

    @property
    def limits(self) -> MembraneLimits:
        return MembraneLimits(
            cracking=self.tension.cracking_strain,
            localisation=getattr(self.tension, "localisation_strain", math.inf),
            crushing=self.compression.crushing_strain,
        )

    def principal(self, strain: float, across: float, crack: Crack) -> float:
        if strain <= 0.0:
            return -self.compression.stress(-strain, self.softening.factor(max(across, 0.0)))
        cracked = strain > self.tension.cracking_strain
        limit = self.check.limit(strain, crack) if cracked else math.inf
        return self.tension.stress(strain, crack, limit)

    def stresses(self, strain_1: float, strain_2: float, crack: Crack) -> tuple[float, float]:
        sin, cos, spacing, reserve_x, reserve_y, bond = crack
        turned = Crack(cos, sin, spacing, reserve_x, reserve_y, bond)
        return self.principal(strain_1, strain_2, crack), self.principal(strain_2, strain_1, turned)


class ComposedLaw(MembraneLaw):
    """Base of a named law that builds its parts from its own parameters."""

    @property
    @abstractmethod
    def parts(self) -> Composed: ...

    @property
    def limits(self) -> MembraneLimits:
        return self.parts.limits

    def stresses(self, strain_1: float, strain_2: float, crack: Crack) -> tuple[float, float]:
        return self.parts.stresses(strain_1, strain_2, crack)
