"""The AASHTO guide specifications for UHPC (2024), article 1.7.3. Tension is positive."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, NamedTuple

import shapely
from annotated_types import Le

from fibersec import InputError, Material, Member, NoSolutionError, Result
from fibersec.quantities import Positive
from fibersec_materials.aashto_uhpc import SCOPE, uhpc_modulus
from fibersec_materials.grades import KSI
from fibersec_methods.codes.base import FORCES, governing
from fibersec_methods.codes.composite import regions_of
from fibersec_methods.codes.critical_section import (
    StrainBasedCode,
    balanced_shear,
    chord_prestress,
    chord_stiffness,
)
from fibersec_methods.codes.prestress import factored_tendon_shear
from fibersec_methods.codes.web import Web, web_of
from fibersec_methods.common.caveats import unchecked
from fibersec_methods.common.root_finding import root
from fibersec_methods.common.simple_member import Steel, stirrups_of

_PHI = 0.9
_LARGEST_FY = 100.0 * KSI


class Uhpc(NamedTuple):
    modulus: float
    ft_cr: float
    ft_loc: float
    eps_cr: float
    eps_loc: float
    gamma: float
    """The reduction for fibre orientation."""


class Field(NamedTuple):
    """The web as its cracks localise."""

    cot: float
    eps_2: float
    eps_v: float
    fv: float


def chord_force(moment: float, shear: float, tension: float, prestress: float, dv: float) -> float:
    """The numerator of 1.7.3.4.1-7, whose shear is |V - Vp|."""
    return moment / dv + 0.5 * tension + shear - prestress


def chord_strain(uhpc: Uhpc, force: float, stiffness: float, tension_area: float) -> float:
    """1.7.3.4.1-6, or -7 while the chord is uncracked."""
    cracked = (force - uhpc.gamma * uhpc.ft_cr * tension_area) / stiffness
    return cracked if cracked >= uhpc.eps_cr else force / (stiffness + uhpc.modulus * tension_area)


def field_at(uhpc: Uhpc, eps_s: float, ratio: float, fv: float) -> Field:
    """1.7.3.4.1-1, a quadratic in cot^2, then -2 and -3, for a given stress in the stirrups."""
    fibres, links = 2.0 * uhpc.ft_loc / uhpc.modulus, 2.0 * ratio * fv / uhpc.modulus
    a, b, room = fibres + links, eps_s / 2.0 + links, uhpc.gamma * uhpc.eps_loc - eps_s / 2.0
    cot2 = (math.sqrt(b * b + 4.0 * a * room) - b) / (2.0 * a)
    eps_2 = -fibres * cot2 - links * (1.0 + cot2)
    return Field(math.sqrt(cot2), eps_2, room + eps_2, fv)


def compatible_field(uhpc: Uhpc, links: Steel, eps_s: float) -> Field:
    """1.7.3.4.1-4: the field in which the stirrups' stress matches their strain."""

    def excess(fv: float) -> float:
        return links.modulus * field_at(uhpc, eps_s, links.amount, fv).eps_v - fv

    if excess(links.fy) >= 0.0:
        fv = links.fy
    else:
        fv = root(excess, 0.0, links.fy) if excess(0.0) > 0.0 else 0.0
    return field_at(uhpc, eps_s, links.amount, fv)


def shares(uhpc: Uhpc, links: Steel, field: Field, web: Web) -> tuple[float, float]:
    """1.7.3.3: the shear carried by the UHPC, as far as it reaches, and by the stirrups."""
    fibres = uhpc.gamma * uhpc.ft_loc * min(web.dv, web.own_depth)
    return fibres * web.b * field.cot, links.amount * field.fv * web.dv * web.b * field.cot


def crushing_limit(fc: float, web_area: float) -> float:
    """1.7.3.3."""
    return 0.25 * fc * web_area


