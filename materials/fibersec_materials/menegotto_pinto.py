import math
from dataclasses import dataclass
from typing import NamedTuple

from fibersec import HistoryLaw, InputError, Limits
from fibersec.quantities import Fraction, Modulus, Positive, Strain, Stress
from fibersec_materials.transition import vector_transition

# A branch that restarts after the slightest unloading overshoots the one it left, so a solver's
# round-off must never be remembered as a reversal.
_ROUND_OFF = 1e-10
_SHORTEST_SPAN = 1e-15


class Branch(NamedTuple):
    """The curve that a fibre is on, and how far it has come."""

    strain: float
    """The last strain in equilibrium."""
    stress: float
    direction: float
    """1 towards tension, -1 towards compression, and 0 before any strain."""
    start_strain: float
    start_stress: float
    per_span: float
    """One over the strain from the start to where the asymptotes meet."""
    exponent: float
    least: float
    """The lowest strain of a reversal, and at most that of first yield in compression."""
    greatest: float


@dataclass(frozen=True)
class MenegottoPinto(HistoryLaw):
    """Steel under cyclic strain, with the Bauschinger effect and kinematic hardening.

    It is the OpenSees material Steel02 without isotropic hardening. It models neither buckling nor
    fatigue, and it overestimates the stress on reloading after a small unloading.
    """

    citation = "Menegotto and Pinto (1973), as modified by Filippou, Popov and Bertero (1983)"

    fy: Stress
    """Yield stress."""
    modulus: Modulus = 200_000.0
    """Modulus of elasticity."""
    hardening_ratio: Fraction = 0.01
    """Ratio of the modulus after yield to the elastic modulus."""
    r0: Positive = 15.0
    """Sharpness R0 of the transition at first yield; usually 10 to 20."""
    cr1: Fraction = 0.925
    """Maximum relative decrease of R, in R = r0 (1 - cr1 xi / (cr2 + xi))."""
    cr2: Positive = 0.15
    """The plastic excursion xi, in yield strains, at which R has half of its maximum decrease."""
    rupture_strain: Strain | None = None
    """Strain limit in tension and compression; none if not given."""

    def __post_init__(self) -> None:
        if max(self.hardening_ratio, self.cr1) >= 1.0:
            raise InputError("hardening_ratio and cr1 must be less than 1")
        if self.rupture_strain and self.rupture_strain < self.yield_strain:
            raise InputError(f"rupture_strain is less than fy / modulus = {self.yield_strain:.4g}")

    @property
    def yield_strain(self) -> float:
        return self.fy / self.modulus

    @property
    def hardening_modulus(self) -> float:
        return self.hardening_ratio * self.modulus

    @property
    def lost_modulus(self) -> float:
        return self.modulus - self.hardening_modulus

    @property
    def opensees_material(self) -> tuple[str | float, ...]:
        return "Steel02", self.fy, self.modulus, self.hardening_ratio, self.r0, self.cr1, self.cr2

    @property
    def limits(self) -> Limits:
        limit = self.rupture_strain or math.inf
        return Limits(crushing=limit, rupture=limit, yielding=self.yield_strain)

    @property
    def warnings(self) -> tuple[str, ...]:
        if self.rupture_strain:
            return ()
        return (
            "the cyclic steel never ruptures, because it has no rupture_strain; the ductility may "
            "be far too high",
        )

    @property
    def initial_history(self) -> Branch:
        first = self.yield_strain
        return Branch(0.0, 0.0, 0.0, 0.0, 0.0, 1.0 / first, self.r0, -first, first)

    def stress_on(self, branch: Branch, strain: float) -> float:
        travel = strain - branch.start_strain
        secant, _ = vector_transition(abs(travel) * branch.per_span, branch.exponent)
        return branch.start_stress + travel * (self.hardening_modulus + self.lost_modulus * secant)

    def turned(self, old: Branch) -> Branch:
        """The branch that starts where `old` has come to, and runs the other way."""
        start, stress, direction = old.strain, old.stress, -old.direction
        above_centre = (stress - self.hardening_modulus * start) / self.lost_modulus
        span = max(self.yield_strain - direction * above_centre, _SHORTEST_SPAN)
        least, greatest = min(old.least, start), max(old.greatest, start)
        extreme = greatest if direction > 0.0 else least
        excursion = abs(start + direction * span - extreme) / self.yield_strain
        exponent = self.r0 * (1.0 - self.cr1 * excursion / (self.cr2 + excursion))
        return Branch(
            start, stress, direction, start, stress, 1.0 / span, exponent, least, greatest
        )

    def branch_to(self, strain: float, history: Branch) -> Branch:
        reverses = (strain - history.strain) * history.direction < 0.0
        # With no jump here, the compiler lets `stress` and `tangent` share their powers.
        turned = self.turned(history)
        return turned if reverses else history

    def stress(self, strain: float, history: Branch) -> float:
        return self.stress_on(self.branch_to(strain, history), strain)

    def tangent(self, strain: float, history: Branch) -> float:
        branch = self.branch_to(strain, history)
        travel = strain - branch.start_strain
        _, slope = vector_transition(abs(travel) * branch.per_span, branch.exponent)
        return self.hardening_modulus + self.lost_modulus * slope

    def remember(self, strain: float, history: Branch) -> Branch:
        if abs(strain - history.strain) < _ROUND_OFF:
            return history
        branch = self.branch_to(strain, history)
        return Branch(
            strain,
            self.stress_on(branch, strain),
            math.copysign(1.0, strain - history.strain),
            branch.start_strain,
            branch.start_stress,
            branch.per_span,
            branch.exponent,
            branch.least,
            branch.greatest,
        )
