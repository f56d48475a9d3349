"""An interaction surface and its load combinations, on matplotlib axes in three dimensions."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from fibersec.export import colours
from fibersec.export.force_space import LoadPoint, axes_of
from fibersec.export.plots.curves import VERDICT_MARKERS
from fibersec.export.plots.labels import label
from fibersec.export.units import System
from fibersec.fields.frames import Frame


def is_surface(frame: Frame) -> bool:
    """A flat diagram is not drawn, since a chart shows it already."""
    axes = axes_of(frame)
    has_faces = any(len(cell) > 2 for cell in frame.cells)
    return has_faces and bool(axes) and all(axis.array for axis in axes)


def draw_surface(
    axes: Any, frame: Frame, loads: Sequence[LoadPoint], units: Mapping[str, str], system: System
) -> None:
    """Seen as in ParaView, with compression upwards."""
    factors = []
    for letter, (name, scale) in zip("xyz", axes_of(frame), strict=True):
        unit, factor = colours.shown_unit(name, units, system)
        getattr(axes, f"set_{letter}label")(label(name, unit), labelpad=8)
        axes.locator_params(axis=letter, nbins=5)
        factors.append(factor / scale)
    points = np.multiply(frame.points, factors)
    triangles = [(cell[0], *pair) for cell in frame.cells for pair in pairwise([*cell][1:])]
    style = {"color": (*colours.BULK_COLOURS[0], 0.08), "edgecolor": (0.1, 0.2, 0.4, 0.25)}
    axes.plot_trisurf(*points.T, triangles=triangles, linewidth=0.3, shade=False, **style)
    for verdict, (colour, _) in colours.VERDICTS.items():
        if own := [
            np.multiply(load.position, factors) for load in loads if load.verdict == verdict
        ]:
            axes.plot(*np.transpose(own), VERDICT_MARKERS[verdict], color=colour, ms=7, zorder=9)
            points = np.vstack((points, own))
    low, high = points.min(axis=0), points.max(axis=0)
    # Two axes are reversed, which turns the surface over without mirroring it.
    axes.set(xlim=(low[0], high[0]), ylim=(high[1], low[1]), zlim=(high[2], low[2]))
    axes.set_proj_type("ortho")
    axes.set_box_aspect((1, 1, 1.1), zoom=0.85)
    axes.view_init(elev=21, azim=-51)
    axes.tick_params(labelsize="small")
    axes.tick_params(axis="z", pad=8)
    axes.zaxis.labelpad = 16
