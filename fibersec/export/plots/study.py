"""One result of a study, against each of its inputs."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fibersec._types import Floats
from fibersec.export.plots.labels import label, plain
from fibersec.export.plots.panels import COLOURS, INK, dot_size, panels
from fibersec.export.units import System, readable

_SHARES = (0.05, 0.5, 0.95)
_MOST_DOTS = 20_000


class Input(NamedTuple):
    key: str
    values: Floats
    is_grid: bool
    names: Sequence[str] | None
    """For an input that is not a number: `values` are places in these."""

    def name_of(self, value: float) -> str:
        return plain(self.names[int(value)] if self.names else f"{value:g}")


def draw_study(
    title: str, name: str, unit: str, values: Floats, inputs: Sequence[Input], system: System
) -> Figure:
    unit, factor = readable(unit, system)
    values, text = values * factor, label(name, unit)
    only_sampled = not any(one.is_grid for one in inputs)
    with panels(len(inputs) + only_sampled) as (figure, all_axes):
        figure.suptitle(plain(title))
        for axes, one in zip(all_axes, inputs, strict=False):
            others = [other for other in inputs if other is not one]
            if all(other.is_grid for other in inputs):
                _lines(axes, one, others, values)
            else:
                _cloud(axes, one, values)
            axes.set(xlabel=plain(one.key), ylabel=text)
            if one.names:
                axes.set_xticks(range(len(one.names)), map(plain, one.names))
            else:
                axes.locator_params(axis="x", nbins=5)
        if only_sampled:
            _histogram(all_axes[-1], values)
            all_axes[-1].set(xlabel=text, ylabel="runs")
    return figure


def _lines(axes: Axes, along: Input, others: Sequence[Input], values: Floats) -> None:
    """A line for each point of the rest of the grid."""
    rest = np.column_stack([other.values for other in others] or [np.zeros(len(values))])
    points, line = np.unique(rest, axis=0, return_inverse=True)
    x, place = np.unique(along.values, return_inverse=True)
    table = np.full((len(points), len(x)), np.nan)
    table[line, place] = values
    style = "o" if along.names else ".-" if len(x) < 40 else "-"
    if len(points) > len(COLOURS):
        # One line with gaps, as there may be thousands.
        gaps = np.pad(table, ((0, 0), (0, 1)), constant_values=np.nan).ravel()
        axes.plot(np.resize(np.append(x, np.nan), len(gaps)), gaps, style, color=INK, lw=0.5)
        return
    for point, y, colour in zip(points, table, COLOURS, strict=False):
        name = ", ".join(other.name_of(value) for other, value in zip(others, point, strict=False))
        axes.plot(x, y, style, color=colour, label=name)
    if others:
        title = plain("\n".join(other.key for other in others))
        axes.legend(title=title, fontsize="x-small", title_fontsize="x-small")


def _cloud(axes: Axes, along: Input, values: Floats) -> None:
    shown = slice(None, None, len(values) // _MOST_DOTS + 1)
    size = dot_size(len(values))
    axes.plot(along.values[shown], values[shown], "o", color=INK, ms=size, mew=0, alpha=0.5)
    if along.is_grid:
        x = np.unique(along.values)
        cuts = np.array([np.quantile(values[along.values == level], _SHARES) for level in x])
        style = "_" if along.names else "_-"
        for share, y, colour in zip(_SHARES, cuts.T, COLOURS[1:], strict=False):
            axes.plot(x, y, style, color=colour, ms=12, label=f"{share:.0%}")
        axes.legend(fontsize="x-small", reverse=True)


def _histogram(axes: Axes, values: Floats) -> None:
    # Values that differ only by round-off cannot be binned.
    bins = int(np.clip(np.sqrt(len(values)), 1, 60))
    axes.hist(values.astype(np.float32).astype(float), bins, color=INK, alpha=0.6)
    for share, colour in zip(_SHARES, COLOURS[1:], strict=False):
        cut = float(np.quantile(values, share))
        axes.axvline(cut, color=colour, label=f"{share:.0%}: {cut:.4g}")
    axes.legend(fontsize="x-small")
