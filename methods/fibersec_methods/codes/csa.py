"""The general method of CSA A23.3, 11.3, in normal-density concrete. Tension is positive."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from fibersec import Material, Member, Result
from fibersec_materials.crack_spacing import minimum_stirrup_strength
from fibersec_methods.codes.base import FORCES, TESTED_BEAMS, governing
from fibersec_methods.codes.critical_section import (
    StrainBasedCode,
    balanced_shear,
    chord_demand,
    chord_prestress,
    chord_stiffness,
    strain_factor,
)
from fibersec_methods.codes.prestress import factored_tendon_shear
from fibersec_methods.codes.web import Web, web_of
from fibersec_methods.common.caveats import ignored_fibres, unchecked
from fibersec_methods.common.formulas import clamp

_PHI_C, _PHI_S, _PHI_P = 0.65, 0.85, 0.9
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


def cracking_stress(concrete: Material) -> float:
    """In direct tension, as the compression field theory behind the method takes it."""
    return 0.33 * math.sqrt(concrete.require("fc"))


@dataclass(frozen=True)
class Csa(StrainBasedCode):
    """Shear resistance by the general method of CSA A23.3, which is a simplified MCFT."""

    citation = "CSA A23.3, Design of concrete structures, 11.3 (general method)"
    tested_range = {"concrete.fc": (20.0, 80.0), **TESTED_BEAMS}
    units = {
        **FORCES,
        **dict.fromkeys(["shear_depth", "crack_spacing"], "mm"),
        "moment": "N mm",
        "angle": "deg",
    }

    def run(self, member: Member) -> Result:
        web = web_of(member, circles=True)
        if self.design:
            web = web._replace(fyv=min(web.fyv, _LARGEST_FY))
        dv, phi_c, phi_s = web.dv, self.factor(_PHI_C), self.factor(_PHI_S)
        arm, limit = self.moment_arm(member, dv), phi_c * crushing_limit(web)
        sze = 300.0 if has_minimum_links(web) else crack_spacing(dv, _aggregate(web))
        stiffness = chord_stiffness(member)
        standing_force = 0.5 * member.axial_force - chord_prestress(member)
        tendons = factored_tendon_shear(web.prestress.vertical_force, self.factor(_PHI_P))

        def strain(shear: float, factor: float) -> float:
            force = chord_demand(shear, arm, dv, tendons) + standing_force
            return axial_strain(factor * force, stiffness)

        def shares(ex: float) -> tuple[float, float]:
            return phi_c * concrete_shear(web, ex, sze), phi_s * stirrup_shear(web, ex)

        def capacity(factor: float) -> float:
            return balanced_shear(lambda v: min(sum(shares(strain(v, factor))), limit) + tendons)

        factor = strain_factor(web, arm, capacity, cracking_stress)
        shear = capacity(factor)
        ex = strain(shear, factor)
        concrete, stirrups = shares(ex)
        values = governing(concrete + stirrups, limit, tendons) | {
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
        return self.report(member, web, values, self._caveats(member, web, ex, factor > 1.0))

    def _caveats(self, member: Member, web: Web, ex: float, top_cracks: bool) -> Iterator[str]:
        clauses = {
            "the critical section, dv from the load": self.load_distance is None,
            "the terms for axial force and prestress in ex": (
                web.compression or member.prestress_force
            ),
            "Vp, with its factor of 0.9 in design": web.prestress.vertical_force,
            "doubling ex for a cracked top face": top_cracks,
            "taking a negative ex as zero": ex == 0.0,
            "a circle as a web as wide as its diameter": member.shape == "circle",
            "phi_c, phi_s and the limit on fy": self.design,
        }
        if used := [clause for clause, applies in clauses.items() if applies]:
            yield unchecked(*used)
        if top_cracks:
            yield ("Note: the axial tension cracks the top face, so ex is doubled")
        if self.design and not has_minimum_links(web):
            yield "the stirrups are below the minimum of 11.2.8, which deep members must have"
        yield from ignored_fibres(web.concrete)


def _aggregate(web: Web) -> float:
    return roughness(web.fc) * web.concrete.require("ag") if roughness(web.fc) else 0.0
