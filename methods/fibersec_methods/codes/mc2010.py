"""Shear by the fib Model Code 2010: 7.3.3, and 7.7.3 with fibres. Tension is positive."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from fibersec import InputError, Material, Member, Result
from fibersec_materials.mc2010_frc import residual_stress
from fibersec_methods.codes import ec2
from fibersec_methods.codes.base import FORCES, TESTED_BEAMS, governing
from fibersec_methods.codes.critical_section import (
    StrainBasedCode,
    balanced_shear,
    chord_demand,
    chord_stiffness,
    strain_factor,
)
from fibersec_methods.codes.web import Web, web_of
from fibersec_methods.common.caveats import ignored_fibres, unchecked
from fibersec_methods.common.formulas import clamp
from fibersec_methods.common.root_finding import root

_GAMMA_C, _GAMMA_S = 1.5, 1.15
_LARGEST_STRAIN = 0.003
_CRACK_WIDTH = 1.5
"""wu of 7.7.3.2."""


class Truss(NamedTuple):
    b: float
    z: float
    fck: float
    gamma_c: float
    link_force: float
    """Asw fywd / s."""


def axial_strain(chord_force: float, stiffness: float) -> float:
    """7.3-16, given its bracket and Es As."""
    return clamp(chord_force / (2.0 * stiffness), 0.0, _LARGEST_STRAIN)


def concrete_shear(truss: Truss, kv: float) -> float:
    """7.3-17."""
    return kv * min(math.sqrt(truss.fck), 8.0) * truss.z * truss.b / truss.gamma_c


def kv_without_links(ex: float, z: float, dg: float) -> float:
    """7.3-21, which is level II."""
    kdg = max(32.0 / (16.0 + dg), 0.75)
    return 0.4 / (1.0 + 1500.0 * ex) * 1300.0 / (1000.0 + kdg * z)


def kv_with_links(ex: float, shear: float, limit: float) -> float:
    """7.3-43, which is level III."""
    return max(0.4 / (1.0 + 1500.0 * ex) * (1.0 - shear / limit), 0.0)


def least_angle(ex: float) -> float:
    """7.3-39, in degrees."""
    return min(20.0 + 10_000.0 * ex, 45.0)


def stirrup_shear(truss: Truss, angle: float) -> float:
    """7.3-29."""
    return truss.link_force * truss.z / math.tan(math.radians(angle))


def crushing_limit(truss: Truss, ex: float, angle: float) -> float:
    """7.3-26, with the reductions for brittleness and for the principal tensile strain."""
    cot = 1.0 / math.tan(math.radians(angle))
    softening = min(1.0 / (1.2 + 55.0 * (ex + (ex + 0.002) * cot * cot)), 0.65)
    strength = softening * min(math.cbrt(30.0 / truss.fck), 1.0) * truss.fck / truss.gamma_c
    return strength * truss.b * truss.z * cot / (1.0 + cot * cot)


def best_angle(truss: Truss, ex: float) -> float:
    """Level II: the flattest struts that do not crush before the stirrups yield."""

    def reserve(angle: float) -> float:
        return crushing_limit(truss, ex, angle) - stirrup_shear(truss, angle)

    if reserve(least_angle(ex)) >= 0.0:
        return least_angle(ex)
    return root(reserve, least_angle(ex), 45.0) if reserve(45.0) > 0.0 else 45.0


def fibre_shear(web: Web, fftu: float, fct: float, gamma_c: float) -> float:
    """VRd,F of 7.7-5, over the depth that has fibres."""
    gain, sigma_cp = 1 + 7.5 * fftu / fct, web.prestress.compression_over_depth
    return ec2.concrete_shear(web, sigma_cp, gamma_c, gain) * min(web.own_depth / web.d, 1.0)


def chord_prestress(member: Member, web: Web, z: float) -> float:
    """What the tendons take off the tension chord, by moments about the compression chord."""
    top_chord = member.top - web.d + z
    return sum(tendon.force * (top_chord - tendon.y) / z for tendon in web.prestress.tendons)


class _Strain(NamedTuple):
    """ex at the critical section, as the shear rises."""

    arm: float
    z: float
    standing_force: float
    stiffness: float
    tendons: float
    """Vp."""
    factor: float = 1.0
    """2 if axial tension cracks the top face."""

    def at(self, shear: float) -> float:
        force = chord_demand(shear, self.arm, self.z, self.tendons) + self.standing_force
        return axial_strain(self.factor * force, self.stiffness)

    def values(self, shear: float) -> dict[str, Any]:
        moment = shear * self.arm
        return {
            "web_axial_strain": self.at(shear),
            "moment": moment,
            "shear_depth": self.z,
            "top_face_cracked": self.factor > 1.0,
        }


@dataclass(frozen=True)
class Mc2010(StrainBasedCode):
    """Shear resistance of reinforced, prestressed or fibre concrete by Model Code 2010."""

    citation = "fib Model Code for Concrete Structures 2010, 7.3.3 and 7.7.3"
    tested_range = {"concrete.fc": (12.0, 120.0), **TESTED_BEAMS}
    units = {
        **FORCES,
        **dict.fromkeys(["residual_stress", "tensile_strength"], "MPa"),
        "moment": "N mm",
        "shear_depth": "mm",
        "angle": "deg",
    }

    level: Literal["II", "III"] = "III"
    """Level of approximation for members with stirrups. Level III adds a concrete contribution."""
    fibres: bool = True
    """Whether to include the fibres. This needs the residual strengths fr1 and fr3."""

    def run(self, member: Member) -> Result:
        web = web_of(member)
        link_force = web.links * web.fyv / self.factor(_GAMMA_S) * ec2.has_minimum_links(web)
        truss = Truss(web.b, 0.9 * web.d, web.fc, self.factor(_GAMMA_C), link_force)
        fftu = _residual_stress(web.concrete) if self.fibres else 0.0
        if not fftu:
            values = self._plain(member, web, truss)
        elif not link_force:
            values = self._with_fibres(member, web, truss, fftu)
        else:
            # The fibre rule takes steeper struts, so with many stirrups it can give the less.
            both = self._with_fibres(member, web, truss, fftu), self._plain(member, web, truss)
            values = max(both, key=lambda values: float(values["shear_capacity"]))
        return self.report(member, web, values, self._caveats(member, web, values))

    def _balanced(
        self, member: Member, web: Web, z: float, state: Callable[[float, float], dict[str, Any]]
    ) -> dict[str, Any]:
        """The state, a function of ex and of V - Vp, whose capacity is the shear that causes it."""
        below_middle = member.bottom + member.height / 2.0 - member.section.origin[1]
        standing = member.axial_force * (0.5 + below_middle / z) - chord_prestress(member, web, z)
        arm, tendons = self.moment_arm(member, web.d), web.prestress.vertical_force
        single = _Strain(arm, z, standing, chord_stiffness(member), tendons)

        def capacity(factor: float) -> float:
            strain = single._replace(factor=factor)
            return balanced_shear(lambda v: state(strain.at(v), abs(v - tendons))["shear_capacity"])

        def strength(concrete: Material) -> float:
            return ec2.tensile_strength(concrete.require("fc"), self.design)

        strain = single._replace(factor=strain_factor(web, arm, capacity, strength))
        shear = capacity(strain.factor)
        return state(strain.at(shear), abs(shear - tendons)) | strain.values(shear)

    def _plain(self, member: Member, web: Web, truss: Truss) -> dict[str, Any]:
        dg = 0.0 if truss.link_force or truss.fck > 70.0 else web.concrete.require("ag")
        tendons = web.prestress.vertical_force

        def state(ex: float, shear: float) -> dict[str, Any]:
            if truss.link_force:
                return self._with_links(truss, ex, shear, tendons)
            kv = kv_without_links(ex, truss.z, dg)
            return _without_links(concrete_shear(truss, kv), tendons) | {"kv": kv}

        return self._balanced(member, web, truss.z, state)

    def _with_links(self, truss: Truss, ex: float, shear: float, tendons: float) -> dict[str, Any]:
        angle = best_angle(truss, ex)
        stirrups, limit = stirrup_shear(truss, angle), crushing_limit(truss, ex, angle)
        crushes = angle > least_angle(ex) or stirrups >= limit
        kv = kv_with_links(ex, shear, limit) if self.level == "III" and not crushes else 0.0
        concrete = concrete_shear(truss, kv)
        return governing(concrete + stirrups, limit, tendons) | {
            "mode": "web crushing" if crushes else "shear",
            "concrete_shear": concrete,
            "stirrup_shear": stirrups,
            "kv": kv,
            "angle": angle,
        }

    def _with_fibres(self, member: Member, web: Web, truss: Truss, fftu: float) -> dict[str, Any]:
        fct, tendons = ec2.tensile_strength(web.fc, self.design), web.prestress.vertical_force
        concrete = fibre_shear(web, fftu, fct, truss.gamma_c)
        values = {"concrete_shear": concrete, "residual_stress": fftu, "tensile_strength": fct}
        if not truss.link_force:
            return _without_links(concrete, tendons) | values
        stirrups = stirrup_shear(truss, 45.0)
        values |= {"stirrup_shear": stirrups, "angle": 45.0}

        def state(ex: float, _: float) -> dict[str, Any]:
            return governing(concrete + stirrups, crushing_limit(truss, ex, 45.0), tendons)

        return self._balanced(member, web, truss.z, state) | values

    def _caveats(self, member: Member, web: Web, values: dict[str, Any]) -> Iterator[str]:
        fibres, links = "residual_stress" in values, "stirrup_shear" in values
        clauses = {
            "z = 0.9 d and the critical section": "moment" in values,
            "the limit of 0.003 on ex": values.get("web_axial_strain") == _LARGEST_STRAIN,
            "the tensile strength in 7.7-5, taken as that of the plain matrix": fibres,
            "the sum of 7.7-5 and the stirrups, taken at 45 deg": fibres and links,
            "the minimum for stirrups": web.links and not links,
            "prestress and Vp as loads with a factor of 1": member.prestress_force,
            "doubling ex for a cracked top face": values.get("top_face_cracked"),
        }
        yield unchecked(*(clause for clause, used in clauses.items() if used))
        if values.get("top_face_cracked"):
            yield ("Note: the axial tension cracks the top face, so ex is doubled")
        if web.links and not links:
            yield "the stirrups are below the minimum, 0.08 sqrt(fc) / fy, and are ignored"
        if not fibres:
            yield from ignored_fibres(web.concrete)
            return
        if web.own_depth < web.d:
            yield f"Assumed: 7.7-5 acts over the {web.own_depth:.4g} mm of d that have fibres"
        if web.concrete.require("fr3") <= 0.5 * web.concrete.require("fr1"):
            yield "fr3 is not above 0.5 fr1, so the code does not let these fibres replace bars"
        if web.fc > 62.0:
            yield "the fibre rule was compared with tests only up to fc = 61 MPa, not with UHPC"


def _without_links(concrete: float, tendons: float) -> dict[str, Any]:
    shares = {"concrete_shear": concrete, "tendon_shear": tendons}
    return {"shear_capacity": concrete + tendons, "mode": "shear", **shares}


def _residual_stress(concrete: Material) -> float:
    """fFtu; zero for plain concrete."""
    if not (concrete.vf or concrete.fr1 or concrete.fr3):
        return 0.0
    if concrete.fr1 is None or concrete.fr3 is None:
        missing = " and ".join(name for name in ("fr1", "fr3") if getattr(concrete, name) is None)
        raise InputError(
            f"missing input: {missing} of material {concrete.name!r}; "
            "set fibres = false to ignore its fibres"
        )
    return residual_stress(concrete.fr1, concrete.fr3, _CRACK_WIDTH)
