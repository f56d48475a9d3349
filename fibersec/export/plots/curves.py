"""A chart on matplotlib axes."""

from collections.abc import Mapping, Sequence
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes

from fibersec._types import Floats
from fibersec.errors import InputError, suggest
from fibersec.export.captions import short_name
from fibersec.export.charts import Chart
from fibersec.export.checks import Check
from fibersec.export.colours import MOST_NAMED, VERDICTS
from fibersec.export.formatting import quantity
from fibersec.export.plots.labels import label, plain
from fibersec.export.units import System, readable

_MARKERS = (("o", "#1b9e77"), ("s", "#d95f02"), ("^", "#7570b3"), ("D", "#e7298a"), ("v", "0.3"))
VERDICT_MARKERS = {"pass": "o", "not checked": "o", "fail": "X"}


def draw_chart(
    axes: Axes,
    chart: Chart,
    curves: Mapping[str, Floats],
    units: Mapping[str, str],
    step: int | None,
    system: System = "si",
) -> None:
    """Marks are named in a legend, where labels cannot overlap however close the points are."""
    if chart.style == "hidden":
        curves, step = dict.fromkeys(chart[:2], np.empty(0)), None
    for name in (chart.x, chart.y):
        if name not in curves:
            raise InputError(f"there is no curve {name!r} to draw. {suggest(name, curves)}")
    (x_unit, x_factor), (y_unit, y_factor) = (readable(units.get(n, ""), system) for n in chart[:2])
    factors = np.array([x_factor, y_factor])
    points = np.column_stack((curves[chart.x], curves[chart.y])) * factors
    marks = {name: np.array(point) * factors for name, point in chart.marks.items()}

    line = _through(points, np.reshape(list(marks.values()), (-1, 2)))
    axes.update_datalim([(0.0, 0.0)])
    if chart.style == "line":
        axes.plot(*line.T, color="#1f3f6e", marker="." if len(line) == 1 else "")
    elif chart.style == "dots":
        axes.plot(*points.T, ".", color="#1f3f6e", zorder=2.5)
    for name, (x, y) in chart.lines.items():
        dashes = "--" if chart.style == "line" else "-"
        axes.plot(
            np.multiply(x, x_factor), np.multiply(y, y_factor), dashes, lw=1.2, label=plain(name)
        )
    for (names, point), (marker, colour) in zip(_distinct(marks), cycle(_MARKERS), strict=False):
        text = plain(f"{names}: {quantity(point[1], '')[0]} {y_unit}".replace("_", " "))
        axes.plot(*point, marker, color=colour, label=text, zorder=3)
    _draw_checks(axes, [(x * x_factor, y * y_factor, check) for x, y, check in chart.checks])
    if step is not None:
        axes.plot(*points[step], "o", ms=13, mfc="none", color="black", label=f"step {step}")
    if chart.checks:  # Inside the axes, a legend would hide their names.
        axes.legend(loc=(0.0, 1.01), ncols=3, fontsize="small", frameon=False)
    elif marks or chart.lines or step is not None:
        # Nested contours leave no room inside the axes.
        beside = (1.02, 0.0) if len(chart.lines) > 2 else None
        axes.legend(loc=beside or "best", fontsize="small", labelspacing=0.7)
    if chart.y == "axial_force" and chart.x.startswith("moment"):
        axes.invert_yaxis()  # Engineers draw an interaction diagram with compression upwards.
    axes.locator_params(axis="x", nbins=6)
    axes.set(xlabel=label(chart.x, x_unit), ylabel=label(chart.y, y_unit))
    axes.ticklabel_format(useOffset=False, scilimits=(-3, 6))
    axes.grid(color="0.9")
    axes.spines[["top", "right"]].set_visible(False)


def _draw_checks(axes: Axes, points: Sequence[tuple[float, float, Check]]) -> None:
    """Verdicts differ in shape too, for print and for readers who do not see red."""
    for verdict, (colour, _) in VERDICTS.items():
        marker = VERDICT_MARKERS[verdict]
        if own := [(x, y) for x, y, check in points if check.verdict == verdict]:
            axes.plot(*np.transpose(own), marker, color=colour, ms=7, label=verdict, zorder=3)
    for x, y, check in sorted(points, key=lambda p: -(p[2].utilisation or 0.0))[:MOST_NAMED]:
        name, colour = plain(short_name(check.name)), VERDICTS[check.verdict][0]
        axes.annotate(name, (x, y), (5, 4), textcoords="offset points", color=colour, size=8)
    if points:
        axes.margins(0.12)


def _through(points: Floats, marks: Floats) -> Floats:
    """The line with the marks in it, so that a kink between two steps is not cut off."""
    x = points[:, 0]
    signs = np.unique(np.sign(np.diff(x)))
    if len(signs) != 1:  # The curve turns back, so a mark could belong to either branch.
        return points
    between = (x.min() < marks[:, 0]) & (marks[:, 0] < x.max()) & ~np.isin(marks[:, 0], x)
    merged = np.concatenate((points, marks[between]))
    return merged[np.argsort(signs[0] * merged[:, 0], kind="stable")]


def _distinct(marks: Mapping[str, Floats]) -> list[tuple[str, Floats]]:
    """Marks on the same spot share an entry."""
    spots: dict[tuple[str, ...], list[str]] = {}
    for name, point in marks.items():
        spots.setdefault(tuple(f"{value:.4g}" for value in point), []).append(name)
    return [(", ".join(names), marks[names[0]]) for names in spots.values()]
