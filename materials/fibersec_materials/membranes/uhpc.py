from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

from annotated_types import Gt

from fibersec import Crack, InputError
from fibersec.quantities import Fraction, Length, Modulus, Strain, Stress
from fibersec_materials.aashto_uhpc import uhpc_modulus
from fibersec_materials.membranes.composed import Composed, ComposedLaw
from fibersec_materials.membranes.fibre_concrete import (
    TYPICAL_WIDTH,
    Bridged,
    FibreType,
    pull_out,
    still_embedded,
    with_fibres,
)
from fibersec_materials.membranes.mcft import bond_stiffening, cracking_stress

UNCHECKED_SOFTENING = "the softening of UHPC in compression is not checked against its source"
_ASSUMED_LOCALISATION, _ASSUMED_LENGTH = 0.0025, 13.0
_FINE_SAND = 0.0
"""The aggregate size, in mm."""


@dataclass(frozen=True)
class Localising:
    """Many fine cracks up to localisation; then one opens, and the fibres pull out of it."""

    modulus: float
    ft_cr: float
    ft_loc: float
    localisation_strain: float
    lf: float

    @property
    def cracking_strain(self) -> float:
        return self.ft_cr / self.modulus

    @property
    def hardening(self) -> float:
        return (self.ft_loc - self.ft_cr) / (self.localisation_strain - self.cracking_strain)

    def opening(self, strain: float, crack: Crack) -> float:
        return max(strain - self.localisation_strain, 0.0) * crack.spacing

    def stress(self, strain: float, crack: Crack, limit: float) -> float:
        if strain > self.localisation_strain:
            return self.ft_loc * still_embedded(self.opening(strain, crack), self.lf)
        cracked = self.ft_cr + self.hardening * (strain - self.cracking_strain)
        return min(self.modulus * strain, cracked)

    def bridging(self, strain: float, crack: Crack) -> float:
        return self.stress(strain, crack, 0.0)


@dataclass(frozen=True)
class Uhpc(ComposedLaw):
    """Ultra-high-performance concrete (UHPC), from direct tension tests or else from fibre data."""

    citation = "Tension as in FHWA-HRT-23-077; softening after Diab and Ferche"
    example = {"fc": 150.0, "ft_cr": 7.0, "ft_loc": 8.0, "eps_t_loc": 0.004}

    fc: Stress
    """Cylinder strength."""
    modulus: Modulus | None = None
    """Initial modulus; 9115 fc^0.33 if not given."""
    ft_cr: Stress | None = None
    """Cracking stress; ft_loc if not given."""
    ft_loc: Stress | None = None
    """Tensile stress at crack localisation. By default ft_cr, or else estimated from the fibres."""
    eps_t_loc: Strain | None = None
    """Tensile strain at crack localisation; 0.0025 if not given."""
    gamma_u: Annotated[Fraction, Gt(0)] = 1.0
    """Fibre orientation factor of UHPC. It multiplies ft_cr, ft_loc and eps_t_loc."""
    vf: Fraction | None = None
    """Fibre volume fraction."""
    lf: Length | None = None
    """Fibre length; 13 mm if not given."""
    df: Length | None = None
    """Fibre diameter."""
    efficiency: Annotated[Fraction, Gt(0)] = 1.0
    """Fraction of the fibre stress that acts across inclined cracks."""
    fibre_type: FibreType | None = None
    """Type of fibre. It is used only to estimate ft_loc."""

    def __post_init__(self) -> None:
        if not (self.ft_loc or self.ft_cr or (self.vf and self.lf and self.df)):
            raise InputError("missing ft_cr and ft_loc, or else vf, lf and df")
        tension = self.tension
        if tension.localisation_strain * tension.modulus <= max(tension.ft_cr, tension.ft_loc):
            raise InputError("eps_t_loc must exceed the elastic strain at ft_cr and ft_loc")

    @cached_property
    def tension(self) -> Localising:
        lf = self.lf or _ASSUMED_LENGTH
        fibres = pull_out(self.fc, self.vf or 0.0, lf, self.df or 1.0, self.fibre_type)
        ft_loc = self.ft_loc or self.ft_cr or fibres.stress(TYPICAL_WIDTH)
        modulus = self.modulus or uhpc_modulus(self.fc)
        strain = self.eps_t_loc or _ASSUMED_LOCALISATION
        ft_cr, gamma = self.ft_cr or ft_loc, self.gamma_u
        return Localising(modulus, gamma * ft_cr, gamma * ft_loc, gamma * strain, lf)

    @property
    def bridging(self) -> float:
        return self.tension.ft_loc

    @cached_property
    def parts(self) -> Composed:
        own = self.tension
        matrix = bond_stiffening(min(cracking_stress(self.fc), own.ft_cr), own.modulus)
        return with_fibres(self.fc, _FINE_SAND, Bridged(matrix, own, self.efficiency), own.ft_loc)

    def crack_width(self, strain: float, crack: Crack) -> float:
        """The fine cracks are about a fibre's length apart."""
        fine = min(strain, self.tension.localisation_strain) * self.tension.lf
        return fine + self.tension.opening(strain, crack)

    @property
    def warnings(self) -> tuple[str, ...]:
        notes, ft_loc = [UNCHECKED_SOFTENING], f"ft_loc = {self.tension.ft_loc:.3g} MPa"
        if not self.ft_loc:
            notes.append(
                f"Assumed: {ft_loc}, equal to ft_cr"
                if self.ft_cr
                else f"{ft_loc} is estimated from the fibres, by a formula not checked against a "
                "source; give ft_loc"
            )
        if not self.eps_t_loc:
            notes.append(f"Assumed: eps_t_loc = {_ASSUMED_LOCALISATION}, the minimum in AASHTO")
        return tuple(notes)
