"""From a member to the paper's beam: what is refused, and what all its theories warn of."""

from collections.abc import Iterator
from typing import NamedTuple

from fibersec import InputError, Member
from fibersec_methods.common.caveats import flexure_caveat
from fibersec_methods.common.simple_member import check_section

CITATION = (
    "Cao X. et al., on the shear capacity of reactive powder concrete beams with high-strength "
    "bars (title, journal and year not verified)"
)
TESTED_RANGE = {
    "span_ratio": (1.0, 3.5),
    "height": (250.0, 250.0),
    "steel_ratio": (0.0448, 0.0987),
    "stirrup_ratio": (0.0, 0.0058),
    "concrete.fc": (117.0, 126.0),
    "concrete.ft_split": (6.89, 7.25),
    "concrete.vf": (0.02, 0.02),
}


class Beam(NamedTuple):
    b: float
    h: float
    h0: float
    """Effective depth."""
    a: float
    fc: float
    steel_area: float
    q: float
    """rho_v fyv: the stirrups' strength, spread over the web."""
    alpha1: float
    """The gain from a flange."""

    @property
    def span_ratio(self) -> float:
        """lambda, rounded so that a beam on a bound is not warned of."""
        return round(self.a / self.h0, 12)

    @property
    def rho(self) -> float:
        return self.steel_area / (self.b * self.h0)


def beam_of(member: Member) -> Beam:
    _check(member)
    return Beam(
        b=member.web_width,
        h=member.height,
        h0=member.effective_depth,
        a=member.require("shear_span"),
        fc=member.concrete.require("fc"),
        steel_area=member.tension_steel.area,
        q=member.stirrup_ratio * member.stirrup_yield,
        alpha1=1.1 if member.shape == "T" else 1.0,
    )


def _check(member: Member) -> None:
    if member.axial_force:
        raise InputError("the theory has no axial force, and this member carries one")
    check_section(member, ("rectangle", "T"))
    if member.concrete.vf == 0.0:
        raise InputError("the theory is for concrete with steel fibres, and vf is 0")
    member.tension_steel.mean("fy")  # Refuses bars that do not yield, such as FRP.


def general_caveats(member: Member, shear: float) -> Iterator[str]:
    yield flexure_caveat(member, shear)
    if member.concrete.vf is None:
        yield (
            "vf is not given, so the concrete is assumed to have 2% of steel fibres, as in the "
            "tests"
        )
    if member.web_steel.area:
        yield ("Note: longitudinal web bars are ignored")


def caveats(member: Member, shear: float) -> Iterator[str]:
    """Of the paper's own three theories."""
    yield (
        "this is a mean strength, calibrated on the paper's own 23 beams, and not a design value"
    )
    if member.shape == "T":
        yield ("the flange adds 10% whatever its size, and only three T beams were tested")
    yield from general_caveats(member, shear)
