"""Cores, fillings, embedded regions and bars placed by cover, against closed forms."""

import math
from pathlib import Path

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import fibersec
from fibersec import (
    Box,
    Circle,
    InputError,
    IShape,
    Material,
    Rectangle,
    Region,
    Section,
    Tee,
    bars_along,
    cover_and_core,
    embed,
    filling,
)
from fibersec.readers.case.load import read_case
from support import CONCRETE, STEEL

CORE = Material.of("parabola-rectangle", "core", fc=40.0, crushing_strain=0.01)
MATERIALS = {
    "concrete": {"law": "parabola-rectangle", "fc": 30},
    "core": {"law": "parabola-rectangle", "fc": 40},
    "steel": {"law": "bilinear", "fy": 500},
}
BLOCK = {"material": "concrete", "shape": "rectangle", "width": 400, "height": 600}
PLATE = {**BLOCK, "material": "steel", "width": 100, "height": 20, "origin": [150, 100]}
TUBE = {"material": "steel", "shape": "circle", "diameter": 200, "inner_diameter": 180}
EMBEDDED = {"embedded": True}


def disc(diameter):
    return math.pi * diameter**2 / 4


def areas(regions):
    return [region.polygon.area for region in regions]


def read(*regions, bars=()):
    section = {"regions": list(regions), "bars": list(bars)}
    return read_case({"format": 1, "materials": MATERIALS, "section": section}, Path()).section


def centres(bars):
    return np.array(sorted(np.round(bars.at, 5).tolist()))


@pytest.mark.parametrize(
    ("shape", "whole", "core"),
    [
        (Rectangle(400, 600), 240_000, 300 * 500),
        (Circle(1000), disc(1000), disc(900)),
        (Circle(1000, 600), disc(1000) - disc(600), disc(900) - disc(700)),
        (Box(600, 800, 150), 330_000, 500 * 700 - 400 * 600),
        (Tee(300, 600, 900, 200), 300_000, 200 * 400 + 800 * 100),
    ],
)
def test_cover_and_core(shape, whole, core):
    regions = cover_and_core(Region(CONCRETE, shape), CORE, 50)
    assert areas(regions) == approx([whole - core, core], rel=1e-4)
    assert [region.material for region in regions] == [CONCRETE, CORE]
    assert Section(regions).outline.length == approx(shape.polygon.length)


def test_a_filled_tube_is_limited_at_the_edge_of_its_concrete():
    tube = Region(STEEL, Circle(400, 360))
    section = Section([tube, filling(tube, CONCRETE)])
    assert areas(section.regions) == approx([disc(400) - disc(360), disc(360)], rel=1e-4)
    curves = fibersec.analyse(section, "moment-curvature").curves
    assert curves["axial_strain"][-1] - 180 * curves["curvature_x"][-1] == approx(-0.0035)


def test_encased_steel_displaces_cover_and_core():
    column = cover_and_core(Region(CONCRETE, Rectangle(400, 600)), CORE, 50)
    shape = Region(STEEL, IShape(10, 600, 200, 20, origin=(100, 0)))
    expected = [90_000 - 8000 - 600, 150_000 - 5000, 8000 + 5600]
    assert areas(Section(embed(shape, into=column)).regions) == approx(expected)


def test_an_embedded_tube_is_empty_unless_filled():
    block, tube = (
        Region(CONCRETE, Rectangle(400, 400)),
        Region(STEEL, Box(200, 200, 10, None, (50, 50))),
    )
    assert areas(embed(tube, block)) == approx([120_000, 7600])
    assert areas(embed([tube, filling(tube, CORE)], block)) == approx([120_000, 7600, 32_400])


def test_derived_regions_keep_their_initial_strain():
    jacket = Region(CONCRETE, Box(600, 600, 200), initial_strain=0.001)
    plate = Region(STEEL, Rectangle(100, 10, (200, 100)))
    cover, core, steel = embed(plate, cover_and_core(jacket, CORE, 40))
    assert cover.initial_strain == core.initial_strain == jacket.initial_strain
    assert steel.initial_strain is filling(jacket, CORE).initial_strain is None


