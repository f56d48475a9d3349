"""Sections from DXF drawings and from meshes."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from fibersec.errors import InputError, located
from fibersec.model.composition import Piece, arrange
from fibersec.model.material import Material
from fibersec.model.parts import Bars
from fibersec.model.section import Section, Source
from fibersec.parameters.base import Parameters, build
from fibersec.readers.drawing.dxf import read_dxf
from fibersec.readers.drawing.layers import Key, Units, explained_by
from fibersec.readers.drawing.mesh import read_mesh
from fibersec.readers.drawing.suspicions import about_pieces
from fibersec.readers.files import check_file
from fibersec.readers.keys import as_table, take_material
from fibersec.readers.paths import with_paths


@dataclass(frozen=True)
class Drawing(Parameters):
    file: Path
    """A DXF drawing, or a mesh."""
    materials: Mapping[str | int, Any]
    """For each layer or tag, a material, or a table of `material` and options."""
    units: Units | None = None
    """Of the coordinates, whatever the file says."""
    ignore: tuple[str | int, ...] = ()
    """Layers, tags or kinds of DXF entity to leave out."""
    tag: str | None = None
    """Which of a mesh's cell arrays holds the tags."""

    def parts(self) -> tuple[list[Piece], list[Bars], Source]:
        key = Key(self.materials, self.ignore)
        with located(self.file.name):
            if not os.path.exists(self.file):
                raise InputError(f"cannot be read: there is no file {self.file}")
            check_file(self.file, "bytes in a drawing")
            if self.file.suffix.lower() == ".dwg":
                raise InputError("DWG cannot be read; save the drawing as DXF")
            if self.file.suffix.lower() != ".dxf":
                layers, units, warnings = read_mesh(self.file, key, self.units, self.tag)
            elif self.tag is not None:
                raise InputError("tag is for meshes; a drawing has layers")
            else:
                layers, units, warnings = read_dxf(self.file, key, self.units)
            with explained_by(warnings):
                pieces, bars = key.parts(layers)
        named = tuple(f"{self.file.name}: {text}" for text in (*warnings, *about_pieces(layers)))
        return pieces, bars, Source(self.file.name, units, self.units is None, named)


def load_drawing(
    path: str | PathLike[str],
    materials: Mapping[Any, Any],
    *,
    units: Units | None = None,
    ignore: Sequence[str | int] = (),
    tag: str | None = None,
) -> Section:
    """Read a section from a DXF drawing, or from a plane mesh in a format that meshio reads.

    - `materials` maps each layer or cell tag to a material, or to a mapping of `material` and
      options.
    - `units` is the unit of the coordinates ("mm", "cm", "m", "in" or "ft"). It overrides the file.
    - `ignore` lists the layers, tags or DXF entity types to leave out. Everything else must have a
      material.
    - `tag` is the name of the cell array that holds the tags of a mesh.
    """
    pieces, bars, source = Drawing(Path(path), materials, units, ignore, tag).parts()  # type: ignore[arg-type]
    with located(source.file), explained_by(source.warnings):
        if not pieces:
            raise InputError("it has bars, but no outline")
        return Section(tuple(arrange(pieces)), tuple(bars), _source=source)


def read_drawing(
    table: dict[str, Any], materials: Mapping[str, Material], folder: Path
) -> tuple[list[Piece], list[Bars], Source]:
    """The `[section.drawing]` table. Without `materials`, layers are named after materials."""
    with located("materials"):
        given = as_table(table.get("materials", {name: name for name in materials}))
    for layer, choice in given.items():
        with located(f"materials.{layer}"):
            given[layer] = use = as_table(
                {"material": choice} if isinstance(choice, str) else choice
            )
            use["material"] = take_material(use, materials)
            if "bars" in use:
                with located("bars"):
                    use["bars"] = take_material({"material": use["bars"]}, materials)
    return build(Drawing, {**with_paths(Drawing, table, folder), "materials": given}).parts()
