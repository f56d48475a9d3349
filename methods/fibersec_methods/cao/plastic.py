"""The upper bound of plasticity: a straight yield line that slips vertically.

x is the cotangent of the line's angle to the member's axis.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from fibersec import InputError, Member, Method, Result
from fibersec_methods.cao.beam import CITATION, TESTED_RANGE, Beam, beam_of, caveats
from fibersec_methods.common.elevation import Cell, Part, elevation, stirrups


class Strengths(NamedTuple):
    """The principal stresses on the yield line, as magnitudes."""

    compression: float
    tension: float


def effectiveness(fcu: float, rho: float) -> float:
    """Eq. 11: mu, before it is capped at 1."""
    return 1.0 - 0.009 * fcu + 0.155 * 100.0 * rho


def plastic_strengths(mu: float, fc: float, ft: float) -> Strengths:
    """Eq. 10."""
    return Strengths(mu * fc, (1.0 - mu) * ft)


def critical_cot(strengths: Strengths, q: float, span_ratio: float) -> float:
    """Eq. 12-14: the x that gives the least load, among the lines that fit into the span."""
    c, t = strengths
    cosine = max((c - t - 2.0 * q) / (c + t), 0.0)
    return span_ratio if cosine >= 1.0 else min(cosine / math.sqrt(1.0 - cosine**2), span_ratio)


def concrete_stress(strengths: Strengths, x: float) -> float:
    """Eq. 15 and 16: the concrete's share of the shear, over b h0."""
    length = math.hypot(1.0, x)
    return (strengths.compression * (length - x) + strengths.tension * (length + x)) / 2.0


@dataclass(frozen=True)
class CaoPlastic(Method):
    """Shear strength of a reactive powder concrete beam, from the plastic work on a yield line."""

    citation = CITATION
    specimens = ("fibersec_methods/specimens/cao.csv", "v_paper_plastic_kn")
    tested_range = {**TESTED_RANGE, "concrete.fcu": (127.0, 148.0)}
    units = {
        **dict.fromkeys(["concrete_shear", "stirrup_shear"], "N"),
        **dict.fromkeys(["principal_stress_1", "principal_stress_2"], "MPa"),
        "projection": "mm",
        "angle": "deg",
    }
    main_values = ("shear_capacity", "mode", "concrete_shear", "stirrup_shear")

    def run(self, member: Member) -> Result:
        beam = beam_of(member)
        mu = effectiveness(member.concrete.require("fcu"), beam.rho)
        if mu <= 0.0:
            raise InputError(f"too little steel for this fcu: eq. 11 gives mu = {mu:.3g}")
        strengths = plastic_strengths(min(mu, 1.0), beam.fc, member.concrete.require("ft_split"))
        x = critical_cot(strengths, beam.q, beam.span_ratio)
        area = beam.alpha1 * beam.b * beam.h0
        concrete, links = area * concrete_stress(strengths, x), area * beam.q * x
        values = {
            "shear_capacity": concrete + links,
            "mode": "shear",
            "concrete_shear": concrete,
            "stirrup_shear": links,
            "flange_factor": beam.alpha1,
            "raw_effectiveness": mu,
            "effectiveness": min(mu, 1.0),
            "principal_stress_1": strengths.tension,
            "principal_stress_2": -strengths.compression,
            "angle": math.degrees(math.atan2(1.0, x)),
            "projection": x * beam.h0,
        }
        warnings = [*_caveats(beam, mu), *caveats(member, concrete + links)]
        fields = elevation(member, partial(_mechanism, member, beam, strengths, x), shear=True)
        return Result(values, warnings=warnings, fields=fields)


def _caveats(beam: Beam, mu: float) -> Iterator[str]:
    if mu > 1.0:
        yield (f"Note: eq. 11 gives mu = {mu:.3g}, which is capped at 1")
    if beam.rho < 0.065:
        yield (
            "unconservative below 6.5% of steel: the one such test is overestimated by about "
            "40%, and less steel can give more strength"
        )
    if beam.span_ratio < 1.5:
        yield "below a/d = 1.5 the theory rests on one test, whose result is in doubt"


def _mechanism(member: Member, beam: Beam, strengths: Strengths, x: float) -> Iterator[Cell]:
    """The line carries the normal and the shear stress that its principal stresses resolve to."""
    (c, t), length, start = strengths, math.hypot(1.0, x), beam.a - x * beam.h0
    normal, shear = (t - c + (t + c) * x / length) / 2.0, (t + c) / (2.0 * length)
    yield Cell(Part.YIELD_LINE, [(start, beam.h - beam.h0), (beam.a, beam.h)], normal, shear)
    yield from stirrups(member, start, beam.a)
