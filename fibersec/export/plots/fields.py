"""A frame's cells, to scale, on matplotlib axes."""

from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any, NamedTuple

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import LinearSegmentedColormap, TwoSlopeNorm
from matplotlib.transforms import ScaledTranslation, blended_transform_factory

from fibersec._types import Floats
from fibersec.export import colours
from fibersec.export.force_space import axes_of
from fibersec.export.plots.labels import label, plain
from fibersec.export.units import System, readable
from fibersec.fields.frames import SYMBOL, Frame, flat_axes


class Drawing(NamedTuple):
    """A frame seen square on."""

    frame: Frame
    outlines: list[Floats]
    """Of each cell, in the plane of the paper."""
    plane: list[int]
    """The coordinates that run across the paper, and up it."""
    aspect: float
    """Width over height."""
    is_member: bool

    @property
    def is_wide(self) -> bool:
        return self.aspect > (1.2 if self.is_member else 2.0)

    @property
    def is_beam(self) -> bool:
        """Whether it is the side of a long member, and not a section."""
        return self.is_wide and (self.is_member or self.frame.solid)


def flatten(frame: Frame) -> Drawing | None:
    """The section or the elevation. A surface in space or a diagram of forces has neither."""
    points = np.asarray(frame.points, dtype=float)
    extent = np.ptp(points, axis=0)
    flat_x, _, flat_z = flat_axes(points)
    if not (frame.solid or flat_x or flat_z) or axes_of(frame):
        return None
    is_member = colours.is_member(frame)
    across, up = plane = [0, 1] if flat_z else [1, 2] if is_member else [2, 1]
    paper = points[:, plane]
    outlines = [paper[list(cell)] for cell in frame.cells]
    if frame.solid:
        hulls = (shapely.LineString(outline).convex_hull for outline in outlines)
        outlines = [shapely.get_coordinates(hull) for hull in hulls]
    return Drawing(frame, outlines, plane, extent[across] / (extent[up] or 1e-9), is_member)


def arrays_to_draw(frame: Frame) -> list[str | None]:
    """The usual arrays, or else the frame's main one; None stands for the bare cells."""
    if colours.is_member(frame):
        return [*colours.member_arrays(frame), *["stress"] * bool(colours.kinds([frame])[1])]
    usual = [name for name in ("strain", "stress", "shear_stress") if name in frame.arrays]
    return [*usual] or [colours.main_array(frame)]


def draw_field(
    axes: Axes,
    drawing: Drawing,
    name: str | None,
    units: Mapping[str, str],
    materials: Sequence[str],
    system: System,
) -> None:
    values, unit = _values(drawing.frame, name, units, system)
    length, per_mm = readable("mm", system)
    drawing = drawing._replace(outlines=[outline * per_mm for outline in drawing.outlines])
    if drawing.is_member:
        _draw_member(axes, drawing, name or "", values, materials, per_mm)
    else:
        # Beside the stress along a bar, its shear stress is about zero, and must look so.
        is_minor = name == "shear_stress" and "stress" in drawing.frame.arrays
        is_shared = is_minor and not drawing.frame.steel_regions
        along = _values(drawing.frame, "stress", units, system)[0] if is_shared else values
        _draw_cells(axes, drawing, name, values, along, materials)
    symbols = np.flatnonzero(colours.materials_of(drawing.frame) == SYMBOL)
    if loads := [drawing.outlines[cell] for cell in symbols]:
        axes.add_collection(PolyCollection(loads, color=colours.SYMBOL_COLOUR, linewidth=0.8))
    axes.autoscale_view()
    # Shrinking the box instead would defeat the layout, and push the colour bars off the page.
    axes.set_aspect("equal", adjustable="datalim")
    across, up = (f"{'xyz'[index]} ({length})" for index in drawing.plane)
    axes.set(xlabel=across, ylabel=up)
    axes.set_title(label(name or "", unit), fontsize="medium")
    axes.spines[["top", "right"]].set_visible(False)


def _draw_cells(
    axes: Axes,
    drawing: Drawing,
    name: str | None,
    values: Floats,
    along: Floats,
    materials: Sequence[str],
) -> None:
    """The scale of the steel reaches the values `along` too."""
    frame = drawing.frame
    material, (concrete, steel) = colours.materials_of(frame), colours.kinds([frame])
    paint, slots = np.empty((len(values), 4)), count()
    for numbers, palette in ((concrete, colours.BULK_COLOURS), (steel, colours.STEEL_COLOURS)):
        if not numbers:
            continue
        within = np.isin(material, numbers)
        reach = np.append(values[within], along[within] if numbers is steel else [])
        scale = _scale(reach, palette)
        paint[within] = scale.to_rgba(values[within])
        is_idle = numbers is steel and concrete and name != "stress" and not values[within].any()
        if name is not None and not is_idle:
            caption = colours.named(numbers, materials) if steel else ""
            _colour_bar(axes, scale, values[within], caption, next(slots), drawing.is_wide)
    for number in (n for n in colours.by_extent(frame) if n != SYMBOL):
        cells = np.flatnonzero(material == number)
        if frame.solid:  # Of the cells behind one another, the most loaded is seen.
            cells = cells[np.argsort(np.abs(values[cells]))]
        _fill(axes, [drawing.outlines[cell] for cell in cells], paint[cells])


