"""For codes whose resistance falls as the load rises: where to check, and the load that fits."""

from collections.abc import Callable
from dataclasses import dataclass

from fibersec import InputError, Material, Member, NoSolutionError
from fibersec.quantities import LengthOrZero
from fibersec_methods.codes.base import ShearCode
from fibersec_methods.codes.web import Web
from fibersec_methods.common.root_finding import root


@dataclass(frozen=True)
class StrainBasedCode(ShearCode):
    """A code whose resistance depends on the longitudinal strain, and so on the moment."""

    load_distance: LengthOrZero | None = None
    """Distance from the load to the section that is checked. The default is the shear depth dv, or
    d in `mc2010`. M/V is not taken as less than that depth."""

    def moment_arm(self, member: Member, depth: float) -> float:
        """M / V at the section checked. The codes do not let it fall below the shear depth."""
        span = member.require("shear_span")
        if self.load_distance is None:
            return max(span - depth, depth)
        if self.load_distance > span:
            raise InputError(f"load_distance exceeds the shear span, {span:g} mm")
        return max(span - self.load_distance, depth)


def balanced_shear(resistance: Callable[[float], float]) -> float:
    """The shear that equals the resistance under that shear. The resistance must be bounded."""
    high = resistance(0.0)
    if not high > 0.0:
        raise NoSolutionError("the code leaves this member no shear resistance")
    while resistance(high) > high:
        high *= 2.0
    return root(lambda shear: resistance(shear) - shear, 0.0, high)


def chord_demand(shear: float, arm: float, depth: float, tendons: float) -> float:
    """M / dv + |V - Vp|, with M at least |V - Vp| dv."""
    net = abs(shear - tendons)
    return max(shear * arm / depth, net) + net


def strain_factor(
    web: Web, arm: float, capacity: Callable[[float], float], strength: Callable[[Material], float]
) -> float:
    """2 if axial tension has cracked the top face when the member fails with ex doubled, else 1.

    `capacity` takes this factor. The doubled strain is tried first because it fails first.
    """
    cracked = web.compression < 0.0 and web.prestress.tension_cracks_top(
        capacity(2.0) * arm, strength
    )
    return 2.0 if cracked else 1.0


def chord_stiffness(member: Member) -> float:
    """Es As + Ep Ap on the flexural tension side."""
    return member.tension_steel.mean("modulus") * member.tension_steel.area


def chord_prestress(member: Member) -> float:
    """Ap fpo on the flexural tension side: a prestrain is what fpo / Ep stands for."""
    return sum(
        area * bars.prestrain * bars.material.require("modulus")
        for bars, area in member.tension_steel.shares
    )
