import math
from dataclasses import dataclass
from functools import cached_property

from fibersec import Crack, InputError
from fibersec.quantities import Fraction, Length, LengthOrZero, Modulus, Stress, StressOrZero
from fibersec_materials.mc2010_frc import residual_stress
from fibersec_materials.membranes.composed import Composed, ComposedLaw
from fibersec_materials.membranes.compression import (
    FibreSoftening,
    Thorenfeldt,
    VecchioCollins,
    collins_modulus,
)
from fibersec_materials.membranes.mcft import ASSUMED_AGGREGATE, cracking_stress
from fibersec_materials.membranes.tension import Interlock, Stiffening, cracking

RESIDUAL_COMPRESSION = 0.85
"""Of fc, kept after the peak where the fibres carry the whole cracking stress."""
_ASSUMED_LENGTH, _ASSUMED_ASPECT = 35.0, 65.0
_TYPICAL_WIDTH = 0.5
_CLOSEST_CRACKS = 0.2
WEAKEST_PATH = 0.61
"""MPa up to which fibres act in full. Calibrated: see the constants of the method `capacity`."""


def estimated_efficiency(bridging: float, fc: float) -> float:
    """An inclined crack finds the path that fibres bridge worst, so their effect grows slowly.

    It goes by the cube root, as in the Model Code's shear formula. The dense, fine fibres of
    UHPC leave no such path.
    """
    ordinary: float = (WEAKEST_PATH / max(bridging, WEAKEST_PATH)) ** (2 / 3)
    return ordinary + (1.0 - ordinary) * uhpc_share(fc)


def uhpc_share(fc: float) -> float:
    """How far a fibre concrete has passed from the ordinary kind into UHPC."""
    return min(max((fc - 80.0) / 40.0, 0.0), 1.0)


def fibre_size(lf: float | None, df: float | None) -> tuple[float, float]:
    length = lf or (_ASSUMED_ASPECT * df if df else _ASSUMED_LENGTH)
    return length, df or length / _ASSUMED_ASPECT


def still_embedded(width: float, length: float) -> float:
    """The share of the pull-out force that is left at a crack width."""
    return max(1.0 - 2.0 * width / length, 0.0) ** 2


@dataclass(frozen=True)
class PullOut:
    """Voo and Foster's variable engagement model."""

    vf: float
    lf: float
    df: float
    bond: float

    def stress(self, width: float) -> float:
        engaged = math.atan(3.5 * width / self.df) / math.pi
        return self.vf * self.lf / self.df * self.bond * engaged * still_embedded(width, self.lf)


@dataclass(frozen=True)
class Residual:
    """The Model Code 2010's line, which is not extended upward past 2.5 mm."""

    fr1: float
    fr3: float
    lf: float

    def stress(self, width: float) -> float:
        beyond = still_embedded(max(width - 2.5, 0.0), self.lf)
        return residual_stress(self.fr1, self.fr3, min(width, 2.5)) * beyond


@dataclass(frozen=True)
class Bridged:
    """The fibres' stress adds to the matrix's, and needs no check at the crack."""

    matrix: Stiffening
    fibres: PullOut | Residual
    efficiency: float
    spacing_factor: float

    @property
    def cracking_strain(self) -> float:
        return self.matrix.cracking_strain

    def stress(self, strain: float, crack: Crack, limit: float) -> float:
        bridging = self.efficiency * self.fibres.stress(
            strain * crack.spacing * self.spacing_factor
        )
        stiffening = max(1.0 - bridging / self.matrix.ft, 0.0) * self.matrix.cracked(strain, crack)
        cracked = bridging + min(stiffening, limit)
        return cracking(strain, self.matrix.ft, self.matrix.modulus, cracked)


