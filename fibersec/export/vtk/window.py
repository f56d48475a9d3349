"""The viewer's renderer, which `viewer.view` runs as a child process."""

import json
import sys
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np

from fibersec.errors import InputError, suggest
from fibersec.export.force_space import LoadPoint
from fibersec.export.vtk.actors import draw_fixed, draw_step
from fibersec.export.vtk.framing import WINDOW
from fibersec.export.vtk.scene import compose, sample_steps
from fibersec.export.vtk.viewer import REFUSED
from fibersec.fields.frames import Fields, Frame


def open_series(path: Path, array: str | None, step: int | None, off_screen: bool) -> Any:
    """A `pyvista.Plotter` that is ready to be shown."""
    import pyvista

    files, main_step = _read_index(path)
    fields = Fields(len(files), lambda index: _as_frame(_read(files[index])))
    step = main_step if step is None else step
    shown = fields[step]
    step %= len(files)
    known = [*shown.arrays, *shown.point_arrays]
    if array is not None and array not in known:
        raise InputError(f"{path} has no array {array!r}. {suggest(array, known)}")
    grid = _read(files[step])
    frames = [fields[n] for n in (*sample_steps(len(files)), step, main_step)]
    units = json.loads("".join(_texts(grid, "array_units")) or "{}")
    scene = compose(frames, _texts(grid, "material_names"), array, _loads(grid), units)

    plotter = pyvista.Plotter(off_screen=off_screen, window_size=list(WINDOW), title=path.name)
    # Without a display VTK falls back to these, and would wait for ever in an unseen window.
    if not off_screen and any(k in plotter.ren_win.GetClassName() for k in ("OSOpenGL", "EGL")):
        raise InputError("there is no display to open a window on; ask for a screenshot instead")

    def show(value: float) -> None:
        grid = _read(files[round(value)])
        caption = "".join(_texts(grid, "caption")) or f"step {round(value)}"
        draw_step(plotter, grid, scene, caption)

    show(step)
    draw_fixed(plotter, scene, "".join(_texts(grid, "title")))
    if not off_screen and len(files) > 1:
        plotter.add_slider_widget(
            show,
            (0, len(files) - 1),
            value=step,
            pointa=(0.25, 0.04),
            pointb=(0.75, 0.04),
            fmt="%.0f",
            style="modern",
            slider_width=0.02,
            tube_width=0.02,
            interaction_event="always",
        )
    return plotter


def _read_index(path: Path) -> tuple[list[Path], int]:
    """The file of each step, and the step to open at."""
    if path.suffix != ".pvd":
        raise InputError(f"{path} is not a .pvd series; `fibersec run CASE --out DIR` writes one")
    try:
        index = ElementTree.parse(path)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    except ElementTree.ParseError as error:
        raise InputError(f"{path} is not a .pvd series: {error}") from error
    files = [
        path.parent / entry.attrib["file"] for entry in index.iterfind("Collection/DataSet[@file]")
    ]
    if not files:
        raise InputError(f"{path} lists no steps")
    for file in files:
        if not file.is_file():
            raise InputError(f"{path} lists the step {file}, which is missing")
    main = index.find("Collection[@main_step]")
    return files, -1 if main is None else int(main.attrib["main_step"])


def _read(file: Path) -> Any:
    import pyvista

    # VTK only logs its errors, and hands back an empty grid.
    grid = pyvista.read(file) if file.suffix == ".vtu" else None
    if grid is None or not grid.n_cells:
        raise InputError(f"{file} is damaged, or is not a .vtu file")
    return grid


def _as_frame(grid: Any) -> Frame:
    solid = grid.get_cell(0).dimension == 3
    is_steel = grid.field_data.get("material_is_steel")
    offsets = grid.cell_offsets if hasattr(grid, "cell_offsets") else grid.offset  # its old name
    cells = np.split(grid.cell_connectivity, offsets[1:-1])
    return Frame(
        np.array(grid.points),
        [cell.tolist() for cell in cells],
        dict(grid.cell_data),
        dict(grid.point_data),
        solid,
        steel=None if is_steel is None else np.flatnonzero(is_steel).tolist(),
        steel_regions=[*map(int, grid.field_data.get("steel_regions", []))],
    )


def _texts(grid: Any, name: str) -> list[str]:
    return [str(text) for text in grid.field_data.get(name, [])]


def _loads(grid: Any) -> list[LoadPoint]:
    points = np.reshape(grid.field_data.get("load_points", []), (-1, 3)).tolist()
    return [*map(LoadPoint, _texts(grid, "load_names"), _texts(grid, "load_verdicts"), points)]


def main(path: str, array: str | None, step: int | None, picture: str | None) -> None:
    try:
        plotter = open_series(Path(path), array, step, off_screen=picture is not None)
        plotter.show(screenshot=picture or False)
    except InputError as error:
        print(error)
        sys.exit(REFUSED)


if __name__ == "__main__":
    main(*json.loads(sys.argv[1]))
