"""Gmsh's MSH format, versions 1, 2 and 4.

meshio cannot read it with all elements saved, with parametric nodes or in partitions.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from fibersec.errors import InputError
from fibersec.parameters.size_limits import at_most

UNTAGGED = "0"
PHYSICAL, GEOMETRICAL = "gmsh:physical", "gmsh:geometrical"
_UNSPLIT = "save the whole mesh with Mesh.PartitionSplitMeshFiles = 0"


def _types() -> Iterator[tuple[int, tuple[int, list[int]]]]:
    """For each type of element: how many nodes it has, and those on its rim, in order."""
    for nodes, kind in enumerate((15, 1, 8, 26, 27, 28, 62, 63, 64, 65, 66), start=1):
        yield kind, (nodes, [])
    for corners, complete, serendipity in (
        (3, (2, 9, 21, 23, 25, 42, 43, 44, 45, 46), (2, 9, 20, 22, 24, 52, 53, 54, 55, 56)),
        (4, (3, 10, 36, 37, 38, 47, 48, 49, 50, 51), (3, 16, 39, 40, 41, 57, 58, 59, 60, 61)),
    ):
        for order, kinds in enumerate(zip(complete, serendipity, strict=True), start=1):
            sides = np.arange(corners, corners * order).reshape(corners, order - 1)
            rim = np.column_stack((range(corners), sides)).ravel().tolist()
            yield kinds[1], (len(rim), rim)
            yield (
                kinds[0],
                ((order + 1) * (order + 2) // 2 if corners == 3 else (order + 1) ** 2, rim),
            )


_TYPES = dict(_types())


class Block(NamedTuple):
    """Cells of one type that have the same tags."""

    rims: Any
    """For each cell, the x, y and z of the nodes round it."""
    tags: set[str]


class Mesh(NamedTuple):
    blocks: list[Block]
    names: dict[tuple[int, int], str]
    """Of the physical groups, by dimension and number."""
    warnings: list[str]


class _Numbers:
    """The numbers of one section, in text or in binary. Kinds are numpy's codes."""

    def __init__(self, body: bytes, order: str | None) -> None:
        self._data: Any = body if order else np.array(body.split(), dtype=float)
        self._order, self._at = order, 0

    def __len__(self) -> int:
        return len(self._data)

    def take(self, count: int, kind: str = "i4") -> Any:
        size = count * (int(kind[1]) if self._order else 1)
        if not 0 <= size <= len(self._data) - self._at:
            raise ValueError("a section ends too early")
        part, self._at = self._data[self._at : self._at + size], self._at + size
        values = np.frombuffer(part, self._order + kind) if self._order else part
        return values.astype(float if kind == "f8" else np.int64)

    def one(self, kind: str = "i4") -> int:
        return int(self.take(1, kind)[0])

    def listed(self, kind: str) -> list[int]:
        """Whole numbers that follow their count, which is of this kind."""
        return list(self.take(self.one(kind)).tolist())

    def finish(self) -> None:
        if len(self._data) - self._at > 2 * bool(self._order):  # binary ends with a line break
            raise ValueError("a section is longer than it says")


def is_gmsh(data: bytes) -> bool:
    return data.lstrip().startswith((b"$MeshFormat", b"$NOD", b"$Comments"))


def read_gmsh(data: bytes, by_surface: bool) -> Mesh:
    """The tags are the physical groups, or else the numbers of the surfaces."""
    try:
        with np.errstate(all="ignore"):
            return _File(data).mesh(by_surface)
    except InputError:
        raise
    except (ValueError, LookupError, OverflowError) as error:
        raise InputError(
            f"cannot be read as a Gmsh mesh, because it is damaged: {error}"
        ) from error


