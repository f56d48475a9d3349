import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, Protocol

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
from fibersec_materials.membranes.mcft import ASSUMED_AGGREGATE, bond_stiffening, cracking_stress
from fibersec_materials.membranes.tension import Interlock, Stiffening, cracking

RESIDUAL_COMPRESSION = 0.85
"""Of fc, kept after the peak where the fibres carry the whole cracking stress."""
_ASSUMED_LENGTH, _ASSUMED_ASPECT = 35.0, 65.0
TYPICAL_WIDTH = 0.5
"""In mm: the crack width of fR1, and about that at which steel fibres carry most."""
WEAKEST_PATH = 0.565
"""MPa up to which fibres act in full. Calibrated: see the constants of the method `capacity`."""
FibreType = Literal["hooked", "crimped", "straight", "synthetic"]
_BOND = {"hooked": 2.25, "crimped": 1.85, "straight": 1.6, "synthetic": 0.75}
"""Times sqrt(fc), in the pull-out formula. It is an apparent bond, which includes the anchorage
and the friction of inclined fibres. Hooked fibres then match published bending tests, and straight
ones direct tension tests. The other two are estimates."""
_MICRO_FIBRE = 0.3
"""In mm. Thinner steel fibres are usually straight."""


def estimated_efficiency(bridging: float, fc: float, weakest_path: float = WEAKEST_PATH) -> float:
    """The share of a test specimen's fibre stress that acts across an inclined crack in a member.

    Up to the matrix's cracking stress, the member fails by one crack. That finds the path which
    the fibres bridge worst, so their effect grows by the cube root, as in the Model Code's shear
    formula. Any stress beyond it forms new cracks, and so acts in full.
    """
    single = min(bridging, cracking_stress(fc))
    lost: float = single - min(single, (single * weakest_path**2) ** (1 / 3))
    return 1.0 - lost / bridging if bridging else 1.0


def fibre_size(lf: float | None, df: float | None) -> tuple[float, float]:
    length = lf or (_ASSUMED_ASPECT * df if df else _ASSUMED_LENGTH)
    return length, df or length / _ASSUMED_ASPECT


def still_embedded(width: float, length: float) -> float:
    """The share of the pull-out force that is left at a crack width."""
    return max(1.0 - 2.0 * width / length, 0.0) ** 2


class OneCrack:
    """Fibres that carry stress as soon as one crack opens."""

    cracking_strain, localisation_strain = 0.0, math.inf

    def stress(self, width: float) -> float:
        raise NotImplementedError

    def bridging(self, strain: float, crack: Crack) -> float:
        return self.stress(strain * crack.spacing)


@dataclass(frozen=True)
class PullOut(OneCrack):
    """Voo and Foster's variable engagement model."""

    vf: float
    lf: float
    df: float
    bond: float

    def stress(self, width: float) -> float:
        engaged = math.atan(3.5 * width / self.df) / math.pi
        return self.vf * self.lf / self.df * self.bond * engaged * still_embedded(width, self.lf)


@dataclass(frozen=True)
class Residual(OneCrack):
    """The Model Code 2010's line, which is not extended upward past 2.5 mm."""

    fr1: float
    fr3: float
    lf: float

    def stress(self, width: float) -> float:
        beyond = still_embedded(max(width - 2.5, 0.0), self.lf)
        return residual_stress(self.fr1, self.fr3, min(width, 2.5)) * beyond


def pull_out(fc: float, vf: float, lf: float, df: float, kind: FibreType | None) -> PullOut:
    """The fibres' tension as a test specimen would show it."""
    return PullOut(vf, lf, df, _BOND[kind or usual_type(df)] * math.sqrt(fc))


def usual_type(df: float) -> FibreType:
    return "straight" if df < _MICRO_FIBRE else "hooked"


class Bridging(Protocol):
    """What the fibres carry, measured or estimated."""

    @property
    def cracking_strain(self) -> float: ...

    @property
    def localisation_strain(self) -> float: ...

    def bridging(self, strain: float, crack: Crack) -> float: ...


@dataclass(frozen=True)
class Bridged:
    """The tension of every concrete with fibres, from ordinary fibre concrete to UHPC.

    The fibres' stress needs no check at the crack. The matrix adds its tension stiffening, less
    and less as the fibres come to carry its whole cracking stress.
    """

    matrix: Stiffening
    fibres: Bridging
    efficiency: float
    spacing_factor: float = 1.0

    @property
    def cracking_strain(self) -> float:
        return max(self.matrix.cracking_strain, self.fibres.cracking_strain)

    @property
    def localisation_strain(self) -> float:
        return self.fibres.localisation_strain

    def stress(self, strain: float, crack: Crack, limit: float) -> float:
        sin, cos, spacing, reserve_x, reserve_y, bond = crack
        closer = Crack(sin, cos, spacing * self.spacing_factor, reserve_x, reserve_y, bond)
        bridging = self.efficiency * self.fibres.bridging(strain, closer)
        stiffening = max(1.0 - bridging / self.matrix.ft, 0.0) * self.matrix.cracked(strain, crack)
        cracked = bridging + min(stiffening, limit)
        return cracking(strain, self.matrix.ft, self.matrix.modulus, cracked)


