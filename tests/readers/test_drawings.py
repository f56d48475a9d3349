"""Sections from DXF drawings and meshes that the tests make, against closed forms."""

import json
import math
import sys
from functools import partial

import meshio
import numpy as np
import pytest
from pytest import approx

import fibersec
from drawing_support import BLOCK, KEY, Sheet, areas, disc, square
from fibersec import InputError, load_drawing
from support import CONCRETE, STEEL

CASE = """format = 1
[materials.concrete]
law = "parabola-rectangle"
fc = 30
[materials.steel]
law = "bilinear"
fy = 500
[[analyses]]
method = "moment-curvature"
"""


@pytest.fixture
def sheet(tmp_path):
    return Sheet(tmp_path / "section.dxf")


def test_outlines_holes_islands_and_bars(sheet):
    for points in (BLOCK, square(50, 200, 200), square(100, 250, 50)):
        sheet.outline(points)
    sheet.circle((150, 120), 60, "concrete")
    for x, diameter in ((50, 25), (150, 20), (250, 25)):
        sheet.circle((x, 50), diameter)
    sheet.space.add_text("3 bars")
    section = sheet.load()
    assert areas(section) == approx({"concrete": 150_000 - 40_000 + 2500 - disc(60)}, rel=1e-5)
    assert {bars.diameter: bars.at for bars in section.bars} == {
        25: ((50, 50), (250, 50)),
        20: ((150, 50),),
    }


@pytest.mark.parametrize("sweep", [3, 60, 180, 300, -90])
@pytest.mark.parametrize("mirror", [1, -1])
def test_an_arc_and_its_chord_enclose_a_segment(sheet, sweep, mirror):
    half = math.radians(sweep) / 2
    rise = 500 * math.sin(half)
    ends = [(500 * math.cos(half), -rise, math.tan(half / 2)), (500 * math.cos(half), rise, 0)]
    sheet.outline(ends, extrusion=(0, 0, mirror))
    section, excess = sheet.load(), 2 * half - math.sin(2 * half)
    # A chord's error is that of the whole circle, which a thin segment magnifies.
    assert section.outline.area == approx(
        abs(excess) * 500**2 / 2, rel=4e-3 if sweep == 3 else 4e-4
    )
    assert section.origin == approx(
        (mirror * 2000 * math.sin(half) ** 3 / (3 * excess), 0), abs=0.02
    )


def test_a_filled_tube_of_circles_and_arcs_with_bars(sheet):
    sheet.circle((0, 0), 400)
    sheet.circle((0, 0), 380)
    sheet.outline([(190, 0, 1), (-190, 0, 1)])
    sheet.circle((0, -120), 25)
    section = sheet.load()
    assert areas(section) == approx(
        {"steel": disc(400) - disc(380), "concrete": disc(380)}, rel=1e-4
    )
    assert section.bars[0].at == ((0, -120),)


def test_an_outline_displaces_another_only_if_embedded(sheet):
    sheet.outline(BLOCK)
    sheet.circle((150, 250), 200)
    with pytest.raises(InputError, match="layer 'CONCRETE' and layer 'STEEL' overlap"):
        sheet.load()
    section = sheet.load({**KEY, "steel": {"material": STEEL, "embedded": True}})
    assert areas(section) == approx({"concrete": 150_000 - disc(200), "steel": disc(200)}, rel=1e-4)
    assert not section.bars


def test_blocks_are_opened(sheet):
    sheet.outline([*BLOCK, BLOCK[0]], close=False)
    sheet.document.blocks.new("BAR").add_circle((5, 0), 5)
    placing = {"layer": "STEEL", "xscale": -2, "yscale": 2, "zscale": 2}
    sheet.space.add_blockref("BAR", (60, 50), placing).grid((2, 2), (400, 200))
    (bars,) = sheet.load().bars
    assert bars.diameter == approx(20)
    assert np.array(sorted(bars.at)) == approx(
        np.array([(50, 50), (50, 450), (250, 50), (250, 450)])
    )


@pytest.mark.parametrize(("code", "size"), [(1, 25.4), (2, 304.8), (5, 10), (6, 1000)])
def test_units_are_the_drawings_unless_given(sheet, code, size):
    sheet.document.units = code
    sheet.outline(square(0, 0, 2))
    sheet.circle((1, 0.5), 0.05)
    section = sheet.load()
    assert section.outline.area == approx(4 * size**2)
    assert (*section.bars[0].at[0], section.bars[0].diameter) == approx((size, size / 2, size / 20))
    assert sheet.load(units="mm").outline.area == approx(4)


@pytest.mark.parametrize(("code", "message"), [(0, "states no units"), (6, "hard to believe")])
def test_units_are_never_guessed(sheet, code, message):
    sheet.document.units = code
    sheet.outline(BLOCK)
    with pytest.raises(InputError, match=message):
        sheet.load()


