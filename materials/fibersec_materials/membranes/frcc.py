"""The softened truss of the FRCC beam study. Its equations are in `fibersec_materials.frcc`."""

import math
from dataclasses import dataclass
from functools import cached_property

from fibersec import Crack, HistoryLaw, Law
from fibersec_materials.frcc import (
    CITATION,
    Frcc,
    FrccParameters,
    compressive_stress,
    softening,
    tensile_stress,
)
from fibersec_materials.membranes.composed import Composed, ComposedLaw
from fibersec_materials.membranes.tension import NoCheck
from fibersec_materials.refit import uniaxial_form


@dataclass(frozen=True)
class FrccStrut:
    """Eq. 5. The study sets no limit on its strain."""

    fc: float
    peak_strain: float
    alpha_1: float
    alpha_2: float
    crushing_strain: float = math.inf

    def stress(self, strain: float, softening: float) -> float:
        return compressive_stress(
            strain, softening, self.fc, self.peak_strain, self.alpha_1, self.alpha_2
        )


@dataclass(frozen=True)
class FrccSoftening:
    """Eq. 3."""

    def factor(self, stretch: float) -> float:
        return softening(stretch)


@dataclass(frozen=True)
class FrccTension:
    """Eq. 4."""

    ft: float
    cracking_strain: float
    alpha_t: float

    def stress(self, strain: float, crack: Crack, limit: float) -> float:
        return min(tensile_stress(strain, self.ft, self.cracking_strain, self.alpha_t), limit)


@dataclass(frozen=True)
class FrccMembrane(FrccParameters, ComposedLaw):
    """Fibre-reinforced cementitious composite as a softened truss.

    It has no crack check and no crushing limit.
    """

    citation = CITATION

    uniaxial: Law | HistoryLaw | None = None
    """The material's uniaxial law. If it is `frcc`, it supplies missing parameters."""

    def __post_init__(self) -> None:
        _ = self.concrete  # refuses impossible parameters now, not in an analysis

    @cached_property
    def concrete(self) -> Frcc:
        return uniaxial_form(Frcc, self)

    @cached_property
    def parts(self) -> Composed:
        law = self.concrete
        return Composed(
            FrccStrut(law.fc, law.strain_at_fc, law.rise, law.fall),
            FrccSoftening(),
            FrccTension(law.ft, law.cracking_strain, law.tail),
            NoCheck(),
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(self.concrete.assumptions())
