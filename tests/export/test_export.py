"""Files for other programs: what VTK reads back must carry the reported forces."""

import csv
import math
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from matplotlib.image import imread

import fibersec
from fibersec import Bars, Box, Circle, Fields, Frame, InputError, Region, Result, Section
from fibersec.export.colours import BULK_COLOURS, STEEL_COLOURS
from fibersec.export.vtk import scene, viewer
from fibersec.export.vtk.window import _read_index, open_series
from support import CONCRETE, STEEL, beam, pvpython

pyvista = pytest.importorskip("pyvista", reason='needs the extra "view"')

ELL = [(0, 0), (600, 0), (600, 200), (200, 200), (200, 700), (0, 700)]
CORNERS = [(50, 50), (550, 50), (50, 650)]
TUBE = [Region(CONCRETE, Circle(380)), Region(STEEL, Circle(400, 380))]
BOX = [Region(CONCRETE, Box(600, 700, 120))]
SECTIONS = {
    "layer of steel": lambda: beam(),
    "hole": lambda: Section(BOX, [Bars(STEEL, CORNERS, diameter=25)], layers=30),
    "two materials": lambda: Section(TUBE, layers=30),
    "rotating axis": lambda: Section([Region(CONCRETE, ELL)], [Bars(STEEL, CORNERS, area=500)]),
}
CUBE = np.array([(x, y, z) for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))], float)


def bend(section, steps=3, **options):
    return fibersec.analyse(section, "moment-curvature", steps=steps, **options)


def series_of(*frames, materials=(), curves=None):
    return Result({}, curves or {}, fields=Fields(len(frames), frames.__getitem__, materials))


def square(value=1.0):
    return Frame(CUBE[:4], [range(4)], {"stress": [value]})


def read(path):
    """Every step, through VTK's reader."""
    entries = list(ElementTree.parse(path).iter("DataSet"))
    assert [entry.get("timestep") for entry in entries] == [str(i) for i in range(len(entries))]
    return [pyvista.read(path.parent / entry.get("file")) for entry in entries]


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def areas_and_centroids(grid):
    """From the cells' outlines alone."""
    outlines = [shapely.Polygon(cell.points[:, :2]) for cell in grid.cell]
    return shapely.area(outlines), shapely.get_coordinates(shapely.centroid(outlines))


@pytest.mark.parametrize("name", SECTIONS)
def test_stresses_sum_to_the_reported_forces(name, tmp_path):
    section = SECTIONS[name]()
    result = bend(section, axial_force=-3e5)
    result.write_vtk(tmp_path / "a.pvd")
    grids = read(tmp_path / "a.pvd")
    area, centroid = areas_and_centroids(grids[0])
    assert len(grids) == 4
    assert area.sum() == pytest.approx(sum(region.polygon.area for region in section.regions))
    for step, grid in enumerate(grids):
        force = grid["stress"] * grid["area"]
        moment_y, moment_x = -force @ (centroid - grid.field_data["reference_point"])
        assert grid["area"] == pytest.approx(area, rel=2e-3, abs=0.1)
        assert force.sum() == pytest.approx(-3e5, rel=1e-6)
        for curve, moment in (("moment_x", moment_x), ("moment_y", moment_y)):
            assert grid.field_data[curve][0] == result.curves[curve][step]
            slack = 1e-4 * result.curves["moment"].max()
            assert moment == pytest.approx(result.curves[curve][step], abs=slack)


@pytest.mark.parametrize("displace", [True, False])
def test_bars_have_their_true_area(displace):
    section = Section(BOX, [Bars(STEEL, CORNERS, diameter=25)], bars_displace=displace, layers=20)
    result = bend(section, curvature_angle=0)
    grid = result.to_pyvista()
    area, _ = areas_and_centroids(grid)
    is_steel = grid["material"] == result.fields.materials.index("steel")
    steel = 3 * math.pi * 25**2 / 4
    assert area[is_steel].sum() == pytest.approx(steel)
    assert area[~is_steel].sum() == pytest.approx(600 * 700 - 360 * 460 - displace * steel)


