"""Drawings as CAD programs and people make them give the right section, or say why not."""

import json
import math
import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from drawing_support import BLOCK, KEY, Sheet, areas, disc, square, warnings
from fibersec import InputError, analyse, load_case, load_drawing
from support import CONCRETE, STEEL

pytest.importorskip("ezdxf")

DRAWINGS = Path(__file__).parent / "drawings"
# 300 x 500 with 3 bars of 20 at d = 450: T = 471.2 kN, x = 64.7 mm, M = T (450 - 0.416 x).
MOMENT = 199.4e6
ON_CONCRETE, ON_STEEL = {"layer": "CONCRETE"}, {"layer": "STEEL"}
EMBEDDED = {**KEY, "steel": {"material": STEEL, "embedded": True}}


@pytest.fixture
def sheet(tmp_path):
    return Sheet(tmp_path / "section.dxf")


def lines(sheet, points, layer="CONCRETE"):
    for start, end in zip(points, [*points[1:], points[0]], strict=True):
        sheet.space.add_line(start, end, {"layer": layer})


def hatch(sheet, *loops, layer="CONCRETE"):
    made = sheet.space.add_hatch(dxfattribs={"layer": layer, "hatch_style": 0})
    for loop in loops:
        made.paths.add_polyline_path(loop)
    return made


def moment(section):
    return analyse(section, "ultimate-moment").values["moment"]


def test_lines_and_an_arc():
    section = load_case(DRAWINGS / "lines-and-arc.toml").section
    assert section.outline.area == approx(150_000 - 400 * (1 - math.pi / 4), abs=0.05)
    assert (moment(section), warnings(section)) == (approx(MOMENT, rel=2e-3), "")


@pytest.mark.parametrize(
    ("name", "warning"),
    [
        ("inch-template", "(in) the drawing is 7620 x 12700 mm, so it may have been drawn in mm"),
        ("one-layer", "3 bar-sized circles on layer '0' became holes"),
        ("two-views", "2 separate pieces, with a gap of 1200 mm"),
    ],
)
def test_results_carry_the_warning(cli, name, warning):
    done = cli("run", DRAWINGS / f"{name}.toml", "--json")
    assert warning in " ".join(json.loads(done.stdout)["results"][0]["warnings"])
    assert warning in warnings(replace(load_case(DRAWINGS / f"{name}.toml").section, layers=50))


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("inch-template", '.dxf"', '.dxf"\nunits = "mm"'),
        ("one-layer", '0 = "concrete"', '0 = { material = "concrete", bars = "steel" }'),
    ],
)
def test_the_advice_gives_the_right_section(tmp_path, name, old, new):
    text = (DRAWINGS / f"{name}.toml").read_text().replace(old, new)
    if name == "one-layer":
        text = text.replace('"concrete"\nfc', '"parabola-rectangle"\nfc')
        text += '[materials.steel]\nlaw = "bilinear"\nfy = 500'
    (tmp_path / "case.toml").write_text(text)
    (tmp_path / f"{name}.dxf").write_bytes((DRAWINGS / f"{name}.dxf").read_bytes())
    section = load_case(tmp_path / "case.toml").section
    assert (moment(section), warnings(section)) == (approx(MOMENT, rel=2e-3), "")


def test_a_stirrup_on_the_bars_layer_is_named_and_never_embedded():
    message = r"polyline from \(35, 35\) on layer 'steel' surrounds bars"
    with pytest.raises(InputError, match=message):
        load_case(DRAWINGS / "stirrup-on-bar-layer.toml")
    with pytest.raises(InputError, match=message) as error:
        load_drawing(DRAWINGS / "stirrup-on-bar-layer.dxf", KEY)
    assert "embed" not in str(error.value)


def test_other_stirrups(sheet):
    sheet.outline(BLOCK)
    sheet.circle((60, 60), 20)
    for inset in (30, 40):
        sheet.outline(square(inset, inset, 300 - 2 * inset), "LINKS")
    with pytest.raises(InputError, match="If that is a stirrup"):
        sheet.load({**KEY, "links": STEEL})
    with pytest.raises(InputError, match="if it is a stirrup"):
        sheet.load({**KEY, "links": EMBEDDED["steel"]})
    sheet.space.delete_entity(sheet.space[-1])
    assert "if it is a stirrup" in warnings(sheet.load({**KEY, "links": EMBEDDED["steel"]}))
    for inset in (20, 25):
        sheet.outline(square(inset, inset, 300 - 2 * inset), "STEEL")
    with pytest.raises(InputError, match="as a stirrup does"):
        sheet.load(EMBEDDED, ignore=["links"])


