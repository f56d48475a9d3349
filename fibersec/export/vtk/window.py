"""The viewer's renderer, which `viewer.view` runs as a child process."""

import json
import sys
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np

from fibersec.errors import InputError, suggest
from fibersec.export.colours import DIRECTION
from fibersec.export.vtk.scene import Layer, Scene, compose, sample_steps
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
    names = [str(name) for name in _read(files[step]).field_data.get("material_names", [])]
    scene = compose([fields[n] for n in (*sample_steps(len(files)), step, main_step)], names, array)

    plotter = pyvista.Plotter(off_screen=off_screen, window_size=[1200, 800], title=path.name)
    # Without a display VTK falls back to these, and would wait for ever in an unseen window.
    if not off_screen and any(k in plotter.ren_win.GetClassName() for k in ("OSOpenGL", "EGL")):
        raise InputError("there is no display to open a window on; ask for a screenshot instead")

    def show(value: float) -> None:
        _draw(plotter, _read(files[round(value)]), scene, round(value))

    show(step)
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
    if scene.axes:
        titles = {f"{axis}title": title for axis, (title, _) in zip("xyz", scene.axes, strict=True)}
        ranges = np.divide(plotter.bounds, np.repeat([scale for _, scale in scene.axes], 2))
        plotter.show_grid(axes_ranges=ranges, fmt="%.0f", font_size=12, **titles)
    else:
        plotter.add_axes()
    plotter.enable_parallel_projection()
    plotter.view_vector(scene.towards_camera, viewup=scene.up)
    if scene.half_height:
        plotter.camera.parallel_scale = scene.half_height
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
    cells = np.split(grid.cell_connectivity, grid.offset[1:-1])
    return Frame(
        np.array(grid.points),
        [cell.tolist() for cell in cells],
        dict(grid.cell_data),
        dict(grid.point_data),
        solid,
    )


def _draw(plotter: Any, grid: Any, scene: Scene, step: int) -> None:
    """Actors of the same name replace those of the last step."""
    from matplotlib.colors import LinearSegmentedColormap

    def add(name: str, mesh: Any, **style: Any) -> None:
        if mesh.n_cells:
            plotter.add_mesh(mesh, name=name, reset_camera=False, render=False, **style)
        else:
            plotter.remove_actor(name, render=False)

    layers = [Layer(**layer) for layer in scene.layers]
    coloured = [layer for layer in layers if layer.array]

    def scale(layer: Layer) -> dict[str, Any]:
        slots = max(len(coloured), 2)
        bottom = 1.03 - 0.96 * (coloured.index(layer) + 1) / slots
        bar = {"title": f"{layer.title}\n", "vertical": True, "fmt": "%.4g", "height": 0.76 / slots}
        place = {"position_x": 0.87, "position_y": bottom, "width": 0.06}
        return {
            "scalars": layer.array,
            "show_edges": bool(scene.axes),
            "clim": layer.span,
            "cmap": LinearSegmentedColormap.from_list("", layer.colours, 255),
            "n_colors": 255,
            "ambient": 0.5,
            "diffuse": 0.5,
            "line_width": 1 if scene.axes else 3,
            "scalar_bar_args": bar | place | {"title_font_size": 16, "label_font_size": 14},
        }

    grid.clear_field_data()  # pyvista would prefer a curve to the cell array of the same name.
    if scene.struts:
        add("struts", _strut_lines(grid, scene), color="black", line_width=2.5)
    grid = _deformed(grid, scene)
    for index, layer in enumerate(layers):
        cells = grid
        if layer.materials:
            cells = grid.extract_cells(np.isin(grid.cell_data["material"], layer.materials))
        cells = cells.translate(layer.shift)
        style = scale(layer) if layer.array in grid.array_names else {"color": layer.colours[0]}
        add(f"{layer.name} {index}", cells, lighting=scene.shaded, **style)
        if layer.dash:
            lengths = layer.dash * np.sqrt(np.abs(cells.cell_data[layer.array]))
            lift = 1e-3 * scene.half_height * np.array(scene.towards_camera)
            centres = cells.cell_centers().points + lift
            dashes = _segments(centres, cells.cell_data[DIRECTION] * lengths[:, None])
            add(f"lines {index}", dashes, color="black", line_width=1.5)
    plotter.add_text(f"step {step}{scene.caption}", name="caption", font_size=11)


def _deformed(mesh: Any, scene: Scene) -> Any:
    if scene.warp and "displacement" in mesh.point_data:
        return mesh.warp_by_vector("displacement", factor=scene.warp)
    return mesh


def _strut_lines(grid: Any, scene: Scene) -> Any:
    import pyvista

    struts = scene.struts
    spans = zip(struts["bounds"][::2], struts["bounds"][1::2], struts["counts"], strict=True)
    points = np.reshape(np.meshgrid(*(np.linspace(*span) for span in spans)), (3, -1)).T
    at = _deformed(pyvista.PolyData(points).sample(grid), scene)
    lines = _segments(at.points, at.point_data[DIRECTION] * struts["length"])
    return lines.rotate_y(struts["turn"]).translate(struts["shift"])


def _segments(centres: Any, vectors: Any) -> Any:
    import pyvista

    ends = np.stack([centres - vectors / 2, centres + vectors / 2], axis=1)
    return pyvista.line_segments_from_points(ends.reshape(-1, 3))


def main(path: str, array: str | None, step: int | None, picture: str | None) -> None:
    try:
        plotter = open_series(Path(path), array, step, off_screen=picture is not None)
        plotter.show(screenshot=picture or False)
    except InputError as error:
        print(error)
        sys.exit(REFUSED)


if __name__ == "__main__":
    main(*json.loads(sys.argv[1]))