@dataclass(frozen=True)
class FibreConcrete(ComposedLaw):
    """The MCFT with fibres across its cracks, from fR1 and fR3 or else from the fibres' data."""

    citation = "Vecchio and Collins (1986); fib Model Code 2010, 5.6.4; Voo and Foster (2003)"
    example = {"fr1": 4.0, "fr3": 3.5}

    fc: Stress
    """Cylinder strength."""
    modulus: Modulus | None = None
    """Initial slope; 3320 sqrt(fc) + 6900 if not given."""
    ft_cr: Stress | None = None
    """Cracking stress; 0.45 fc^0.4 if not given."""
    ag: LengthOrZero | None = None
    """Aggregate size; 19 mm if not given."""
    fr1: StressOrZero | None = None
    """Residual flexural strength at 0.5 mm."""
    fr3: StressOrZero | None = None
    """Residual flexural strength at 2.5 mm."""
    vf: Fraction | None = None
    """Fibre volume fraction, used without fr1 and fr3."""
    lf: Length | None = None
    """Fibre length."""
    df: Length | None = None
    """Fibre diameter."""
    fibre_bond: Stress | None = None
    """Bond stress of the fibres; 0.825 sqrt(fc) if not given, as for hooked steel fibres."""
    efficiency: Fraction | None = None
    """The share of the fibres' stress that acts across inclined cracks; estimated by default."""

    def __post_init__(self) -> None:
        if not self.is_measured and self.vf is None:
            raise InputError("missing fr1 and fr3, or else vf")

    @property
    def is_measured(self) -> bool:
        return self.fr1 is not None and self.fr3 is not None

    @cached_property
    def fibres(self) -> PullOut | Residual:
        lf, df = fibre_size(self.lf, self.df)
        if self.fr1 is not None and self.fr3 is not None:
            return Residual(self.fr1, self.fr3, lf)
        return PullOut(self.vf or 0.0, lf, df, self.fibre_bond or 0.825 * math.sqrt(self.fc))

    @property
    def ft(self) -> float:
        return self.ft_cr or cracking_stress(self.fc)

    @property
    def bridging(self) -> float:
        return self.fibres.stress(_TYPICAL_WIDTH)

    @property
    def acting(self) -> float:
        if self.efficiency is not None:
            return self.efficiency
        return estimated_efficiency(self.bridging, self.fc)

    @property
    def fibre_share(self) -> float:
        """Of the cracking stress, which the fibres carry across a crack."""
        return min(self.acting * self.bridging / self.ft, 1.0)

    @property
    def spacing_factor(self) -> float:
        """UHPC's fibres spread its cracks; ordinary fibre concrete still fails by one."""
        return max(1.0 - uhpc_share(self.fc) * self.fibre_share, _CLOSEST_CRACKS)

    @cached_property
    def parts(self) -> Composed:
        fc, modulus = self.fc, self.modulus or collins_modulus(self.fc)
        share, closer = self.fibre_share, self.spacing_factor
        return Composed(
            Thorenfeldt(fc, modulus, RESIDUAL_COMPRESSION * share),
            FibreSoftening(VecchioCollins(), share),
            Bridged(Stiffening(self.ft, modulus, 0.0, 3.6), self.fibres, self.acting, closer),
            Interlock(fc, ASSUMED_AGGREGATE if self.ag is None else self.ag, closer),
        )

    def crack_width(self, strain: float, crack: Crack) -> float:
        return strain * crack.spacing * self.spacing_factor

    @property
    def warnings(self) -> tuple[str, ...]:
        notes = []
        if self.ag is None and self.fc < 80:
            notes.append(f"Assumed: an aggregate size of {ASSUMED_AGGREGATE:g} mm")
        if not self.is_measured:
            notes.append(
                "Assumed: the fibres' tension is estimated from their volume and size, by a "
                "formula not checked against its source; fr1 and fr3, or ft_loc, are better"
            )
            if self.fr1 is not None or self.fr3 is not None:
                notes.append("Assumed: neither fr1 nor fr3, because only one of them is given")
            if not (self.lf and self.df):
                lf, df = fibre_size(self.lf, self.df)
                notes.append(f"Assumed: fibres of {lf:.3g} x {df:.2g} mm")
        return tuple(notes)
