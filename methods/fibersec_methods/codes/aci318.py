"""One-way shear by ACI 318-19, 22.5, in normal-weight concrete. Compression is positive."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from fibersec import Member, Result
from fibersec_methods.codes import aci318_prestressed as prestressed
from fibersec_methods.codes.base import FORCES, TESTED_BEAMS, ShearCode, governing
from fibersec_methods.codes.composite import is_composite
from fibersec_methods.codes.prestress import factored_tendon_shear
from fibersec_methods.codes.web import Web, web_of
from fibersec_methods.common.caveats import ignored_fibres, unchecked
from fibersec_methods.common.formulas import clamp

_PHI = 0.75
_LARGEST_FYT = 420.0


def has_minimum_links(web: Web) -> bool:
    """9.6.3."""
    return web.link_ratio * web.fyv >= max(0.062 * math.sqrt(web.fc), 0.35) * (1.0 - 1e-9)


def root_strength(web: Web) -> float:
    """22.5.3: sqrt(fc), which only a beam with the minimum stirrups may take above 8.3."""
    exempt = has_minimum_links(web) and not web.compression
    return min(math.sqrt(web.fc), math.inf if exempt else 8.3)


def size_factor(web: Web) -> float:
    """lambda_s of 22.5.5.1.3, which the minimum stirrups lift."""
    return 1.0 if has_minimum_links(web) else min(math.sqrt(2.0 / (1.0 + 0.004 * web.d)), 1.0)


def axial_term(web: Web) -> float:
    """22.5.5.1.2."""
    return min(web.compression / (6.0 * web.gross_area), 0.05 * web.fc)


def concrete_shear(web: Web) -> float:
    """Table 22.5.5.1: the larger of (a) and (b) with the minimum stirrups, otherwise (c)."""
    factor = 0.66 * size_factor(web) * math.cbrt(web.steel_ratio)
    if has_minimum_links(web):
        factor = max(factor, 0.17)
    root = root_strength(web)
    return clamp(factor * root + axial_term(web), 0.0, 0.42 * root) * web.b * web.d


def concrete_shear_2005(web: Web) -> float:
    """ACI 318-05 (11-3), (11-4) and (11-8)."""
    stress = web.compression / web.gross_area
    axial = 1.0 + stress / 14.0 if stress > 0.0 else max(1.0 + 0.29 * stress, 0.0)
    return 0.17 * axial * root_strength(web) * web.b * web.d


def stirrup_shear(web: Web) -> float:
    """22.5.8.5.3."""
    return web.links * web.fyv * web.d


def stirrup_limit(web: Web) -> float:
    """22.5.1.2: the most that the struts let the stirrups add."""
    return 0.66 * math.sqrt(web.fc) * web.b * web.d


@dataclass(frozen=True)
class Aci318(ShearCode):
    """Shear resistance of a reinforced or prestressed beam or column by ACI 318-19."""

    citation = "ACI 318-19, Building Code Requirements for Structural Concrete, 22.5"
    tested_range = {"concrete.fc": (17.0, 100.0), **TESTED_BEAMS}
    units = {
        **FORCES,
        **dict.fromkeys(["flexure_shear_cracking", "web_shear_cracking"], "N"),
        "cracking_moment": "N mm",
        "centroid_compression": "MPa",
        "stirrup_stress": "MPa",
        "effective_depth": "mm",
    }

    edition: Literal["318-19", "318-05"] = "318-19"
    """Edition of the code. "318-05" has the older Vc without size effect, for comparison."""
    prestressed_method: Literal["detailed", "approximate"] = "detailed"
    """Vc of a prestressed member: the smaller of Vci and Vcw (22.5.6.3), or Table 22.5.6.2."""

    def run(self, member: Member) -> Result:
        web, phi = web_of(member, circles=True, full_hoops=True), self.factor(_PHI)
        if member.shape == "circle":
            web = web._replace(d=0.8 * web.h, steel_area=_lowest_third(member))
        if self.design:
            web = web._replace(fyv=min(web.fyv, _LARGEST_FYT))
        current = self.edition == "318-19"
        details: dict[str, float] = {}
        if not member.prestress_force:
            concrete, tendons = concrete_shear(web) if current else concrete_shear_2005(web), 0.0
        else:
            web, root = web._replace(d=max(web.d, 0.8 * web.h)), root_strength(web)  # 22.5.2.1
            if self.prestressed_method == "approximate":
                concrete, tendons = prestressed.approximate(member, web, root)
            else:
                concrete, tendons, details = prestressed.detailed(member, web, root, current)
        concrete, stirrups = phi * concrete, phi * stirrup_shear(web)
        limit = concrete + phi * stirrup_limit(web)
        values = governing(concrete + stirrups, limit, factored_tendon_shear(tendons, phi)) | {
            "concrete_shear": concrete,
            "stirrup_shear": stirrups,
            "stirrup_stress": web.fyv,
            "effective_depth": web.d,
            "size_factor": size_factor(web) if current and not member.prestress_force else 1.0,
            "minimum_stirrups": has_minimum_links(web),
            **details,
        }
        return self.report(member, web, values, self._caveats(member, web))

    def _caveats(self, member: Member, web: Web) -> Iterator[str]:
        if member.shape == "circle":
            yield unchecked("a circle as a web of D by 0.8 D, with the bars of its lowest third")
            if web.links and member.stirrup_shape != "straight":
                yield unchecked("a hoop or a spiral as two straight legs (22.5.8.5.6)")
        if is_composite(member):
            yield unchecked("a composite member as one of its most critical concrete (22.5.4)")
        if member.prestress_force:
            yield from prestressed.caveats(web, self.prestressed_method)
        elif self.edition == "318-05":
            yield unchecked("the coefficient 0.17 of ACI 318-05, which may be 1/6")
            yield (
                "the concrete term is that of ACI 318-05, which is unconservative for deep members"
            )
        if self.design and not has_minimum_links(web):
            yield "the stirrups are below the minimum of 9.6.3, which most beams must have"
        yield from ignored_fibres(web.concrete)


def _lowest_third(member: Member) -> float:
    """The area of the bars that count towards a circle's steel ratio."""
    level = member.bottom + member.height / 3.0
    return sum(bars.bar_area for bars in member.section.bars for _, y in bars.at if y < level)
