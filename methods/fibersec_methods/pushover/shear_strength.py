"""The revised UCSD model for assessment, of Kowalsky and Priestley (2000)."""

import math
from collections.abc import Iterator

import numpy as np

from fibersec import Floats, Member
from fibersec_materials.membranes.choice import has_fibres
from fibersec_methods.bending.loading import Curves

_CRACK_ANGLE = math.radians(30.0)
_EFFECTIVE_AREA = 0.8
_INTACT, _SPENT = 0.29, 0.05
"""The factor on √fc, before and after it has fallen."""
_FALL_PER_DUCTILITY = 0.04


def shear_strength(member: Member, nominal: Curves, ductility: Floats, biaxial: bool) -> Floats:
    """Vc + Vs + Vp, with the compression zone of the nominal moment."""
    above = member.top - member.section.origin[1]
    top_strain = nominal["axial_strain"][0] - nominal["curvature"][0] * above
    zone = float(np.clip(-top_strain / nominal["curvature"][0], 0.0, member.height))
    axial = -member.axial_force * max(above - zone / 2.0, 0.0) / member.require("shear_span")
    return np.maximum(_concrete(member, ductility, biaxial) + _stirrups(member, zone) + axial, 0.0)


def _concrete(member: Member, ductility: Floats, biaxial: bool) -> Floats:
    steel = sum(len(bars.at) * bars.bar_area for bars in member.section.bars)
    alpha = min(max(3.0 - member.require("shear_span") / member.height, 1.0), 1.5)
    beta = min(0.5 + 20.0 * steel / member.gross_area, 1.0)
    onset = 1.0 if biaxial else 2.0
    gamma = np.clip(_INTACT - _FALL_PER_DUCTILITY * (ductility - onset), _SPENT, _INTACT)
    area = _EFFECTIVE_AREA * min(member.gross_area, member.web_width * member.height)
    return alpha * beta * gamma * math.sqrt(member.concrete.require("fc")) * area


def _stirrups(member: Member, zone: float) -> float:
    """The crack runs from the compression zone to the outside of the furthest bar."""
    edges = (y - (0.0 if b.width else b.radius) for b in member.section.bars for _, y in b.at)
    depth = max(member.top - min(edges, default=member.top) - zone, 0.0)
    share = 1.0 if member.stirrup_shape == "straight" else math.pi / 4.0
    per_length = member.stirrup_ratio * member.web_width * member.stirrup_yield
    return share * per_length * depth / math.tan(_CRACK_ANGLE)


def shear_caveats(member: Member) -> Iterator[str]:
    concrete = member.concrete
    if not member.stirrup_ratio:
        yield ("Note: the section has no stirrups, so none count in the shear strength")
    if has_fibres(concrete):
        yield ("Note: the shear strength is that of plain concrete: it leaves out the fibres")
    if any(bars.prestrain for bars in member.section.bars):
        yield ("Note: the shear strength leaves out the prestress")
    if any(region.material.fy for region in member.section.regions):
        yield ("Note: the shear strength leaves out the structural steel")
    if member.shape not in ("rectangle", "circle"):
        yield "the shear model is for solid rectangles and circles; only the web counts here"
