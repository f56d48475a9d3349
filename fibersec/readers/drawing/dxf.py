"""What is drawn in the model space of a DXF file."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from fibersec._types import Floats
from fibersec.errors import InputError, located
from fibersec.parameters.size_limits import at_most
from fibersec.readers.drawing.curves import CURVES, Axes, boundary, trace
from fibersec.readers.drawing.figures import Sheet, nested
from fibersec.readers.drawing.layers import GIVE_UNITS, MILLIMETRES, Contents, Key, explained_by
from fibersec.readers.drawing.sorting import sort_figures
from fibersec.readers.drawing.suspicions import about_frames, about_units

_UNIT_CODES = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
_LETTERING = {"TEXT", "MTEXT", "DIMENSION", "ARC_DIMENSION", "LARGE_RADIAL_DIMENSION"}
_ANNOTATION = _LETTERING | {
    *("ATTDEF", "LEADER", "MULTILEADER", "MLEADER", "TOLERANCE", "ACAD_TABLE"),
    *("XLINE", "RAY", "VIEWPORT"),
}
_CHAIN_LINE = re.compile(r"CENT(ER|RE)|DASHDOT|ISO(04|08|10)W", re.IGNORECASE)
_AROUND_TEXT = 8
"""The flag of a hatch's loop that only keeps the pattern clear of some text."""
_DEEPEST_LOOP = {1: 1, 2: 0}
"""By a hatch's style: islands that lie deeper than this are not seen."""
Placed = tuple[str, Any, Axes]


def read_dxf(path: Path, key: Key, given: str | None) -> Contents:
    document = _open(path)
    if not (units := given or _UNIT_CODES.get(document.header.get("$INSUNITS", 0))):
        raise InputError(f"the drawing states no units that fibersec knows; {GIVE_UNITS}")
    sheet = Sheet(scale := MILLIMETRES[units])
    world = Axes(np.diag([scale, scale, scale, 1.0]))
    with _damage():
        placed = list(_entities(document.modelspace(), "0", world, 0, count(1)))
        drawn = _wanted(placed, key)
        for layer, entities in drawn.items():
            for entity, axes in entities:
                _draw(sheet, layer, entity, axes)
        lettering = [_position(e, axes) for _, e, axes in placed if e.dxftype() in _LETTERING]
    warnings: list[str] = []
    with explained_by(warnings):
        if not given and sheet.extents:
            warnings += about_units(sheet, units)
        warnings += sheet.warnings
        layers = sort_figures(sheet, key, warnings)
    return Contents(layers, units, [*warnings, *about_frames(layers, lettering)])


def _open(path: Path) -> Any:
    try:
        from ezdxf.filemanagement import readfile
    except ImportError as error:
        raise InputError('reading DXF needs ezdxf: pip install "fibersec[dxf]"') from error
    with _damage():
        document = readfile(path)
    # ezdxf makes up a header, in metres, for a file that has none.
    if b"$INSUNITS" not in path.read_bytes():
        document.header["$INSUNITS"] = 0
    return document


@contextmanager
def _damage() -> Iterator[None]:
    """A damaged file raises whatever ezdxf meets, even after it has been opened."""
    try:
        with np.errstate(all="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"cannot be read as DXF: {str(error) or type(error).__name__}") from error


def _entities(
    source: Iterable[Any], outer: str, axes: Axes, depth: int, tally: Iterator[int]
) -> Iterator[Placed]:
    """Each entity with its layer. What is on layer 0 in a block takes the block's layer."""
    from ezdxf.lldxf.encoding import decode_dxf_unicode
    from ezdxf.xclip import XClip

    at_most(depth, "levels of nesting")
    for entity in source:
        at_most(next(tally), "entities in a drawing")
        if not entity.dxf.is_supported("layer"):  # a kind that ezdxf keeps as raw tags
            yield decode_dxf_unicode(entity.graphic_properties().get("layer", outer)), entity, axes
            continue
        layer = outer if entity.dxf.layer == "0" else decode_dxf_unicode(entity.dxf.layer)
        if entity.dxf.invisible:  # a dynamic block's other states
            continue
        if entity.dxftype() != "INSERT" or not entity.block() or XClip(entity).is_clipping_enabled:
            yield layer, entity, axes
            continue
        at_most(entity.dxf.row_count * entity.dxf.column_count, "entities in a drawing")
        for insert in entity.multi_insert() if entity.mcount > 1 else [entity]:
            # ezdxf's own copies cannot hold the skew of a turned block inside a stretched one.
            inner = Axes(np.array(list(insert.matrix44().rows())) @ axes.matrix)
            yield from _entities(entity.block(), layer, inner, depth + 1, tally)


def _wanted(placed: list[Placed], key: Key) -> dict[str, list[tuple[Any, Axes]]]:
    drawn, spellings = defaultdict(list), dict[str, str]()
    for layer, entity, axes in placed:
        kind = entity.dxftype()
        is_note = kind in _ANNOTATION or (kind == "POINT" and layer.casefold() == "defpoints")
        # Ignoring a layer that is named CIRCLE must not drop the bars on other layers.
        is_ignored = kind not in ("CIRCLE", "LWPOLYLINE", "POLYLINE") and key.ignores(kind)
        if not (is_note or is_ignored or key.ignores(layer)):
            drawn[spellings.setdefault(layer.casefold(), layer)].append((entity, axes))
    if unknown := [layer for layer in drawn if not key.knows(layer)]:
        raise key.unknown("layer", unknown)
    return drawn


def _draw(sheet: Sheet, layer: str, entity: Any, axes: Axes) -> None:
    kind = entity.dxftype()
    if kind not in CURVES and kind != "HATCH":
        what = "a block that is clipped, empty or in another file, " * (kind == "INSERT")
        raise InputError(
            f"layer {layer!r} has an entity of kind {kind}, {what}which cannot be read; if it is "
            f"part of the section, explode or redraw it, and if not, list {kind!r} in ignore"
        )
    with located(f"a {kind} on layer {layer!r}"):
        if kind == "HATCH":
            sheet.add_hatch(layer, _hatched(sheet, entity, axes))
            return
        points = trace(entity, axes)
    name = "polyline" if kind.endswith("POLYLINE") else kind.lower()
    if not _CHAIN_LINE.search(entity.dxf.linetype):
        sheet.add_curve(layer, name, points)
    elif kind != "LINE":
        place = sheet.place(layer, name, points[0])
        sheet.warnings.append(f"{place} is left out, because it is drawn as a centre line")


def _hatched(sheet: Sheet, hatch: Any, axes: Axes) -> Any:
    loops = []
    for path in hatch.paths:
        if not path.path_type_flags & _AROUND_TEXT:
            edges = [edge for edge in boundary(hatch, path, axes) if np.ptp(edge, axis=0).any()]
            loops += sheet.loops(edges)
    return nested(loops, _DEEPEST_LOOP.get(hatch.dxf.hatch_style))


def _position(entity: Any, axes: Axes) -> Any:
    name = "insert" if entity.dxftype().endswith("TEXT") else "defpoint"
    at: Floats = np.array([*entity.dxf.get(name, (0, 0, 0)), 1.0]) @ axes.matrix
    return shapely.Point(at[:2])
