"""Curves for the strut, and how they soften."""

import math
from dataclasses import dataclass

from fibersec_materials.popovics import popovics, popovics_in_fibres


def parabola(ratio: float) -> float:
    """Stress over strength at `ratio` times the peak strain; nothing beyond twice that."""
    return max(ratio * (2.0 - ratio), 0.0)


def collins_modulus(fc: float) -> float:
    return 3320.0 * math.sqrt(fc) + 6900.0


@dataclass(frozen=True)
class Parabola:
    """Softening lowers the strength, and leaves the strain at the peak alone."""

    fc: float
    peak_strain: float
    crushing_strain: float = 0.0035

    def stress(self, strain: float, softening: float) -> float:
        return softening * self.fc * parabola(strain / self.peak_strain)


@dataclass(frozen=True)
class Thorenfeldt:
    """Popovics' curve with the constants of Thorenfeldt, and of Collins and Porasz."""

    fc: float
    modulus: float
    residual: float = 0.0
    """The share of the strength that fibres keep after the peak."""

    @property
    def n(self) -> float:
        return max(0.8 + self.fc / 17.0, 1.2)

    @property
    def decay(self) -> float:
        return max(0.67 + self.fc / 62.0, 1.0)

    @property
    def peak_strain(self) -> float:
        return self.fc / self.modulus * self.n / (self.n - 1.0)

    @property
    def crushing_strain(self) -> float:
        return max(0.0035, 1.1 * self.peak_strain)

    def stress(self, strain: float, softening: float) -> float:
        ratio = strain / self.peak_strain
        share = popovics(ratio, self.n, self.decay if ratio > 1.0 else 1.0)
        if ratio > 1.0:
            share = max(share, self.residual * min(1.0, self.crushing_strain / strain))
        return softening * self.fc * share

    def uniaxial(self, strain: float) -> tuple[float, float]:
        """The stress and its slope without softening, for a loop over many fibres."""
        ratio = strain / self.peak_strain
        share, slope = popovics_in_fibres(ratio, self.n, self.decay if ratio > 1.0 else 1.0)
        kept = self.residual * min(1.0, self.crushing_strain / max(strain, self.peak_strain))
        if ratio > 1.0 and kept > share:
            share, slope = kept, -kept / ratio if strain > self.crushing_strain else 0.0
        return self.fc * share, self.fc / self.peak_strain * slope


@dataclass(frozen=True)
class NoSoftening:
    def factor(self, stretch: float) -> float:
        return 1.0


@dataclass(frozen=True)
class VecchioCollins:
    """Vecchio and Collins (1986)."""

    peak_strain: float = 0.002

    def factor(self, stretch: float) -> float:
        return 1.0 / max(1.0, 0.8 + 0.34 * stretch / self.peak_strain)


@dataclass(frozen=True)
class UhpcSoftening:
    """After Diab and Ferche, from notes on their paper and not the paper itself."""

    def factor(self, stretch: float) -> float:
        decay: float = (1.0 + 2500.0 * stretch) ** -0.2
        return max(0.55, decay)


@dataclass(frozen=True)
class FibreSoftening:
    """From plain concrete's softening to UHPC's, as the fibres carry more tension."""

    plain: VecchioCollins
    fibre_share: float
    uhpc: UhpcSoftening = UhpcSoftening()

    def factor(self, stretch: float) -> float:
        share = self.fibre_share
        return (1.0 - share) * self.plain.factor(stretch) + share * self.uhpc.factor(stretch)
