"""Joining loose lines and arcs into outlines."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from fibersec._types import Floats
from fibersec.errors import InputError
from fibersec.model.polygons import ROUND_OFF
from fibersec.readers.drawing.neighbours import neighbours

_GAP_SHARE, _WIDEST_GAP = 1e-3, 1.0
"""A gap is closed up to this share of the lines' extent, and up to this many mm."""
_EXACT = 1e-7
"""Of the lines' extent: what round-off leaves between ends that were drawn to meet."""
_ADVICE = "if it is no edge of the section, delete it or move it to a layer in ignore"


def join(curves: Sequence[Floats], scale: float) -> list[Any]:
    """The polygons, without holes, that the curves enclose. Every curve must lie on one.

    Errors give positions in the drawing's own unit, which is `scale` mm.
    """
    if not curves:
        return []
    points = np.concatenate(curves)
    corner, size = points.min(axis=0).round(), float(np.ptp(points, axis=0).max())
    gap = min(_GAP_SHARE * size, _WIDEST_GAP)
    curves = [curve - corner for curve in curves]
    chords: Any = shapely.linestrings(
        np.concatenate([np.stack((c[:-1], c[1:]), 1) for c in curves])
    )
    neighbours(chords, chords, gap)  # refuses a tangle before it is cut at every crossing
    grid = ROUND_OFF * 10.0 ** math.floor(math.log10(size))

    # The least repair comes first, so that thin parts and sharp corners stay as they are drawn.
    for repair, slack in ((None, _EXACT * size), (_extensions, gap), (_bridges, gap)):
        added = repair(curves, chords, gap) if repair else []
        lines = shapely.union_all([*chords, *added], grid_size=grid)
        faces = shapely.get_parts(shapely.polygonize(shapely.get_parts(lines)))
        faces = faces[shapely.area(faces) > slack * shapely.length(faces) / 2]  # no slivers
        rings = shapely.get_exterior_ring(faces)
        fault = _stray(curves, rings, slack) or _divided(rings, slack)
        if fault is None:
            outlines: Any = shapely.simplify(shapely.polygons(rings), 2 * grid)
            return list(shapely.transform(outlines, lambda xy: xy + corner))
        message, (x, y) = fault[0], (fault[1] + corner) / scale
    raise InputError(f"{message.format(f'({x:g}, {y:g})', f'{gap:.2g} mm')}; {_ADVICE}")


def _ends(curves: Sequence[Floats]) -> Floats:
    return np.concatenate([curve[[0, -1]] for curve in curves])


def _past(starts: Floats, ends: Floats, distance: float) -> Floats:
    """The points that lie `distance` beyond each end."""
    lengths = np.hypot(*(ends - starts).T)[:, None]
    beyond: Floats = ends + (ends - starts) * distance / np.where(lengths > 0, lengths, 1.0)
    return beyond


def _extensions(curves: Sequence[Floats], chords: Any, gap: float) -> Any:
    ends, before = _ends(curves), np.concatenate([curve[[1, -2]] for curve in curves])
    return shapely.linestrings(np.stack((ends, _past(before, ends, gap)), axis=1))


def _bridges(curves: Sequence[Floats], chords: Any, gap: float) -> Any:
    """From each end to every chord within reach, and just across it."""
    ends: Any = shapely.points(np.unique(_ends(curves), axis=0))
    end, chord = neighbours(ends, chords, gap)
    links: Any = shapely.shortest_line(ends[end], chords[chord])
    links = links[(shapely.length(links) > 0) & (shapely.length(links) <= gap)]
    starts, feet = shapely.get_coordinates(links).reshape(-1, 2, 2).transpose(1, 0, 2)
    return shapely.linestrings(np.stack((starts, feet, _past(starts, feet, 1e-3 * gap)), axis=1))


def _stray(curves: Sequence[Floats], rings: Any, slack: float) -> tuple[str, Floats] | None:
    """A curve that is on no outline. The end that is farthest from the others shows the gap."""
    points = np.concatenate([part for c in curves for part in (c, (c[:-1] + c[1:]) / 2)])
    edges = shapely.multilinestrings(rings) if len(rings) else shapely.MultiLineString()
    shapely.prepare(edges)
    off = points[~shapely.dwithin(edges, shapely.points(points), 2 * slack)]
    if not len(off):
        return None
    from scipy.spatial import KDTree

    ends = _ends(curves)
    is_off = ~shapely.dwithin(edges, shapely.points(ends), 2 * slack)
    apart = np.asarray(KDTree(ends).query(ends, k=2)[0])[:, 1] * is_off
    where = ends[apart.argmax()] if apart.max() > slack else off[0]
    return "the line at {} is not closed into an outline (gaps up to {} are closed)", where


def _divided(rings: Any, slack: float) -> tuple[str, Floats] | None:
    """Where two outlines share an edge, either might be solid or a hole."""
    for first, second in neighbours(rings, rings, slack).T:
        if first < second and shapely.dwithin(rings[first], rings[second], slack):
            shorter, longer = sorted(rings[[first, second]], key=lambda ring: ring.length)
            shared = shorter & longer.buffer(slack)
            # Circles that touch stay within the slack for a share of their length.
            if (shorter & longer).length > 2 * slack or shared.length > shorter.length / 4:
                where = shapely.get_coordinates(shared.centroid)[0]
                return "a line near {} divides an outline, so solid and void are unclear", where
    return None
