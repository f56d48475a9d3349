"""The `[section]` table of a case file."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import shapely

from fibersec.errors import InputError, located, suggest
from fibersec.model.bar_layout import Along
from fibersec.model.composition import arrange
from fibersec.model.material import Material
from fibersec.model.parts import Bars, Region, Stirrups
from fibersec.model.section import Section
from fibersec.model.shapes import ring, row
from fibersec.parameters.base import Parameters, build, fields_of
from fibersec.parameters.size_limits import at_most
from fibersec.quantities import Angle, Count, Length, Point
from fibersec.readers.case.regions import read_region
from fibersec.readers.drawing import read_drawing
from fibersec.readers.drawing.layers import explained_by
from fibersec.readers.keys import as_table, entries, take, take_material


@dataclass(frozen=True)
class BarRow(Parameters):
    start: Point
    """Centre of the first bar."""
    end: Point
    """Centre of the last bar."""
    count: Count
    """How many bars."""


@dataclass(frozen=True)
class BarRing(Parameters):
    radius: Length
    """To the bars' centres."""
    count: Count
    """How many bars."""
    centre: Point = (0.0, 0.0)
    """Of the ring."""
    start_angle: Angle = -90.0
    """Of the first bar, anticlockwise from x."""


def read_section(data: Any, materials: Mapping[str, Material], folder: Path) -> Section:
    with located("section"):
        table = as_table(data)
    # Sizes are counted on the way, so that a file which asks for too much is refused early.
    outlines, pieces, derived, vertices, bar_count = [], [], [], 0, 0
    for place, entry in entries(table, "regions", "section."):
        with located(place):
            outline, (own, *others) = read_region(place.removeprefix("section."), entry, materials)
            at_most(vertices := vertices + int(shapely.get_num_coordinates(outline)), "vertices")
        outlines.append(outline)
        pieces.append(own)
        derived += others
    drawn_bars: list[Bars] = []
    source = None
    if "drawing" in table:
        with located("section.drawing"):
            drawing = as_table(take(table, "drawing"))
            drawn, drawn_bars, source = read_drawing(drawing, materials, folder)
        derived += drawn
    doubts = source.warnings if source else ()
    with located("section"), explained_by(doubts):
        # Whatever has no table of its own comes last, so that numbers match those in the file.
        if not (regions := tuple(arrange(pieces + derived))):
            raise InputError("missing regions")

    bars, stirrups = [], []
    for place, entry in entries(table, "bars", "section."):
        with located(place):
            entry["material"] = take_material(entry, materials)
            bars.append(_bars(entry, regions, outlines))
            at_most(bar_count := bar_count + len(bars[-1].at), "bars")
    for place, entry in entries(table, "stirrups", "section."):
        with located(place):
            entry["material"] = take_material(entry, materials)
            stirrups.append(build(Stirrups, entry))
    with located("section"), explained_by(doubts):
        if len(stirrups) > 1:
            raise InputError("give one set of stirrups, with the area of all its legs")
        for key in table.keys() - fields_of(Section).keys():
            raise InputError(
                f"unknown key {key!r}. {suggest(key, [*fields_of(Section), 'drawing'])}"
            )
        parts = {"regions": regions, "bars": bars + drawn_bars}
        section = build(Section, {**table, **parts, "stirrups": next(iter(stirrups), None)})
        return replace(section, _source=source) if source else section


def _outline(region: Any, regions: tuple[Region, ...], outlines: list[Any]) -> Any:
    """What cover is measured from: one region as its table gives it, or the whole section."""
    if region is None:
        return Section(regions).outline
    if type(region) is not int or not 0 <= region < len(outlines):
        raise InputError(f"region should number one of the {len(outlines)} regions, from 0")
    return outlines[region]


def _bars(table: dict[str, Any], regions: tuple[Region, ...], outlines: list[Any]) -> Bars:
    if len(table.keys() & {"at", "row", "ring", "along"}) > 1:
        raise InputError("give only one of at, row, ring and along")
    if "along" in table:
        with located("along"):
            pattern = as_table(take(table, "along"))
            outline = _outline(pattern.pop("region", None), regions, outlines)
            along = build(Along, pattern)
        return along.place(outline, table)
    for key, kind, points in (("row", BarRow, row), ("ring", BarRing, ring)):
        if key in table:
            with located(key):
                table["at"] = points(**vars(build(kind, as_table(take(table, key)))))
    return build(Bars, table)
