import math
from dataclasses import dataclass
from typing import NamedTuple

from fibersec import HistoryLaw, InputError, Limits
from fibersec.quantities import Strain, Stress, StressOrZero


class Unloading(NamedTuple):
    """The line on which a fibre unloads and reloads. Compression is negative."""

    extreme: float
    """The most compressive strain so far."""
    plastic: float
    """The strain at which the line reaches zero stress."""
    slope: float


def plastic_ratio(ratio: float) -> float:
    """Karsan and Jirsa: the strain left by unloading from `ratio`, both over the peak strain."""
    if ratio < 2.0:
        return ratio * (0.145 * ratio + 0.13)
    return 0.707 * (ratio - 2.0) + 0.834


@dataclass(frozen=True)
class KentScottPark(HistoryLaw):
    """Cyclic concrete without tension: a parabola, linear softening and a constant residual stress.

    Unloading and reloading follow one line, whose slope decreases as the maximum strain increases.
    It is the OpenSees material Concrete01, with parameters given as positive numbers.
    """

    citation = (
        "Kent and Park (1971); Scott, Park and Priestley (1982); "
        "unloading after Karsan and Jirsa (1969)"
    )
    example = {"residual_stress": 8.0, "residual_strain": 0.006, "crushing_strain": 0.01}

    fc: Stress
    """Compressive strength."""
    residual_stress: StressOrZero
    """Residual stress after softening; often 0.2 fc in a core, and 0 in the cover."""
    residual_strain: Strain
    """Strain at which the residual stress is reached."""
    peak_strain: Strain = 0.002
    """Strain at which fc is reached. The initial modulus is 2 fc / peak_strain."""
    crushing_strain: Strain | None = None
    """Strain limit in compression; none if not given."""

    def __post_init__(self) -> None:
        if self.residual_stress > self.fc:
            raise InputError("residual_stress is greater than fc")
        if self.residual_strain <= self.peak_strain:
            raise InputError("residual_strain must exceed peak_strain")

    @property
    def per_strain(self) -> float:
        return 1.0 / self.peak_strain

    @property
    def initial_slope(self) -> float:
        return 2.0 * self.fc / self.peak_strain

    @property
    def falling_slope(self) -> float:
        return (self.residual_stress - self.fc) / (self.residual_strain - self.peak_strain)

    @property
    def opensees_material(self) -> tuple[str | float, ...]:
        points = (self.fc, self.peak_strain, self.residual_stress, self.residual_strain)
        return "Concrete01", *(-magnitude for magnitude in points)

    @property
    def limits(self) -> Limits:
        return Limits(crushing=self.crushing_strain or math.inf)

    @property
    def warnings(self) -> tuple[str, ...]:
        if self.crushing_strain or not self.residual_stress:
            return ()
        return (
            f"the cyclic concrete keeps {self.residual_stress:g} MPa at any strain, as it has no "
            "crushing_strain; the ductility may be far too high",
        )

    @property
    def initial_history(self) -> Unloading:
        return Unloading(0.0, 0.0, self.initial_slope)

    # These work out every piece and then choose one, so that a loop over fibres has no jumps.
    def envelope(self, strain: float) -> float:
        ratio = -strain * self.per_strain
        rising = self.fc * ratio * (2.0 - ratio)
        falling = self.fc - self.falling_slope * (strain + self.peak_strain)
        return -(rising if ratio < 1.0 else max(falling, self.residual_stress))

    def stress(self, strain: float, history: Unloading) -> float:
        inside = history.slope * min(strain - history.plastic, 0.0)
        outside = self.envelope(strain)
        return inside if strain > history.extreme else outside

    def tangent(self, strain: float, history: Unloading) -> float:
        rising = self.initial_slope * (1.0 + strain * self.per_strain)
        falling = self.falling_slope if -strain < self.residual_strain else 0.0
        inside = history.slope if strain <= history.plastic else 0.0
        outside = rising if rising > 0.0 else falling
        return inside if strain > history.extreme else outside

    def remember(self, strain: float, history: Unloading) -> Unloading:
        strain = min(strain, history.extreme)
        stress = self.envelope(strain)
        ratio = min(-strain, self.residual_strain) * self.per_strain
        # Unloading is never stiffer than the first loading.
        plastic = max(
            -self.peak_strain * plastic_ratio(ratio), strain - stress / self.initial_slope
        )
        slope = stress / min(strain - plastic, -1e-300)
        return Unloading(strain, plastic, slope if strain < 0.0 else history.slope)
