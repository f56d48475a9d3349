"""Shear in beams, slabs and columns by GB 50010-2010, 6.3. Compression is positive."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np
import shapely

from fibersec import InputError, Material, Member, Result
from fibersec_methods.codes.base import TESTED_BEAMS, ShearCode, clamp, governing
from fibersec_methods.codes.caveats import ignored_fibres, unchecked
from fibersec_methods.codes.web import Web, web_of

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
    """Shear resistance of a beam, slab or column by GB 50010-2010, without earthquake."""

    citation = "GB 50010-2010, Code for Design of Concrete Structures, 6.3"
    tested_range = {"concrete.fc": (11.0, 66.0), **TESTED_BEAMS}
    units = {
        **dict.fromkeys(["concrete_shear", "stirrup_shear", "crushing_limit"], "N"),
        **dict.fromkeys(["axial_shear", "prestress_shear"], "N"),
        **dict.fromkeys(["fc", "ft", "fcu", "stirrup_stress"], "MPa"),
    }

    case: Literal["point-load", "distributed-load", "frame-column", "slab"] = "point-load"
    """Which rule gives the concrete's share. Point loads cause at least 75% of the shear."""

    def run(self, member: Member) -> Result:
        web = web_of(member, circles=True, prestress=True)
        prestress = _prestress(member)
        self._check(member, web)
        if member.shape == "circle":
            web = equivalent_rectangle(web)
        fcu, fc, ft = self._strengths(member.concrete)
        web = web._replace(fc=fc, fyv=design_yield(web.fyv) if self.design else web.fyv)
        factor = self._concrete_factor(member, web)
        concrete = factor * ft * web.b * web.d
        parts = {
            "concrete_shear": concrete,
            "stirrup_shear": stirrup_shear(web),
            "axial_shear": axial_shear(web, concrete),
            "prestress_shear": prestress_shear(web, prestress),
        }
        values = governing(sum(parts.values()), crushing_limit(web, fcu, _web_height(member, web)))
        values |= parts | {"concrete_factor": factor, "stirrup_stress": web.fyv}
        values |= {"fc": fc, "ft": ft, "fcu": fcu}
        return self.report(member, values, self._caveats(member, web, fcu, ft))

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

    def _caveats(self, member: Member, web: Web, fcu: float, ft: float) -> Iterator[str]:
        clauses = {
            "the design strengths (4.1.4, 4.2.3)": self.design,
            "the mean strengths that follow from fcu": not self.design,
            "beta_c above C50 (6.3.1)": fcu > 50.0,
            "axial force (6.3.12, 6.3.14)": bool(web.compression),
            "the circle (6.3.15)": member.shape == "circle",
        }
        yield unchecked(*(clause for clause, used in clauses.items() if used))
        if member.concrete.fcu is None:
            yield f"Assumed: fcu = {fcu:.3g} MPa, taking fc as the prism strength"
        link_stress = web.link_ratio * web.fyv
        if web.compression < 0.0 and link_stress < 0.36 * ft:
            yield "the stirrups are below the minimum that 6.3.14 sets for a member in tension"
        elif self.case != "slab" and link_stress < 0.24 * ft:
            yield (
                "the stirrups are below the minimum of 9.2.9; the formula has no term for size or "
                "steel ratio, so it is unsafe for deep or lightly reinforced members"
            )
        yield from ignored_fibres(member)


def _prestress(member: Member) -> float:
    """Np0, which counts only if it bends the member against the load."""
    if not member.prestress_force:
        return 0.0
    centroid = member.section.outline.centroid.y
    hogging = sum(
        bars.bar_area * bars.prestrain * bars.material.require("modulus") * (centroid - y)
        for bars in member.section.bars
        for _, y in bars.at
        if bars.prestrain
    )
    return member.prestress_force if hogging >= 0.0 else 0.0


def _web_height(member: Member, web: Web) -> float:
    """hw of 6.3.1. For other shapes, h0 gives the lowest limit."""
    if member.shape == "T":
        return web.d - member.flange_thickness
    if member.shape != "I":
        return web.d
    levels = shapely.get_coordinates(member.section.outline)[:, 1]
    depths: list[float] = np.unique(member.top - levels).tolist()
    return sum(b - a for a, b in pairwise(depths) if member.width((a + b) / 2.0) < 1.001 * web.b)