def test_a_3d_polyline_ignores_its_extrusion(sheet):
    sheet.space.add_polyline3d(
        BLOCK, close=True, dxfattribs=ON_CONCRETE | {"extrusion": (0, 0, -1)}
    )
    assert sheet.load().bounds == (0, 0, 300, 500)


@pytest.mark.parametrize("version", ["R2000", "R2018"])
def test_a_layer_named_outside_the_code_page(tmp_path, version):
    sheet = Sheet(tmp_path / "a.dxf", version)
    sheet.outline(BLOCK, "混凝土")
    assert sheet.load({"混凝土": CONCRETE}).outline.area == 150_000


def redraw(sheet, chance, corners, bulges, gap):
    """As lines and arcs, some reversed, mirrored, repeated or overlapped."""
    from ezdxf.math import bulge_to_arc

    def shaken(point):
        return np.add(point, [chance.uniform(-gap, gap) for _ in "xy"]).tolist()

    jobs = []
    for start, end, bulge in zip(corners, np.roll(corners, -1, 0), bulges, strict=True):
        spans = chance.choice(
            [[(0, 1)], [(0, 1), (0, 1)], [(0, 0.6), (0.3, 1)], [(0, 0.5), (0.5, 1)]]
        )
        jobs += [(start, end, bulge, span) for span in spans]
    chance.shuffle(jobs)
    for start, end, bulge, span in jobs:
        if not bulge:
            ends = [shaken(start + t * (end - start)) for t in chance.sample(span, 2)]
            sheet.space.add_line(*ends, ON_CONCRETE)
            continue
        centre, first, last, radius = bulge_to_arc(start, end, bulge)
        a, b = (math.degrees(first + t * ((last - first) % math.tau)) for t in span)
        x, y = shaken(tuple(centre))
        if chance.random() < 0.5:
            sheet.space.add_arc((x, y), radius, a, b, dxfattribs=ON_CONCRETE)
        else:
            mirrored = ON_CONCRETE | {"extrusion": (0, 0, -1)}
            sheet.space.add_arc((-x, y), radius, 180 - b, 180 - a, dxfattribs=mirrored)


@pytest.mark.parametrize("gap", [0.0, 0.02])
@pytest.mark.parametrize("seed", range(15))
def test_random_sections_as_shuffled_lines_and_arcs(sheet, seed, gap):
    chance, area, perimeter, sectors = random.Random(seed), 0.0, 0.0, 0.0
    middle = complex(*(chance.choice([0, 1e3, -1e6]) for _ in "xy"))
    for sign, size in [(1, 500), (-1, 150)][: chance.randint(1, 2)]:
        count = chance.randint(5, 10)
        turns = (np.arange(count) + [chance.uniform(0, 0.4) for _ in range(count)]) / count
        points = size * np.exp(2j * np.pi * turns) * [chance.uniform(0.7, 1) for _ in turns]
        bulges = [chance.choice([0, 0, 0.15, -0.15]) for _ in turns]
        for start, end, bulge in zip(points, np.roll(points, -1), bulges, strict=True):
            angle, chord = 4 * math.atan(bulge), abs(end - start)
            segment = bulge and (angle - math.sin(angle)) * (chord / math.sin(angle / 2)) ** 2 / 8
            area += sign * ((start.conjugate() * end).imag / 2 + segment)
            perimeter += chord
            sectors += bulge and abs(angle) * (chord / math.sin(angle / 2)) ** 2 / 8
        points += middle
        redraw(sheet, chance, np.column_stack((points.real, points.imag)), bulges, gap)
    section = sheet.load()
    # Chords of one degree lose 0.005% of a sector, and each edge is moved by the gap at most.
    assert section.outline.area == approx(
        area, abs=1e-8 * area + 5.1e-5 * sectors + gap * perimeter
    )
    assert not warnings(section)


def test_short_and_long_lines_keep_the_corners(sheet):
    for ends in (
        [(0.2, 0), (300.3, 0)],
        [(300, 0.1), (300, 499.8)],
        BLOCK[2:],
        [(0, 500), (0, -0.2)],
    ):
        sheet.space.add_line(*ends, ON_CONCRETE)
    assert sorted(sheet.load().outline.exterior.coords[:-1]) == sorted(BLOCK)