def test_initial_strain_in_a_case_file():
    tube = {**TUBE, "initial_strain": 0.001, "core": {"material": "core", "inset": 2}}
    regions = read({**tube, "fill": {"material": "concrete", "initial_strain": 0.002}}).regions
    assert [region.initial_strain.axial_strain for region in regions] == [0.001, 0.001, 0.002]


@pytest.mark.parametrize("order", [1, -1])
def test_embedding_nests_in_any_order(order):
    outer = {**TUBE, "diameter": 600, "inner_diameter": 580, "fill": {"material": "concrete"}}
    middle = {**TUBE, **EMBEDDED, "diameter": 400, "inner_diameter": 390}
    middle["fill"] = {"material": "core"}
    section = read(*[outer, middle, {**TUBE, **EMBEDDED}][::order])
    found = {
        m.name: sum(areas(r for r in section.regions if r.material == m)) for m in section.materials
    }
    assert found == approx(
        {
            "steel": disc(600) - disc(580) + disc(400) - disc(390) + disc(200) - disc(180),
            "concrete": disc(580) - disc(400),
            "core": disc(390) - disc(200),
        },
        rel=1e-4,
    )


@pytest.mark.parametrize(
    ("regions", "message"),
    [
        ([BLOCK, PLATE], r"regions\[0\] and regions\[1\] overlap by 2000"),
        ([BLOCK, {**PLATE, **EMBEDDED, "origin": [350, 0]}], r"1000 mm\^2 of it lie outside"),
        ([{**PLATE, **EMBEDDED}], "lie outside"),
        ([BLOCK, {**BLOCK, **EMBEDDED}], r"nothing is left of regions\[0\]"),
        ([BLOCK, {**PLATE, **EMBEDDED}, {**PLATE, **EMBEDDED}], "overlap by 2000"),
        (
            [BLOCK, {**PLATE, **EMBEDDED}, {**PLATE, **EMBEDDED, "origin": [200, 100]}],
            r"regions\[1\] and regions\[2\] overlap by 1000",
        ),
        (
            [{**BLOCK, "core": {"material": "core", "inset": 50}}, PLATE],
            r"regions\[1\] and the core of regions\[0\] overlap",
        ),
        ([{**BLOCK, "core": {"material": "core", "inset": 200}}], "core: .* leaves no core"),
        ([{**BLOCK, "core": {"material": "core"}}], "core: missing inset"),
        ([{**BLOCK, "fill": {"material": "core"}}], "no hole to fill"),
        ([{**TUBE, "fill": {"material": "grout"}}], "fill: unknown material 'grout'"),
        ([{**BLOCK, "embeded": True}], "Did you mean 'embedded'"),
    ],
)
def test_bad_regions(regions, message):
    with pytest.raises(InputError, match=message):
        read(*regions)


@pytest.mark.parametrize(
    ("face", "options", "expected"),
    [
        ("bottom", {"count": 3}, [(350, 50), (450, 50), (550, 50)]),
        ("bottom", {"count": 1}, [(450, 50)]),
        ("bottom", {"count": 2, "cover": 90, "side_cover": 40}, [(350, 100), (550, 100)]),
        ("bottom", {"count": 2, "side_cover": 60}, [(370, 50), (530, 50)]),
        ("top", {"spacing": 400}, [(50, 550), (450, 550), (850, 550)]),
        ("top", {"spacing": 799}, [(50, 550), (450, 550), (850, 550)]),
        ("left", {"count": 2}, [(50, 450), (50, 550)]),
        ("right", {"count": 2}, [(850, 450), (850, 550)]),
    ],
)
def test_rows(face, options, expected):
    bars = bars_along(STEEL, Tee(300, 600, 900, 200), face, diameter=20, **{"cover": 40, **options})
    assert centres(bars) == approx(np.array(expected))


@given(st.floats(-1e6, 1e6), st.floats(-1e6, 1e6), st.floats(10, 70))
def test_cover_is_kept_wherever_the_section_lies(x, y, cover):
    column = Region(CONCRETE, Rectangle(400.1, 600.7, (x, y)))
    outline, edge = Section(cover_and_core(column, CORE, cover)).outline, cover + 10
    corners = np.array([(u, v) for u in (edge, 400.1 - edge) for v in (edge, 600.7 - edge)])
    faces = {"left": [0, 1], "right": [2, 3], "bottom": [0, 2], "top": [1, 3]}
    for face, which in {**faces, "perimeter": [0, 1, 2, 3]}.items():
        bars = bars_along(STEEL, outline, face, cover=cover, spacing=1000, diameter=20)
        assert centres(bars) - (x, y) == approx(corners[which], abs=1e-4)


