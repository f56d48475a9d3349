"""Profiles over the depth as line plots. Importing this loads matplotlib, so import it on use."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from fibersec._types import Floats
from fibersec.export.colours import shown_unit
from fibersec.export.plots.labels import label, plain
from fibersec.export.plots.panels import COLOURS, panels
from fibersec.fields.profiles import Profile


class _Panel(NamedTuple):
    title: str
    arrays: tuple[str, ...]
    """The first has a full line, and a second one a dashed line."""
    of_regions: bool = True
    of_bars: bool = False


_USUAL = (
    _Panel("longitudinal strain", ("strain",), of_bars=True),
    _Panel("transverse strain", ("transverse_strain",)),
    _Panel("shear strain", ("shear_strain",)),
    _Panel("principal strains", ("principal_strain_1", "principal_strain_2")),
    _Panel("longitudinal stress", ("stress",)),
    _Panel("transverse stress", ("transverse_stress",)),
    _Panel("shear stress", ("shear_stress",)),
    _Panel("principal stresses", ("principal_stress_1", "principal_stress_2")),
    _Panel("bar stress", ("stress",), of_regions=False, of_bars=True),
    _Panel("stirrup stress", ("stirrup_stress",)),
    _Panel("crack width", ("crack_width",)),
    _Panel("strut angle", ("strut_angle",)),
)
_PLACED = {"depth", "y", "area", *(name for panel in _USUAL for name in panel.arrays)}
_LEVEL = 1e-3
"""Layers are horizontal if y and depth keep in step to this share of the section's depth."""
_GAP = 3.0
"""Layers that are further apart than this many usual spacings do not touch."""


def draw_profiles(title: str, profiles: Sequence[Profile], units: Mapping[str, str]) -> Figure:
    names = profiles[0].arrays
    others = [_Panel(name, (name,), of_bars=True) for name in names if name not in _PLACED]
    shown = [
        panel
        for panel in (*_USUAL, *others)
        if panel.arrays[0] in names and any(_shows(panel, own) for own in profiles)
    ]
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
            Line2D([], [], color=colour, label=plain(own.name), **_style(own))
            for own, colour in zip(profiles, cycle(COLOURS))
        ]
        figure.legend(handles=keys, loc="outside lower center", ncols=6, frameon=False)
    return figure


def _shows(panel: _Panel, profile: Profile) -> bool:
    return panel.of_bars if profile.is_bars else panel.of_regions


def _style(profile: Profile) -> dict[str, Any]:
    return {"marker": "o", "linestyle": ""} if profile.is_bars else {}


def _is_level(profiles: Sequence[Profile]) -> bool:
    y, depth = (np.concatenate([own.arrays[name] for own in profiles]) for name in ("y", "depth"))
    return bool(min(np.ptp(y + depth), np.ptp(y - depth)) <= _LEVEL * np.ptp(depth))


def _draw_panel(
    axes: Axes, panel: _Panel, profiles: Sequence[Profile], level: str, units: Mapping[str, str]
) -> None:
    first = panel.arrays[0]
    unit, factor = ("‰", 1e3) if "strain" in first.split("_") else (shown_unit(first, units), 1.0)
    axes.axvline(0.0, color="0.4", linewidth=0.8)
    for own, colour in zip(profiles, cycle(COLOURS)):
        for name, dashes in zip(panel.arrays, ("-", "--"), strict=False):
            if _shows(panel, own) and name in own.arrays:
                values, heights = own.arrays[name] * factor, own.arrays[level]
                style = {"linestyle": dashes, **_style(own)}
                axes.plot(*_with_gaps(values, heights, own), color=colour, **style)
                if own.is_bars and not panel.of_regions:
                    axes.hlines(heights, 0.0, values, color=colour)
    axes.locator_params(axis="x", nbins=5)
    axes.ticklabel_format(useOffset=False)
    axes.set(xlabel=label(panel.title, unit), ylabel=label(level, "mm"))


def _with_gaps(values: Floats, heights: Floats, profile: Profile) -> tuple[Floats, Floats]:
    """No line joins two separate parts of one material, such as the plates on a beam's faces."""
    steps = np.diff(profile.arrays["depth"])
    gaps = np.flatnonzero(steps > _GAP * np.median(steps if len(steps) else 0.0)) + 1
    return np.insert(values, gaps, np.nan), np.insert(heights, gaps, np.nan)
