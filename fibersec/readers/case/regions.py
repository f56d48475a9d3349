"""One `[[section.regions]]` table of a case file."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from fibersec.errors import InputError, located, suggest
from fibersec.model.composition import Piece, cover_and_core, filling
from fibersec.model.material import Material
from fibersec.model.parts import Region
from fibersec.model.polygons import Outline, footprint
from fibersec.model.shapes import SHAPES
from fibersec.parameters.base import Parameters, build, fields_of
from fibersec.quantities import Length, Point
from fibersec.readers.keys import as_table, take_material, take_name


@dataclass(frozen=True)
class Polygon(Parameters):
    polygon: tuple[Point, ...]
    """The corners, in either direction."""


@dataclass(frozen=True)
class Options(Parameters):
    holes: tuple[tuple[Point, ...], ...] = ()
    """The corners of each."""
    initial_strain: Any = None
    """Added to the section's strain: a number, or a table of `cast_at`."""
    embedded: bool = False
    """Whether it displaces the regions around it."""
    core: Any = None
    """A core of another material; the region's own is then the cover."""
    fill: Any = None
    """What fills the holes, as in a tube."""


@dataclass(frozen=True)
class Core(Parameters):
    material: Material
    """Of the core; the region's own is then that of the cover."""
    inset: Length
    """From the faces to the edge of the core."""


@dataclass(frozen=True)
class Fill(Parameters):
    material: Material
    """What fills the holes."""
    initial_strain: Any = None
    """The filling's own; it does not share the tube's."""


def read_region(
    name: str, table: dict[str, Any], materials: Mapping[str, Material]
) -> tuple[Outline, list[Piece]]:
    """The outline as the table gives it, and its pieces: its own, then any core and filling."""
    material, kind = take_material(table, materials), _kind(table)
    known = {*fields_of(kind), *fields_of(Options)}
    for key in table.keys() - known:
        raise InputError(f"unknown key {key!r}. {suggest(key, {*known, 'shape'})}")
    options = build(Options, {key: table.pop(key) for key in fields_of(Options) if key in table})
    outline = build(kind, table).polygon
    whole = Region(material, outline, options.holes, initial_strain=options.initial_strain)

    regions = {name: whole}
    if options.core is not None:
        with located("core"):
            core = build(Core, _with_material(options.core, materials))
            cover, inside = cover_and_core(whole, core.material, core.inset)
        regions = {name: cover, f"the core of {name}": inside}
    if options.fill is not None:
        with located("fill"):
            fill = build(Fill, _with_material(options.fill, materials))
            regions[f"the fill of {name}"] = filling(whole, **vars(fill))
    envelope = footprint(whole.polygon) if options.embedded else None
    return whole.polygon, [Piece(label, region, envelope) for label, region in regions.items()]


def _kind(table: dict[str, Any]) -> Any:
    if "shape" not in table:
        return Polygon
    name = take_name(table, "shape")
    if name not in SHAPES:
        raise InputError(f"unknown shape {name!r}. {suggest(name, SHAPES)}")
    return SHAPES[name]


def _with_material(value: Any, materials: Mapping[str, Material]) -> dict[str, Any]:
    table = as_table(value)
    table["material"] = take_material(table, materials)
    return table