def test_an_old_drawing_without_a_header_has_no_units(tmp_path):
    with pytest.importorskip("ezdxf.addons").r12writer(tmp_path / "old.dxf") as writer:
        writer.add_polyline_2d([(0, 0, 1), (2, 0, 0)], "xyb", closed=True, layer="concrete")
    with pytest.raises(InputError, match="states no units"):
        load_drawing(tmp_path / "old.dxf", KEY)
    section = load_drawing(tmp_path / "old.dxf", KEY, units="m")
    assert section.outline.area == approx(disc(2000) / 2, rel=1e-4)


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda s: s.circle((50, 50), 20, "REBAR"), "no material is given for layer 'REBAR'"),
        (lambda s: s.space.add_line((0, 0), (9, 9), {"layer": "STEEL"}), "not closed"),
        (lambda s: s.space.add_point((9, 9), {"layer": "STEEL"}), "kind POINT"),
        (lambda s: s.space.add_blockref("XREF", (0, 0), {"layer": "STEEL"}), "kind INSERT"),
        (lambda s: s.outline(square(9, 9, 50), close=False), r"at \(9, 9\).*not closed"),
        (lambda s: s.outline(square(9, 9, 50), const_width=5), "has a width"),
        (lambda s: s.outline([(9, 9), (50, 50), (50, 9), (9, 70)]), "self-intersection"),
        (lambda s: s.outline(square(280, 0, 50)), "cross"),
        (lambda s: s.circle((50, 50), 20, extrusion=(0, 1, 1)), "x-y plane"),
        (lambda s: s.circle((350, 50), 20), "outside"),
        (lambda s: [s.circle((x, 50), 20) for x in (50, 55)], "overlap"),
    ],
)
def test_nothing_drawn_is_dropped(sheet, draw, message):
    sheet.outline(BLOCK)
    draw(sheet)
    with pytest.raises(InputError, match=f"section.dxf: .*{message}"):
        sheet.load()


def test_a_vendors_own_entity_is_not_dropped(sheet):
    sheet.outline(BLOCK)
    sheet.space.add_point((9, 9), {"layer": "STEEL"})
    sheet.document.saveas(sheet.path)
    sheet.path.write_text(sheet.path.read_text().replace("\nPOINT\n", "\nVENDOR_BAR\n"))
    with pytest.raises(InputError, match="layer 'STEEL' has an entity of kind VENDOR_BAR"):
        load_drawing(sheet.path, KEY)


def test_layers_and_kinds_may_be_ignored(sheet):
    sheet.outline(BLOCK)
    sheet.outline(square(30, 30, 240), "Stirrups")
    sheet.space.add_hatch(dxfattribs={"layer": "CONCRETE"}).paths.add_polyline_path(BLOCK)
    assert areas(sheet.load(ignore=["STIRRUPS", "HATCH"])) == {"concrete": 150_000}
    with pytest.raises(InputError, match="nothing is drawn"):
        sheet.load(ignore=["STIRRUPS", "concrete"])


def test_a_case_file_adds_to_its_drawing(sheet, cli, tmp_path):
    sheet.outline(BLOCK)
    sheet.circle((150, 100), 15.2, "PT")
    (tmp_path / "job").mkdir()
    sheet.document.saveas(tmp_path / "job" / "beam.dxf")
    (tmp_path / "job" / "case.toml").write_text(
        CASE
        + """[section.drawing]
        file = "beam.dxf"
        materials.concrete = "concrete"
        materials.PT = { material = "steel", area = 140, prestrain = 0.001 }
        [[section.bars]]
        material = "steel"
        diameter = 20
        along = { face = "bottom", cover = 40, count = 1 }
        """
    )
    typed, drawn = fibersec.load_case("job/case.toml").section.bars
    assert (*typed.at[0], drawn.bar_area, drawn.prestrain) == approx((150, 50, 140, 0.001))
    assert cli("run", "job/case.toml").returncode == 0


def test_without_ezdxf_the_error_names_the_extra(tmp_path, monkeypatch):
    (tmp_path / "a.dxf").write_text("")
    monkeypatch.setitem(sys.modules, "ezdxf.filemanagement", None)
    with pytest.raises(InputError, match=r"fibersec\[dxf\]"):
        load_drawing(tmp_path / "a.dxf", KEY)


@pytest.mark.parametrize("name", ["a.dxf", "a.dwg", "a.vtu", "a.msh", "a.vtk", "a.unknown"])
def test_unreadable_files(tmp_path, capsys, name):
    load = partial(load_drawing, tmp_path / name, KEY, units="mm")
    with pytest.raises(InputError, match="there is no file"):
        load()
    (tmp_path / name).write_text("not a drawing")
    with pytest.raises(InputError, match=f"{name}: .*(cannot be read|needs ezdxf)"):
        load()
    assert capsys.readouterr() == ("", "")


