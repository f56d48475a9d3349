"""One frame as a .vtu file."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import numpy as np

from fibersec.errors import InputError
from fibersec.fields.frames import Frame

_SIGNATURE = b"<!--Written by fibersec-->"
_WEDGE_AS_HEXAHEDRON = (0, 1, 2, 2, 3, 4, 5, 5)


def write_frame(
    frame: Frame, numbers: Mapping[str, Any], materials: Sequence[str], path: Path
) -> None:
    """Write `frame`, with `numbers` and the names of the materials as field data."""
    import meshio

    # Runs of like cells, rather than one block a size, keep the cells in their order.
    blocks = [
        (cell_type(size, frame.solid), np.array(list(run), dtype=np.int64))
        for size, run in groupby(vtk_cells(frame), len)
    ]
    stops = np.cumsum([len(run) for _, run in blocks])[:-1]
    meshio.Mesh(
        np.asarray(frame.points, dtype=float),
        blocks,
        point_data={_text(name): columns(a) for name, a in frame.point_arrays.items()},
        cell_data={_text(name): np.split(columns(a), stops) for name, a in frame.arrays.items()},
    ).write(path, file_format="vtu")
    # meshio drops field data.
    opening = b"<UnstructuredGrid>"
    added = b"\n".join([_SIGNATURE, opening, _field_data(numbers, materials).encode()])
    path.write_bytes(path.read_bytes().replace(opening, added, 1))


def is_ours(path: Path) -> bool:
    """Whether `write_frame` wrote this file."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return _SIGNATURE in file.read(512)


def vtk_cells(frame: Frame) -> list[Sequence[int]]:
    """A wedge becomes a hexahedron with one face collapsed.

    VTK 9.7 reversed the order of a wedge's points, so a true wedge is inside out in some version.
    """
    return [
        [cell[i] for i in _WEDGE_AS_HEXAHEDRON] if frame.solid and len(cell) == 6 else cell
        for cell in frame.cells
    ]


def cell_type(size: int, solid: bool) -> str:
    """meshio's name for a cell of `size` points."""
    if solid and size == 8:
        return "hexahedron"
    if not solid and size >= 2:
        return {2: "line", 3: "triangle", 4: "quad"}.get(size, "polygon")
    raise InputError(f"a {'solid' if solid else 'flat'} cell cannot have {size} points")


def columns(array: Any) -> Any:
    """The array in a type and shape that VTK holds."""
    array = np.asarray(array)
    array = array.astype(np.int64 if array.dtype.kind in "biu" else float)
    return array.reshape(len(array), -1) if array.ndim > 2 else array


def _field_data(numbers: Mapping[str, Any], materials: Sequence[str]) -> str:
    def element(kind: str, name: str, count: int, content: Any) -> str:
        return (
            f'<DataArray type="{kind}" Name="{_text(name)}" NumberOfTuples="{count}" '
            f'format="ascii">{" ".join(map(repr, content))}</DataArray>'
        )

    lines = [
        element("Float64", name, np.size(value), np.ravel(value).tolist())
        for name, value in numbers.items()
    ]
    if materials:
        # VTK spells strings as their bytes, each string ended by a zero.
        spelt = "".join(f"{name}\0" for name in materials).encode()
        lines.append(element("String", "material_names", len(materials), spelt))
    return "\n".join(["<FieldData>", *lines, "</FieldData>"])


def _text(name: str) -> str:
    """An attribute's value. meshio escapes nothing, and writes in the locale's encoding."""
    return escape(name, {'"': "&quot;"}).encode("ascii", "xmlcharrefreplace").decode()
