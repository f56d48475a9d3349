import math
from dataclasses import dataclass

from fibersec import Law, Limits
from fibersec.quantities import Modulus, Strain, Stress
from fibersec_materials.popovics import popovics


@dataclass(frozen=True)
class Concrete(Law):
    """Concrete known only by its strength, without tension. Member tables use this law."""

    citation = "Popovics' curve with the constants of Thorenfeldt and of Collins and Porasz"

    fc: Stress
    """Cylinder strength."""
    modulus: Modulus | None = None
    """Initial slope; 3320 sqrt(fc) + 6900 if not given."""
    crushing_strain: Strain = 0.0035
    """Strain limit in compression."""

    @property
    def n(self) -> float:
        return max(0.8 + self.fc / 17.0, 1.2)

    @property
    def decay(self) -> float:
        return max(0.67 + self.fc / 62.0, 1.0)

    @property
    def peak_strain(self) -> float:
        modulus = self.modulus or 3320.0 * math.sqrt(self.fc) + 6900.0
        return self.fc / modulus * self.n / (self.n - 1.0)

    @property
    def limits(self) -> Limits:
        return Limits(crushing=self.crushing_strain)

    def stress(self, strain: float) -> float:
        ratio = max(-strain, 0.0) / self.peak_strain
        return -self.fc * popovics(ratio, self.n, self.decay if ratio > 1.0 else 1.0)
