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


def write_frame(frame: Frame, field_data: Mapping[str, Any], path: Path) -> None:
    """Each entry of `field_data` is a number, a list of numbers or rows, or a list of strings."""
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
    added = b"\n".join([_SIGNATURE, opening, _field_data(field_data).encode()])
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
    if 2 <= size <= 4 or (size > 4 and not solid):
        return {2: "line", 3: "triangle", 4: "quad"}.get(size, "polygon")
    raise InputError(f"a {'solid' if solid else 'flat'} cell cannot have {size} points")


def columns(array: Any) -> Any:
    """The array in a type and shape that VTK holds."""
    array = np.asarray(array)
    array = array.astype(np.int64 if array.dtype.kind in "biu" else float)
    return array.reshape(len(array), -1) if array.ndim > 2 else array


def _field_data(entries: Mapping[str, Any]) -> str:
    lines = [_element(name, np.atleast_1d(own)) for name, own in entries.items() if np.size(own)]
    return "\n".join(["<FieldData>", *lines, "</FieldData>"])


def _element(name: str, rows: Any) -> str:
    kind, content = "Float64", rows.ravel().tolist()
    if rows.dtype.kind == "U":
        # VTK spells strings as their bytes, each string ended by a zero.
        kind, content = "String", "".join(f"{text}\0" for text in content).encode()
    width = f' NumberOfComponents="{rows.shape[1]}"' if rows.ndim > 1 else ""
    return (
        f'<DataArray type="{kind}" Name="{_text(name)}" NumberOfTuples="{len(rows)}"{width} '
        f'format="ascii">{" ".join(map(repr, content))}</DataArray>'
    )


def _text(name: str) -> str:
    """An attribute's value. meshio escapes nothing, and writes in the locale's encoding."""
    return escape(name, {'"': "&quot;"}).encode("ascii", "xmlcharrefreplace").decode()