def test_every_kind_of_cell_and_array_survives(tmp_path):
    pentagon = np.array([(math.cos(a), math.sin(a), 0) for a in np.arange(5) * 0.4 * math.pi])
    arrays = {"tensor": np.arange(30.0).reshape(5, 6), "cracked": np.arange(5) > 2}
    flat = Frame(pentagon, [(0, 1, 2), (0, 1), range(5), range(4), (2, 3, 4)], arrays)
    cells = [range(8), (0, 1, 2, 4, 5, 6)]
    solid = Frame(CUBE, cells, {"direction": np.eye(3)[:2]}, {"displacement": CUBE / 3}, True)
    result = series_of(flat, solid)
    result.write_vtk(tmp_path / "a.pvd")
    types = [[5, 3, 7, 9, 5], [12, 12]]
    for step, written in enumerate(read(tmp_path / "a.pvd")):
        frame = result.fields[step]
        for grid in (written, result.to_pyvista(step)):
            assert grid.celltypes.tolist() == types[step]
            assert [set(c.point_ids) for c in grid.cell] == [set(c) for c in frame.cells]
            if frame.solid:
                assert grid.compute_cell_sizes()["Volume"] == pytest.approx([1.0, 0.5])
            for name, array in {**frame.arrays, **frame.point_arrays}.items():
                assert np.array_equal(grid[name], array)


def test_users_text_stays_text(tmp_path):
    name = '混凝土 <a> & "b"'
    frame = Frame(CUBE[:4], [range(4)], {name: [2.0], "material": [0]})
    series_of(frame, materials=[name, "b"], curves={f"{name}!": [3.0]}).write_vtk(
        tmp_path / "梁 & 'b'.v2.pvd"
    )
    (grid,) = read(tmp_path / "梁 & 'b'.v2.pvd")
    assert grid.cell_data[name] == 2.0
    assert grid.field_data[f"{name}!"] == 3.0
    assert list(grid.field_data["material_names"]) == [name, "b"]
    script = (tmp_path / "梁 & 'b'.v2.paraview.py").read_text(encoding="utf-8")
    compile(script, "script", "exec")
    assert tmp_path.name not in script


def test_a_shorter_series_removes_only_its_own_stale_steps(tmp_path):
    series_of(*[square()] * 4).write_vtk(tmp_path / "a.pvd")
    shutil.copy(tmp_path / "a/step_0003.vtu", tmp_path / "a/step_0003 kept.vtu")
    (tmp_path / "a/step_0009.vtu").write_text("mine")
    series_of(square(2.0)).write_vtk(tmp_path / "a.pvd")
    assert [grid["stress"][0] for grid in read(tmp_path / "a.pvd")] == [2.0]
    left = sorted(path.name for path in (tmp_path / "a").iterdir())
    assert left == ["step_0000.vtu", "step_0003 kept.vtu", "step_0009.vtu"]


def test_a_strangers_file_is_not_overwritten(tmp_path):
    (tmp_path / "a").mkdir()
    (tmp_path / "a/step_0000.vtu").write_text("mine")
    before = contents(tmp_path)
    with pytest.raises(InputError, match="did not write"):
        series_of(square()).write_vtk(tmp_path / "a.pvd")
    assert contents(tmp_path) == before


@pytest.mark.parametrize("name", ["old.pvd", "new.pvd"])
def test_a_failure_midway_changes_nothing(name, tmp_path):
    series_of(square(), square()).write_vtk(tmp_path / "old.pvd")
    before = contents(tmp_path)
    with pytest.raises(InputError, match="cannot have 1 points"):
        series_of(square(5.0), Frame(CUBE, [(0,)], {})).write_vtk(tmp_path / name)
    assert contents(tmp_path) == before


def test_a_series_opens_at_its_main_step(tmp_path):
    Result({}, fields=Fields(4, square), main_step=-3).write_vtk(tmp_path / "a.pvd")
    assert "'step': 1," in (tmp_path / "a.paraview.py").read_text(encoding="utf-8")
    assert _read_index(tmp_path / "a.pvd")[1] == 1


def test_struts_are_sampled_in_a_web_and_not_in_the_hole():
    fibres = fibersec.cut(Section(BOX, layers=20))
    arrays = {"principal_direction_2": np.tile([0.0, -0.6, 0.8], (len(fibres.area), 1))}
    (struts,) = scene.compose(list(fibersec.section_fields(fibres, 1, lambda _: arrays)), []).struts
    x, _, *heights = struts["bounds"][:4]
    assert shapely.contains_xy(BOX[0].polygon, x, np.linspace(*heights, struts["counts"][1])).all()


