"""The average tension in plain concrete, and the check that a crack can pass it on."""

import math
from dataclasses import dataclass

from fibersec import Crack

# Cracking sheds stress at this share of the modulus, not at once, so that a layer's forces are
# continuous. It is over within a few times the cracking strain.
_SHEDDING = 0.25
_CLOSED, _PER_WIDTH, _ROUGHNESS = 0.31, 24.0, 16.0
"""Interlock varies as 1 / (0.31 + 24 w / (ag + 16)), in Vecchio and Collins (1986)."""


def cracking(strain: float, ft: float, modulus: float, cracked: float) -> float:
    """Elastic up to `ft`, and then the stress `cracked`."""
    elastic = modulus * strain
    return min(elastic, max(cracked, ft - _SHEDDING * (elastic - ft)))


@dataclass(frozen=True)
class NoTension:
    cracking_strain: float = 0.0

    def stress(self, strain: float, crack: Crack, limit: float) -> float:
        return 0.0


@dataclass(frozen=True)
class Stiffening:
    """ft / (1 + sqrt(c strain)) after cracking."""

    ft: float
    modulus: float
    coefficient: float = 500.0
    """c: 200 in Vecchio and Collins (1986), and 500 in later work."""
    per_bond: float = 0.0
    """Adds this many times the crack's `bond` to c: 3.6 in Bentz (2005)."""

    @property
    def cracking_strain(self) -> float:
        return self.ft / self.modulus

    def cracked(self, strain: float, crack: Crack) -> float:
        return self.ft / (1.0 + math.sqrt((self.coefficient + self.per_bond * crack.bond) * strain))

    def stress(self, strain: float, crack: Crack, limit: float) -> float:
        return cracking(strain, self.ft, self.modulus, min(self.cracked(strain, crack), limit))


@dataclass(frozen=True)
class NoCheck:
    def limit(self, strain: float, crack: Crack) -> float:
        return math.inf


@dataclass(frozen=True)
class Interlock:
    """The MCFT's check: the steel's reserve and aggregate interlock must carry the tension."""

    fc: float
    ag: float
    spacing_factor: float = 1.0
    """Less than 1 where fibres bring the cracks closer together."""

    @property
    def effective_aggregate(self) -> float:
        """Between 60 and 80 MPa, cracks come to pass through the aggregate."""
        return self.ag * min(max((80.0 - self.fc) / 20.0, 0.0), 1.0)

    @property
    def closed(self) -> float:
        return 0.18 * math.sqrt(self.fc)

    @property
    def greatest_shear(self) -> float:
        """Walraven's vci,max on a closed crack, which needs compression across the crack."""
        return math.sqrt(self.fc) / _CLOSED

    @property
    def halving_width(self) -> float:
        """The crack width at which the interlock has half of its strength."""
        return _CLOSED * (self.effective_aggregate + _ROUGHNESS) / _PER_WIDTH

    def limit(self, strain: float, crack: Crack) -> float:
        width = strain * crack.spacing * self.spacing_factor
        vci = self.closed / (_CLOSED + _PER_WIDTH * width / (self.effective_aggregate + _ROUGHNESS))
        tan = (crack.sin + 1e-30) / (crack.cos + 1e-30)
        both_yield = crack.reserve_x * crack.sin**2 + crack.reserve_y * crack.cos**2
        return min(both_yield, crack.reserve_x + vci / tan, crack.reserve_y + vci * tan)
