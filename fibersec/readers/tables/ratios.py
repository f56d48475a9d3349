"""Steel areas and shear spans that a row gives as ratios, as test databases do."""

from collections.abc import Iterator, Mapping

from fibersec.errors import InputError
from fibersec.readers.tables.columns import RATIOS

_MOST_STEEL = 0.1
"""Few beams have more, and few have less than 0.1%, so this parts fractions from percentages."""
_MOST_SPAN_RATIO = 50.0
"""Shear tests end near 10, and shear spans in mm start near 100."""
_LEAST = {"rho_l": 0.001, "rho_top": 0.0005, "rho_v": 0.0002, "rho_h": 0.0002, "vf": 0.0005}
"""Less than members have, but what a fraction becomes under a heading in per cent."""
_ROUNDING = 0.1
"""How far a published ratio may be from the sizes that are published with it."""


def convert_ratios(
    given: Mapping[str, float], in_percent: set[str], *, hogging: bool, circle: bool
) -> Iterator[tuple[str, float, str]]:
    """For each ratio: the column that it replaces, that column's value, and what was assumed."""
    for name in (name for name in RATIOS if name in given):
        ratio, column = given[name], RATIOS[name]
        if ratio < 0:
            raise InputError(f"{name} should not be negative (got {ratio:g})")
        if name == "a_d":
            if ratio > _MOST_SPAN_RATIO:
                raise InputError(f"a/d = {ratio:g} is implausible; a length belongs under a_mm")
        elif ratio and (hogging or circle):
            raise InputError(
                f"{name} has more than one meaning for a circle or in hogging; give {column}"
            )
        elif ratio > _MOST_STEEL and name not in in_percent:
            raise InputError(
                f"{name} = {ratio:g} is implausible as a fraction; if it is in per cent, head the "
                f"column {name}_pct"
            )
        size, symbol = _divisor(name, given, hogging)
        if not size:
            raise InputError(f"missing {symbol}, which {name} needs")
        note = f"{column} = {ratio * size:.5g} is {name} times {symbol}"
        if name == "rho_l":
            note += ", so the ratio is taken as that of the tension steel alone"
        yield column, float(f"{ratio * size:.12g}"), note if ratio else ""


def ratio_doubts(
    given: Mapping[str, float], unread: Mapping[str, float], in_percent: set[str], *, hogging: bool
) -> Iterator[str]:
    """`unread` are the ratios of a table that also has the columns which they would replace."""
    for name, least in _LEAST.items():
        if name in in_percent and 0 < given.get(name, 0.0) < least:
            yield f"{name} is only {100 * given[name]:g}%; is it a fraction, and not in per cent?"
    if given.get("rho_l") and given.get("compression_kn"):
        yield (
            "rho_l is taken as the tension steel over b d, but tables of columns and walls often "
            "give all the steel over b h; if this one does, give as_mm2 and as_top_mm2"
        )
    for name, ratio in unread.items():
        column, (size, symbol) = RATIOS[name], _divisor(name, given, hogging)
        own = given.get(column, 0.0)
        # A ratio that is not read may be in per cent without saying so.
        scales = (1.0,) if name == "a_d" or name in in_percent else (1.0, 0.01)
        if size and all(abs(scale * ratio * size - own) > _ROUNDING * own for scale in scales):
            used = f"{column} = {own:g} is used" if own else f"{column} is empty or zero"
            yield f"{used}, although {name} times {symbol} is {ratio * size:.5g}"


def _divisor(name: str, given: Mapping[str, float], hogging: bool) -> tuple[float, str]:
    """What the ratio is taken over, and its name. It is zero if the row does not give it."""
    depth = given.get("d_mm", 0.0)
    if name != "a_d":
        return given.get("b_mm", 0.0) * depth, "b_mm d_mm"
    if hogging:
        top = given.get("d_top_mm")
        return given.get("h_mm", top) - top if top else 0.0, "(h_mm - d_top_mm)"
    return (given["dp_mm"], "dp_mm") if not depth and given.get("dp_mm") else (depth, "d_mm")
