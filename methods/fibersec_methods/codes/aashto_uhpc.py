"""The AASHTO guide specifications for UHPC (2024), article 1.7.3. Tension is positive."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, NamedTuple

import shapely
from annotated_types import Le

from fibersec import InputError, Member, NoSolutionError, Result
from fibersec.quantities import Positive
from fibersec_materials.aashto_uhpc import uhpc_modulus
from fibersec_methods.codes.base import governing
from fibersec_methods.codes.caveats import unchecked
from fibersec_methods.codes.critical_section import (
    StrainBasedCode,
    balanced_shear,
    chord_prestress,
    chord_stiffness,
)
from fibersec_methods.codes.web import web_of
from fibersec_methods.common.root_finding import root

_PHI = 0.9


class Uhpc(NamedTuple):
    modulus: float
    ft_cr: float
    ft_loc: float
    eps_cr: float
    eps_loc: float
    gamma: float
    """The reduction for fibre orientation."""


class Links(NamedTuple):
    ratio: float
    fy: float
    modulus: float


class Field(NamedTuple):
    """The web as its cracks localise."""

    cot: float
    eps_2: float
    eps_v: float
    fv: float


def chord_force(moment: float, shear: float, tension: float, prestress: float, dv: float) -> float:
    """The numerator of 1.7.3.4.1-7, with straight tendons."""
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


def compatible_field(uhpc: Uhpc, links: Links, eps_s: float) -> Field:
    """1.7.3.4.1-4: the field in which the stirrups' stress matches their strain."""

    def excess(fv: float) -> float:
        return links.modulus * field_at(uhpc, eps_s, links.ratio, fv).eps_v - fv

    if excess(links.fy) >= 0.0:
        fv = links.fy
    else:
        fv = root(excess, 0.0, links.fy) if excess(0.0) > 0.0 else 0.0
    return field_at(uhpc, eps_s, links.ratio, fv)


def shares(uhpc: Uhpc, links: Links, field: Field, web_area: float) -> tuple[float, float]:
    """1.7.3.3: the shear carried by the UHPC and by the stirrups, over a web of bv dv."""
    crack = web_area * field.cot
    return uhpc.gamma * uhpc.ft_loc * crack, links.ratio * field.fv * crack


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
        **dict.fromkeys(["concrete_shear", "stirrup_shear", "crushing_limit"], "N"),
        **dict.fromkeys(["stirrup_stress", "concrete_modulus"], "MPa"),
        "moment": "N mm",
        "shear_depth": "mm",
        "angle": "deg",
    }

    orientation_factor: Annotated[Positive, Le(1)] | None = None
    """gamma_u, which reduces the tensile properties. The material's, or 1, if not given."""

    def run(self, member: Member) -> Result:
        web = web_of(member, prestress=True)
        uhpc, links, phi = self._uhpc(member), _links(member), self.factor(_PHI)
        if (faults := ", ".join(_out_of_scope(uhpc, web.fc))) and self.design:
            raise InputError(f"outside the scope of the specifications: {faults}")
        dv = web.dv
        arm, limit = self.moment_arm(member, dv), crushing_limit(web.fc, web.b * dv)
        stiffness, prestress = chord_stiffness(member), chord_prestress(member)
        tension_area, largest_strain = _lower_area(member), uhpc.gamma * uhpc.eps_loc

        def strain(shear: float) -> float:
            force = chord_force(shear * arm, shear, member.axial_force, prestress, dv)
            return chord_strain(uhpc, force, stiffness, tension_area)

        def field(shear: float) -> Field:
            return compatible_field(uhpc, links, min(strain(shear), largest_strain))

        if strain(0.0) >= largest_strain:
            raise NoSolutionError("the axial tension alone strains the UHPC beyond eps_t_loc")
        shear = balanced_shear(
            lambda shear: phi * min(sum(shares(uhpc, links, field(shear), web.b * dv)), limit)
        )
        if localised := strain(shear / phi) > largest_strain:
            shear = phi * root(lambda shear: strain(shear) - largest_strain, 0.0, shear / phi)
        state = field(shear)
        fibres, stirrups = shares(uhpc, links, state, web.b * dv)
        values = governing(phi * (fibres + stirrups), phi * limit) | {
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
        warnings = [*self._caveats(member, uhpc, values["angle"], strain(shear))]
        if faults:
            warnings.append(f"outside the scope of the specifications: {faults}")
        if localised:
            values |= {"shear_capacity": shear, "mode": "flexure"}
            warnings.append(
                "the capacity is set by the tension chord reaching eps_t_loc, "
                "beyond which the method does not hold"
            )
        return self.report(member, values, warnings)

    def _uhpc(self, member: Member) -> Uhpc:
        concrete = member.concrete
        gamma = self.orientation_factor or concrete.gamma_u or 1.0
        ft_cr, ft_loc, eps_loc = map(concrete.require, ("ft_cr", "ft_loc", "eps_t_loc"))
        modulus = concrete.modulus or uhpc_modulus(concrete.require("fc"))
        if eps_loc <= ft_cr / modulus:
            raise InputError("eps_t_loc must exceed the cracking strain, ft_cr / modulus")
        return Uhpc(modulus, ft_cr, ft_loc, gamma * ft_cr / modulus, eps_loc, gamma)

    def _caveats(self, member: Member, uhpc: Uhpc, angle: float, eps_s: float) -> Iterator[str]:
        clauses = ["the sum Vn, its limit, phi, dv and the critical section (1.7.3.3)"]
        if uhpc.gamma < 1.0:
            clauses.append("leaving gamma_u off ft_loc in 1.7.3.4.1-1 and -2")
        yield unchecked(*clauses)
        if member.concrete.modulus is None:
            yield "Assumed: the UHPC's modulus is the code's 9115 fc^0.33"
        if not 25.0 <= angle <= 45.0:
            yield f"the strut angle, {angle:.1f} deg, is outside 25 to 45, which may be a limit"
        if any(
            (eps_s + bars.prestrain) * bars.material.require("modulus") > bars.material.bar_strength
            for bars, _ in member.tension_steel.shares
        ):
            yield "the tension steel has yielded, but 1.7.3.4.1-6 takes it as elastic: unsafe"


def _links(member: Member) -> Links:
    stirrups = member.section.stirrups
    if not (stirrups and member.stirrup_ratio):
        return Links(0.0, 0.0, 0.0)
    return Links(member.stirrup_ratio, member.stirrup_yield, stirrups.material.require("modulus"))


def _lower_area(member: Member) -> float:
    """Act: the UHPC below mid-depth."""
    left, bottom, right, top = member.section.outline.bounds
    lower_half = shapely.box(left, bottom, right, (bottom + top) / 2.0)
    return float(member.section.outline.intersection(lower_half).area)


def _out_of_scope(uhpc: Uhpc, fc: float) -> Iterator[str]:
    for holds, fault in (
        (fc >= 120.0, "fc is below 120 MPa"),
        (uhpc.ft_cr >= 5.2, "ft_cr is below 5.2 MPa"),
        (uhpc.ft_loc >= uhpc.ft_cr, "ft_loc is below ft_cr"),
        (uhpc.eps_loc >= 0.0025, "eps_t_loc is below 0.0025"),
    ):
        if not holds:
            yield fault
