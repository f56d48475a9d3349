"""Two formulas of other authors, as far as Table 1 of Cao et al. can be read."""

import math
from dataclasses import dataclass

from fibersec import InputError, Member, Method, Result
from fibersec.quantities import Length, Stress
from fibersec_methods.cao.beam import TESTED_RANGE, Beam, beam_of, general_caveats


def voo_shear(beam: Beam, strength: float, projection: float) -> float:
    """Sliding on a yield line through the whole height."""
    x = projection / beam.h
    return 0.5 * strength * beam.b * beam.h * (math.hypot(1.0, x) - x)


def kang_concrete_shear(beam: Beam, ft: float) -> float:
    """The first term of Kang's formula, without a flange."""
    return 2.53 * (1.31 + 5.38 * beam.rho) * ft / (beam.span_ratio + 0.89) * beam.b * beam.h0


def kang_stirrup_shear(beam: Beam) -> float:
    """The second term."""
    return (1.26 + 0.15 * beam.span_ratio) * beam.q * beam.b * beam.h0


@dataclass(frozen=True)
class Voo2006(Method):
    """Voo's crack sliding formula for the shear strength. Both options must be given."""

    citation = "Voo et al. (2006), as quoted in Table 1 of Cao et al."
    example = {"effective_strength": 20.0, "projection": 150.0}
    tested_range = TESTED_RANGE
    units = {"angle": "deg"}
    main_values = ("shear_capacity", "mode")

    effective_strength: Stress | None = None
    """Effective compressive strength fc*. It is required, as the source has no rule for it."""
    projection: Length | None = None
    """Projected length of the yield line on the axis of the member. It is required."""

    def run(self, member: Member) -> Result:
        strength, projection = self.effective_strength, self.projection
        if strength is None or projection is None:
            raise InputError("missing input: the options effective_strength and projection")
        beam = beam_of(member)
        if strength > beam.fc:
            raise InputError(f"effective_strength exceeds fc, {beam.fc:g} MPa")
        if projection > beam.a:
            raise InputError(f"projection exceeds the shear span, {beam.a:g} mm")
        capacity = voo_shear(beam, strength, projection)
        values = {
            "shear_capacity": capacity,
            "mode": "shear",
            "effectiveness": strength / beam.fc,
            "angle": math.degrees(math.atan2(beam.h, projection)),
        }
        warnings = [
            "only the form of the formula is known, from a secondary source; the options decide "
            "the result"
        ]
        if beam.q:
            warnings.append("Note: the stirrups are ignored")
        if member.shape == "T":
            warnings.append("Note: the flange is ignored")
        return Result(values, warnings=[*warnings, *general_caveats(member, capacity)])


@dataclass(frozen=True)
class Kang2012(Method):
    """Kang's empirical shear formula for rectangular beams of reactive powder concrete."""

    citation = "Kang (2012), as quoted in Table 1 of Cao et al."
    specimens = ("fibersec_methods/specimens/cao.csv", "")
    tested_range = {**TESTED_RANGE, "span_ratio": (1.5, 3.5)}
    units = dict.fromkeys(["concrete_shear", "stirrup_shear"], "N")
    main_values = ("shear_capacity", "mode", "concrete_shear", "stirrup_shear")

    def run(self, member: Member) -> Result:
        if member.shape != "rectangle":
            raise InputError(
                "the formula needs a rectangle, as its flange factor is not legible; "
                f"this shape is {member.shape!r}"
            )
        beam = beam_of(member)
        concrete = kang_concrete_shear(beam, member.concrete.require("ft_split"))
        stirrups = kang_stirrup_shear(beam)
        values = {
            "shear_capacity": concrete + stirrups,
            "mode": "shear",
            "concrete_shear": concrete,
            "stirrup_shear": stirrups,
        }
        reading = (
            "not checked against a source: the formula is a probable reading of a poor copy in a "
            "secondary source"
        )
        return Result(values, warnings=[reading, *general_caveats(member, concrete + stirrups)])
