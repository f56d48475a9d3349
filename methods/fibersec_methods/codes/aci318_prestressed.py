"""Vc of a prestressed member by ACI 318-19, 22.5.6. `root` is sqrt(fc), within its limit."""

import math
from collections.abc import Iterator

import numpy as np
import shapely

from fibersec import InputError, Member
from fibersec_methods.codes import composite
from fibersec_methods.codes.web import Web
from fibersec_methods.common.caveats import unchecked
from fibersec_methods.common.formulas import clamp


def tendon_depth(member: Member, web: Web) -> float:
    """dp, to the tendons on the tension side, or to all of them if none is there."""
    tendons = [(member.top - own.y, own.force) for own in web.prestress.tendons]
    depths, forces = np.transpose([own for own in tendons if own[0] >= web.h / 2.0] or tendons)
    return float(np.average(depths, weights=forces))


def is_mainly_prestressed(member: Member, web: Web) -> bool:
    """Aps fse >= 0.4 (Aps fpu + As fy), on the tension side."""
    force = sum(own.force for own in web.prestress.tendons if member.top - own.y >= web.h / 2.0)
    strength = sum(
        area * ((bars.prestrain and bars.material.fu) or bars.material.bar_strength)
        for bars, area in member.tension_steel.shares
    )
    return force >= 0.4 * strength


def approximate(member: Member, web: Web, root: float) -> tuple[float, float]:
    """Vc by Table 22.5.6.2, and the Vp that counts: the table has none, so only an adverse one."""
    if web.compression < 0.0 or not is_mainly_prestressed(member, web):
        raise InputError(
            "the approximate method needs Aps fse >= 0.4 (Aps fpu + As fy) on the tension side, "
            'and no axial tension; use prestressed_method = "detailed"'
        )
    ratio = min(tendon_depth(member, web) / member.require("shear_span"), 1.0)
    stress = clamp(0.05 * root + 4.8 * ratio, 0.17 * root, 0.42 * root)
    return stress * web.b * web.d, min(web.prestress.vertical_force, 0.0)


def centroid_compression(member: Member, web: Web) -> float:
    """fpc of 22.5.6.3.2: at the centroid, or at the top of the web if that is in the flange."""
    prestress, own = web.prestress, composite.regions_of(member, web.concrete)
    _, bottom, _, top = shapely.total_bounds([region.polygon for region in own]).tolist()
    centroid = clamp(prestress.whole.centroid, bottom, top)
    junction = clamp(member.top - member.flange_thickness, bottom, centroid)
    # Only a T or an I has a sharp junction; otherwise the flange may end anywhere between the two.
    levels = [junction] if member.shape in ("T", "I") else [junction, centroid]
    if member.shape == "circle":
        levels = [centroid]
    return min(prestress.stress(y, prestress.casting_moment) for y in levels)


def detailed(
    member: Member, web: Web, root: float, current: bool
) -> tuple[float, float, dict[str, float]]:
    """22.5.6.3: the lesser of Vci and Vcw, as the concrete's part and Vp, and the steps to it."""
    area = web.b * max(tendon_depth(member, web), 0.8 * web.h)
    moment = web.prestress.cracking_moment(
        lambda concrete: 0.5 * min(math.sqrt(concrete.require("fc")), root)
    )
    least = 0.17 if current and is_mainly_prestressed(member, web) else 0.14
    # With one M / V for all the load, Vd + Vi Mcre / Mmax is the total cracking moment over M / V.
    vci = max(
        0.05 * root * area + moment / member.require("shear_span"), least * root * web.b * web.d
    )
    fpc, vp = centroid_compression(member, web), web.prestress.vertical_force
    vcw = max(0.29 * root + 0.3 * fpc, 0.0) * area
    steps = {
        "flexure_shear_cracking": vci,
        "web_shear_cracking": vcw + vp,
        "cracking_moment": moment,
        "centroid_compression": fpc,
    }
    adverse = min(vp, 0.0)
    return (vcw, vp, steps) if vcw + vp < vci + adverse else (vci, adverse, steps)


def caveats(web: Web, method: str) -> Iterator[str]:
    yield unchecked(f"the {method} method for prestressed members (22.5.6)")
    yield "Assumed: all the load, dead load too, has M / V = shear_span at the section checked"
    if web.compression:
        counted = "counts as prestress does" if method == "detailed" else "is ignored"
        yield f"Assumed: 22.5.6 has no term for axial force, which {counted}"
    if vp := web.prestress.vertical_force:
        rule = "counts only in Vcw" if vp > 0.0 else "adds to the shear, and is always deducted"
        yield (f"Note: the tendons' vertical force of {abs(vp) / 1e3:.4g} kN {rule}")
