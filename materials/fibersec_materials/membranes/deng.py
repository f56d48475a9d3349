"""The compression field of Deng, Wang and Cheng (2015). Its equations are in `deng_uhpsfrc`."""

from dataclasses import dataclass
from functools import cached_property

from fibersec import Crack, HistoryLaw, Law
from fibersec.quantities import Strain, StressOrZero
from fibersec_materials.deng_uhpsfrc import (
    CITATION,
    DengParameters,
    DengUhpsfrc,
    compressive_stress,
    crack_stress_limit,
    softening,
    tensile_stress,
)
from fibersec_materials.membranes.composed import Composed, ComposedLaw
from fibersec_materials.membranes.tension import cracking
from fibersec_materials.refit import uniaxial_form


@dataclass(frozen=True)
class DengStrut:
    """Eq. 16."""

    fc: float
    peak_strain: float
    crushing_strain: float

    def stress(self, strain: float, softening: float) -> float:
        return compressive_stress(strain, softening * self.fc, self.peak_strain)


@dataclass(frozen=True)
class DengSoftening:
    """Eq. 17."""

    def factor(self, stretch: float) -> float:
        return softening(stretch)


@dataclass(frozen=True)
class DengTension:
    """Eq. 18-20."""

    fcr: float
    modulus: float
    ftu: float

    @property
    def cracking_strain(self) -> float:
        return self.fcr / self.modulus

    def stress(self, strain: float, crack: Crack, limit: float) -> float:
        average = tensile_stress(strain, self.fcr, self.modulus, self.ftu)
        return cracking(strain, self.fcr, self.modulus, min(average, limit))


@dataclass(frozen=True)
class DengCheck:
    """Eq. 10-12: the stirrups' reserve, the fibres and the crack's shear carry the tension."""

    sci: float
    tci: float

    def limit(self, strain: float, crack: Crack) -> float:
        tan = crack.sin / (crack.cos + 1e-30)
        return crack_stress_limit(crack.reserve_y, self.sci, self.tci, tan)


@dataclass(frozen=True)
class DengMembrane(DengParameters, ComposedLaw):
    """Steel fibre concrete in the modified compression field theory, with fibre pull-out."""

    citation = CITATION
    example = DengUhpsfrc.example

    peak_strain: Strain | None = None
    """Strain at fc; 0.002 if not given."""
    crack_shear: StressOrZero = 0.0
    """Shear stress tci that is transferred across a crack."""
    uniaxial: Law | HistoryLaw | None = None
    """The material's uniaxial law. If it is `deng-uhpsfrc`, it supplies missing parameters."""

    def __post_init__(self) -> None:
        _ = self.concrete  # refuses impossible parameters now, not in an analysis

    @cached_property
    def concrete(self) -> DengUhpsfrc:
        return uniaxial_form(DengUhpsfrc, self)

    @cached_property
    def parts(self) -> Composed:
        law = self.concrete
        return Composed(
            DengStrut(law.fc, law.peak_strain, law.crushing_strain),
            DengSoftening(),
            DengTension(law.fcr, law.initial_modulus, law.pull_out),
            DengCheck(law.pull_out, self.crack_shear),
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        return (
            *self.concrete.warnings,
            f"Assumed: cracks transfer a shear stress of {self.crack_shear:g} MPa",
            "Deng's crack check covers only the stirrups, and not yield of the longitudinal bars",
        )
