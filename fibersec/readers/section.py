"""The `[section]` table of a case file."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from fibersec.errors import InputError, located, suggest
from fibersec.model.material import Material
from fibersec.model.parts import Bars, Region, Stirrups
from fibersec.model.section import Section
from fibersec.model.shapes import SHAPES, ring, row
from fibersec.parameters import Parameters, build
from fibersec.quantities import Angle, Count, Length, Point
from fibersec.readers.keys import as_table, entries, take, take_name


@dataclass(frozen=True)
class _Polygon(Parameters):
    polygon: tuple[Point, ...]
    holes: tuple[tuple[Point, ...], ...] = ()


@dataclass(frozen=True)
class _Row(Parameters):
    start: Point
    end: Point
    count: Count


@dataclass(frozen=True)
class _Ring(Parameters):
    radius: Length
    count: Count
    centre: Point = (0.0, 0.0)
    start_angle: Angle = -90.0


def read_section(data: Any, materials: Mapping[str, Material]) -> Section:
    with located("section"):
        table = as_table(data)
    parts: dict[str, list[Any]] = {"regions": [], "bars": [], "stirrups": []}
    for key, read in (("regions", _region), ("bars", _bars), ("stirrups", _stirrups)):
        for place, entry in entries(table, key, "section."):
            with located(place):
                parts[key].append(read(_material(entry, materials), entry))
    with located("section"):
        if not parts["regions"]:
            raise InputError("missing regions")
        if len(parts["stirrups"]) > 1:
            raise InputError("give one set of stirrups, with the area of all its legs")
        return build(Section, {**table, **parts, "stirrups": next(iter(parts["stirrups"]), None)})


def _material(table: dict[str, Any], materials: Mapping[str, Material]) -> Material:
    name = take_name(table, "material")
    if name not in materials:
        raise InputError(f"unknown material {name!r}. {suggest(name, materials)}")
    return materials[name]


def _region(material: Material, table: dict[str, Any]) -> Region:
    if "shape" not in table:
        outline = build(_Polygon, table)
        return Region(material, outline.polygon, outline.holes)
    name = take_name(table, "shape")
    if name not in SHAPES:
        raise InputError(f"unknown shape {name!r}. {suggest(name, SHAPES)}")
    holes = build(_Polygon, {"polygon": (), "holes": table.pop("holes", ())}).holes
    return Region(material, build(SHAPES[name], table), holes)


def _bars(material: Material, table: dict[str, Any]) -> Bars:
    if len(table.keys() & {"at", "row", "ring"}) > 1:
        raise InputError("give only one of at, row and ring")
    for key, pattern, points in (("row", _Row, row), ("ring", _Ring, ring)):
        if key in table:
            with located(key):
                table["at"] = points(**vars(build(pattern, as_table(take(table, key)))))
    return build(Bars, {"material": material, **table})


def _stirrups(material: Material, table: dict[str, Any]) -> Stirrups:
    return build(Stirrups, {"material": material, **table})
