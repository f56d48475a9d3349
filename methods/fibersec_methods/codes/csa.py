"""The general method of CSA A23.3, 11.3, in normal-density concrete. Tension is positive."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from fibersec import Member, Result
from fibersec_methods.codes.base import TESTED_BEAMS, clamp, governing
from fibersec_methods.codes.caveats import ignored_fibres, unchecked
from fibersec_methods.codes.critical_section import (
    StrainBasedCode,
    balanced_shear,
    chord_prestress,
    chord_stiffness,
)
from fibersec_methods.codes.web import Web, web_of
from fibersec_methods.common.formulas import minimum_stirrup_strength

_PHI_C, _PHI_S = 0.65, 0.85
_LARGEST_FY = 500.0


def has_minimum_links(web: Web) -> bool:
    """11.2.8.2."""
    return web.link_ratio * web.fyv >= minimum_stirrup_strength(web.fc) * (1.0 - 1e-9)


def roughness(fc: float) -> float:
    """11.3.6.4: the share of the aggregate's size that counts, as cracks begin to cut through."""
    return clamp((70.0 - fc) / 10.0, 0.0, 1.0)


def crack_spacing(sz: float, ag: float) -> float:
    """sze of 11.3.6.3, without the minimum stirrups."""
    return max(35.0 / (15.0 + ag), 0.85) * sz


def axial_strain(chord_force: float, stiffness: float) -> float:
    """11.3.6.4: ex at mid-depth. Taking a negative one as zero is the safer of the two rules."""
    return clamp(chord_force / (2.0 * stiffness), 0.0, 0.003)


def beta(ex: float, sze: float) -> float:
    """11.3.6.4."""
    return 0.4 / (1.0 + 1500.0 * ex) * 1300.0 / (1000.0 + sze)


def angle(ex: float) -> float:
    """11.3.6.4, in degrees."""
    return 29.0 + 7000.0 * ex


def concrete_shear(web: Web, ex: float, sze: float) -> float:
    """11.3.4."""
    return beta(ex, sze) * min(math.sqrt(web.fc), 8.0) * web.b * web.dv


def stirrup_shear(web: Web, ex: float) -> float:
    """11.3.5.1."""
    return web.links * web.fyv * web.dv / math.tan(math.radians(angle(ex)))


def crushing_limit(web: Web) -> float:
    """11.3.3."""
    return 0.25 * web.fc * web.b * web.dv


@dataclass(frozen=True)
class Csa(StrainBasedCode):
    """Shear resistance by the general method of CSA A23.3, a simplified compression field."""

    citation = "CSA A23.3, Design of concrete structures, 11.3 (general method)"
    tested_range = {"concrete.fc": (20.0, 80.0), **TESTED_BEAMS}
    units = {
        **dict.fromkeys(["concrete_shear", "stirrup_shear", "crushing_limit"], "N"),
        **dict.fromkeys(["shear_depth", "crack_spacing"], "mm"),
        "moment": "N mm",
        "angle": "deg",
    }

    def run(self, member: Member) -> Result:
        web = web_of(member, circles=True, prestress=True)
        if self.design:
            web = web._replace(fyv=min(web.fyv, _LARGEST_FY))
        dv, phi_c, phi_s = web.dv, self.factor(_PHI_C), self.factor(_PHI_S)
        arm, limit = self.moment_arm(member, dv), phi_c * crushing_limit(web)
        sze = 300.0 if has_minimum_links(web) else crack_spacing(dv, _aggregate(member, web.fc))
        stiffness = chord_stiffness(member)
        standing_force = 0.5 * member.axial_force - chord_prestress(member)

        def strain(shear: float) -> float:
            return axial_strain(shear * arm / dv + shear + standing_force, stiffness)

        def shares(shear: float) -> tuple[float, float]:
            ex = strain(shear)
            return phi_c * concrete_shear(web, ex, sze), phi_s * stirrup_shear(web, ex)

        shear = balanced_shear(lambda shear: min(sum(shares(shear)), limit))
        ex, (concrete, stirrups) = strain(shear), shares(shear)
        values = governing(concrete + stirrups, limit) | {
            "concrete_shear": concrete,
            "stirrup_shear": stirrups,
            "web_axial_strain": ex,
            "beta": beta(ex, sze),
            "angle": angle(ex),
            "crack_spacing": sze,
            "shear_depth": dv,
            "moment": shear * arm,
            "minimum_stirrups": has_minimum_links(web),
        }
        top_cracks = 0.5 * member.axial_force + shear > shear * arm / dv and member.axial_force > 0
        return self.report(member, values, self._caveats(member, web, ex, top_cracks))

    def _caveats(self, member: Member, web: Web, ex: float, top_cracks: bool) -> Iterator[str]:
        clauses = {
            "the critical section, dv from the load": self.load_distance is None,
            "the terms for axial force and prestress in ex": (
                web.compression or member.prestress_force
            ),
            "taking a negative ex as zero": ex == 0.0,
            "a circle as a web as wide as its diameter": member.shape == "circle",
            "phi_c, phi_s and the limit on fy": self.design,
        }
        if used := [clause for clause, applies in clauses.items() if applies]:
            yield unchecked(*used)
        if top_cracks:
            yield "the axial tension may crack the top face, which would raise ex; that is left out"
        if self.design and not has_minimum_links(web):
            yield "the stirrups are below the minimum of 11.2.8, which deep members must have"
        yield from ignored_fibres(member)


def _aggregate(member: Member, fc: float) -> float:
    return roughness(fc) * member.concrete.require("ag") if roughness(fc) else 0.0