def test_a_surface_has_axes_in_its_own_units():
    result = fibersec.analyse(beam(), "interaction-surface", angles=4, points=5)
    (frame,) = result.fields
    title, scale, _ = scene.compose([frame], []).axes[2]
    assert title == "axial_force (kN)"
    assert frame.points[:, 2].min() / scale == pytest.approx(result.values["squash_load"] / 1e3)


def test_a_series_must_be_named_pvd(tmp_path):
    with pytest.raises(InputError, match=r"must end in \.pvd"):
        series_of(square()).write_vtk(tmp_path / "a.vtu")


def test_csv_keeps_every_digit(tmp_path):
    curves = {"moment": [1 / 3, 1e9 / 7], 'a,"梁"': [1e-7 / 3, 0.0]}
    Result({}, curves).write_csv(tmp_path / "a.csv")
    header, *rows = csv.reader((tmp_path / "a.csv").read_text(encoding="utf-8-sig").splitlines())
    assert dict(zip(header, np.array(rows, float).T.tolist(), strict=True)) == curves


@pytest.fixture(scope="module")
def series(tmp_path_factory):
    path = tmp_path_factory.mktemp("series") / "beam.pvd"
    bend(beam()).write_vtk(path)
    return path


def shows_concrete_and_steel(picture):
    """Saturated compression and yielding steel, left of the colour bars."""
    pixels = imread(picture)[:, :900, :3]
    return all(
        (np.abs(pixels - colour).max(axis=2) < 0.05).sum() > 200
        for colour in (BULK_COLOURS[0], STEEL_COLOURS[-1])
    )


def test_screenshot(series, tmp_path):
    try:
        viewer.view(series, screenshot=tmp_path / "a.png")
    except InputError as error:
        if "renderer crashed" not in str(error):
            raise
        pytest.skip("no display, EGL or OSMesa to render with")
    assert shows_concrete_and_steel(tmp_path / "a.png")


def test_paraview_script_works_after_a_move(series, tmp_path):
    moved = shutil.copytree(series.parent, tmp_path / "moved")
    pvpython(moved / "beam.paraview.py", "a.png", cwd=tmp_path)
    assert shows_concrete_and_steel(tmp_path / "a.png")


@pytest.mark.parametrize(
    ("options", "message"),
    [({"array": "stres"}, "Did you mean 'stress'"), ({"step": 4}, "steps are 0 to 3")],
)
def test_viewer_refuses_what_is_not_there(series, options, message, tmp_path):
    with pytest.raises(InputError, match=message):
        viewer.view(series, screenshot=tmp_path / "a.png", **options)
    assert not contents(tmp_path)


@pytest.mark.filterwarnings("ignore:The VTK reader")
@pytest.mark.parametrize(
    ("file", "text", "message"),
    [
        ("a.pvd", None, "cannot read"),
        ("a.pvd", "<VTKFile", "not a .pvd series"),
        ("a.pvd", "<VTKFile/>", "no steps"),
        ("a/step_0000.vtu", None, "missing"),
        ("a/step_0000.vtu", "<VTKFile", "damaged"),
    ],
)
def test_viewer_names_a_bad_file(file, text, message, tmp_path):
    series_of(square()).write_vtk(tmp_path / "a.pvd")
    (tmp_path / file).unlink()
    if text:
        (tmp_path / file).write_text(text)
    with pytest.raises(InputError, match=message):
        open_series(tmp_path / "a.pvd", None, None, off_screen=True)


def test_a_crashed_renderer_is_explained(series, monkeypatch):
    crash = subprocess.CompletedProcess([], -11, "", "")
    monkeypatch.setattr(subprocess, "run", lambda *_, **__: crash)
    with pytest.raises(InputError, match="OSMesa"):
        viewer.view(series)


def test_without_pyvista_the_extra_is_named(series, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyvista", None)
    for use in (lambda: viewer.view(series), lambda: viewer.to_grid(square())):
        with pytest.raises(InputError, match=r'pip install "fibersec\[view\]"'):
            use()


def test_the_header_of_a_csv_file_is_safe_in_a_spreadsheet(tmp_path):
    Result({}, {"θ": [1.0], "=A1": [-2.0]}).write_csv(tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_bytes() == "θ,'=A1\n1.0,-2.0\n".encode("utf-8-sig")
