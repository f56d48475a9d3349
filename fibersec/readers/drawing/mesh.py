"""The areas that the tagged cells of a plane mesh cover."""

import io
from collections.abc import Iterator
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from fibersec.errors import InputError, suggest
from fibersec.model.polygons import CONTACT_SHARE, ROUND_OFF
from fibersec.parameters.size_limits import at_most
from fibersec.readers.drawing.gmsh import GEOMETRICAL, PHYSICAL, UNTAGGED, is_gmsh, read_gmsh
from fibersec.readers.drawing.layers import (
    FARTHEST,
    GIVE_UNITS,
    MILLIMETRES,
    Contents,
    Key,
    Layer,
    explained_by,
)
from fibersec.readers.files import reading

# The nodes on a cell's edge, in order round it.
_RIMS: dict[str, Any] = {
    **dict.fromkeys(("triangle", "quad", "polygon"), slice(None)),
    **dict.fromkeys(("triangle6", "triangle7"), (0, 3, 1, 4, 2, 5)),
    **dict.fromkeys(("quad8", "quad9"), (0, 4, 1, 5, 2, 6, 3, 7)),
}
_BOOKKEEPING = (GEOMETRICAL, "gmsh:bounding_entities")


def read_mesh(path: Path, key: Key, units: str | None, tag: str | None) -> Contents:
    if units is None:
        raise InputError(f"a mesh states no units; {GIVE_UNITS}")
    scale, warnings = MILLIMETRES[units], list[str]()
    with reading():
        data = path.read_bytes()
    if is_gmsh(data) and tag in (None, PHYSICAL, GEOMETRICAL):
        cells, groups = _from_gmsh(data, tag == GEOMETRICAL, scale, warnings)
    else:
        mesh = _open(path)
        cells, groups = _polygons(list(_rims(mesh)), scale), dict(_groups(mesh, tag))
    with explained_by(warnings):
        return Contents(_layers(cells, groups, key), units, warnings)


def _from_gmsh(
    data: bytes, by_surface: bool, scale: float, warnings: list[str]
) -> tuple[Any, dict[str, Any]]:
    blocks, names, doubts = read_gmsh(data, by_surface)
    tags = {tag for block in blocks for tag in block.tags}
    at_most(len(tags), "regions")
    lost = [name for (dimension, _), name in names.items() if dimension == 2 and name not in tags]
    if lost and not by_surface:
        cause = "; with Mesh.SaveAll, only version 4 keeps the groups" * (UNTAGGED in tags)
        warnings.append(f"no cell is in the group {', '.join(map(repr, lost))}{cause}")
    warnings += doubts
    # One cell without an area stands for all points and lines.
    rims = [*(block.rims for block in blocks), np.empty((1, 0, 3))]
    lines = {name for (dimension, _), name in names.items() if dimension < 2} - {*tags, *lost}
    owners, sizes = [*(block.tags for block in blocks), lines], list(map(len, rims))
    groups = {tag: np.repeat([tag in own for own in owners], sizes) for tag in tags | lines}
    return _polygons(rims, scale), groups


def _layers(cells: Any, groups: dict[str, Any], key: Key) -> list[Layer]:
    is_area = ~shapely.is_missing(cells)
    chosen = {name: members for name, members in groups.items() if key.knows(name)}
    for name, members in chosen.items():
        if members.any() and not (members & is_area).any():
            raise InputError(f"tag {name!r} has only points or lines; give bars beside the mesh")
    ignored = sum((members for name, members in groups.items() if key.ignores(name)), ~is_area)
    claims = sum(chosen.values(), np.zeros(len(cells), dtype=int))
    if (loose := ~ignored & (claims == 0)).any():
        names = [name for name, members in groups.items() if (members & loose).any()]
        raise key.unknown("tag", names) if names else InputError("some cells have no tag")
    if (shared := ~ignored & (claims > 1)).any():
        names = [name for name, members in chosen.items() if (members & shared).any()]
        raise InputError(f"some cells have more than one material, from tags {sorted(names)}")
    kept = {name: cells[members & ~ignored] for name, members in sorted(chosen.items())}
    return [Layer(name, _merged(name, own)) for name, own in kept.items() if len(own)]


