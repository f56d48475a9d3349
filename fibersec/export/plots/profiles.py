"""Profiles over the depth as line plots. Importing this loads matplotlib, so import it on use."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from fibersec.errors import InputError
from fibersec.export.colours import shown_unit
from fibersec.export.plots.labels import label, plain
from fibersec.export.plots.panels import COLOURS, panels
from fibersec.fields.profiles import PLACE, Profile


class _Panel(NamedTuple):
    title: str
    arrays: tuple[str, ...]
    """The first has a full line, and a second one a dashed line."""
    profiles: tuple[int, ...]


_USUAL = {
    "longitudinal strain": ("strain",),
    "transverse strain": ("transverse_strain",),
    "shear strain": ("shear_strain",),
    "principal strains": ("principal_strain_1", "principal_strain_2"),
    "longitudinal stress": ("stress",),
    "transverse stress": ("transverse_stress",),
    "shear stress": ("shear_stress",),
    "principal stresses": ("principal_stress_1", "principal_stress_2"),
    "stirrup stress": ("stirrup_stress",),
    "crack width": ("crack_width",),
    "strut angle": ("strut_angle",),
}
_PLACED = {*PLACE, *chain(*_USUAL.values())}
_LONGITUDINAL = ("strain", "stress")
"""The only usual arrays that bars have of their own. They are drawn even where they are zero."""
_ROUND_OFF = 1e-6
"""Of the largest value in the same unit. The solvers leave less where the answer is zero."""
_LEVEL = 1e-3
"""Layers are horizontal if y and depth keep in step to this share of the section's depth."""


def draw_profiles(title: str, profiles: Sequence[Profile], units: Mapping[str, str]) -> Figure:
    if not (shown := list(_panels(profiles, units))):
        raise InputError("the fields have no scalar array to draw over the depth")
    level = "y" if _is_level(profiles) else "depth"
    with panels(len(shown)) as (figure, all_axes):
        figure.suptitle(plain(title))
        for axes, panel in zip(all_axes, shown, strict=True):
            _draw_panel(axes, panel, profiles, level, units)
            if axes is not all_axes[0]:
                axes.sharey(all_axes[0])
        if level == "depth":
            all_axes[0].invert_yaxis()
        keys = [
            Line2D([], [], color=_colour(index), label=plain(own.name), **_style(own))
            for index, own in enumerate(profiles)
        ]
        figure.legend(handles=keys, loc="outside lower center", ncols=6, frameon=False)
    return figure


def _panels(profiles: Sequence[Profile], units: Mapping[str, str]) -> Iterator[_Panel]:
    """Steel has its own panels of stress, where it does not flatten the concrete's line."""
    names = profiles[0].arrays

    def peak(name: str, among: Iterable[int]) -> float:
        return max(float(np.abs(profiles[index].arrays[name]).max()) for index in among)

    everything, scales = range(len(profiles)), defaultdict[str, float](float)
    for name in names.keys() - PLACE:
        unit = shown_unit(name, units)[0]
        scales[unit] = max(scales[unit], peak(name, everything))
    others = {name: (name,) for name in names if name not in _PLACED}
    for title, wanted in (_USUAL | others).items():
        if not (arrays := tuple(name for name in wanted if name in names)):
            continue
        unit = shown_unit(arrays[0], units)[0]
        is_kept = title in others or arrays[0] in _LONGITUDINAL
        groups = defaultdict(list)
        for index, own in enumerate(profiles):
            if is_kept or not own.is_bars:
                groups[" in steel" * (own.is_steel and unit == "MPa")].append(index)
        for where, group in groups.items():
            if is_kept or any(peak(name, group) > _ROUND_OFF * scales[unit] for name in arrays):
                yield _Panel(title + where, arrays, tuple(group))


def _colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def _style(profile: Profile) -> dict[str, Any]:
    return {"marker": "o", "linestyle": ""} if profile.is_bars else {}


def _is_level(profiles: Sequence[Profile]) -> bool:
    y, depth = (np.concatenate([own.arrays[name] for own in profiles]) for name in ("y", "depth"))
    return bool(min(np.ptp(y + depth), np.ptp(y - depth)) <= _LEVEL * np.ptp(depth))


def _draw_panel(
    axes: Axes, panel: _Panel, profiles: Sequence[Profile], level: str, units: Mapping[str, str]
) -> None:
    unit, factor = shown_unit(panel.arrays[0], units, per_mille=True)
    axes.axvline(0.0, color="0.4", linewidth=0.8)
    for index in panel.profiles:
        own, colour = profiles[index], _colour(index)
        for name, dashes in zip(panel.arrays, ("-", "--"), strict=False):
            points = np.array([own.arrays[name] * factor, own.arrays[level]])
            for values, heights in np.split(points, own.gaps, axis=1):
                # A plate within one or two layers would be too short a line to see.
                thin = {"marker": "s"} if len(values) <= 2 else {}
                style = {"linestyle": dashes, **thin, **_style(own)}
                axes.plot(values, heights, color=colour, **style)
            if own.is_bars and name == "stress":
                axes.hlines(points[1], 0.0, points[0], color=colour)
    axes.locator_params(axis="x", nbins=5)
    axes.ticklabel_format(useOffset=False)
    axes.set(xlabel=label(panel.title, unit), ylabel=label(level, "mm"))
