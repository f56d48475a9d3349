"""The contract of a membrane law: cracked material in plane stress.

x runs along the member and y across it. Stress and strain share their principal axes.
"""

import math
from abc import abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

from fibersec.laws.base import AnyLaw


class Crack(NamedTuple):
    """What the solver knows of the cracks normal to the greater principal strain."""

    sin: float
    """Of the angle between the crack, and so the strut, and x; 1 for a flexural crack."""
    cos: float
    spacing: float
    """Normal to the cracks, in mm. Times the principal strain, it is the crack width."""
    reserve_x: float
    """How much more the steel along x can carry at a crack than on average, in MPa of concrete."""
    reserve_y: float
    bond: float
    """The area of concrete for each unit of bar perimeter, in mm."""


@dataclass(frozen=True, kw_only=True)
class MembraneLimits:
    """Characteristic strains, as positive magnitudes; infinite where there is none."""

    cracking: float = math.inf
    """Beyond this principal strain a crack width is reported."""
    localisation: float = math.inf
    """Beyond this principal strain the fibres pull out."""
    crushing: float = math.inf
    """The longitudinal strain at which a compressed face fails."""


class MembraneLaw(AnyLaw):
    """Principal stresses from principal strains. Subclass it as a frozen dataclass."""

    @abstractmethod
    def stresses(self, strain_1: float, strain_2: float, crack: Crack) -> tuple[float, float]:
        """`strain_1` is the greater. Tension is positive, and both may have either sign."""

    def steel_stress(self, bare: float, strain: float, ratio: float, fy: float, es: float) -> float:
        """The average stress of smeared steel, which by its own law would carry `bare`."""
        return bare

    def crack_width(self, strain: float, crack: Crack) -> float:
        """For the fields only. A law that shortens the spacing overrides it."""
        return strain * crack.spacing

    @property
    def limits(self) -> MembraneLimits:
        return MembraneLimits()
