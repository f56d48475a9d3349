from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from fibersec.quantities import LengthOrZero, Modulus, Stress
from fibersec_materials.membranes.composed import Composed, ComposedLaw, Compression, Tension
from fibersec_materials.membranes.compression import (
    NoSoftening,
    Parabola,
    Thorenfeldt,
    VecchioCollins,
    collins_modulus,
)
from fibersec_materials.membranes.tension import Interlock, NoCheck, NoTension, Stiffening

ASSUMED_AGGREGATE = 19.0


def cracking_stress(fc: float) -> float:
    """Bentz (2000)."""
    strength: float = 0.45 * fc**0.4
    return strength


def bond_stiffening(ft: float, modulus: float) -> Stiffening:
    """Bentz (2005)."""
    return Stiffening(ft, modulus, coefficient=0.0, per_bond=3.6)


@dataclass(frozen=True)
class Mcft(ComposedLaw):
    """The modified compression field theory (MCFT), for concrete without fibres."""

    citation = "Vecchio and Collins (1986); Bentz (2000, 2005)"

    fc: Stress
    """Cylinder strength."""
    modulus: Modulus | None = None
    """Initial modulus; 3320 sqrt(fc) + 6900 if not given."""
    ft_cr: Stress | None = None
    """Cracking stress; 0.45 fc^0.4 if not given."""
    ag: LengthOrZero | None = None
    """Maximum aggregate size; 19 mm if not given."""
    compression: Literal["popovics", "parabola"] = "popovics"
    """The stress-strain curve in compression."""
    softening: bool = True
    """Whether transverse tensile strain reduces the compressive strength."""
    tension: Literal["bentz", "collins-mitchell", "vecchio-collins", "none"] = "bentz"
    """Tension stiffening model. "bentz" depends on the bond of the bars. "collins-mitchell" uses
    the coefficient 500, and "vecchio-collins" uses 200."""
    crack_check: bool = True
    """Whether the average tension is limited to what can be transferred across the cracks."""

    @cached_property
    def parts(self) -> Composed:
        fc, modulus = self.fc, self.modulus or collins_modulus(self.fc)
        ft = self.ft_cr or cracking_stress(fc)
        peak = 2.0 * fc / modulus
        curves: dict[str, Compression] = {
            "popovics": Thorenfeldt(fc, modulus),
            "parabola": Parabola(fc, peak, max(0.0035, peak)),
        }
        tension: dict[str, Tension] = {
            "bentz": bond_stiffening(ft, modulus),
            "collins-mitchell": Stiffening(ft, modulus, 500.0),
            "vecchio-collins": Stiffening(ft, modulus, 200.0),
            "none": NoTension(),
        }
        aggregate = ASSUMED_AGGREGATE if self.ag is None else self.ag
        return Composed(
            curves[self.compression],
            VecchioCollins() if self.softening else NoSoftening(),
            tension[self.tension],
            Interlock(fc, aggregate) if self.crack_check else NoCheck(),
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        if self.ag is None and self.crack_check:
            return (f"Assumed: an aggregate size of {ASSUMED_AGGREGATE:g} mm",)
        return ()