# A 300 x 500 block of two triangles, on a 300 x 20 plate, and a line along the joint.
POINTS = np.array([(x, y, 0.0) for x, y in [*BLOCK, (0, -20), (300, -20)]])
CELLS = [("triangle", [[0, 1, 2], [0, 3, 2]]), ("quad", [[4, 5, 1, 0]]), ("line", [[0, 1]])]
TAGS = [[1, 1], [2], [1]]
GMSH = {
    "cell_data": {"gmsh:physical": TAGS, "gmsh:geometrical": [[7, 8], [9], [3]]},
    "field_data": {"Concrete": [1, 2], "Steel": [2, 2], "joint": [1, 1]},
}
SETS = {"concrete": [[0, 1], [], []], "steel": [[], [0], []], "all": [[0, 1], [0], [0]]}
NUMBERED = {1: CONCRETE, 2: STEEL}


def write(path, points=POINTS, cells=CELLS, **data):
    kind = {"file_format": "gmsh22", "binary": False} if path.suffix == ".msh" else {}
    meshio.Mesh(points, cells, **data).write(path, **kind)
    return path


@pytest.mark.parametrize(
    ("name", "data", "key"),
    [
        ("a.vtu", {"cell_data": {"material": TAGS}}, NUMBERED),
        ("a.mesh", {"cell_data": {"medit:ref": TAGS}}, NUMBERED),
        ("a.msh", GMSH, NUMBERED),
        ("a.msh", GMSH, KEY),
        ("a.inp", {"cell_sets": SETS}, KEY),
    ],
)
def test_tags_are_materials(tmp_path, name, data, key):
    section = load_drawing(write(tmp_path / name, **data), key, units="cm")
    assert areas(section) == approx({"concrete": 15e6, "steel": 6e5})
    assert section.origin == approx((1500, 2400))


def test_a_mesh_with_a_hole_and_without_tags(tmp_path):
    points = [(100.0 * x, 100.0 * y, 5.0) for y in range(4) for x in range(4)]
    quads = [[n, n + 1, n + 5, n + 4] for n in (0, 1, 2, 4, 6, 8, 9, 10)]
    path = write(tmp_path / "a.vtu", points, [("quad", quads)])
    outline = load_drawing(path, {0: CONCRETE}, units="mm").outline
    assert (outline.area, outline.length) == approx((80_000, 1600))


def test_the_sides_of_quadratic_cells_pass_through_their_middle_nodes(tmp_path):
    points = np.array(
        [(0, 0, 0), (100, 0, 0), (0, 100, 0), (50, -10, 0), (50, 50, 0), (0, 50, 0.0)]
    )
    path = write(tmp_path / "a.vtu", points, [("triangle6", [range(6)])])
    assert load_drawing(path, {0: CONCRETE}, units="mm").outline.area == approx(5500)


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        ({}, {"units": None}, "states no units"),
        ({}, {"materials": {1: CONCRETE}}, "no material is given for tag '2'"),
        ({}, {"tag": "materal"}, "Did you mean 'material'"),
        ({"cell_data": {"a": TAGS, "b": TAGS}}, {}, "give tag"),
        ({"points": POINTS[:, [0, 2, 1]]}, {}, "x-y plane"),
        ({"cells": [("triangle", [[0, 1, 2], [0, 1, 3]]), *CELLS[1:]]}, {}, "overlap"),
        ({"cells": [CELLS[0], ("quad", [[4, 1, 5, 0]]), CELLS[2]]}, {}, "not valid"),
        ({"cells": [CELLS[0], ("tetra", [[0, 1, 2, 3]]), CELLS[2]]}, {}, "tetra cannot be read"),
    ],
)
def test_bad_meshes(tmp_path, data, options, message):
    path = write(tmp_path / "a.vtu", **{"cell_data": {"material": TAGS}, **data})
    with pytest.raises(InputError, match=message):
        load_drawing(path, **{"materials": NUMBERED, "units": "mm", **options})


def test_a_cell_has_one_material_and_a_line_has_none(tmp_path):
    load = partial(load_drawing, write(tmp_path / "a.msh", **GMSH), units="mm")
    with pytest.raises(InputError, match="more than one material"):
        load({**KEY, 1: STEEL})
    with pytest.raises(InputError, match="only points or lines"):
        load({**KEY, "joint": STEEL})
    assert areas(load(KEY, ignore=["steel"])) == {"concrete": 150_000}


def test_a_mesh_in_a_case_file_leaves_the_json_clean(cli, tmp_path):
    write(tmp_path / "a.msh", **GMSH)
    (tmp_path / "case.toml").write_text(f'{CASE}[section.drawing]\nfile = "a.msh"\nunits = "mm"')
    printed = cli("run", "case.toml", "--json").stdout
    assert printed.startswith("{")
    assert json.loads(printed)["results"][0]["reference_point"] == approx([150, 240])
