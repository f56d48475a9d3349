"""A scene drawn on a `pyvista.Plotter`, as the ParaView script draws it in ParaView."""

from textwrap import fill
from typing import Any

import numpy as np

from fibersec.export.colours import DIRECTION
from fibersec.export.vtk.layers import Label, Layer, Scene

_LITERAL = {ord("$"): r"\$", ord("|"): "\u00a6"}
"""VTK takes text between dollar signs for mathematics, and a vertical bar for a table."""
_BAR_TITLE = 18
"""Letters in a line."""


def draw_step(plotter: Any, grid: Any, scene: Scene, caption: str) -> None:
    """Actors of the same name replace those of the last step."""
    from matplotlib.colors import LinearSegmentedColormap

    def add(name: str, mesh: Any, **style: Any) -> None:
        if mesh.n_cells:
            plotter.add_mesh(mesh, name=name, reset_camera=False, render=False, **style)
        else:
            plotter.remove_actor(name, render=False)

    def scale(layer: Layer, cells: Any) -> dict[str, Any]:
        left, bottom, length = layer.bar
        # The title stands above the bar, so it is wrapped to the width of a column.
        title = fill(layer.title, _BAR_TITLE, break_long_words=False).translate(_LITERAL)
        bar = {"title": f"{title}\n", "vertical": True, "fmt": "%.4g", "height": 0.85 * length}
        place = {"position_x": left + 0.02, "position_y": bottom, "width": 0.06}
        if layer.factor != 1.0:
            cells[layer.array] = cells[layer.array] * layer.factor
        return {
            "scalars": layer.array,
            "clim": layer.span,
            "cmap": LinearSegmentedColormap.from_list("", layer.colours, 255),
            "n_colors": 255,
            "ambient": 0.5,
            "diffuse": 0.5,
            "show_scalar_bar": bool(layer.title),
            "scalar_bar_args": bar | place | {"title_font_size": 14, "label_font_size": 13},
        }

    grid.clear_field_data()  # pyvista would prefer a curve to the cell array of the same name.
    for index, band in enumerate(scene.struts):
        add(f"struts {index}", _strut_lines(grid, scene, band), color="black", line_width=2.5)
    grid = _deformed(grid, scene)
    for index, layer in enumerate(Layer(**layer) for layer in scene.layers):
        cells = grid
        if layer.materials:
            cells = grid.extract_cells(np.isin(grid.cell_data["material"], layer.materials))
        cells = cells.translate(layer.shift)
        has_array = layer.array in cells.array_names
        style = scale(layer, cells) if has_array else {"color": layer.colours[0]}
        style |= {"show_edges": True, "edge_color": "grey"} if scene.axes else {"line_width": 3}
        add(f"{layer.name} {index}", cells, lighting=scene.shaded, opacity=layer.opacity, **style)
        if layer.dash and has_array:
            lengths = layer.dash * np.sqrt(np.abs(cells.cell_data[layer.array]))
            lift = 1e-3 * scene.half_height * np.array(scene.towards_camera)
            centres = cells.cell_centers().points + lift
            dashes = _segments(centres, cells.cell_data[DIRECTION] * lengths[:, None])
            add(f"lines {index}", dashes, color="black", line_width=1.5)
    _write(plotter, "caption", caption, 0.925, 18)


def draw_fixed(plotter: Any, scene: Scene, title: str) -> None:
    """What is the same at every step: the text, the load points, the axes and the camera."""
    import pyvista

    _write(plotter, "title", title, 0.96, 20)
    _write(plotter, "note", scene.note, 0.895, 14)
    for group in scene.markers:
        shape = pyvista.Cube() if group["shape"] == "Box" else pyvista.Sphere()
        points = pyvista.PolyData(group["points"])
        glyphs = points.glyph(orient=False, scale=False, factor=group["size"], geom=shape)
        plotter.add_mesh(glyphs, name=group["name"], color=group["colour"], ambient=0.4)
    if scene.axes:
        _draw_axes(plotter, scene)
    elif scene.shaded:
        plotter.add_axes()
    for label in scene.labels:
        _add_label(plotter, Label(**label))
    plotter.enable_parallel_projection()
    away = 10 * scene.half_height * np.array(scene.towards_camera)
    plotter.camera_position = [(away + scene.centre).tolist(), scene.centre, scene.up]
    plotter.camera.parallel_scale = scene.half_height
    plotter.reset_camera_clipping_range()


