"""The compression field of Wang, Jin and Jiang (2018). Its equations are in `wang_rpc`."""

from dataclasses import dataclass
from functools import cached_property

from fibersec import Crack, HistoryLaw, Law
from fibersec_materials.membranes.composed import Composed, ComposedLaw
from fibersec_materials.membranes.tension import cracking
from fibersec_materials.refit import uniaxial_form
from fibersec_materials.wang_rpc import (
    CITATION,
    WangParameters,
    WangRpc,
    compressive_stress,
    crack_stress_limit,
    softened_strength,
    tensile_stress,
)


@dataclass(frozen=True)
class WangStrut:
    """Eq. 16. The paper stops at the peak; here the parabola goes on down to zero."""

    fc: float
    crushing_strain: float

    def stress(self, strain: float, softening: float) -> float:
        return max(compressive_stress(strain, softening * self.fc, self.crushing_strain), 0.0)


@dataclass(frozen=True)
class WangSoftening:
    """Eq. 17."""

    peak_strain: float

    def factor(self, stretch: float) -> float:
        return softened_strength(stretch, 1.0, self.peak_strain)


@dataclass(frozen=True)
class WangTension:
    """Eq. 13-15."""

    fcr: float
    modulus: float

    @property
    def cracking_strain(self) -> float:
        return self.fcr / self.modulus

    def stress(self, strain: float, crack: Crack, limit: float) -> float:
        average = tensile_stress(strain, self.fcr, self.modulus)
        return cracking(strain, self.fcr, self.modulus, min(average, limit))


@dataclass(frozen=True)
class WangCheck:
    """Eq. 23."""

    fcr: float

    def limit(self, strain: float, crack: Crack) -> float:
        # The solver's reserve is already multiplied by the stirrup ratio.
        return crack_stress_limit(self.fcr, 1.0, crack.reserve_y, 0.0)


@dataclass(frozen=True)
class WangMembrane(WangParameters, ComposedLaw):
    """Reactive powder concrete in the modified compression field theory."""

    citation = CITATION

    uniaxial: Law | HistoryLaw | None = None
    """The material's uniaxial law. If it is `wang-rpc`, it supplies missing parameters."""

    def __post_init__(self) -> None:
        _ = self.concrete  # refuses impossible parameters now, not in an analysis

    @cached_property
    def concrete(self) -> WangRpc:
        return uniaxial_form(WangRpc, self)

    @cached_property
    def parts(self) -> Composed:
        peak = self.concrete.crushing_strain
        return Composed(
            WangStrut(self.fc, peak),
            WangSoftening(peak),
            WangTension(self.ft_split, self.modulus),
            WangCheck(self.ft_split),
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        law = self.concrete
        return law.warnings if law.peak_strain else (*law.warnings, law.peak_assumption)
