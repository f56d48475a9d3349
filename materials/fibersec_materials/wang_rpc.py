"""Reactive powder concrete (RPC) after Wang, Jin and Jiang (2018), with the paper's numbering.

The equations take and return positive magnitudes, and only plain floats, so that they compile.
"""

import math
from dataclasses import dataclass

from fibersec import InputError, Law, Limits
from fibersec.quantities import Modulus, Strain, Stress

CITATION = (
    "Wang, Jin and Jiang (2018), Journal of Dalian University of Technology, no. 6, 615-623, "
    "doi 10.7511/dllgxb201806010"
)
_LARGEST_PEAK_STRAIN = 0.02


def pull_out_stress(fcr: float) -> float:
    """ftu of eq. 14: what the fibres carry across an open crack."""
    return 0.75 * fcr


def tensile_stress(strain: float, fcr: float, modulus: float) -> float:
    """Eq. 13-15: elastic up to fcr, then falling towards ftu."""
    cracking_strain = fcr / modulus
    if strain <= cracking_strain:
        return modulus * strain
    beta = math.sqrt((strain - cracking_strain) / 0.005)
    return (fcr + beta * pull_out_stress(fcr)) / (1.0 + beta)


def compressive_stress(strain: float, strength: float, peak_strain: float) -> float:
    """Eq. 16: a parabola, which the paper defines only as far as its peak."""
    ratio = strain / peak_strain
    return strength * ratio * (2.0 - ratio)


def softened_strength(tensile_strain: float, fc: float, peak_strain: float) -> float:
    """Eq. 17: the strength of a strut that is stretched sideways."""
    return fc / max(1.0, 0.8 + 0.34 * tensile_strain / peak_strain)


def crack_stress_limit(fcr: float, stirrup_ratio: float, fyv: float, fs: float) -> float:
    """Eq. 23: the tension that the fibres and the stirrups' reserve can pass across a crack."""
    return pull_out_stress(fcr) + stirrup_ratio * (fyv - fs)


@dataclass(frozen=True)
class WangParameters:
    """The parameters that the uniaxial law and the membrane law share."""

    fc: Stress
    """Prism strength."""
    modulus: Modulus
    """Modulus of elasticity."""
    ft_split: Stress
    """Splitting tensile strength, taken as the cracking stress."""
    peak_strain: Strain | None = None
    """Strain at fc, which is also the crushing strain; 2 fc / modulus if not given."""


@dataclass(frozen=True)
class WangRpc(WangParameters, Law):
    """Reactive powder concrete (RPC): a parabola in compression, and fibre bridging in tension."""

    citation = CITATION

    def __post_init__(self) -> None:
        if self.ft_split >= self.fc:
            raise InputError(f"ft_split ({self.ft_split:g}) must be less than fc ({self.fc:g})")
        if max(self.crushing_strain, self.fc / self.modulus) > _LARGEST_PEAK_STRAIN:
            raise InputError(
                f"the strain at fc would exceed {_LARGEST_PEAK_STRAIN}: "
                "check peak_strain, and that fc and modulus are in MPa"
            )

    @property
    def crushing_strain(self) -> float:
        # The default makes the parabola start with the slope `modulus`.
        return self.peak_strain or 2.0 * self.fc / self.modulus

    @property
    def cracking_strain(self) -> float:
        return self.ft_split / self.modulus

    @property
    def limits(self) -> Limits:
        return Limits(crushing=self.crushing_strain, cracking=self.cracking_strain)

    @property
    def peak_assumption(self) -> str:
        """A warning for the paper's theory, which depends on this strain."""
        rule = "" if self.peak_strain else "2 fc / modulus = "
        strain = f"{rule}{self.crushing_strain:.3g}"
        return f"Assumed: RPC reaches fc at a strain of {strain}; the paper gives no value"

    @property
    def warnings(self) -> tuple[str, ...]:
        return (
            "RPC is assumed to crack at its splitting strength and to keep at least 75% of it at "
            "any strain; its direct tensile strength is probably lower",
        )

    def stress(self, strain: float) -> float:
        if strain >= 0.0:
            return tensile_stress(strain, self.ft_split, self.modulus)
        return -compressive_stress(-strain, self.fc, self.crushing_strain)
