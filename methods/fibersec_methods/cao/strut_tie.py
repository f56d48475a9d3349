"""A softened strut from the load to the support, tied by the bottom bars.

theta is the strut's angle to the member's axis, in radians.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Annotated, NamedTuple

import numpy as np
from annotated_types import Ge

from fibersec import InputError, Member, Method, Result
from fibersec.quantities import Fraction
from fibersec_methods.cao.beam import CITATION, TESTED_RANGE, Beam, beam_of, caveats
from fibersec_methods.common.elevation import Cell, Part, elevation
from fibersec_methods.common.formulas import cracked_depth_ratio

_SLICES = 16


class Strut(NamedTuple):
    theta: float
    node_depth: float
    """da, of the node under the load."""
    load_plate: float
    support_plate: float
    top_width: float
    bottom_width: float


def node_depth(beam: Beam, modular_ratio: float) -> float:
    """Eq. 30 and 31: 0.45 of the depth of the cracked, elastic compression zone."""
    return 0.45 * cracked_depth_ratio(modular_ratio * beam.rho) * beam.h0


def strut_of(beam: Beam, da: float, load_plate: float, support_plate: float) -> Strut:
    """Eq. 29a for the angle, and 32 for the widths."""
    theta = math.atan2(beam.h0 - da / 2.0, beam.a)
    sin, cos = math.sin(theta), math.cos(theta)
    top, bottom = load_plate * sin + da * cos, support_plate * sin + 2.0 * (beam.h - beam.h0) * cos
    return Strut(theta, da, load_plate, support_plate, top, bottom)


def load_node_shear(beam: Beam, strut: Strut) -> float:
    """Eq. 33 and 34."""
    return 0.6 * beam.fc * beam.b * strut.top_width * math.sin(strut.theta)


def support_node_shear(beam: Beam, strut: Strut, tie_compliance: float) -> float:
    """Eq. 37: the root of eq. 21-28, 35 and 36. The compliance is c / (As Es)."""
    sin, cos = math.sin(strut.theta), math.cos(strut.theta)
    squash = beam.fc * beam.b * strut.bottom_width
    k = (tie_compliance * squash * cos + 0.003 * cos**2) / sin**2
    return 2.0 * squash * sin / (0.8 + math.sqrt(0.64 + 680.0 * k))


def fibre_factor(vf: float, lf: float, df: float) -> float:
    """Eq. 38-40."""
    return 1.0 + 0.5 * vf * lf / df


def stirrup_efficiency(span_ratio: float) -> float:
    """Eq. 42, which would be negative outside 2.12 to 3.48."""
    return max(-2.57 * span_ratio**2 + 14.38 * span_ratio - 18.92, 0.0)


def stirrup_shear(beam: Beam) -> float:
    """Eq. 41 and 43."""
    return stirrup_efficiency(beam.span_ratio) * beam.q * beam.b * beam.a


@dataclass(frozen=True)
class CaoStrutTie(Method):
    """Shear strength of a reactive powder concrete beam, by a softened strut-and-tie model."""

    citation = CITATION
    specimens = ("fibersec_methods/specimens/cao.csv", "v_paper_stm_kn")
    tested_range = TESTED_RANGE
    units = {
        **dict.fromkeys(["concrete_shear", "stirrup_shear", "tie_force"], "N"),
        **dict.fromkeys(["load_node_shear", "support_node_shear"], "N"),
        **dict.fromkeys(["node_depth", "top_width", "bottom_width"], "mm"),
        "angle": "deg",
    }
    main_values = ("shear_capacity", "mode", "concrete_shear", "stirrup_shear")

    tie_strain_share: Annotated[Fraction, Ge(0.5)] = 1.0
    """Fraction of the tie strain that softens the strut. The published eq. 28 has 0.5, but the
    published results agree with 1."""

    def run(self, member: Member) -> Result:
        beam, concrete = beam_of(member), member.concrete
        plates = member.require("load_plate"), member.require("support_plate")
        if sum(plates) / 2.0 > beam.a:
            raise InputError("the load plate and the support plate overlap along the span")
        es = member.tension_steel.mean("modulus")
        strut = strut_of(beam, node_depth(beam, es / concrete.require("modulus")), *plates)
        top = load_node_shear(beam, strut)
        bottom = support_node_shear(beam, strut, self.tie_strain_share / (beam.steel_area * es))
        fibres = fibre_factor(*map(concrete.require, ("vf", "lf", "df")))
        strut_shear = fibres * min(top, bottom)
        capacity = beam.alpha1 * (strut_shear + stirrup_shear(beam))
        tie_force = capacity / math.tan(strut.theta)
        values = {
            "shear_capacity": capacity,
            "mode": "shear",
            "governing_node": "load" if top < bottom else "support",
            "concrete_shear": beam.alpha1 * strut_shear,
            "stirrup_shear": beam.alpha1 * stirrup_shear(beam),
            "load_node_shear": top,
            "support_node_shear": bottom,
            "fibre_factor": fibres,
            "flange_factor": beam.alpha1,
            "stirrup_efficiency": stirrup_efficiency(beam.span_ratio),
            "tie_force": tie_force,
            "angle": math.degrees(strut.theta),
            "node_depth": strut.node_depth,
            "top_width": strut.top_width,
            "bottom_width": strut.bottom_width,
        }
        tie_demand = tie_force / (beam.steel_area * member.tension_steel.mean("fy"))
        warnings = [*self._caveats(beam, tie_demand), *caveats(member, capacity)]
        fields = elevation(member, partial(_mechanism, beam, strut, strut_shear), shear=False)
        return Result(values, warnings=warnings, fields=fields)

    def _caveats(self, beam: Beam, tie_demand: float) -> Iterator[str]:
        if beam.span_ratio < 2.12:
            yield ("unconservative below a/d = 2.12: tests there are overestimated by up to 39%")
        if beam.span_ratio > 3.0:
            yield "above a/d = 3 the capacity is far too low"
        if beam.q and not stirrup_shear(beam):
            yield (
                "Note: the stirrups are ignored: eq. 42 counts them only from a/d = 2.12 to 3.48"
            )
        if tie_demand > 1.0:
            yield f"the tie force is {tie_demand:.2f} times As fy, which the theory does not limit"
        if self.tie_strain_share < 1.0:
            yield "with less than the tie's full strain, capacities exceed the paper's by up to 43%"


def _mechanism(beam: Beam, strut: Strut, shear: float) -> Iterator[Cell]:
    """The strut's force spread over its width, which tapers from one node's face to the other's."""
    cover, low, high = beam.h - beam.h0, strut.support_plate / 2.0, strut.load_plate / 2.0
    foot = np.array([(low, 0.0), (-low, 2.0 * cover)])
    head = np.array([(beam.a + high, beam.h - strut.node_depth), (beam.a - high, beam.h)])
    per_width = -shear / (beam.b * math.sin(strut.theta))

    def face(along: float) -> list[tuple[float, float]]:
        return [(x, y) for x, y in (foot + along * (head - foot)).tolist()]

    def stress(along: float) -> float:
        return per_width / (strut.bottom_width + along * (strut.top_width - strut.bottom_width))

    yield Cell(Part.NODE, [(-low, 0.0), *face(0.0)], stress(0.0))
    for start, end in pairwise(index / _SLICES for index in range(_SLICES + 1)):
        yield Cell(Part.STRUT, [*face(end), *face(start)[::-1]], stress((start + end) / 2.0))
    yield Cell(Part.NODE, [(beam.a + high, beam.h), *face(1.0)[::-1]], stress(1.0))
    tie_stress = shear / math.tan(strut.theta) / beam.steel_area
    yield Cell(Part.TIE, [(0.0, cover), (beam.a + high, cover)], tie_stress)