def with_fibres(fc: float, ag: float, tension: Bridged, bridging: float) -> Composed:
    """The more of the cracking stress the fibres carry, the tougher the strut."""
    share = min(tension.efficiency * bridging / tension.matrix.ft, 1.0)
    return Composed(
        Thorenfeldt(fc, tension.matrix.modulus, RESIDUAL_COMPRESSION * share),
        FibreSoftening(VecchioCollins(), share),
        tension,
        Interlock(fc, ag),
    )


@dataclass(frozen=True)
class FibreConcrete(ComposedLaw):
    """The modified compression field theory for fibre concrete.

    The fibre stress comes from fr1 and fr3, or else from the volume and size of the fibres.
    """

    citation = "Vecchio and Collins (1986); fib Model Code 2010, 5.6.4; Voo and Foster (2003)"
    example = {"fr1": 4.0, "fr3": 3.5}

    fc: Stress
    """Cylinder strength."""
    modulus: Modulus | None = None
    """Initial modulus; 3320 sqrt(fc) + 6900 if not given."""
    ft_cr: Stress | None = None
    """Cracking stress; 0.45 fc^0.4 if not given."""
    ag: LengthOrZero | None = None
    """Maximum aggregate size; 19 mm if not given."""
    fr1: StressOrZero | None = None
    """Residual flexural strength at a crack mouth opening of 0.5 mm (EN 14651)."""
    fr3: StressOrZero | None = None
    """Residual flexural strength at a crack mouth opening of 2.5 mm (EN 14651)."""
    vf: Fraction | None = None
    """Fibre volume fraction. It is used if fr1 or fr3 is not given."""
    lf: Length | None = None
    """Fibre length."""
    df: Length | None = None
    """Fibre diameter."""
    fibre_bond: Stress | None = None
    """Apparent bond stress of the fibres; estimated from their type and fc if not given."""
    efficiency: Fraction | None = None
    """Fraction of the fibre stress that acts across inclined cracks; estimated if not given."""
    fibre_type: FibreType | None = None
    """Type of fibre. The default is hooked steel, or straight steel if thinner than 0.3 mm."""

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
        if self.fibre_bond:
            return PullOut(self.vf or 0.0, lf, df, self.fibre_bond)
        return pull_out(self.fc, self.vf or 0.0, lf, df, self.fibre_type)

    @property
    def ft(self) -> float:
        return self.ft_cr or cracking_stress(self.fc)

    @property
    def bridging(self) -> float:
        return self.fibres.stress(TYPICAL_WIDTH)

    @property
    def acting(self) -> float:
        if self.efficiency is not None:
            return self.efficiency
        return estimated_efficiency(self.bridging, self.fc)

    @cached_property
    def parts(self) -> Composed:
        matrix = bond_stiffening(self.ft, self.modulus or collins_modulus(self.fc))
        aggregate = ASSUMED_AGGREGATE if self.ag is None else self.ag
        tension = Bridged(matrix, self.fibres, self.acting)
        return with_fibres(self.fc, aggregate, tension, self.bridging)

    @property
    def warnings(self) -> tuple[str, ...]:
        notes = []
        if self.ag is None and self.fc < 80:
            notes.append(f"Assumed: an aggregate size of {ASSUMED_AGGREGATE:g} mm")
        if not self.is_measured:
            notes.append(
                "the fibres' tensile stress is estimated from their volume and size, by a "
                "formula not checked against its source; give fr1 and fr3, or ft_loc"
            )
            if self.fr1 is not None or self.fr3 is not None:
                notes.append("fr1 and fr3 are ignored, because only one of them is given")
            lf, df = fibre_size(self.lf, self.df)
            if self.fibre_type in ("crimped", "synthetic") and not self.fibre_bond:
                notes.append(
                    f"the bond strength of {self.fibre_type} fibres is an estimate, not checked "
                    "against tests"
                )
            elif not (self.fibre_type or self.fibre_bond):
                notes.append(f"Assumed: {usual_type(df)} steel fibres")
            if not (self.lf and self.df):
                notes.append(f"Assumed: fibres of {lf:.3g} x {df:.2g} mm")
        return tuple(notes)
