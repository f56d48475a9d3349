"""Ultra-high performance steel fibre concrete after Deng, Wang and Cheng (2015), as they number it.

The equations take and return positive magnitudes, and only plain floats, so that they compile.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from fibersec import InputError, Law, Limits
from fibersec.quantities import Fraction, Length, Modulus, Strain, Stress

CITATION = (
    "Deng, Wang and Cheng (2015), Journal of Beijing University of Technology, no. 4, 573-578, "
    "doi 10.11936/bjutxb2014090011"
)
_CRUSHING_STRAIN = 0.0033
_LARGEST_STRAIN, _LARGEST_VF = 0.02, 0.15


def crack_stress_limit(reserve: float, sci: float, tci: float, tan: float) -> float:
    """Eq. 10 and 11: the tension that a crack can pass on. `reserve` is rho_v (fyv - fs)."""
    return reserve + sci + tci * tan


def pull_out_stress(fc: float, vf: float, lf: float, df: float) -> float:
    """Eq. 12: sci, what the fibres carry across a crack. r is a fibre's area over its perimeter."""
    bond, r = 0.8 * math.sqrt(fc), df / 4.0
    return 0.5 * 0.405 * vf * bond * lf / (2.0 * r)


def compressive_stress(strain: float, strength: float, peak_strain: float) -> float:
    """Eq. 16: a parabola, and nothing where that would turn to tension."""
    ratio = strain / peak_strain
    return strength * max(ratio * (2.0 - ratio), 0.0)


def softening(stretch: float) -> float:
    """Eq. 17: f2max / fc."""
    return 1.0 / max(1.0, 0.8 + 170.0 * stretch)


def tensile_stress(strain: float, fcr: float, modulus: float, ftu: float) -> float:
    """Eq. 18-20: elastic up to fcr, then tending to ftu."""
    cracking_strain = fcr / modulus
    if strain <= cracking_strain:
        return modulus * strain
    beta = math.sqrt((strain - cracking_strain) / 0.005)
    return (fcr + beta * ftu) / (1.0 + beta)


@dataclass(frozen=True)
class DengParameters:
    """The parameters that the uniaxial law and the membrane law share.

    Each adds its own `peak_strain`: the membrane law must be able to leave it to the uniaxial one.
    """

    fc: Stress
    """Cylinder strength."""
    vf: Fraction
    """Fibre volume fraction."""
    lf: Length | None = None
    """Fibre length; needed unless vf is 0."""
    df: Length | None = None
    """Fibre diameter; needed unless vf is 0."""
    modulus: Modulus | None = None
    """Modulus in tension; 1e5 / (2.2 + 34.7 / fc) if not given."""


@dataclass(frozen=True)
class DengUhpsfrc(DengParameters, Law):
    """Steel fibre concrete with a parabola in compression, and fibre pull-out in tension."""

    citation = CITATION
    example = {"fc": 100.0, "vf": 0.01, "lf": 13.0, "df": 0.2}

    peak_strain: Strain = 0.002
    """Strain at fc."""

    def __post_init__(self) -> None:
        if self.vf > _LARGEST_VF:
            raise InputError(f"vf is a fraction, and {self.vf:g} is more than a mix can hold")
        if self.vf and not (self.lf and self.df):
            raise InputError("missing input: lf and df, on which the fibres' pull-out depends")
        if not _CRUSHING_STRAIN / 2.0 < self.peak_strain <= _LARGEST_STRAIN:
            raise InputError(
                f"peak_strain must be above {_CRUSHING_STRAIN / 2.0} and at most {_LARGEST_STRAIN}"
            )
        if self.fc / self.initial_modulus > _LARGEST_STRAIN:
            raise InputError("modulus is too small for fc: check that both are in MPa")

    @property
    def initial_modulus(self) -> float:
        return self.modulus or 1e5 / (2.2 + 34.7 / self.fc)

    @property
    def fcr(self) -> float:
        """Eq. 18: the cracking stress."""
        return 0.33 * math.sqrt(self.fc)

    @property
    def pull_out(self) -> float:
        """sci of eq. 12, which also stands for ftu of eq. 19."""
        return pull_out_stress(self.fc, self.vf, self.lf, self.df) if self.lf and self.df else 0.0

    @property
    def cracking_strain(self) -> float:
        return self.fcr / self.initial_modulus

    @property
    def crushing_strain(self) -> float:
        return max(_CRUSHING_STRAIN, self.peak_strain)

    @property
    def limits(self) -> Limits:
        return Limits(crushing=self.crushing_strain, cracking=self.cracking_strain)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(self._assumptions())

    def _assumptions(self) -> Iterator[str]:
        yield (
            "cracked concrete is assumed to tend to the fibres' pull-out stress, "
            f"{self.pull_out:.3g} MPa, at any crack width, which is unconservative for wide cracks"
        )
        yield f"Assumed: the concrete crushes at a strain of {self.crushing_strain:g}"
        if self.modulus is None:
            yield f"Assumed: a modulus of 1e5 / (2.2 + 34.7 / fc) = {self.initial_modulus:.0f} MPa"
        slope = 2.0 * self.fc / self.peak_strain
        if slope > 1.25 * self.initial_modulus:
            yield (
                f"with a peak_strain of {self.peak_strain:g}, the initial stiffness of the "
                f"concrete in compression is {slope / self.initial_modulus:.2g} times its modulus"
            )

    def stress(self, strain: float) -> float:
        if strain >= 0.0:
            return tensile_stress(strain, self.fcr, self.initial_modulus, self.pull_out)
        return -compressive_stress(-strain, self.fc, self.peak_strain)
