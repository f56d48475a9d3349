import math
from dataclasses import dataclass
from functools import cached_property

from fibersec import Crack, InputError, Law, Limits
from fibersec.quantities import Length, Modulus, Positive, Strain, Stress
from fibersec_materials.membranes.compression import Thorenfeldt, collins_modulus
from fibersec_materials.membranes.mcft import bond_stiffening, cracking_stress
from fibersec_materials.membranes.tension import Stiffening


@dataclass(frozen=True)
class TensionStiffening(Law):
    """Reinforced concrete with tension stiffening, for the stiffness under service loads.

    After cracking, the stress decreases with a slope of a quarter of the modulus, to the average
    stress ft_cr / (1 + sqrt(c strain)). Compression follows the curve of `concrete`.
    """

    citation = "Vecchio and Collins (1986); Collins and Mitchell (1991); Bentz (2005)"

    fc: Stress
    """Cylinder strength."""
    modulus: Modulus | None = None
    """Initial modulus; 3320 sqrt(fc) + 6900 if not given."""
    ft_cr: Stress | None = None
    """Cracking stress; 0.45 fc^0.4 if not given."""
    coefficient: Positive | None = None
    """The coefficient c; 500 if neither it nor `bond` is given."""
    bond: Length | None = None
    """Area of concrete divided by the perimeter of its bars. It sets c = 3.6 bond."""
    bar_yield_strain: Strain | None = None
    """If given, the tension after cracking is at most ft_cr (1 - strain / bar_yield_strain)."""
    crushing_strain: Strain = 0.0035
    """Strain limit in compression."""

    def __post_init__(self) -> None:
        if self.coefficient and self.bond:
            raise InputError("give coefficient or bond, not both")
        if self.tension.ft >= self.fc:
            raise InputError(f"ft_cr ({self.tension.ft:g}) must be less than fc ({self.fc:g})")
        if self.tension_end <= self.tension.cracking_strain:
            raise InputError("bar_yield_strain must exceed ft_cr / modulus")

    @cached_property
    def compression(self) -> Thorenfeldt:
        return Thorenfeldt(self.fc, self.modulus or collins_modulus(self.fc))

    @cached_property
    def tension(self) -> Stiffening:
        ft, modulus = self.ft_cr or cracking_stress(self.fc), self.compression.modulus
        if self.bond:
            return bond_stiffening(ft, modulus)
        return Stiffening(ft, modulus, self.coefficient or 500.0)

    @property
    def crack(self) -> Crack:
        """A flexural crack, of which only the bond matters here."""
        return Crack(1.0, 0.0, 0.0, 0.0, 0.0, self.bond or 0.0)

    @property
    def tension_end(self) -> float:
        return self.bar_yield_strain or math.inf

    @property
    def limits(self) -> Limits:
        return Limits(crushing=self.crushing_strain, cracking=self.tension.cracking_strain)

    @property
    def warnings(self) -> tuple[str, ...]:
        notes = [
            "tension stiffening is an average between cracks: at a crack, it overestimates the "
            "strength and underestimates the stress in the bars"
        ]
        if self.ft_cr is None:
            notes.append(
                f"the cracking stress is estimated as 0.45 fc^0.4 = {self.tension.ft:.3g} MPa, a "
                "formula not checked against a source; give ft_cr"
            )
        return tuple(notes)

    def stress(self, strain: float) -> float:
        if strain <= 0.0:
            return -self.compression.stress(-strain, 1.0)
        reserve = self.tension.ft * max(1.0 - strain / self.tension_end, 0.0)
        return self.tension.stress(strain, self.crack, reserve)
