"""The contract of a membrane law: cracked material in plane stress.

x runs along the member and y across it. Stress and strain share their principal axes.
"""

import math
from abc import abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

from fibersec.laws.base import AnyLaw


class Crack(NamedTuple):
    """The cracks at one point, which are normal to the larger principal strain."""

    sin: float
    """Sine of the angle from x to the crack and the strut. It is 1 for a flexural crack."""
    cos: float
    """Cosine of the angle from x to the crack and the strut."""
    spacing: float
    """Crack spacing normal to the cracks, in mm. Crack width = spacing x principal strain."""
    reserve_x: float
    """Extra force that the steel along x can carry at a crack, per area of concrete, in MPa."""
    reserve_y: float
    """Extra force that the steel along y can carry at a crack, per area of concrete, in MPa."""
    bond: float
    """Bond parameter: the area of concrete divided by the perimeter of its bars, in mm."""


@dataclass(frozen=True, kw_only=True)
class MembraneLimits:
    """The limit strains of a membrane law, as positive numbers. An unused limit is infinite."""

    cracking: float = math.inf
    """Beyond this principal strain a crack width is reported."""
    localisation: float = math.inf
    """Beyond this principal strain the fibres pull out."""
    crushing: float = math.inf
    """The longitudinal strain at which the compression face fails."""


class MembraneLaw(AnyLaw):
    """A law in plane stress, which gives the principal stresses from the principal strains.

    Subclass it as a frozen dataclass.
    """

    @abstractmethod
    def stresses(self, strain_1: float, strain_2: float, crack: Crack) -> tuple[float, float]:
        """The two principal stresses, with tension positive.

        `strain_1` is the larger principal strain. Each strain may have either sign.
        """

    def steel_stress(self, bare: float, strain: float, ratio: float, fy: float, es: float) -> float:
        """The average stress of smeared reinforcement; by default the bare-bar stress `bare`.

        `ratio`, `fy` and `es` are its reinforcement ratio, yield stress and modulus.
        """
        return bare

    def crack_width(self, strain: float, crack: Crack) -> float:
        """The crack width to report at a principal strain; by default strain x crack spacing."""
        return strain * crack.spacing

    @property
    def limits(self) -> MembraneLimits:
        """The strains at cracking, crack localisation and crushing."""
        return MembraneLimits()