class _File:
    def __init__(self, data: bytes) -> None:
        self._data = data
        head, _, mark = (self._body("MeshFormat") or b"1 0 8").partition(b"\n")
        version, binary, size = head.split()
        self._version, self._size = float(version), f"u{int(size)}"
        if int(self._version) not in (1, 2, 4) or int(size) not in (4, 8):
            raise InputError(f"MSH {self._version:g} cannot be read; save it as version 4.1 or 2.2")
        self._order = ("<" if mark.startswith(b"\1") else ">") if int(binary) else None
        self._groups: dict[int, list[int]] = {}
        self._parents: dict[int, int] = {}
        self._ghosts: set[int] = set()
        self._warnings: list[str] = []

    def _body(self, name: str) -> bytes | None:
        starts = list(re.finditer(rb"\$%b\r?\n" % name.encode(), self._data))
        if not starts:
            return None
        end = self._data.find(
            b"$END" if name.isupper() else b"$End" + name.encode(), starts[0].end()
        )
        if end < 0 or len(starts) > 1:
            raise ValueError(f"${name} has no end, or comes twice")
        return self._data[starts[0].end() : end]

    def _section(self, *names: str) -> tuple[str, int, _Numbers]:
        """Before version 4, a count in text comes first."""
        for name in names:
            if (body := self._body(name)) is not None:
                count, _, rest = body.partition(b"\n") if self._version < 4 else (b"0", b"", body)
                return name, int(count), _Numbers(rest, self._order)
        raise ValueError(f"it has no ${names[0]}")

    def mesh(self, by_surface: bool) -> Mesh:
        named = re.findall(rb'(\d+) +(\d+) +"(.*)"', self._body("PhysicalNames") or b"")
        names = {(int(d), int(n)): name.decode(errors="replace") for d, n, name in named}
        if self._version < 4:
            (numbers, points), cells = self._old_nodes(), list(self._old_cells())
        else:
            self._entities()
            (numbers, points), cells = self._nodes(), list(self._cells())
        order, blocks = np.argsort(numbers), []
        for nodes, surface, groups in cells:
            if not np.isin(nodes, numbers).all():
                raise InputError("some cells refer to points that the mesh does not have")
            tags = {str(abs(n)) for n in groups} | {names.get((2, abs(n)), "") for n in groups}
            tags = {str(surface)} if by_surface else tags - {""} or {UNTAGGED}
            blocks.append(Block(points[order[np.searchsorted(numbers, nodes, sorter=order)]], tags))
        surfaces = self._groups.keys() - self._parents.keys()
        if unsaved := sorted(surfaces - {surface for _, surface, _ in cells}):
            self._warnings.append(
                f"surface {', '.join(map(str, unsaved))} has no cells and is left out; "
                "Gmsh saves only the surfaces that are in a physical group"
            )
        return Mesh(blocks, names, self._warnings)

    def _old_nodes(self) -> tuple[Any, Any]:
        name, count, source = self._section("Nodes", "ParametricNodes", "NOD")
        numbers, points = [], []
        is_parametric = name == "ParametricNodes" or (name == "NOD" and len(source) > 4 * count)
        for _ in range(count):
            numbers.append(source.one())
            points.append(source.take(3, "f8"))
            if is_parametric:
                dimension = source.take(2)[0]
                source.take(dimension if dimension < 3 else 0, "f8")
        source.finish()
        return np.array(numbers), np.array(points)

    def _old_elements(self) -> Iterator[tuple[int, list[int], list[int]]]:
        """The type, the tags and the nodes of each."""
        _, count, source = self._section("Elements", "ELM")
        at_most(count, "cells in a mesh")
        run = 0
        for _ in range(count):
            if not self._order:
                kind = int(source.take(2)[1])
                tags = source.take(3).tolist()[:2] if self._version < 2 else source.listed("i4")
            else:
                if not run:
                    kind, run, tag_count = source.take(3).tolist()
                run, tags = run - 1, source.take(1 + tag_count).tolist()[1:]
            yield kind, tags, source.take(_type(kind)[0]).tolist()
        source.finish()

    def _old_cells(self) -> Iterator[tuple[Any, int, Any]]:
        """A cell is written once for each of its groups."""
        groups, blocks, partitions = defaultdict(set), defaultdict(list), set()
        for kind, tags, nodes in self._old_elements():
            if rim := tuple(nodes[n] for n in _type(kind)[1]):
                group, surface = [*tags, 0, 0][:2]
                groups[rim, surface].update([group] if group else [])
                partitions.update(tags[3:4])
        if len(partitions - {0}) == 1:
            self._warnings.append(f"it may hold only one partition; if so, {_UNSPLIT}")
        for (rim, surface), own in groups.items():
            blocks[len(rim), surface, frozenset(own)].append(rim)
        return ((np.array(rims), surface, own) for (_, surface, own), rims in blocks.items())

    def _entities(self) -> None:
        for name in ("Entities", "PartitionedEntities"):
            if self._body(name) is None:
                continue
            source, is_cut = self._section(name)[2], name != "Entities"
            if is_cut:
                source.one(self._size)  # how many partitions
                self._ghosts = set(source.take(2 * source.one(self._size))[::2].tolist())
            for dimension, count in enumerate(source.take(4, self._size).tolist()):
                for _ in range(count):
                    number = source.one()
                    parent = source.take(2).tolist() if is_cut else None
                    if is_cut:
                        source.listed(self._size)  # its partitions
                    source.take(6 if dimension or self._version < 4.1 else 3, "f8")
                    groups = source.listed(self._size)
                    if dimension:
                        source.listed(self._size)
                    if dimension == 2:
                        self._groups[number] = groups
                        if parent:
                            self._parents[number] = parent[1]

    def _blocks(self, source: _Numbers) -> Iterator[tuple[int, int, int, int]]:
        """The dimension, the entity, the kind and the count of each."""
        is_old = self._version < 4.1
        for _ in range(source.take(2 if is_old else 4, self._size)[0]):
            first, second, kind = source.take(3).tolist()
            dimension, entity = (second, first) if is_old else (first, second)
            yield dimension, entity, kind, source.one(self._size)
        source.finish()

    def _nodes(self) -> tuple[Any, Any]:
        source, numbers, points = self._section("Nodes")[2], [], []
        for dimension, _, is_parametric, count in self._blocks(source):
            width = 3 + dimension * bool(is_parametric)
            if self._version < 4.1:
                rows = source.take(count * (1 + width), "f8").reshape(count, 1 + width)
                numbers.append(rows[:, 0].astype(np.int64))
                points.append(rows[:, 1:4])
            else:
                numbers.append(source.take(count, self._size))
                points.append(source.take(count * width, "f8").reshape(count, width)[:, :3])
        return np.concatenate(numbers), np.concatenate(points)

    def _cells(self) -> Iterator[tuple[Any, int, Any]]:
        source, total, parts = self._section("Elements")[2], 0, set()
        for _, entity, kind, count in self._blocks(source):
            at_most(total := total + count, "cells in a mesh")
            nodes, rim = _type(kind)
            rows = source.take(count * (1 + nodes), self._size).reshape(count, 1 + nodes)
            if rim and count and entity not in self._ghosts:
                parts.add(entity)
                surface = self._parents.get(entity, entity)
                groups = self._groups.get(entity, []) + self._groups.get(surface, [])
                yield rows[:, 1:][:, rim], surface, groups
        saved = {self._parents[part] for part in parts & self._parents.keys()}
        for part in self._parents.keys() - parts - self._ghosts:
            if self._groups[part] or self._parents[part] in saved:
                raise InputError(f"it holds only some partitions; {_UNSPLIT}")


def _type(kind: int) -> tuple[int, list[int]]:
    if kind not in _TYPES:
        raise InputError(f"elements of Gmsh type {kind} cannot be read; mesh the section in 2D")
    return _TYPES[kind]
