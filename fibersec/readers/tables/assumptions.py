"""What is assumed in building a member from a row. Every result repeats it."""

from collections.abc import Iterator

from fibersec.export.warning_kinds import CHECK
from fibersec.readers.tables.columns import RING_BARS, Columns
from fibersec.readers.tables.type_names import BAR_CHOICES, fibre_type_of, is_frp, is_steel

_LEAST_STEEL_MODULUS = 160_000.0
"""Bars and strands of steel measure more than this, and most FRP bars less."""


def assumptions_of(row: Columns) -> Iterator[str]:
    if row.bar_area or not row.ap_mm2:
        yield from _about_bars(row)
    if row.as_top_mm2 and not row.d_top_mm:
        yield "d_top_mm is not given, so it is taken as h_mm - d_mm"
    if row.shape == "C" and row.as_mm2 and not row.bars_in_ring:
        unused = f"{CHECK}bar_dia_mm gives too few or too many bars for a ring, so "
        yield f"{unused if row.bar_dia_mm else ''}as_mm2 is spread over {RING_BARS} equal bars"
    if row.as_top_mm2 and row.fy_top_mpa and is_frp(row.bar_type):
        yield "fy_top_mpa is given, so the top bars are steel, although the other bars are FRP"
    if row.rho_v is None:
        yield "rho_v is not given, so there are no stirrups"
    elif row.rho_v:
        yield from _about_stirrups(row)
    if row.hogging and 0.0 < (row.as_top_mm2 or 0.0) < (row.as_mm2 or 0.0):
        yield (f"{CHECK}in hogging, as_top_mm2 is the tension steel, although as_mm2 is larger")
    if row.rho_h and (is_frp(row.bar_type) or is_frp(row.stirrup_type)):
        yield (
            f"{CHECK}the horizontal web bars (rho_h) are taken as steel, although other bars are "
            "FRP"
        )
    if row.ap_mm2:
        yield from _about_tendons(row)
    if "steel" in row.fibre_type.casefold() and not fibre_type_of(row.fibre_type):
        yield f"fibre_type {row.fibre_type!r} does not give the fibres' shape, so it is not used"


def _about_bars(row: Columns) -> Iterator[str]:
    if is_frp(row.bar_type):
        yield "the FRP bars are linear up to rupture at fu_mpa, and carry no compression"
        return
    if row.es_mpa is None:
        yield "es_mpa is not given, so the steel law's default is used"
    yield from _taken_as_steel("bar_type", row.bar_type, "es_mpa", row.es_mpa)


def _about_stirrups(row: Columns) -> Iterator[str]:
    if is_frp(row.stirrup_type):
        yield (
            f"{CHECK}the FRP stirrups reach fuv_mpa, so that value must allow for the loss of "
            "strength at bends"
        )
        return
    if is_frp(row.bar_type) and not row.stirrup_type:
        yield (
            f"{CHECK}stirrup_type is not given, so the stirrups are steel, although the bars are "
            "FRP"
        )
    yield from _taken_as_steel("stirrup_type", row.stirrup_type, "ev_mpa", row.ev_mpa)


def _taken_as_steel(kind: str, text: str, column: str, modulus: float | None) -> Iterator[str]:
    if text and not is_steel(text):
        yield (f"{CHECK}{kind} {text!r} is not known, so it is taken as steel; {BAR_CHOICES}")
    if modulus and modulus < _LEAST_STEEL_MODULUS:
        yield (
            f"{CHECK}the reinforcement is taken as steel that yields, although {column} = "
            f"{modulus:g} is far below the modulus of steel; for FRP, write FRP under {kind}"
        )


def _about_tendons(row: Columns) -> Iterator[str]:
    place = "on one ring" if row.shape == "C" else "in one layer at dp_mm"
    yield f"the tendons are bonded steel strands {place}, fully anchored and without ducts"
    if row.fpe_mpa:
        yield "fpe_mpa is the stress after all losses, under prestress alone"
    else:
        yield "fpe_mpa is 0, so the strands are not stressed"
    for column in ("fpy_mpa", "ep_mpa"):
        if not getattr(row, column):
            yield f"{column} is not given, so the strand law's default is used"
    if row.tendon_slope is None and row.shape != "C":
        yield "tendon_slope is not given, so the tendons are horizontal"
    if row.ep_mpa and row.ep_mpa < _LEAST_STEEL_MODULUS:
        yield (
            f"{CHECK}the tendons are taken as steel strands, although ep_mpa = {row.ep_mpa:g} is "
            "far below the modulus of steel; FRP tendons need a case file"
        )