@dataclass(frozen=True)
class AashtoUhpc(StrainBasedCode):
    """Shear resistance of strain-hardening UHPC by the AASHTO guide specifications."""

    citation = (
        "AASHTO Guide Specifications for Structural Design with Ultra-High Performance Concrete "
        "(2024), 1.7.3; FHWA-HRT-23-077"
    )
    tested_range = {"concrete.fc": (120.0, 250.0)}
    units = {
        **FORCES,
        **dict.fromkeys(["stirrup_stress", "concrete_modulus"], "MPa"),
        "moment": "N mm",
        "shear_depth": "mm",
        "angle": "deg",
    }
    main_values = (
        "shear_capacity",
        "mode",
        "concrete_shear",
        "stirrup_shear",
        "crushing_limit",
        "angle",
    )

    orientation_factor: Annotated[Positive, Le(1)] | None = None
    """Fibre orientation factor gamma_u. By default that of the material, or else 1."""

    def run(self, member: Member) -> Result:
        web = web_of(member)
        if self.design:
            web = web._replace(fyv=min(web.fyv, _LARGEST_FY))
        uhpc, phi = self._uhpc(web.concrete), self.factor(_PHI)
        links = stirrups_of(member)._replace(amount=web.link_ratio, fy=web.fyv)
        if (faults := ", ".join(_out_of_scope(uhpc, web.fc))) and self.design:
            raise InputError(f"outside the scope of the specifications: {faults}")
        dv, tendons = web.dv, web.prestress.vertical_force
        arm = self.moment_arm(member, dv)
        limit = crushing_limit(web.fc, web.b * min(dv, web.own_depth))
        stiffness, prestress = chord_stiffness(member), chord_prestress(member)
        tension_area, largest_strain = _lower_area(member, web.concrete), uhpc.gamma * uhpc.eps_loc

        def strain(shear: float) -> float:
            net = abs(shear - tendons)
            force = chord_force(max(shear * arm, net * dv), net, member.axial_force, prestress, dv)
            return chord_strain(uhpc, force, stiffness, tension_area)

        def field(shear: float) -> Field:
            return compatible_field(uhpc, links, min(strain(shear), largest_strain))

        if strain(0.0) >= largest_strain:
            raise NoSolutionError("the axial tension alone strains the UHPC beyond eps_t_loc")
        counted = factored_tendon_shear(tendons, phi)
        shear = balanced_shear(
            lambda shear: phi * min(sum(shares(uhpc, links, field(shear), web)), limit) + counted
        )
        if localised := strain(shear / phi) > largest_strain:
            shear = phi * root(lambda shear: strain(shear) - largest_strain, 0.0, shear / phi)
        state = field(shear)
        fibres, stirrups = shares(uhpc, links, state, web)
        values = governing(phi * (fibres + stirrups), phi * limit, counted) | {
            "concrete_shear": phi * fibres,
            "stirrup_shear": phi * stirrups,
            "angle": math.degrees(math.atan2(1.0, state.cot)),
            "bar_strain": strain(shear),
            "principal_strain_2": state.eps_2,
            "stirrup_strain": state.eps_v,
            "stirrup_stress": state.fv,
            "shear_depth": dv,
            "moment": shear * arm,
            "concrete_modulus": uhpc.modulus,
        }
        warnings = [*self._caveats(member, web, uhpc, values["angle"], strain(shear))]
        if web.prestress.tension_cracks_top(shear * arm, lambda own: own.ft_cr or 0.0):
            warnings.append("the axial tension cracks the top face; es is not raised for that")
        if faults:
            warnings.append(f"outside the scope of the specifications: {faults}")
        if localised:
            values |= {"shear_capacity": shear, "mode": "flexure"}
            warnings.append(
                "the capacity is set by the tension chord reaching eps_t_loc, beyond which the "
                "method is not valid"
            )
        return self.report(member, web, values, warnings)

    def _uhpc(self, concrete: Material) -> Uhpc:
        gamma = self.orientation_factor or concrete.gamma_u or 1.0
        ft_cr, eps_loc = map(concrete.require, ("ft_cr", "eps_t_loc"))
        ft_loc = concrete.ft_loc or ft_cr
        modulus = concrete.modulus or uhpc_modulus(concrete.require("fc"))
        if eps_loc <= ft_cr / modulus:
            raise InputError("eps_t_loc must exceed the cracking strain, ft_cr / modulus")
        return Uhpc(modulus, ft_cr, ft_loc, gamma * ft_cr / modulus, eps_loc, gamma)

    def _caveats(
        self, member: Member, web: Web, uhpc: Uhpc, angle: float, eps_s: float
    ) -> Iterator[str]:
        clauses = ["the sum Vn, its limit, phi, dv and the critical section (1.7.3.3)"]
        if uhpc.gamma < 1.0:
            clauses.append("leaving gamma_u off ft_loc in 1.7.3.4.1-1 and -2")
        if web.fyv < member.stirrup_yield:
            clauses.append("the limit of 689 MPa on the stirrups")
        if web.own_depth < web.dv:
            clauses.append(f"ending the UHPC's share of dv at its top, {web.own_depth:.4g} mm")
        yield unchecked(*clauses)
        if web.concrete.ft_loc is None:
            yield ("Assumed: ft_loc equals ft_cr, the minimum that the specifications allow")
        if web.concrete.modulus is None:
            yield "Assumed: the UHPC's modulus is the code's 9115 fc^0.33"
        if not 25.0 <= angle <= 45.0:
            yield f"the strut angle, {angle:.1f} deg, is outside 25 to 45, which may be a limit"
        if any(
            (eps_s + bars.prestrain) * bars.material.require("modulus") > bars.material.bar_strength
            for bars, _ in member.tension_steel.shares
        ):
            yield (
                "the tension steel has yielded, but 1.7.3.4.1-6 takes it as elastic, which is "
                "unconservative"
            )


def _lower_area(member: Member, uhpc: Material) -> float:
    """Act: the UHPC below mid-depth."""
    left, bottom, right, top = member.section.outline.bounds
    lower_half = shapely.box(left, bottom, right, (bottom + top) / 2.0)
    return float(sum(own.polygon.intersection(lower_half).area for own in regions_of(member, uhpc)))


def _out_of_scope(uhpc: Uhpc, fc: float) -> Iterator[str]:
    for name, value in (("fc", fc), ("ft_cr", uhpc.ft_cr), ("eps_t_loc", uhpc.eps_loc)):
        if value < SCOPE[name]:
            yield f"{name} is below {SCOPE[name]:g}" + " MPa" * (name != "eps_t_loc")
    if uhpc.ft_loc < uhpc.ft_cr:
        yield "ft_loc is below ft_cr"