def test_a_row_keeps_its_cover_from_sloping_sides():
    trapezium = shapely.Polygon([(0, 0), (300, 0), (600, 400), (-300, 400)])
    bars = bars_along(STEEL, trapezium, "bottom", cover=40, count=2, area=disc(20))
    assert centres(bars) == approx(np.array([(25, 50), (275, 50)]))


@pytest.mark.parametrize("pattern", [{"count": (2, 3)}, {"spacing": 300}])
def test_bars_round_a_rectangle(pattern):
    bars = bars_along(STEEL, Box(400, 600, 120), "perimeter", cover=40, diameter=20, **pattern)
    assert centres(bars) == approx(np.array([(x, y) for x in (50, 350) for y in (50, 300, 550)]))


def test_bars_round_a_circle_start_at_the_bottom():
    pier = Region(CONCRETE, Circle(1000, centre=(10, 20)))
    bars = bars_along(STEEL, pier, "perimeter", cover=40, count=7, diameter=20, prestrain=0.001)
    assert np.hypot(*(np.array(bars.at) - (10, 20)).T) == approx([450] * 7)
    assert (*bars.at[0], bars.prestrain) == approx((10, -430, 0.001))


def test_bars_round_other_outlines():
    ell = [(0, 0), (500, 0), (500, 200), (200, 200), (200, 500), (0, 500)]
    bars = bars_along(STEEL, ell, "perimeter", cover=40, spacing=400, diameter=20)
    corners = [(50, 50), (50, 450), (150, 150), (150, 450), (450, 50), (450, 150)]
    assert centres(bars) == approx(np.array(corners))
    oval = shapely.LineString([(-300, 0), (300, 0)]).buffer(250, quad_segs=90)
    bars = bars_along(STEEL, oval, "perimeter", cover=40, count=4, diameter=20)
    assert np.array(bars.at) == approx(
        np.array([(0, -200), (500, 0), (0, 200), (-500, 0)]), abs=0.1
    )


def test_cover_is_from_the_whole_section_or_from_one_region():
    old = {**BLOCK, **EMBEDDED, "width": 200, "height": 400, "origin": [100, 100]}
    along = {"face": "bottom", "cover": 30, "count": 2}
    bars = [
        {"material": "steel", "diameter": 20, "along": pattern}
        for pattern in (along, {**along, "region": 1})
    ]
    outer, inner = read({**BLOCK, "core": {"material": "core", "inset": 20}}, old, bars=bars).bars
    assert centres(outer) == approx(np.array([(40, 40), (360, 40)]))
    assert centres(inner) == approx(np.array([(140, 140), (260, 140)]))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"cover": 250}, "no room"),
        ({"side_cover": 250}, "no room"),
        ({"count": 30}, "overlap"),
        ({"spacing": 100}, "either count or spacing"),
        ({"face": "under"}, "along: face: should be 'bottom'"),
        ({"count": [2, 2]}, "one number"),
        ({"face": "perimeter", "count": 8}, r"\[along x, along y\]"),
        ({"face": "perimeter", "count": [2, 2], "cover": 250}, "no room"),
        ({"region": -1}, "region should number"),
    ],
)
def test_bad_patterns(change, message):
    along = {"face": "bottom", "cover": 40, "count": 3, **change}
    with pytest.raises(InputError, match=message):
        read(BLOCK, bars=[{"material": "steel", "diameter": 20, "along": along}])


def test_patterns_that_would_need_a_guess():
    channel = Rectangle(900, 500).polygon - Rectangle(500, 300, (200, 0)).polygon
    with pytest.raises(InputError, match="2 pieces"):
        bars_along(STEEL, channel, "bottom", cover=40, count=4, diameter=20)
    with pytest.raises(InputError, match="give spacing"):
        bars_along(STEEL, channel, "perimeter", cover=40, count=(3, 3), diameter=20)
