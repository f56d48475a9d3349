"""Shear in beams, slabs and columns by GB 50010-2010, 6.3. Compression is positive."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Literal

import numpy as np
import shapely

from fibersec import InputError, Material, Member, Region, Result
from fibersec_methods.codes import composite
from fibersec_methods.codes.base import FORCES, TESTED_BEAMS, ShearCode, governing
from fibersec_methods.codes.web import Web, web_of
from fibersec_methods.common.caveats import ignored_fibres, unchecked
from fibersec_methods.common.formulas import clamp

_GRADES = tuple(range(15, 85, 5))
_DESIGN_FC = (7.2, 9.6, 11.9, 14.3, 16.7, 19.1, 21.1, 23.1, 25.3, 27.5, 29.7, 31.8, 33.8, 35.9)
_DESIGN_FT = (0.91, 1.10, 1.27, 1.43, 1.57, 1.71, 1.80, 1.89, 1.96, 2.04, 2.09, 2.14, 2.18, 2.22)


def design_strengths(grade: float) -> tuple[float, float]:
    """4.1.4: fc and ft, interpolated between the grades."""
    if not _GRADES[0] <= grade <= _GRADES[-1]:
        raise InputError(f"design strengths exist for grades C15 to C80, and fcu is {grade:g}")
    fc, ft = (float(np.interp(grade, _GRADES, table)) for table in (_DESIGN_FC, _DESIGN_FT))
    return fc, ft


def design_yield(fyk: float) -> float:
    """4.2.3, whose table rounds 0.9 fyk down to tens, and allows stirrups 360 MPa at most."""
    return min(10.0 * math.floor(0.09 * fyk + 1e-9), 360.0)


def mean_tensile_strength(fcu: float) -> float:
    """From the commentary on 4.1.3."""
    return 0.395 * math.pow(fcu, 0.55)


def cube_strength(fc: float) -> float:
    """From the same commentary: fc / fcu is 0.76 up to C50, and 0.82 at C80."""
    return fc / (0.76 + 0.06 * clamp((fc - 38.0) / (65.6 - 38.0), 0.0, 1.0))


def crushing_limit(web: Web, fcu: float, web_height: float) -> float:
    """6.3.1."""
    slenderness = 0.25 - 0.025 * clamp(web_height / web.b - 4.0, 0.0, 2.0)
    brittleness = 1.0 - 0.2 * clamp((fcu - 50.0) / 30.0, 0.0, 1.0)
    return slenderness * brittleness * web.fc * web.b * web.d


def slab_factor(h0: float) -> float:
    """6.3.3: 0.7 beta_h."""
    return 0.7 * math.pow(800.0 / clamp(h0, 800.0, 2000.0), 0.25)


def span_factor(span_ratio: float, least: float) -> float:
    """alpha_cv of 6.3.4 and 6.3.12."""
    return 1.75 / (clamp(span_ratio, least, 3.0) + 1.0)


def stirrup_shear(web: Web) -> float:
    """6.3.4."""
    return web.fyv * web.links * web.d


def prestress_shear(web: Web, force: float) -> float:
    """6.3.4, with the gross area for the slightly larger A0."""
    return 0.05 * min(force, 0.3 * web.fc * web.gross_area)


def bent_tendon_shear(member: Member, web: Web, design: bool) -> float:
    """0.8 fpy Apb sin(alpha_p) of 6.3.5. A tendon that adds to the shear is deducted as a load."""
    if not any(bars.slope for bars in member.section.bars):
        return 0.0
    shear = sum(own.force * min(own.bars.vertical_share, 0.0) for own in web.prestress.tendons)
    for bars in member.section.bars:
        if bars.prestrain and bars.slope > 0.0:
            fpy = bars.material.bar_strength
            if math.isinf(fpy):
                raise InputError(f"missing input: fy of material {bars.material.name!r}")
            if design:  # 4.2.3: 1320 MPa for strand of 1860 MPa
                fpy = min(fpy, 0.85 * (bars.material.fu or math.inf)) / 1.2
            shear += 0.8 * fpy * len(bars.at) * bars.bar_area * bars.vertical_share
    return shear


def axial_shear(web: Web, concrete_shear: float) -> float:
    """6.3.12 in compression; 6.3.14 in tension, which can take no more than the concrete's part."""
    if web.compression >= 0.0:
        return 0.07 * min(web.compression, 0.3 * web.fc * web.gross_area)
    return max(0.2 * web.compression, -concrete_shear)