def _open(path: Path) -> Any:
    import meshio

    # meshio prints its complaints, even about a good file, and then exits on a bad one.
    with redirect_stdout(said := io.StringIO()), redirect_stderr(said):
        try:
            return meshio.read(path)
        except (Exception, SystemExit) as error:
            cause = said.getvalue() if isinstance(error, SystemExit) else str(error)
            raise InputError(f"cannot be read as a mesh: {' '.join(cause.split())}") from error


def _rims(mesh: Any) -> Iterator[Any]:
    """For each block, the points round each cell. Points and lines have none."""
    at_most(sum(map(len, mesh.cells)), "cells in a mesh")
    points = np.asarray(mesh.points, dtype=float)
    for block in mesh.cells:
        if block.dim < 2 or not len(block):
            yield np.empty((len(block), 0, 3))
        elif block.type not in _RIMS:
            raise InputError(
                f"cells of type {block.type} cannot be read; known: {', '.join(_RIMS)}"
            )
        elif not 0 <= block.data.min() <= block.data.max() < len(points):
            raise InputError("some cells refer to points that the mesh does not have")
        else:
            yield points[block.data[:, _RIMS[block.type]]]


def _polygons(blocks: list[Any], scale: float) -> Any:
    """One for each cell, and None for the points and lines that meshers add along the edges."""
    if not (used := [rims.reshape(-1, rims.shape[2]) for rims in blocks if rims.size]):
        raise InputError("the mesh has no cells with an area")
    points = np.concatenate(used)
    if not (np.abs(points) < FARTHEST / scale).all():
        raise InputError("the mesh's coordinates must be finite numbers, of a sensible size")
    sizes = np.ptp(points, axis=0)
    if sizes[2:].sum() > ROUND_OFF * sizes.max():
        raise InputError("the mesh does not lie in the x-y plane")
    return np.concatenate(
        [shapely.polygons(r[..., :2] * scale) if r.size else np.full(len(r), None) for r in blocks]
    )


def _groups(mesh: Any, tag: str | None) -> Iterator[tuple[str, Any]]:
    """Every name and number that cells go by, each with a mask over all cells."""
    sizes = [len(block) for block in mesh.cells]
    arrays = {
        name: np.concatenate([np.ravel(part) for part in parts])
        for name, parts in mesh.cell_data.items()
    }
    whole = {
        name: values.astype(int)
        for name, values in arrays.items()
        if len(values) == sum(sizes) and np.isfinite(values).all() and not (values % 1).any()
    }
    sets = {name: parts for name, parts in mesh.cell_sets.items() if name not in _BOOKKEEPING}
    if tag is not None and tag not in whole:
        raise InputError(f"no cell array of whole numbers is named {tag!r}. {suggest(tag, whole)}")
    candidates = [tag] if tag else [name for name in whole if name not in _BOOKKEEPING]
    if len(candidates) > 1:
        raise InputError(f"give tag, to choose among the cell arrays {', '.join(candidates)}")
    if not candidates and not sets:
        yield UNTAGGED, np.ones(sum(sizes), dtype=bool)
    for name in candidates:
        yield from _numbered(mesh, name, whole[name], sizes)
    for name, parts in sets.items() if tag is None else ():
        members = np.zeros(sum(sizes), dtype=bool)
        for start, part in zip(np.cumsum([0, *sizes]), parts, strict=False):
            if part is not None:
                members[start + np.asarray(part, dtype=int)] = True
        yield name, members


def _numbered(mesh: Any, array: str, tags: Any, sizes: list[int]) -> Iterator[tuple[str, Any]]:
    # Gmsh numbers its groups afresh in each dimension, and keeps their names apart.
    dimensions = np.repeat([block.dim for block in mesh.cells], sizes)
    for number in np.unique(tags[dimensions == 2]).tolist():
        yield str(number), (tags == number) & (dimensions == 2)
    if array == PHYSICAL:
        for name, (number, dimension) in mesh.field_data.items():
            yield name, (tags == number) & (dimensions == dimension)


def _merged(name: str, cells: Any) -> Any:
    if not (valid := shapely.is_valid(cells)).all():
        reason = shapely.is_valid_reason(cells[valid.argmin()]).lower()
        raise InputError(f"a cell with tag {name!r} is not valid: {reason}")
    area = shapely.union_all(cells)
    if (excess := shapely.area(cells).sum() - area.area) > CONTACT_SHARE * area.area:
        raise InputError(f"the cells with tag {name!r} overlap by {excess:.4g} mm^2")
    return area.simplify(0.0)