def _draw_member(
    axes: Axes, drawing: Drawing, name: str, values: Floats, materials: Sequence[str], per_mm: float
) -> None:
    """The compression field or the cracks, with a line in each element; or else the steel."""
    frame, outlines = drawing.frame, drawing.outlines
    material, (concrete, steel) = colours.materials_of(frame), colours.kinds([frame])
    is_line = np.array([len(cell) == 2 for cell in frame.cells])
    sign = colours.member_arrays(frame).get(name, 0)
    shown = sign * np.maximum(sign * values, 0.0) if sign else values
    in_concrete, in_steel = (np.isin(material, numbers) for numbers in (concrete, steel))
    groups = [(in_steel, steel, colours.STEEL_COLOURS)]
    if sign:
        plates = in_steel & ~is_line & shown[in_steel].any()
        groups = [
            (in_concrete, concrete, colours.BULK_COLOURS),
            (plates, colours.with_area(frame, steel), colours.STEEL_COLOURS),
        ]
    groups = [group for group in groups if group[0].any()]
    paint, size = np.tile((*colours.BULK_COLOURS[1], 1.0), (len(shown), 1)), np.zeros(len(shown))
    for slot, (within, numbers, palette) in enumerate(groups):
        scale = _scale(shown[within], palette)
        paint[within] = scale.to_rgba(shown[within])
        size[within] = np.sqrt(np.abs(shown[within]) / (np.abs(shown[within]).max() or 1.0))
        caption = colours.named(numbers, materials) if groups[1:] or numbers is not concrete else ""
        _colour_bar(axes, scale, shown[within], caption, slot, drawing.is_wide)
    elements = np.flatnonzero((in_concrete | in_steel) & ~is_line)
    _fill(axes, [outlines[cell] for cell in elements], paint[elements])
    if not sign:
        bars = np.flatnonzero(in_steel & is_line)
        lines = [outlines[cell] for cell in bars]
        axes.add_collection(LineCollection(lines, color=paint[bars], linewidth=1.8))
    elif (size := size[elements]).any():
        centres = np.array([outlines[cell].mean(axis=0) for cell in elements])
        half = frame.arrays[colours.DIRECTION][elements][:, drawing.plane] * size[:, None] / 2
        half *= colours.dash_length(frame) * per_mm
        dashes = list(np.stack((centres - half, centres + half), axis=1))
        axes.add_collection(LineCollection(dashes, color="black", linewidths=0.3 + 0.8 * size))


def _values(
    frame: Frame, name: str | None, units: Mapping[str, str], system: System
) -> tuple[Floats, str]:
    """A number for each cell, in the unit that people read."""
    if name is None:
        return np.zeros(len(frame.cells)), ""
    if name in frame.arrays:
        values = colours.magnitudes(frame.arrays[name])
    else:
        at_points = colours.magnitudes(frame.point_arrays[name])
        values = np.array([at_points[list(cell)].mean() for cell in frame.cells])
    unit, factor = colours.shown_unit(name, units, system, per_mille=True)
    return values * factor, unit


def _scale(values: Floats, palette: Any) -> ScalarMappable:
    """Neutral at zero. The smaller side is stretched up to fourfold, to show the neutral axis."""
    least = max(np.abs(values).max(), 1e-6) / 4
    norm = TwoSlopeNorm(0.0, min(values.min(), -least), max(values.max(), least))
    return ScalarMappable(norm, LinearSegmentedColormap.from_list("", palette, 255))


def _colour_bar(
    axes: Axes, scale: ScalarMappable, values: Floats, caption: str, slot: int, wide: bool
) -> None:
    """Under the drawing, spanning just the values that occur, so that its ends state them."""
    corner: Any = axes.transAxes
    # Placed in inches below the axes, whose height depends on the shape of the section.
    inches = axes.figure.dpi_scale_trans + ScaledTranslation(0, 0, corner)
    left, length, drop = (0.55 * slot, 0.45, 0.65) if wide else (0.0, 1.0, 0.65 + 0.6 * slot)
    where = blended_transform_factory(axes.transAxes, inches)
    strip = axes.inset_axes((left, -drop, length, 0.1), transform=where)
    low, high = min(values.min(), 0.0), max(values.max(), 0.0)
    if high - low < 1e-6:
        low, high, ticks = -1e-6, 1e-6, [0.0]
    else:
        ticks = [low, 0.0, high] if min(-low, high) > 0.2 * (high - low) else [low, high]
    ramp = np.linspace(low, high, 256)
    shades = scale.to_rgba(ramp[np.newaxis] * (len(ticks) > 1))
    strip.imshow(shades, extent=(low, high, 0, 1), aspect="auto")
    strip.set_xticks(ticks, [f"{round(t, 6) + 0.0:.{3 + (abs(t) >= 999.5)}g}" for t in ticks])
    strip.set_yticks([])
    strip.tick_params(labelsize="small")
    strip.set_xlabel(plain(caption), fontsize="small", labelpad=1)


def _fill(axes: Axes, outlines: Sequence[Floats], paint: Floats) -> None:
    """Cells drawn over a dark, slightly larger copy leave only their joint outline showing."""
    is_line = np.array([len(outline) == 2 for outline in outlines])
    faces = [outline for outline in outlines if len(outline) != 2]
    lines = [outline for outline in outlines if len(outline) == 2]
    for collection in (
        PolyCollection(faces, color="0.15", linewidth=1.8, joinstyle="round"),
        PolyCollection(faces, color=paint[~is_line], linewidth=0.6, joinstyle="round"),
        LineCollection(lines, color="0.15", linewidth=3.2),
        LineCollection(lines, color=paint[is_line], linewidth=2.0),
    ):
        if collection.get_paths():
            collection.set_zorder(1)
            axes.add_collection(collection)