def equivalent_rectangle(circle: Web) -> Web:
    """6.3.15."""
    return circle._replace(b=0.88 * circle.h, d=0.8 * circle.h)


@dataclass(frozen=True)
class Gb50010(ShearCode):
    """Shear resistance of a beam, slab or column by GB 50010-2010, without the seismic rules."""

    citation = "GB 50010-2010, Code for Design of Concrete Structures, 6.3"
    tested_range = {"concrete.fc": (11.0, 66.0), **TESTED_BEAMS}
    units = {
        **FORCES,
        **dict.fromkeys(["axial_shear", "prestress_shear"], "N"),
        **dict.fromkeys(["fc", "ft", "fcu", "stirrup_stress"], "MPa"),
    }

    case: Literal["point-load", "distributed-load", "frame-column", "slab"] = "point-load"
    """The rule for the concrete contribution. Use "point-load" if point loads cause at least 75% of
    the shear."""

    def run(self, member: Member) -> Result:
        web = web_of(member, circles=True, full_hoops=True)
        self._check(member, web)
        if member.shape == "circle":
            web = equivalent_rectangle(web)
        if composite.is_composite(member):
            web, values = self._composite(member, web)
        else:
            values = self._resistance(member, web, _prestress(member))
        return self.report(member, web, values, self._caveats(member, web, values))

    def _composite(self, member: Member, web: Web) -> tuple[Web, dict[str, Any]]:
        """H.0.3: the weakest concrete and no 0.05 Np0, but no less than the precast part alone."""
        regions, girder = member.section.regions, composite.first_stage(member)
        if len(girder) == len(regions):
            girder = composite.regions_of(member, web.concrete)
        webs = [_made_of(web, regions)]
        _, bottom, _, top = shapely.total_bounds([region.polygon for region in girder]).tolist()
        if bottom < member.top - member.effective_depth < top and member.shape != "circle":
            area = sum(region.area for region in girder)
            webs.append(_made_of(web, girder)._replace(d=top - member.top + web.d, gross_area=area))
        return max(
            (
                (own, self._resistance(member, own, 0.0) | {"precast_governs": own is not webs[0]})
                for own in webs
            ),
            key=lambda found: float(found[1]["shear_capacity"]),
        )

    def _resistance(self, member: Member, web: Web, prestress: float) -> dict[str, Any]:
        fcu, fc, ft = self._strengths(web.concrete)
        web = web._replace(fc=fc, fyv=design_yield(web.fyv) if self.design else web.fyv)
        factor = self._concrete_factor(member, web)
        concrete = factor * ft * web.b * web.d
        parts = {
            "concrete_shear": concrete,
            "stirrup_shear": stirrup_shear(web),
            "axial_shear": axial_shear(web, concrete),
            "prestress_shear": prestress_shear(web, prestress),
        }
        tendons = bent_tendon_shear(member, web, self.design)
        limit = crushing_limit(web, fcu, min(_web_height(member, web), web.d))
        # 6.3.1 has no term for tendons, so only an adverse force changes its limit.
        values = governing(sum(parts.values()) + max(tendons, 0.0), limit, min(tendons, 0.0))
        values |= parts | {"concrete_factor": factor, "stirrup_stress": web.fyv}
        return values | {"tendon_shear": tendons, "fc": fc, "ft": ft, "fcu": fcu}

    def _check(self, member: Member, web: Web) -> None:
        prestressed = bool(member.prestress_force)
        if prestressed and (web.compression or self.case == "frame-column"):
            raise InputError("the code's rule for axial force has no term for prestress")
        if self.case == "slab" and (web.links or web.compression or prestressed):
            raise InputError("the rule for slabs has no stirrups, axial force or prestress")
        if self.case == "frame-column" and not web.compression:
            raise InputError("the rule for frame columns needs an axial force")

    def _strengths(self, concrete: Material) -> tuple[float, float, float]:
        """fcu, fc and ft."""
        if self.design:
            grade = concrete.require("fcu")
            return grade, *design_strengths(grade)
        fc = concrete.require("fc")
        fcu = concrete.fcu or cube_strength(fc)
        return fcu, fc, mean_tensile_strength(fcu)

    def _concrete_factor(self, member: Member, web: Web) -> float:
        if self.case == "slab":
            return slab_factor(web.d)
        if self.case == "distributed-load":
            return 0.7
        least = 1.0 if self.case == "frame-column" else 1.5
        return span_factor(member.require("shear_span") / web.d, least)

    def _caveats(self, member: Member, web: Web, values: dict[str, Any]) -> Iterator[str]:
        fcu, ft, circle = values["fcu"], values["ft"], member.shape == "circle"
        clauses = {
            "the design strengths (4.1.4, 4.2.3)": self.design,
            "the mean strengths that follow from fcu": not self.design,
            "beta_c above C50 (6.3.1)": fcu > 50.0,
            "axial force (6.3.12, 6.3.14)": bool(web.compression),
            "the circle (6.3.15), with a hoop or a spiral as two straight legs": circle,
            "sloped tendons (6.3.5)": bool(values["tendon_shear"]),
            "a composite member, of its weakest concrete and without 0.05 Np0, but no weaker than "
            "its precast part (H.0.3)": "precast_governs" in values,
        }
        yield unchecked(*(clause for clause, used in clauses.items() if used))
        if web.concrete.fcu is None:
            yield f"Assumed: fcu = {fcu:.3g} MPa, taking fc as the prism strength"
        link_stress = web.link_ratio * values["stirrup_stress"]
        if web.compression < 0.0 and link_stress < 0.36 * ft:
            yield "the stirrups are below the minimum that 6.3.14 sets for a member in tension"
        elif self.case != "slab" and link_stress < 0.24 * ft:
            yield (
                "the stirrups are below the minimum of 9.2.9; the formula has no term for size "
                "or steel ratio, so it is unconservative for deep or lightly reinforced members"
            )
        yield from ignored_fibres(web.concrete)


def _made_of(web: Web, regions: Iterable[Region]) -> Web:
    concrete = composite.weakest(regions)
    return web._replace(concrete=concrete, fc=concrete.require("fc"))


def _prestress(member: Member) -> float:
    """Np0 of the straight tendons, which counts only if it bends the member against the load."""
    forces = [
        (bars.bar_area * bars.prestrain * bars.material.require("modulus"), y)
        for bars in member.section.bars
        for _, y in bars.at
        if bars.prestrain and not bars.slope
    ]
    if not forces:
        return 0.0
    centroid = member.section.outline.centroid.y
    hogging = sum(force * (centroid - y) for force, y in forces)
    return sum(force for force, _ in forces) if hogging >= 0.0 else 0.0


def _web_height(member: Member, web: Web) -> float:
    """hw of 6.3.1. For other shapes, h0 gives the lowest limit."""
    if member.shape == "T":
        return member.effective_depth - member.flange_thickness
    if member.shape != "I":
        return web.d
    levels = shapely.get_coordinates(member.section.outline)[:, 1]
    depths: list[float] = np.unique(member.top - levels).tolist()
    return sum(b - a for a, b in pairwise(depths) if member.width((a + b) / 2.0) < 1.001 * web.b)
