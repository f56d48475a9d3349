"""Shear in UHPFRC by NF P18-710, 6.2.1. Compression is positive."""

import math
from dataclasses import dataclass
from typing import Annotated

from annotated_types import Ge, Le

from fibersec import InputError, Material, Member, Result
from fibersec.quantities import Angle, Positive, Stress
from fibersec_methods.codes.base import FORCES, ShearCode, governing
from fibersec_methods.codes.web import Web, web_of
from fibersec_methods.common.caveats import unchecked

_GAMMA_C, _GAMMA_CF, _GAMMA_S, _ALPHA_CC = 1.5, 1.3, 1.15, 0.85
_GAMMA_MATRIX = 1.5
"""gamma_cf gamma_E."""
_GLOBAL_K = 1.25


def compression_factor(sigma_cp: float, fck: float) -> float:
    """k of 6.2.1.2."""
    return 1.0 + 3.0 * min(sigma_cp / fck, 0.4)


def concrete_shear(web: Web, z: float, k: float, prestressed: bool) -> float:
    """6.2.1.2, before its safety factor."""
    return (0.24 * z if prestressed else 0.21 * web.d) * k * math.sqrt(web.fc) * web.b


def stirrup_shear(web: Web, z: float, theta: float) -> float:
    """6.2.1.3, before its safety factor."""
    return web.links * z * web.fyv / math.tan(theta)


def fibre_shear(web: Web, z: float, stress: float, theta: float) -> float:
    """6.2.1.4."""
    return web.b * z * stress / math.tan(theta)


def crushing_limit(web: Web, z: float, theta: float, stirrups: float, fibres: float) -> float:
    """6.2.1.5, before alpha_cc / gamma_c: the two limits, weighted by the shares they apply to."""
    weighted = stirrups * math.sin(theta) * math.cos(theta) + fibres * math.tan(theta)
    return 2.3 * web.b * z * math.cbrt(web.fc**2) * weighted / (stirrups + fibres)


@dataclass(frozen=True)
class NfP18710(ShearCode):
    """Shear resistance of UHPFRC by the French standard: matrix, stirrups and fibres."""

    citation = "NF P18-710 (2016), national addition to Eurocode 2 for UHPFRC, 6.2.1"
    tested_range = {"concrete.fc": (150.0, 250.0)}
    units = {
        **FORCES,
        "fibre_shear": "N",
        **dict.fromkeys(["fibre_stress", "mean_compression"], "MPa"),
        "shear_depth": "mm",
        "angle": "deg",
    }
    main_values = (
        "shear_capacity",
        "mode",
        "concrete_shear",
        "fibre_shear",
        "stirrup_shear",
        "crushing_limit",
    )

    post_cracking_stress: Stress | None = None
    """Mean post-cracking stress, before division by K. By default the mean of ft_cr and ft_loc."""
    orientation_divisor: Annotated[Positive, Ge(1)] | None = None
    """Fibre orientation factor K. By default 1.25 with `design`, and otherwise 1."""
    angle: Annotated[Angle, Ge(30), Le(45)] = 30.0
    """Angle of the struts to the axis of the member."""

    def run(self, member: Member) -> Result:
        web = web_of(member)
        sigma_cp, z, theta = web.prestress.mean_compression, 0.9 * web.d, math.radians(self.angle)
        if sigma_cp < 0.0:
            raise InputError("the standard's rule does not cover a net axial tension")
        divisor = self.orientation_divisor or self.factor(_GLOBAL_K)
        measured = self.post_cracking_stress or _hardening_stress(web.concrete)
        stress = measured / (divisor * self.factor(_GAMMA_CF))
        # A deck of another concrete deepens the truss, but adds no UHPFRC.
        own, own_z = web._replace(d=min(web.d, web.own_depth)), min(z, web.own_depth)
        k, prestressed = compression_factor(sigma_cp, web.fc), bool(member.prestress_force)
        concrete = concrete_shear(own, own_z, k, prestressed) / self.factor(_GAMMA_MATRIX)
        stirrups = stirrup_shear(web, z, theta) / self.factor(_GAMMA_S)
        fibres = fibre_shear(web, own_z, stress, theta)
        limit = crushing_limit(web, own_z, theta, stirrups, fibres)
        limit *= self.factor(_ALPHA_CC / _GAMMA_C)
        values = governing(concrete + stirrups + fibres, limit, web.prestress.vertical_force) | {
            "concrete_shear": concrete,
            "stirrup_shear": stirrups,
            "fibre_shear": fibres,
            "fibre_stress": stress,
            "compression_factor": k,
            "mean_compression": sigma_cp,
            "shear_depth": z,
            "angle": self.angle,
        }
        warnings = [unchecked("all of 6.2.1, of which the crushing limit is the least certain")]
        if own_z < z:
            warnings.append(f"Assumed: only the stirrups act beyond the {own_z:.4g} mm of UHPFRC")
        if web.prestress.vertical_force:
            warnings.append("Assumed: Vp is a load with a factor of 1, as in Eurocode 2")
        if self.post_cracking_stress is None:
            warnings.append(
                f"Assumed: class T3*, with a mean post-cracking stress of {measured:.3g} MPa, "
                "midway between ft_cr and ft_loc"
            )
        if self.orientation_divisor is None:
            warnings.append(f"Assumed: the fibre orientation factor K is {divisor:g}")
        return self.report(member, web, values, warnings)


def _hardening_stress(concrete: Material) -> float:
    """The mean of a straight hardening branch."""
    ft_cr, ft_loc = concrete.ft_cr, concrete.ft_loc
    if ft_cr is None or ft_loc is None:
        raise InputError(
            f"missing input: ft_cr and ft_loc of material {concrete.name!r}, "
            "or else the option post_cracking_stress"
        )
    if ft_loc < ft_cr:
        raise InputError("missing input: post_cracking_stress, as ft_loc is below ft_cr")
    return (concrete.gamma_u or 1.0) * (ft_cr + ft_loc) / 2.0