def test_a_sheet_thinner_than_a_gap_is_kept(sheet):
    sheet.outline(BLOCK)
    lines(sheet, [(0, 0), (300, 0), (300, -0.167), (0, -0.167)], "STEEL")
    assert areas(sheet.load())["steel"] == approx(300 * 0.167)


def test_ellipses_splines_and_open_polylines_join(sheet):
    sheet.space.add_ellipse((0, 0), (200, 0), 0.5, 0, math.pi, ON_CONCRETE)
    sheet.outline([(-200, 0), (-200, -300), (0, -300)], close=False)
    sheet.space.add_open_spline([(0, -300), (200, -300), (200, 0)], 2, dxfattribs=ON_CONCRETE)
    parabola = 200 * 300 * (1 / 2 + 1 / 3)
    assert sheet.load().outline.area == approx(math.pi * 1e4 + 60_000 + parabola, rel=1e-4)


@pytest.mark.parametrize(
    ("ends", "message"),
    [
        ([(150, -50), (150, 550)], r"line at \(150, -50\) is not closed"),
        ([(150, 0), (150, 500)], "divides an outline"),
        ([(0, 250), (100, 250)], "not closed"),
    ],
)
def test_a_line_across_a_box_never_fills_its_void(sheet, ends, message):
    lines(sheet, BLOCK)
    lines(sheet, square(100, 200, 100))
    line = sheet.space.add_line(*ends, ON_CONCRETE)
    with pytest.raises(InputError, match=message):
        sheet.load()
    line.dxf.linetype = "CENTER2"
    assert sheet.load().outline.area == approx(140_000)


def test_a_void_with_a_wide_gap_is_not_dropped(sheet):
    lines(sheet, BLOCK)
    sheet.outline([*square(100, 200, 100), (100, 205)], close=False)
    with pytest.raises(InputError, match=r"line at \(100, 20[05]\) is not closed"):
        sheet.load()


def test_annotation_is_passed_over(sheet):
    sheet.outline(BLOCK)
    sheet.circle((50, 50), 20)
    sheet.space.add_line((35, 50), (65, 50), ON_STEEL)
    sheet.space.add_linear_dim((0, -50), (0, 0), (300, 0), dxfattribs=ON_CONCRETE).render()
    sheet.space.add_mtext("C30", ON_CONCRETE)
    sheet.space.add_xline((150, 0), (0, 1), ON_CONCRETE)
    sheet.space.add_point((0, 0), {"layer": "Defpoints"})
    sheet.space.add_circle((150, 250), 100, ON_CONCRETE | {"linetype": "CENTER"})
    section = sheet.load()
    assert (section.outline.area, section.bar_count) == (150_000, 1)
    assert "drawn as a centre line" in warnings(section)


def test_bars_however_they_are_drawn(sheet):
    from ezdxf.math import rational_bspline_from_arc

    sheet.outline(BLOCK)
    sheet.outline([(25, 50, 1), (35, 50, 1)], "STEEL", const_width=10)
    sheet.outline([(52.5, 50, 1), (67.5, 50, 1)], "STEEL", const_width=5)
    sheet.outline([(80, 50, -1), (100, 50, -1)], "STEEL")
    hatch(sheet, [(110, 50, 1), (130, 50, 1)], layer="STEEL")
    sheet.circle((150, 50), 20)
    hatch(sheet, layer="STEEL").paths.add_edge_path().add_arc((150, 50), 10, ccw=False)
    for start in (30, 210):
        sheet.space.add_arc((180, 50), 10, start, start + 180, dxfattribs=ON_STEEL)
    sheet.space.add_ellipse((210, 50), (0, 10), 1, dxfattribs=ON_STEEL)
    curve = rational_bspline_from_arc((240, 50), 10)
    sheet.space.add_spline(dxfattribs=ON_STEEL).apply_construction_tool(curve)
    section = sheet.load()
    (bars,) = section.bars
    assert np.array(sorted(bars.at)) == approx(np.array([(30 * n, 50) for n in range(1, 9)]))
    assert (bars.diameter, warnings(section)) == (20, "")


def test_what_is_drawn_twice_counts_once(sheet):
    sheet.outline(BLOCK)
    sheet.outline(BLOCK[::-1])
    lines(sheet, BLOCK)
    for _ in range(2):
        sheet.circle((50, 50), 20)
    section = sheet.load()
    assert (section.outline.area, section.bar_count) == (150_000, 1)
    assert "(50, 50) on layer 'STEEL' is drawn twice" in warnings(section)


