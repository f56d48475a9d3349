"""Building a member from a row of a table."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Any

from fibersec import plugins
from fibersec.errors import InputError, located
from fibersec.laws.uniaxial import UniaxialLaw
from fibersec.model.material import Material, accepted_by
from fibersec.model.member import Member
from fibersec.model.parts import Bars, Region, Stirrups
from fibersec.model.section import Section
from fibersec.model.shapes import Circle, IShape, Rectangle, Shape, Tee, ring
from fibersec.parameters.base import build
from fibersec.readers.tables.assumptions import assumptions_of
from fibersec.readers.tables.columns import RING_BARS, Columns
from fibersec.readers.tables.type_names import fibre_type_of, is_frp

_LAYER_SHARE = 0.7
"""Of the section's width; the rest keeps the concrete joined around the steel."""
_CLEARANCE = 0.005
"""Between layers that lie side by side, over their total width; they must not touch."""


def member_of(row: Columns, assumed: str = "", notes: Iterable[str] = ()) -> Member:
    assumptions = [f"{assumed} (as the table says)"] if assumed else []
    assumptions += (*notes, *assumptions_of(row))
    _check_compression(row)
    concrete = _material(
        "concrete",
        "concrete",
        modulus=row.ec_mpa,
        lf=row.lf_mm or None,
        df=row.df_mm or None,
        fibre_type=fibre_type_of(row.fibre_type),
        **{fact: getattr(row, column) for fact, column in _CONCRETE_COLUMNS.items()},
    )
    bars = _rings(row) if row.shape == "C" else _side_by_side(row, list(_layers(row)))
    return Member(
        Section((Region(concrete, _shape(row)),), tuple(bars), _stirrups(row)),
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
    bars = row.bar_area * (row.fy_mpa or row.fu_mpa or 0.0)
    strands = (row.ap_mm2 or 0.0) * (row.fpu_mpa or 0.0)
    most = row.fc_mpa * max(row.b_mm, row.bf_mm or 0.0) * row.h_mm + bars + strands
    if 1e3 * abs(row.compression_kn) > 5 * most:
        raise InputError(
            f"compression_kn = {row.compression_kn:g} is many times the squash load; if it is in "
            "N, head the column compression_n, and if not, check the units of the sizes"
        )


@lru_cache(maxsize=256)  # a table has few grades of steel and concrete
def _material(role: str, name: str, **facts: Any) -> Material:
    """Whichever laws are registered under names such as `steel` turn a row's facts into curves."""
    known = {fact: value for fact, value in facts.items() if value is not None}
    law = plugins.load(plugins.LAWS, role, UniaxialLaw)
    with located(name):
        return Material(build(law, accepted_by(law, known)), name, **known)


def _bar_material(row: Columns) -> Material:
    if is_frp(row.bar_type):
        return _material("frp", "FRP bars", fu=row.fu_mpa, modulus=row.es_mpa)
    return _material("steel", "bars", fy=row.fy_mpa, fu=row.fu_mpa, modulus=row.es_mpa)


def _top_material(row: Columns) -> Material:
    if not row.fy_top_mpa or row.fy_top_mpa == row.fy_mpa:
        return _bar_material(row)
    modulus = None if is_frp(row.bar_type) else row.es_mpa
    return _material("steel", "top bars", fy=row.fy_top_mpa, modulus=modulus)


def _strand_material(row: Columns) -> Material:
    fy, modulus = row.fpy_mpa or None, row.ep_mpa or None
    return _material("strand", "strands", fu=row.fpu_mpa, fy=fy, modulus=modulus)


def _stirrups(row: Columns) -> Stirrups | None:
    if row.rho_v and is_frp(row.stirrup_type):
        links = _material("frp", "FRP stirrups", fu=row.fuv_mpa, modulus=row.ev_mpa)
    elif row.fyv_mpa:
        links = _material("steel", "stirrups", fy=row.fyv_mpa)
    else:
        return None
    return Stirrups(links, ratio=row.rho_v or 0.0, spacing=row.s_mm or None, cover=row.cover_mm)


def _shape(row: Columns) -> Shape:
    """Centred on x = 0, with the bottom at y = 0."""
    if row.shape == "C":
        return Circle(row.h_mm, centre=(0.0, row.h_mm / 2))
    if row.shape == "R":
        return Rectangle(row.b_mm, row.h_mm, (-row.b_mm / 2, 0.0))
    flange, thickness = row.bf_mm or 0.0, row.hf_mm or 0.0
    flanged = Tee if row.shape == "T" else IShape
    return flanged(row.b_mm, row.h_mm, flange, thickness, origin=(-flange / 2, 0.0))


def _rings(row: Columns) -> Iterator[Bars]:
    if row.as_top_mm2 or row.as_side_mm2 or row.rho_h:
        raise InputError("for shape C, as_mm2 is all the longitudinal steel")
    centre, bars = (0.0, row.h_mm / 2), None
    if row.as_mm2 and row.d_mm:
        count = row.bars_in_ring or RING_BARS
        diameter = row.bar_dia_mm if row.bars_in_ring else None
        points = tuple(ring(centre, row.d_mm - row.h_mm / 2, count))
        bars = Bars(_bar_material(row), points, area=row.as_mm2 / count, diameter=diameter)
        yield bars
    if row.ap_mm2 and row.dp_mm:
        points = tuple(ring(centre, row.dp_mm - row.h_mm / 2, RING_BARS))
        area, stress = row.ap_mm2 / RING_BARS, row.fpe_mpa or None
        strands = Bars(_strand_material(row), points, area=area, effective_stress=stress)
        if bars and abs(row.dp_mm - (row.d_mm or 0.0)) <= (least := bars.radius + strands.radius):
            raise InputError(
                f"the rings of bars and strands overlap; d_mm and dp_mm must differ by more than "
                f"{least:.1f} mm, or use a case file"
            )
        yield strands


def _layers(row: Columns) -> Iterator[Bars]:
    def layers(
        column: str, material: Material, area: float, depths: list[float], **more: Any
    ) -> Bars:
        area /= len(depths)
        with located(column):
            width = min(_layer_width(row, area, depth) for depth in depths)
        points = tuple((0.0, row.h_mm - depth) for depth in depths)
        return Bars(material, points, area=area, width=width, web=len(depths) > 1, **more)

    def bars(column: str, depths: list[float]) -> Iterator[Bars]:
        if area := getattr(row, column):
            material = _top_material(row) if column == "as_top_mm2" else _bar_material(row)
            yield layers(column, material, area, depths, diameter=row.bar_dia_mm)

    bottom = row.d_mm or 0.0
    top = row.d_top_mm or row.h_mm - bottom
    gap = (bottom - top) / 5
    yield from bars("as_mm2", [bottom])
    yield from bars("as_top_mm2", [top])
    yield from bars("as_side_mm2", [top + i * gap for i in range(1, 5)])
    if row.rho_h:
        web = _material("steel", "web bars", fy=row.fyh_mpa)
        area = row.rho_h * row.b_mm * 5 * gap
        yield layers("rho_h", web, area, [top + (i + 0.5) * gap for i in range(5)])
    if row.ap_mm2 and row.dp_mm:
        tendon = {"effective_stress": row.fpe_mpa or None, "slope": row.tendon_slope or 0.0}
        yield layers("ap_mm2", _strand_material(row), row.ap_mm2, [row.dp_mm], **tendon)


def _side_by_side(row: Columns, layers: list[Bars]) -> list[Bars]:
    """Bars at the level of the strands, which are the last layer, move to both sides of them."""
    if not row.ap_mm2:
        return layers
    *others, strands = layers
    beside = [bars for bars in others if _overlap(bars, strands)]
    if not beside:
        return layers
    sharing = (*beside, strands)
    area = sum(bars.bar_area for bars in sharing)
    with located("ap_mm2"):
        width = min(_layer_width(row, area, row.h_mm - y) for bars in sharing for _, y in bars.at)
    middle = width * strands.bar_area / area
    side = (width - middle) / 2
    x = (middle + side) / 2 + _CLEARANCE * width

    def halves(bars: Bars) -> Bars:
        points = tuple((sign * x, y) for _, y in bars.at for sign in (-1, 1))
        return replace(bars, at=points, area=bars.bar_area / 2, width=side)

    moved = [halves(bars) if bars in beside else bars for bars in others]
    return [*moved, replace(strands, width=middle)]


def _overlap(first: Bars, second: Bars) -> bool:
    reach = sum(bars.bar_area / (bars.width or math.inf) for bars in (first, second)) / 2
    return any(abs(one - other) <= reach for _, one in first.at for _, other in second.at)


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
