"""What can be read from a drawing, but is probably not what was meant."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import shapely

from fibersec.errors import InputError
from fibersec.model.polygons import CONTACT_SHARE, ROUND_OFF
from fibersec.readers.drawing.figures import Figure, Sheet
from fibersec.readers.drawing.layers import GIVE_UNITS, Key, Layer

_SMALLEST, _LARGEST = 10.0, 60_000.0
"""In mm: the sizes that are believed at all."""
_SMALL, _LARGE = 100.0, 2500.0
"""In mm: most sections lie between. Drawn in mm and read in inches, the least is the greatest."""
_THINNEST_BAR = 4.0
_SHADING = 0.01
"""Of a layer's area: what its hatch may miss or add without a warning."""
_PAPERS = (math.sqrt(2), 11 / 8.5, 17 / 11)
_PAPER_TOLERANCE = 0.002
_STIRRUP = "move it to a layer in ignore, and give the stirrups in [[section.stirrups]]"


def about_units(sheet: Sheet, units: str) -> Iterator[str]:
    """Many drawings keep the units of the template that they began from."""
    width, height = np.ptp(sheet.extents, axis=0).tolist()
    size, stated = max(width, height), f"in the units that it states ({units}) the drawing"
    if not _SMALLEST <= size <= _LARGEST:
        raise InputError(
            f"{stated} is {size:.4g} mm across, which is hard to believe; {GIVE_UNITS}"
        )
    thinnest = min((f.circle[1] for f in sheet.closed if f.circle), default=math.inf)
    could_be_mm = units != "mm" and size > _LARGE and size / sheet.scale >= _SMALL
    if could_be_mm or size < _SMALL or thinnest < _THINNEST_BAR:
        bars = f", with a circle of {thinnest:g} mm" * (thinnest < _THINNEST_BAR)
        yield (
            f"{stated} is {width:.6g} x {height:.6g} mm{bars}, so it may have been drawn in "
            f"{'mm' if could_be_mm else 'other units'}; to correct or confirm this, {GIVE_UNITS}"
        )


def about_pieces(layers: Sequence[Layer]) -> Iterator[str]:
    whole = shapely.union_all([layer.area for layer in layers])
    if whole.is_empty:
        return
    hairline = 100 * ROUND_OFF * math.sqrt(whole.area)
    pieces = shapely.get_parts(whole.buffer(hairline, join_style="mitre"))
    if len(pieces) > 1:
        gap = pieces[0].distance(shapely.multipolygons(pieces[1:])) + 2 * hairline
        yield (
            f"it has {len(pieces)} separate pieces, with a gap of {gap:.4g} mm, which are analysed "
            "as one section; leave out any other view, detail or frame"
        )


def about_holes(holes: Sequence[Figure], key: Key) -> Iterator[str]:
    for layer, number in Counter(hole.layer for hole in holes).items():
        if not key.use(layer).holes:
            yield (
                f"{number} bar-sized {'circle' if number == 1 else 'circles'} on layer {layer!r} "
                "became holes, not bars; give the layer bars = a material if they are bars, "
                "or holes = true if they are voids"
            )


def about_hatches(sheet: Sheet, layers: Sequence[Layer], circles: list[Figure]) -> Iterator[str]:
    for layer in layers:
        if layer.name in sheet.hatches:
            hatched = shapely.union_all(sheet.hatches[layer.name])
            apart = (hatched ^ layer.area) - shapely.union_all([c.polygon for c in circles])
            if apart.area > _SHADING * max(layer.area.area, hatched.area):
                yield (
                    f"the hatch and the outlines on layer {layer.name!r} differ by "
                    f"{apart.area:.6g} mm^2; the outlines are used"
                )


def about_overlaps(
    outlines: Sequence[Figure], circles: Sequence[Figure], layers: Sequence[Layer], key: Key
) -> Iterator[str]:
    """A stirrup looks like an embedded steel shape, and must never be read as one."""
    areas = {layer.name: layer.area for layer in layers if not layer.area.is_empty}
    barred = {layer.name for layer in layers if layer.bars}
    solids = shapely.STRtree(list(areas.values()))
    dots, names = shapely.STRtree([circle.polygon.centroid for circle in circles]), list(areas)
    for figure in outlines:
        own, use = figure.polygon & areas.get(figure.layer), key.use(figure.layer)
        hosts = [
            names[n]
            for n in solids.query(figure.polygon)
            if own and names[n] != figure.layer and areas[names[n]].envelope.covers(own)
            if (own & areas[names[n]]).area > CONTACT_SHARE * own.area
        ]
        if not own or not (hosts or use.embedded):
            continue
        held = {circles[n].layer for n in dots.query(figure.polygon, "contains")}
        if figure.layer in held and not use.holes and not use.substance.fc:
            raise InputError(
                f"{figure.place} surrounds bars of its own layer, as a stirrup does; {_STIRRUP}"
            )
        if not use.embedded and not key.use(hosts[0]).embedded:
            raise InputError(
                f"layer {hosts[0]!r} and layer {figure.layer!r} overlap at {figure.place}. If that "
                f"is a stirrup, {_STIRRUP}. Only a solid part that runs along the member, such as "
                "a steel shape or a core, takes embedded = true"
            )
        if use.embedded and (figure.layer in barred or (held and use.substance.fy)):
            yield (
                f"{figure.place} is read as {own.area:.6g} mm^2 of {use.substance.name!r} along "
                f"the member; if it is a stirrup, {_STIRRUP}"
            )


def about_frames(layers: Sequence[Layer], lettering: list[Any]) -> Iterator[str]:
    """A frame on the section's own layer turns the section into a hole."""
    for layer in layers:
        for part in shapely.get_parts(layer.area):
            if part.is_empty or not part.interiors:
                continue
            left, bottom, right, top = part.bounds
            short, long = sorted((right - left, top - bottom))
            is_paper = any(math.isclose(long / short, p, rel_tol=_PAPER_TOLERANCE) for p in _PAPERS)
            is_box = math.isclose(shapely.Polygon(part.exterior).area, short * long, rel_tol=1e-3)
            inside = shapely.Polygon(part.exterior).buffer(-0.01 * short) & part
            if is_box and (is_paper or shapely.contains(inside, lettering).any()):
                yield (
                    f"the rectangle of {right - left:.6g} x {top - bottom:.6g} mm on layer "
                    f"{layer.name!r} is read as solid, with holes; if it is the frame of the "
                    "sheet, move it to a layer in ignore"
                )
