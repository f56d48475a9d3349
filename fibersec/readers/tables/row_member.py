"""Building a member from a row of a table."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from fibersec import plugins
from fibersec.errors import InputError, located
from fibersec.laws.uniaxial import UniaxialLaw
from fibersec.model.material import FACTS, Material, accepted_by
from fibersec.model.member import Member
from fibersec.model.parts import Bars, Region, Stirrups
from fibersec.model.section import Section
from fibersec.model.shapes import Circle, IShape, Rectangle, Shape, Tee, ring
from fibersec.parameters.base import build
from fibersec.readers.tables.columns import Columns

_LAYER_SHARE = 0.7
"""Of the section's width; the rest keeps the concrete joined around the steel."""
_RING_BARS = 24


def member_of(row: Columns, assumed: str = "") -> Member:
    assumptions = [f"{assumed} (as the table says)"] if assumed else []
    if row.es_mpa is None:
        assumptions.append("es_mpa is not given, so the steel law's default is used")
    if row.rho_v is None:
        assumptions.append("rho_v is not given, so there are no stirrups")
    if row.hogging and 0.0 < (row.as_top_mm2 or 0.0) < row.as_mm2:
        assumptions.append("in hogging, as_top_mm2 is the tension steel, although as_mm2 is larger")
    _check_compression(row)
    concrete = _material(
        "concrete",
        "concrete",
        modulus=row.ec_mpa,
        lf=row.lf_mm or None,
        df=row.df_mm or None,
        **{fact: getattr(row, column) for fact, column in _CONCRETE_COLUMNS.items()},
    )
    steel = _material("steel", "bars", fy=row.fy_mpa, fu=row.fu_mpa, modulus=row.es_mpa)
    stirrups = None
    if row.fyv_mpa:
        links = _material("steel", "stirrups", fy=row.fyv_mpa)
        ratio, spacing = row.rho_v or 0.0, row.s_mm or None
        stirrups = Stirrups(links, ratio=ratio, spacing=spacing, cover=row.cover_mm)
    bars = _ring(row, steel) if row.shape == "C" else _layers(row, steel)
    return Member(
        Section((Region(concrete, _shape(row)),), tuple(bars), stirrups),
        shear_span=row.a_mm,
        axial_force=-1e3 * row.compression_kn + 0.0,
        load_plate=row.load_plate_mm or None,
        support_plate=row.support_plate_mm or None,
        assumptions=tuple(assumptions),
        hogging=row.hogging,
    )


_CONCRETE_COLUMNS = {
    **{fact: f"{fact}_mpa" for fact in ("fc", "fcu", "ft_split", "fr1", "fr3", "ft_cr", "ft_loc")},
    "ag": "ag_mm",
    "vf": "vf",
    "eps_t_loc": "eps_t_loc",
}


def _check_compression(row: Columns) -> None:
    """A formula would give a capacity even for a force in N, a thousand times too large."""
    steel = row.as_mm2 + (row.as_top_mm2 or 0.0) + (row.as_side_mm2 or 0.0)
    most = row.fc_mpa * max(row.b_mm, row.bf_mm or 0.0) * row.h_mm + row.fy_mpa * steel
    if 1e3 * abs(row.compression_kn) > 5 * most:
        raise InputError(
            f"compression_kn = {row.compression_kn:g} is many times the squash load; if it is in "
            "N, head the column compression_n, and if not, check the units of the sizes"
        )


@lru_cache(maxsize=256)  # a table has few grades of steel and concrete
def _material(role: str, name: str, **facts: Any) -> Material:
    """Whichever laws are registered as `concrete` and `steel` turn a row's facts into curves."""
    known = {fact: value for fact, value in facts.items() if value is not None and fact in FACTS}
    law = plugins.load(plugins.LAWS, role, UniaxialLaw)
    with located(name):
        return Material(build(law, accepted_by(law, known)), name, **known)


def _shape(row: Columns) -> Shape:
    """Centred on x = 0, with the bottom at y = 0."""
    if row.shape == "C":
        return Circle(row.h_mm, centre=(0.0, row.h_mm / 2))
    if row.shape == "R":
        return Rectangle(row.b_mm, row.h_mm, (-row.b_mm / 2, 0.0))
    flange, thickness = row.bf_mm or 0.0, row.hf_mm or 0.0
    flanged = Tee if row.shape == "T" else IShape
    return flanged(row.b_mm, row.h_mm, flange, thickness, origin=(-flange / 2, 0.0))


def _ring(row: Columns, steel: Material) -> Iterator[Bars]:
    if row.as_top_mm2 or row.as_side_mm2 or row.rho_h:
        raise InputError("for shape C, as_mm2 is all the longitudinal steel")
    radius, diameter, count = row.d_mm - row.h_mm / 2, row.bar_dia_mm, _RING_BARS
    if diameter:
        true_count = round(row.as_mm2 / (math.pi * diameter**2 / 4))
        fits = 5 <= true_count < 5.5 * radius / diameter
        count, diameter = (true_count, diameter) if fits else (count, None)
    if row.as_mm2:
        points = tuple(ring((0.0, row.h_mm / 2), radius, count))
        yield Bars(steel, points, area=row.as_mm2 / count, diameter=diameter)


def _layers(row: Columns, steel: Material) -> Iterator[Bars]:
    def layers(column: str, material: Material, area: float, depths: list[float]) -> Bars:
        area /= len(depths)
        with located(column):
            width = min(_layer_width(row, area, depth) for depth in depths)
        points = tuple((0.0, row.h_mm - depth) for depth in depths)
        diameter = row.bar_dia_mm if material is steel else None
        return Bars(
            material, points, area=area, width=width, diameter=diameter, web=len(depths) > 1
        )

    top = row.d_top_mm or row.h_mm - row.d_mm
    gap = (row.d_mm - top) / 5
    if row.as_mm2:
        yield layers("as_mm2", steel, row.as_mm2, [row.d_mm])
    if row.as_top_mm2:
        yield layers("as_top_mm2", steel, row.as_top_mm2, [top])
    if row.as_side_mm2:
        yield layers("as_side_mm2", steel, row.as_side_mm2, [top + i * gap for i in range(1, 5)])
    if row.rho_h:
        web = _material("steel", "web bars", fy=row.fyh_mpa)
        area = row.rho_h * row.b_mm * 5 * gap
        yield layers("rho_h", web, area, [top + (i + 0.5) * gap for i in range(5)])


def _layer_width(row: Columns, area: float, depth: float) -> float:
    """A width at which the layer is thin enough to fit, in a flange or else in the web."""
    cover = min(depth, row.h_mm - depth)
    rooms = [(row.b_mm, cover)]
    if row.shape == "I" or (row.shape == "T" and depth == cover):
        rooms.insert(0, (row.bf_mm or 0.0, min(cover, (row.hf_mm or 0.0) - cover)))
    for width, room in rooms:
        if area < 1.9 * room * width * 0.98:
            return max(_LAYER_SHARE * width, area / (1.9 * room))
    raise InputError(f"{area:g} mm^2 of steel does not fit at a depth of {depth:g} mm")
