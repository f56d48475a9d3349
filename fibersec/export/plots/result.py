"""A result on one page: its charts beside the fields of one step.

Importing this loads matplotlib, so import it on use.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure

from fibersec._types import Floats
from fibersec.errors import InputError
from fibersec.export.atomic import replacing
from fibersec.export.charts import Chart
from fibersec.export.force_space import load_points
from fibersec.export.plots.curves import draw_chart
from fibersec.export.plots.fields import Drawing, arrays_to_draw, draw_field, flatten
from fibersec.export.plots.labels import families, plain
from fibersec.export.plots.surface import draw_surface, is_surface
from fibersec.export.units import System
from fibersec.fields.frames import Fields

_CHART_WIDTH = 5.2
_SURFACE_ROOM = (5.6, 5.2)
_DPI = 150


class _Page(Figure):
    def _repr_png_(self) -> bytes:
        """Jupyter knows how to show a plain Figure only once pyplot has been used."""
        picture = BytesIO()
        self.savefig(picture, format="png")
        return picture.getvalue()


@contextmanager
def page(size: tuple[float, float]) -> Iterator[Figure]:
    """An empty figure, whose text may be in Chinese while the block lasts."""
    with rc_context({"font.family": list(families())}):
        yield _Page(size, layout="constrained")


def draw_result(
    title: str,
    curves: Mapping[str, Floats],
    units: Mapping[str, str],
    charts: Sequence[Chart],
    fields: Fields | None,
    step: int,
    system: System = "si",
) -> Figure:
    frame = fields[step] if fields else None
    drawing = flatten(frame) if frame else None
    surface = frame if frame and is_surface(frame) else None
    names = arrays_to_draw(drawing.frame) if drawing else []
    if fields and drawing:
        step %= len(fields)
    # A column of three beams would be too tall, so the last stands under the charts.
    spare = 1 if charts and drawing and drawing.is_beam and len(names) > 2 else 0
    beside = len(names) - spare
    width, height = _room(drawing, beside) if drawing else _SURFACE_ROOM if surface else (0.0, 0.0)
    chart_width = width if spare else _CHART_WIDTH * bool(charts)
    widths = [w for w in (chart_width, width) if w] or [_CHART_WIDTH]
    size = sum(widths), max(height, 3.0 * (len(charts) + spare), 4.2)

    with page(size) as figure:
        figure.suptitle(plain(title))
        halves = figure.add_gridspec(1, len(widths), width_ratios=widths)
        left = halves[0].subgridspec(max(len(charts) + spare, 1), 1)
        if charts:
            for index, chart in enumerate(charts):
                in_step = drawing and fields and len(curves.get(chart.x, ())) == len(fields)
                axes = figure.add_subplot(left[index])
                draw_chart(axes, chart, curves, units, step if in_step else None, system)
        if fields and drawing:
            shape = (beside, 1) if drawing.is_wide else (1, beside)
            places = halves[-1].subgridspec(*shape)
            for index, name in enumerate(names):
                axes = figure.add_subplot(places[index] if index < beside else left[-1])
                draw_field(axes, drawing, name, units, fields.materials, system)
        if surface:
            axes = figure.add_subplot(halves[-1], projection="3d")
            draw_surface(axes, surface, load_points(surface, charts), units, system)
        if not figure.axes:
            figure.text(0.5, 0.5, "no chart or section to draw", ha="center", color="0.4")
    return figure


def save_figure(figure: Figure, path: Path) -> None:
    """In the format that the suffix names."""
    kind = path.suffix[1:].lower()
    if kind not in figure.canvas.get_supported_filetypes():
        raise InputError(f"cannot write {path}: end its name in .png, .svg or .pdf")
    with replacing(path) as scratch:
        figure.savefig(scratch, format=kind, dpi=_DPI)


def _room(drawing: Drawing, panels: int) -> tuple[float, float]:
    """The inches that the field panels need, with their labels and colour bars."""
    if drawing.is_wide:
        return 7.0, 0.4 + panels * (1.5 + min(max(6.0 / drawing.aspect, 0.3), 3.0))
    width = min(max(3.2 * drawing.aspect, 1.4), 3.0)
    return panels * (width + 1.0), 2.3 + min(width / max(drawing.aspect, 0.1), 3.4)
