"""Shear by EN 1992-1-1:2004, 6.2, with the recommended values. Compression is positive."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from fibersec import InputError, Material, Member, NoSolutionError, Result
from fibersec_materials.ec2_nonlinear import MEAN_MARGIN
from fibersec_materials.mc2010_frc import mean_tensile_strength
from fibersec_methods.codes.base import FORCES, TESTED_BEAMS, ShearCode, governing
from fibersec_methods.codes.web import Web, web_of
from fibersec_methods.common.caveats import ignored_fibres, unchecked
from fibersec_methods.common.formulas import clamp

_GAMMA_C, _GAMMA_S = 1.5, 1.15


def size_factor(d: float) -> float:
    """k of (6.2)."""
    return min(1.0 + math.sqrt(200.0 / d), 2.0)


def concrete_shear(web: Web, sigma_cp: float, gamma_c: float, fibre_gain: float = 1.0) -> float:
    """VRd,c of (6.2) and (6.3N). With a gain on the steel ratio it is Model Code 2010's 7.7-5."""
    k, ratio = size_factor(web.d), min(web.steel_ratio, 0.02)
    stress = 0.18 / gamma_c * k * math.cbrt(100.0 * ratio * fibre_gain * web.fc)
    least = 0.035 * math.sqrt(k**3 * web.fc)
    axial = 0.15 * min(sigma_cp, 0.2 * web.fc / gamma_c)
    return max(max(stress, least) + axial, 0.0) * web.b * web.d


def tensile_strength(fc: float, characteristic: bool) -> float:
    """Table 3.1, as in Model Code 2010: fctk,0.05 from fck, or fctm from a mean strength."""
    if characteristic:
        return 0.7 * mean_tensile_strength(fc + MEAN_MARGIN)
    if fc <= MEAN_MARGIN:
        raise InputError(f"the code gives no tensile strength for a mean fc of {fc:g} MPa")
    return mean_tensile_strength(fc)


def uncracked_shear(shear_area: float, fctd: float, sigma_cp: float) -> float:
    """(6.4), given I bw / S, beyond the tendons' transmission length."""
    return shear_area * math.sqrt(max(fctd**2 + sigma_cp * fctd, 0.0))


def strut_strength(fck: float, gamma_c: float) -> float:
    """nu fcd, with nu from (6.6N)."""
    return 0.6 * (1.0 - fck / 250.0) * fck / gamma_c


def chord_factor(compression: float) -> float:
    """alpha_cw of (6.11N), for a compression given as sigma_cp / fcd."""
    return min(1.0 + max(compression, 0.0), 1.25, 2.5 * (1.0 - compression))


def stirrup_shear(links: float, fywd: float, z: float, cot: float) -> float:
    """VRd,s of (6.8)."""
    return links * z * fywd * cot


def crushing_limit(strength: float, b: float, z: float, cot: float) -> float:
    """VRd,max of (6.9), for struts whose strength is alpha_cw nu fcd."""
    return strength * b * z / (cot + 1.0 / cot)


def best_cot(link_stress: float, strength: float) -> float:
    """The cot at which (6.8) equals (6.9), held within (6.7N)."""
    return math.sqrt(clamp(strength / link_stress - 1.0, 1.0, 2.5**2))


def near_load_factor(clear_span: float, d: float) -> float:
    """beta of 6.2.2(6)."""
    return clamp(clear_span / (2.0 * d), 0.25, 1.0)


def has_minimum_links(web: Web) -> bool:
    """(9.5N)."""
    return web.link_ratio * web.fyv >= 0.08 * math.sqrt(web.fc) * (1.0 - 1e-9)


