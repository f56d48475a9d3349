"""Predictions against tests, with a panel for each method and the same scales in all."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, NullLocator, StrMethodFormatter

from fibersec._types import Floats
from fibersec.export.plots.labels import plain
from fibersec.export.plots.panels import COLOURS, dot_size, panels

_MARKERS = "os^Dv"
_TICKS = ((1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8), (1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1, 3), (1,))
_UNSAFE = "#fbeeea"
_KEY = "Shaded: the prediction exceeds the test"


class Points(NamedTuple):
    """One method's tested members."""

    method: str
    note: str
    predicted: Floats
    ratio: Floats
    """Test / predicted."""
    mode: Floats
    """An index into the names of the modes."""
    variables: Floats
    """One row for each."""


def draw_predicted(methods: Sequence[Points], modes: Sequence[str], unit: str) -> Figure:
    ends = _ends([values for p in methods for values in (p.predicted, p.predicted * p.ratio)])
    with panels(len(methods)) as (figure, all_axes):
        for axes, points in zip(all_axes, methods, strict=True):
            axes.fill_between(ends, ends, ends[1], color=_UNSAFE, zorder=0)
            axes.plot(ends, ends, color="0.3", lw=0.8)
            _dots(axes, points, modes, points.predicted * points.ratio, points.predicted)
            axes.set(xscale="log", yscale="log", xlim=ends, ylim=ends)
            axes.set(xlabel=f"tested ({unit})", ylabel=f"predicted ({unit})")
            _plain_ticks(axes.xaxis, ends)
            _plain_ticks(axes.yaxis, ends)
        figure.supxlabel(_KEY, fontsize="small")
    return figure


def draw_ratios(methods: Sequence[Points], modes: Sequence[str], index: int, label: str) -> Figure:
    ends = _ends([np.array([0.8, 1.25]), *(points.ratio for points in methods)])
    with panels(len(methods)) as (figure, all_axes):
        for axes, points in zip(all_axes, methods, strict=True):
            axes.sharex(all_axes[0])
            axes.axhspan(ends[0], 1.0, color=_UNSAFE, zorder=0)
            axes.axhline(1.0, color="0.3", lw=0.8)
            _dots(axes, points, modes, points.variables[index], points.ratio)
            axes.set(yscale="log", ylim=ends, xlabel=label, ylabel="test / predicted")
            axes.locator_params(axis="x", nbins=6)
            _plain_ticks(axes.yaxis, ends)
        figure.supxlabel(_KEY, fontsize="small")
    return figure


def _dots(axes: Axes, points: Points, modes: Sequence[str], x: Floats, y: Floats) -> None:
    """The commonest mode of failure comes first, so that it hides no other."""
    found, counts = np.unique(points.mode, return_counts=True)
    for mode in found[np.argsort(-counts, kind="stable")].astype(int):
        own, name = points.mode == mode, plain(modes[mode] or "no mode")
        marker, colour = _MARKERS[mode % len(_MARKERS)], COLOURS[mode % len(COLOURS)]
        size = dot_size(len(x))
        axes.plot(x[own], y[own], marker, color=colour, ms=size, mew=0, alpha=0.75, label=name)
    axes.set_title(plain(points.method) + f"\n{points.note}", fontsize="medium")
    if len(found) <= len(COLOURS):
        place: Literal["best", "upper left"] = "best" if len(x) < 2000 else "upper left"
        axes.legend(loc=place, fontsize="x-small", handletextpad=0.1, framealpha=0.6)


def _ends(arrays: Sequence[Floats]) -> tuple[float, float]:
    return min(a.min() for a in arrays) / 1.15, max(a.max() for a in arrays) * 1.15


def _plain_ticks(axis: Axis, ends: tuple[float, float]) -> None:
    """Round numbers on a logarithmic axis, as many as there is room for."""
    decades = 10.0 ** np.arange(np.floor(np.log10(ends[0])), np.log10(ends[1]))
    for steps in _TICKS:
        ticks = [t for t in np.outer(decades, steps).ravel().tolist() if ends[0] <= t <= ends[1]]
        if len(ticks) <= 6:
            break
    axis.set_major_locator(FixedLocator(ticks, nbins=6))
    axis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axis.set_minor_locator(NullLocator())
