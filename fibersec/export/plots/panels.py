"""A page of like panels. Importing this loads matplotlib, so import it on use."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fibersec.export.plots.result import page, save_figure

INK = "#1f3f6e"
COLOURS = (INK, "#d95f02", "#1b9e77", "#e7298a", "#7570b3", "#e6ab02", "#56b4e9", "#a6761d")


@contextmanager
def panels(count: int) -> Iterator[tuple[Figure, list[Axes]]]:
    columns = count if count <= 3 else min(math.ceil(math.sqrt(count)), 4)
    rows = math.ceil(count / columns)
    with page((max(3.9 * columns, 5.6), 3.5 * rows + 0.9)) as figure:
        all_axes = [figure.add_subplot(rows, columns, index + 1) for index in range(count)]
        for axes in all_axes:
            axes.grid(color="0.9")
            axes.set_axisbelow(True)
            axes.spines[["top", "right"]].set_visible(False)
        yield figure, all_axes


def dot_size(count: int) -> float:
    return 5.0 if count < 60 else 3.0 if count < 2000 else 1.0


def save_figures(
    figures: dict[str, Figure], folder: str | PathLike[str] | None
) -> dict[str, Figure]:
    if folder is not None:
        for name, figure in figures.items():
            save_figure(figure, Path(folder, f"{name}.png"))
    return figures