@dataclass(frozen=True)
class Ec2(ShearCode):
    """Shear resistance by the 2004 edition of Eurocode 2, at the optimum strut angle."""

    citation = "EN 1992-1-1:2004, Eurocode 2: Design of concrete structures, 6.2"
    tested_range = {"concrete.fc": (12.0, 90.0), **TESTED_BEAMS}
    units = {
        **FORCES,
        **dict.fromkeys(["uncracked_shear", "flexural_cracking_shear"], "N"),
        "mean_compression": "MPa",
        "shear_depth": "mm",
        "angle": "deg",
    }

    direct_support: bool = False
    """Whether 6.2.2(6) applies, for a load near a support. The load must act on top, the support
    must be below, and the bars must be anchored at the support."""

    def run(self, member: Member) -> Result:
        web, gamma_c = web_of(member), self.factor(_GAMMA_C)
        sigma_cp, strength = web.prestress.mean_compression, strut_strength(web.fc, gamma_c)
        if strength <= 0.0:
            raise InputError("(6.6N) leaves the struts no strength from fc = 250 MPa")
        over_depth = web.prestress.compression_over_depth
        alpha_cw = min(chord_factor(stress * gamma_c / web.fc) for stress in (sigma_cp, over_depth))
        if alpha_cw <= 0.0:
            raise NoSolutionError("the mean compression alone crushes the concrete")
        if not member.prestress_force:
            # The gain is for prestress only, but the loss under heavy compression is real.
            alpha_cw = min(alpha_cw, 1.0)

        beta = near_load_factor(_clear_span(member), web.d) if self.direct_support else 1.0
        concrete = concrete_shear(web, over_depth, gamma_c) / beta
        tendons, steps = web.prestress.vertical_force, {}
        if member.prestress_force:
            # 6.2.2(2): (6.2) holds only where bending has cracked the span, and (6.4) elsewhere.
            steps = self._uncracked(member, web)
            concrete = max(concrete, steps.get("flexural_cracking_shear", -math.inf) - tendons)
            concrete = min(concrete, steps["uncracked_shear"] / beta)
        values = governing(concrete, 0.5 * web.b * web.d * strength, tendons)  # (6.5)
        if web.links:
            truss = self._truss(web, alpha_cw * strength) | {"chord_factor": alpha_cw}
            # By 6.2.1(3), a shear below VRd,c needs no help from the stirrups.
            by_truss = truss["shear_capacity"] >= values["shear_capacity"]
            values = truss | ({} if by_truss else values) | {"truss_governs": by_truss}
        values |= {
            "concrete_shear": concrete,
            "size_factor": size_factor(web.d),
            "near_load_factor": beta,
            "mean_compression": sigma_cp,
            **steps,
        }
        return self.report(member, web, values, self._caveats(member, web, beta))

    def _uncracked(self, member: Member, web: Web) -> dict[str, float]:
        def fctd(concrete: Material) -> float:
            return tensile_strength(concrete.require("fc"), self.design) / self.factor(_GAMMA_C)

        # The share of the shear that the girder carried alone is not known, so take the worse.
        prestress = web.prestress
        area = min(prestress.girder.shear_area(), prestress.whole.shear_area())
        shear = uncracked_shear(area, fctd(web.concrete), prestress.mean_compression)
        if member.shear_span is None:
            return {"uncracked_shear": shear}
        cracking = prestress.cracking_moment(fctd) / member.shear_span
        return {"uncracked_shear": shear, "flexural_cracking_shear": cracking}

    def _truss(self, web: Web, strength: float) -> dict[str, Any]:
        fywd, z = web.fyv / self.factor(_GAMMA_S), 0.9 * web.d
        cot = best_cot(web.link_ratio * fywd, strength)
        stirrups = stirrup_shear(web.links, fywd, z, cot)
        limit = crushing_limit(strength, web.b, z, cot)
        return governing(stirrups, limit, web.prestress.vertical_force) | {
            # Short of the flattest angle the two are equal, and round-off should not pick the mode.
            "mode": "web crushing" if cot < 2.5 else "shear",
            "stirrup_shear": stirrups,
            "angle": math.degrees(math.atan2(1.0, cot)),
            "shear_depth": z,
        }

    def _caveats(self, member: Member, web: Web, beta: float) -> Iterator[str]:
        clauses = {
            "z = 0.9 d, and the truss without a concrete term (6.2.3)": web.links,
            "alpha_cw of at most 1 without prestress": web.links and web.compression > 0.0,
            "alpha_cc = 1": self.design,
            "the reduction of a load near a support (6.2.2(6))": beta < 1.0,
            "where (6.4) takes the place of (6.2)": member.prestress_force,
            "Vp as a load with a factor of 1": web.prestress.vertical_force,
        }
        if used := [clause for clause, applies in clauses.items() if applies]:
            yield unchecked(*used)
        if beta < 1.0 and not (member.load_plate and member.support_plate):
            yield ("Assumed: a bearing plate that is not given has zero length")
        if member.prestress_force:
            yield "Assumed: a single span, as (6.4) needs, with sigma_cp at every level of the web"
            if member.shear_span is None:
                yield "Assumed: the member is cracked in bending, as it has no shear_span"
        if self.design and not has_minimum_links(web):
            yield "the stirrups are below the minimum of (9.5N), which beams must have"
        yield from ignored_fibres(web.concrete)


def _clear_span(member: Member) -> float:
    """av, between the edges of the plates."""
    plates = (member.load_plate or 0.0) + (member.support_plate or 0.0)
    return member.require("shear_span") - plates / 2.0