def _draw_axes(plotter: Any, scene: Scene) -> None:
    """A grid on the far faces of the box. VTK's own axes have no round numbers on this scale."""
    import pyvista

    low, high = np.reshape(plotter.bounds, (3, 2)).T
    is_near_high = np.array(scene.towards_camera) >= 0.0
    near, far = np.where(is_near_high, high, low), np.where(is_near_high, low, high)
    near[2], far[2] = low[2], high[2]  # Compression is upwards, so the floor is at the largest z.
    ends = []
    for axis, (title, scale, ticks) in enumerate(scene.axes):
        # The numbers stand along a near edge of the floor, or along the left edge for z.
        edge = np.array([(0, near[1], far[2]), (near[0], 0, far[2]), (far[0], near[1], 0)][axis])
        outward = np.array([(0.0, 0.5, 0.5), (1.0, 0.0, 0.3), (-1.0, 0.0, 0.0)][axis])
        is_along = np.arange(3) == axis
        for tick in ticks:
            start = np.where(is_along, tick * scale, far)
            for across in np.flatnonzero(~is_along):
                ends += [start, np.where(np.arange(3) == across, near, start)]
            at = np.where(is_along, tick * scale, edge) + 0.1 * scene.half_height * outward
            _add_label(plotter, Label(f"{tick:g}", at.tolist()), "center")
        at = np.where(is_along, (low + high) / 2, edge) + 0.36 * scene.half_height * outward
        _add_label(plotter, Label(title, at.tolist()), "center")
    plotter.add_mesh(pyvista.line_segments_from_points(ends), name="grid", color="lightgrey")


def _add_label(plotter: Any, label: Label, side: str = "left") -> None:
    import pyvista

    actor = pyvista.Label(label.text.translate(_LITERAL), label.position, size=16)
    actor.prop.color, actor.prop.justification_horizontal = label.colour, side
    actor.prop.justification_vertical = "bottom" if side == "left" else "center"
    _set_font(actor.prop, label.text)
    plotter.add_actor(actor, reset_camera=False, render=False)


def _write(plotter: Any, name: str, text: str, height: float, pixels: int) -> None:
    """A line of the caption, at a share of the window's height."""
    where = {"position": (0.01, height), "viewport": True}
    actor = plotter.add_text(text.translate(_LITERAL), name=name, font_size=pixels // 2, **where)
    _set_font(actor.prop, text)


def _set_font(style: Any, text: str) -> None:
    """VTK's own fonts have only Latin letters."""
    if max(map(ord, text), default=0) > 0xFF:
        from fibersec.export.plots.labels import font_file

        style.set_font_file(font_file(text))


def _deformed(mesh: Any, scene: Scene) -> Any:
    if scene.warp and "displacement" in mesh.point_data:
        return mesh.warp_by_vector("displacement", factor=scene.warp)
    return mesh


def _strut_lines(grid: Any, scene: Scene, struts: dict[str, Any]) -> Any:
    import pyvista

    spans = zip(struts["bounds"][::2], struts["bounds"][1::2], struts["counts"], strict=True)
    points = np.reshape(np.meshgrid(*(np.linspace(*span) for span in spans)), (3, -1)).T
    at = _deformed(pyvista.PolyData(points).sample(grid), scene)
    lines = _segments(at.points, at.point_data[DIRECTION] * struts["length"])
    return lines.rotate_y(struts["turn"]).translate(struts["shift"])


def _segments(centres: Any, vectors: Any) -> Any:
    import pyvista

    ends = np.stack([centres - vectors / 2, centres + vectors / 2], axis=1)
    return pyvista.line_segments_from_points(ends.reshape(-1, 3))
