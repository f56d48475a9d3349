"""Rankine's criterion in the compression zone above a diagonal crack.

sigma is positive in compression; v is the shear over b h0, and p is rho fy.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from fibersec import InputError, Member, Method, Result
from fibersec.quantities import Positive
from fibersec_methods.cao.beam import CITATION, TESTED_RANGE, Beam, beam_of, caveats
from fibersec_methods.common.elevation import Cell, Part, elevation, stirrups

_PROJECTION = 0.6
"""Of the crack, over the shear span."""


class Criterion(NamedTuple):
    """Eq. 52 and 56: tau = A sigma + B fc."""

    slope: float
    intercept: float


class Zone(NamedTuple):
    xi: float
    """Depth over h0."""
    sigma: float
    tau: float


def fitted_criterion(fc: float) -> Criterion:
    """Fig. 15: the fits for the two mixes, interpolated by strength and never extrapolated."""
    share = min(max((fc - 117.2) / (126.2 - 117.2), 0.0), 1.0)
    return Criterion(0.146 + share * (0.1475 - 0.146), 0.0705 + share * (0.0719 - 0.0705))


def shear_stress(beam: Beam, criterion: Criterion, p: float) -> float:
    """Eq. 57, 58 and 63-66: the v at which the free body of eq. 59-62 is in equilibrium."""
    cohesion, span = criterion.intercept * beam.fc, beam.span_ratio
    links = span * beam.q * (_PROJECTION + _PROJECTION**2 * cohesion * span / p)
    return (2.0 * cohesion + criterion.slope * p + links) / (1.0 + 2.0 * cohesion * span / p)


def zone_depth(beam: Beam, criterion: Criterion, p: float, v: float) -> float:
    """xi, from vertical equilibrium."""
    links = _PROJECTION * beam.span_ratio * beam.q
    return (v - criterion.slope * p - links) / (criterion.intercept * beam.fc)


def span_factor(a: float) -> float:
    """Eq. 68, which takes the shear span in metres."""
    return 1.2 - 0.2 * a / 1000.0


@dataclass(frozen=True)
class CaoRankine(Method):
    """Shear strength of a reactive powder concrete beam, from failure of its compression zone."""

    citation = CITATION
    specimens = ("fibersec_methods/specimens/cao.csv", "v_paper_rankine_kn")
    tested_range = TESTED_RANGE
    units = {
        **dict.fromkeys(["concrete_shear", "stirrup_shear"], "N"),
        **dict.fromkeys(["zone_stress", "zone_shear_stress"], "MPa"),
        "zone_depth": "mm",
    }
    main_values = ("shear_capacity", "mode", "concrete_shear", "stirrup_shear")

    slope: Positive | None = None
    """A in the failure criterion tau = A sigma + B fc. By default 0.146 to 0.1475, from fc."""
    intercept: Positive | None = None
    """B in the failure criterion tau = A sigma + B fc. By default 0.0705 to 0.0719, from fc."""

    def run(self, member: Member) -> Result:
        beam = beam_of(member)
        if beam.a >= 6000.0:
            raise InputError("eq. 68 leaves no strength at a shear span of 6000 mm or more")
        fitted = fitted_criterion(beam.fc)
        criterion = Criterion(self.slope or fitted.slope, self.intercept or fitted.intercept)
        p = beam.rho * member.tension_steel.mean("fy")
        v = shear_stress(beam, criterion, p)
        xi = zone_depth(beam, criterion, p, v)
        if xi <= 0.0:
            raise InputError(
                "the span is too long, or the stirrups too many, to leave a compression zone "
                f"(xi = {xi:.3g})"
            )
        zone = Zone(xi, p / xi, criterion.slope * p / xi + criterion.intercept * beam.fc)
        area = beam.alpha1 * span_factor(beam.a) * beam.b * beam.h0  # Eq. 69
        values = {
            "shear_capacity": v * area,
            "mode": "shear",
            "concrete_shear": zone.tau * xi * area,
            "stirrup_shear": _PROJECTION * beam.span_ratio * beam.q * area,
            "flange_factor": beam.alpha1,
            "span_factor": span_factor(beam.a),
            "zone_depth_ratio": xi,
            "zone_depth": xi * beam.h0,
            "zone_stress": -zone.sigma,
            "zone_shear_stress": zone.tau,
            **criterion._asdict(),
        }
        warnings = [*self._caveats(beam, zone), *caveats(member, v * area)]
        fields = elevation(member, partial(_mechanism, member, beam, zone), shear=True)
        return Result(values, warnings=warnings, fields=fields)

    def _caveats(self, beam: Beam, zone: Zone) -> Iterator[str]:
        if zone.xi > 1.0:
            yield f"the compression zone is deeper than the bars (xi = {zone.xi:.3g})"
        if zone.sigma > 0.85 * beam.fc:
            yield (
                f"the compression zone carries {zone.sigma / beam.fc:.2f} fc: it would crush "
                "first, which the theory does not check"
            )
        if beam.a > 700.0:
            yield "the span factor of eq. 68 was fitted to shear spans of up to 700 mm"
        if not (117.0 <= beam.fc <= 126.5 or (self.slope and self.intercept)):
            yield (
                "fc is outside the paper's two mixes, so the failure criterion of the nearer of "
                "them is used"
            )


def _mechanism(member: Member, beam: Beam, zone: Zone) -> Iterator[Cell]:
    """The zone lies on the section at the load; its drawn length has no meaning."""
    bars, start = beam.h - beam.h0, (1.0 - _PROJECTION) * beam.a
    tip, back = max(beam.h - zone.xi * beam.h0, 0.0), beam.a - 0.1 * min(beam.a, beam.h)
    corners = [(back, tip), (beam.a, tip), (beam.a, beam.h), (back, beam.h)]
    yield Cell(Part.COMPRESSION_ZONE, corners, -zone.sigma, zone.tau)
    yield Cell(Part.CRACK, [(start, bars), (beam.a, max(tip, bars))])
    yield Cell(Part.TIE, [(0.0, bars), (beam.a, bars)], member.tension_steel.mean("fy"))
    yield from stirrups(member, start, beam.a)