def test_a_turned_block_inside_a_stretched_and_mirrored_one(sheet):
    inner = sheet.document.blocks.new("INNER", base_point=(10, 0))
    inner.add_lwpolyline([(10, 0, 0), (210, 0, 1)], "xyb", close=True)
    sheet.document.blocks.new("OUTER").add_blockref("INNER", (0, 0), {"rotation": 30})
    sheet.space.add_blockref("OUTER", (1000, 0), ON_CONCRETE | {"xscale": -3, "yscale": 2})
    section = sheet.load()
    centroid = complex(100, 400 / (3 * math.pi)) * np.exp(1j * math.pi / 6)
    assert section.outline.area == approx(6 * disc(200) / 2, rel=1e-4)
    assert section.origin == approx((1000 - 3 * centroid.real, 2 * centroid.imag), abs=0.02)


@pytest.mark.parametrize("mirror", [1, -1])
def test_a_tube_in_a_turned_block_fits_its_filling(sheet, mirror):
    block = sheet.document.blocks.new("TUBE")
    for radius in (200, 190):
        block.add_circle((0, 0), radius)
    sheet.space.add_blockref("TUBE", (0, 0), ON_STEEL | {"rotation": 12.3, "xscale": mirror})
    sheet.circle((0, 0), 380, "CONCRETE")
    assert areas(sheet.load())["concrete"] == approx(disc(380), rel=1e-4)


def test_a_clipped_block_is_refused(sheet):
    from ezdxf.xclip import XClip

    sheet.document.blocks.new("BEAM").add_lwpolyline(BLOCK, close=True)
    XClip(sheet.space.add_blockref("BEAM", (0, 0), ON_CONCRETE)).set_block_clipping_path(BLOCK[::2])
    with pytest.raises(InputError, match="clipped"):
        sheet.load()


@pytest.mark.parametrize(("style", "area"), [(0, 112_500), (1, 110_000), (2, 150_000)])
def test_a_hatch_with_islands(sheet, style, area):
    made = hatch(sheet, BLOCK, square(50, 200, 200), square(100, 250, 50))
    made.dxf.hatch_style = style
    made.paths.add_polyline_path(square(200, 20, 60), flags=8)
    made.paths.add_edge_path().add_arc((50, 50), 10)
    sheet.circle((50, 50), 20)
    assert sheet.load().outline.area == approx(area)


def test_a_mirrored_hatch_of_edges(sheet):
    made = hatch(sheet)
    made.dxf.extrusion = (0, 0, -1)
    edges = made.paths.add_edge_path()
    edges.add_line((0, 0), (200, 0))
    edges.add_arc((100, 0), 100, 0, 180, ccw=False)
    assert sheet.load().bounds == approx((-200, 0, 0, 100))


def test_shading_is_no_hole(sheet):
    sheet.outline(BLOCK)
    hatch(sheet, BLOCK)
    section = sheet.load()
    assert (section.outline.area, warnings(section)) == (150_000, "")
    sheet.space.delete_entity(sheet.space[-1])
    hatch(sheet, square(50, 50, 100))
    section = sheet.load()
    assert section.outline.area == 150_000 and "differ by 140000 mm^2" in warnings(section)


@pytest.mark.parametrize("height", [2970, 2500])
def test_a_frame_on_the_sections_layer(sheet, height):
    sheet.outline(BLOCK)
    sheet.outline([(-900, -900), (1200, -900), (1200, height - 900), (-900, height - 900)])
    if height == 2500:
        sheet.space.add_text("SECTION A-A", dxfattribs={"insert": (0, -200)})
    assert "frame of the sheet" in warnings(sheet.load())
    sheet.circle((50, 50), 20)
    with pytest.raises(InputError, match=r"in a hole.*frame of the sheet"):
        sheet.load()


def test_ducts_may_be_confirmed(sheet):
    sheet.outline(BLOCK)
    sheet.circle((150, 100), 60, "CONCRETE")
    assert "1 bar-sized circle " in warnings(sheet.load())
    assert not warnings(sheet.load({"concrete": {"material": CONCRETE, "holes": True}}))


def test_a_wrong_unit_explains_the_error_that_it_causes(sheet):
    sheet.document.units = 1
    sheet.outline(BLOCK)
    sheet.circle((50, 50), 20)
    with pytest.raises(InputError, match=r"overlap.*may have been drawn in mm"):
        sheet.load()


def test_centimetres_in_a_millimetre_template(sheet):
    sheet.outline(square(0, 0, 120))
    sheet.circle((10, 10), 2.5)
    assert "drawn in other units" in warnings(sheet.load())
