"""The scene of a section, of a section drawn out into a solid, or of any other mesh."""

from collections.abc import Mapping, Sequence

import numpy as np

from fibersec._types import Floats
from fibersec.export import colours
from fibersec.export.vtk.framing import FREE_ASPECT, box_corners, framed
from fibersec.export.vtk.layers import Label, Layer, Scene, coloured, magnification, peak
from fibersec.export.vtk.strut_lines import strut_lines
from fibersec.fields.frames import SYMBOL, Frame, flat_axes

_OBLIQUE = (-1.0, 0.18, 0.25)
_ROUND_OFF = 1e-4
"""MPa. A panel in pure shear has no longitudinal stress to show."""
_WARP = 0.05
"""The largest displacement is drawn at this share of the size of a view."""
_GAP = 0.1
"""Between two views, over the size of a view."""


def section_scene(
    frames: Sequence[Frame], units: Mapping[str, str], materials: Sequence[str], array: str | None
) -> Scene:
    """A section in shear has two views. The bars of a solid, which it hides, have a view below."""
    last = frames[-1]
    concrete, steel = colours.kinds(frames)
    views = [array or colours.main_array(last) or ""]
    is_sheared = not array and views == ["shear_stress"] and not last.solid
    if is_sheared and peak(frames, "stress") > _ROUND_OFF:
        views.insert(0, "stress")
    has_cage = bool(last.solid and steel and concrete and "stress" in last.arrays)
    views += ["stress"] * has_cage

    corners = box_corners(np.concatenate([frame.points for frame in frames]))
    extent = np.ptp(corners, axis=0)
    size = float(extent.max()) or 1.0
    flat_x, _, flat_z = flat_axes(corners)
    front, right = np.array([(0, 0, 1.0), (1, 0, 0)] if flat_z else [(-1.0, 0, 0), (0, 0, 1)])
    up, width = np.array([0.0, 1.0, 0.0]), extent @ right
    is_stacked = last.solid or width > FREE_ASPECT * extent[1]
    gap = 0.0 if last.solid else _GAP * size
    pitch = -(extent[1] + gap) * up if is_stacked else (width + gap) * right
    shifts = [view * pitch for view in range(len(views))]
    full = len(views) - has_cage

    has_symbols = SYMBOL in colours.materials_of(last)
    layers = [
        coloured(frames, units, name, concrete if steel or has_symbols else [], shift)
        for name, shift in zip(views[:full], shifts, strict=False)
        if concrete
    ]
    if steel:
        # In front, since bars that do not displace the concrete lie in its plane.
        lift = 1e-3 * size * front * (not last.solid)
        places = [(name, shift + lift) for name, shift in zip(views, shifts, strict=True)]
        layers += _steel_layers(frames, units, steel, colours.named(steel, materials), places)
    if has_symbols:
        layers += [Layer("loads", [SYMBOL], s.tolist(), [colours.SYMBOL_COLOUR]) for s in shifts]

    warp = magnification(frames, _WARP * size)
    above = extent[1] / 2 + (0.01 + _WARP * bool(warp)) * size
    corner = corners.mean(axis=0) + above * up - width / 2 * right
    labels = [Label(name, (corner + s).tolist()) for name, s in zip(views, shifts, strict=True)]
    struts, reach = strut_lines(frames, flat_z, shifts[full - 1])
    is_turned = any(band["turn"] for band in struts)
    notes = {
        f"displacement x {warp:g}": warp,
        "lines: principal compression" + ", seen from the side" * is_turned: struts,
        "reinforcement drawn below": has_cage,
    }
    seen = np.concatenate([reach, *(corners + shift for shift in shifts)])
    is_flat = flat_x or flat_z
    camera = front.tolist() if is_flat else _OBLIQUE
    settings = {"shaded": not is_flat, "warp": warp, "struts": struts}
    return framed(layers, labels * (full > 1), notes, seen, camera, up.tolist(), **settings)


def _steel_layers(
    frames: Sequence[Frame],
    units: Mapping[str, str],
    steel: list[int],
    names: str,
    places: Sequence[tuple[str, Floats]],
) -> list[Layer]:
    """One for each view. The stresses of bars share a scale, on which their shear is near zero."""
    layers = [coloured(frames, units, name, steel, shift, names) for name, shift in places]
    are_stresses = {layer.array for layer in layers} <= {"stress", "shear_stress"}
    if frames[-1].steel_regions or not are_stresses:
        return [own if peak(frames, own.array, steel) else own._replace(title="") for own in layers]
    span, named = (
        min(layer.span for layer in layers),
        min(layers, key=lambda own: own.array != "stress"),
    )
    return [own._replace(span=span, title=own.title if own is named else "") for own in layers]
