import math
from dataclasses import dataclass

from fibersec import InputError, Law, Limits
from fibersec.quantities import Modulus, Strain, Stress


@dataclass(frozen=True)
class Frp(Law):
    """Fibre-reinforced polymer: linear up to rupture, and by default without compression."""

    citation = "Hooke's law, up to a brittle failure"

    fu: Stress
    """Tensile strength."""
    modulus: Modulus
    """Modulus of elasticity along the fibres."""
    debonding_strain: Strain | None = None
    """Strain at debonding. It is the strain limit in tension if it is less than fu / modulus."""
    compressive_strength: Stress | None = None
    """Compressive strength. Without it, the material carries no compression."""

    def __post_init__(self) -> None:
        if max(self.fu, self.compressive_strength or 0.0) > 0.2 * self.modulus:
            raise InputError("the strain at failure would exceed 0.2: give modulus in MPa")

    @property
    def compressive_modulus(self) -> float:
        return self.modulus if self.compressive_strength else 0.0

    @property
    def limits(self) -> Limits:
        return Limits(
            crushing=(self.compressive_strength or math.inf) / self.modulus,
            rupture=min(self.fu / self.modulus, self.debonding_strain or math.inf),
        )

    @property
    def surface_warnings(self) -> tuple[str, ...]:
        if self.debonding_strain:
            return ()
        return (
            "the analysis assumes that FRP stays bonded until it ruptures, but a glued sheet or "
            "plate usually debonds first; give debonding_strain",
        )

    def stress(self, strain: float) -> float:
        return self.tangent(strain) * strain

    def tangent(self, strain: float) -> float:
        return self.modulus if strain >= 0.0 else self.compressive_modulus
