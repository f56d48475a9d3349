import math

import pytest
import shapely
from pytest import approx

import fibersec
from fibersec import (
    Bars,
    Box,
    Circle,
    InputError,
    IShape,
    Material,
    Member,
    Rectangle,
    Region,
    Section,
    Stirrups,
    Tee,
)
from support import CONCRETE, STEEL, beam

SQUARE = [(0, 0), (300, 0), (300, 300), (0, 300)]
HOLE = [(100, 100), (200, 100), (200, 200), (100, 200)]


@pytest.mark.parametrize(
    ("shape", "area", "name", "web", "flange"),
    [
        (Rectangle(300, 500), 150_000, "rectangle", 300, 0),
        (Tee(200, 600, 800, 100), 180_000, "T", 200, 100),
        (IShape(100, 900, 400, 120, 500, 150), 186_000, "I", 100, 120),
        (Box(600, 800, 100, 150), 280_000, "I", 200, 150),
        (Circle(400), math.pi * 200**2, "circle", 400, 0),
    ],
)
def test_shapes(shape, area, name, web, flange):
    member = Member(Section([Region(CONCRETE, shape)]))
    assert member.gross_area == approx(area, rel=1e-4)
    assert (member.shape, member.web_width) == (name, approx(web))
    assert member.flange_thickness == approx(flange)


def test_a_hollow_circle_has_two_walls_for_a_web():
    member = Member(Section([Region(CONCRETE, Circle(1000, 700))]))
    assert member.web_width == approx(300, rel=1e-3)


def test_member_derives_its_steel():
    bars = [
        Bars(STEEL, fibersec.row((50, 50), (250, 50), 3), area=500),
        Bars(STEEL, [(150, 110), (150, 460)], area=500),
        Bars(STEEL, [(40, 200)], area=100, web=True),
    ]
    stirrups = Stirrups(STEEL, diameter=10, spacing=200)
    member = Member(
        Section([Region(CONCRETE, Rectangle(300, 500))], bars, stirrups), shear_span=870
    )
    assert (member.effective_depth, member.span_ratio) == approx((435, 2))
    assert member.steel_ratio == approx(2000 / (300 * 435))
    assert member.compression_steel[:2] == approx((500, 40))
    assert member.web_steel.area == 100
    assert member.stirrup_ratio == approx(2 * math.pi * 25 / (300 * 200))


def test_missing_inputs_are_named():
    with pytest.raises(InputError, match="shear_span"):
        _ = Member(beam()).span_ratio
    with pytest.raises(InputError, match="ft_split of material 'concrete'"):
        CONCRETE.require("ft_split")


def test_facts_come_from_the_law_unless_given():
    material = Material.of("popovics", fc=40, modulus=30_000, vf=0.01)
    assert material.facts == {"fc": 40, "modulus": 30_000, "vf": 0.01}
    assert Material(material.law, fc=35).fc == 35


def test_a_closing_vertex_off_by_round_off_is_dropped():
    assert Region(CONCRETE, [*SQUARE, (1e-13, -1e-13)]).polygon.area == approx(90_000)


def test_shapely_polygons_and_bare_laws_are_accepted():
    section = Section([Region(CONCRETE.law, shapely.Polygon(SQUARE, [HOLE]))])
    assert fibersec.cut(section).area.sum() == approx(80_000)


@pytest.mark.parametrize(
    ("polygon", "holes", "message"),
    [
        ([(0, 0), (100, 100), (100, 0), (0, 150)], [], "self-intersection"),
        ([(0, 0), (100, 0)], [], "three distinct points"),
        ([(0, 0), (100, 0), (200, 1e-12)], [], "no area"),
        ([(0, 0), (100, 0), (math.nan, 100)], [], "finite"),
        ([(0, 0, 0), (1, 0, 0), (1, 1, 0)], [], r"\[x, y\] points"),
        (HOLE, [SQUARE], "leaves the polygon"),
        (SQUARE, [HOLE, HOLE], "overlaps another hole"),
    ],
)
def test_bad_polygons(polygon, holes, message):
    with pytest.raises(InputError, match=message):
        Region(CONCRETE, polygon, holes)


def test_overlapping_regions():
    with pytest.raises(InputError, match=r"regions\[0\] and regions\[1\] overlap by 1e\+04"):
        Section([Region(CONCRETE, SQUARE), Region(STEEL, HOLE)])


@pytest.mark.parametrize(
    ("points", "message"),
    [
        ([(400, 50)], "outside"),
        ([(150, 150)], "in a hole"),
        ([(5, 50)], "sticks out"),
        ([(50, 50), (50, 50)], "overlap"),
        ([(50, 50), (65, 50)], "overlap"),
    ],
)
def test_misplaced_bars(points, message):
    with pytest.raises(InputError, match=message):
        Section([Region(CONCRETE, SQUARE, [HOLE])], [Bars(STEEL, points, diameter=20)])


def test_bundled_bars_may_touch_and_many_bars_are_checked_too():
    points = fibersec.row((10, 50), (1990, 50), 100)
    slab = [Region(CONCRETE, Rectangle(2000, 200))]
    assert Member(Section(slab, [Bars(STEEL, points, diameter=20)])).effective_depth == approx(150)
    with pytest.raises(InputError, match="overlap"):
        Section(slab, [Bars(STEEL, [*points, (500, 60)], diameter=20)])


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Rectangle(-300, 500), "width: should be greater than 0"),
        (lambda: Tee(300, 500, 200, 100), "narrower"),
        (lambda: Box(300, 500, 150), "no void"),
        (lambda: Bars(STEEL, [(0, 0)]), "area or diameter"),
        (lambda: Bars(STEEL, [(0, 0)], area=1000, diameter=20), "disagree"),
        (lambda: Stirrups(STEEL, area=100), "spacing"),
        (lambda: Section([]), "regions"),
    ],
)
def test_bad_parts(make, message):
    with pytest.raises(InputError, match=message):
        make()


@pytest.mark.parametrize(
    ("law", "values", "strength"),
    [
        ("steel", {"fy": 500, "fu": 600}, 500),
        ("strand", {"fu": 1860}, 0.9 * 1860),
        ("frp", {"fu": 2000, "modulus": 150_000}, 2000),
        ("frp", {"fu": 2000, "modulus": 150_000, "debonding_strain": 0.006}, 900),
        ("elastic", {"modulus": 200_000, "fu": 700}, 700),
        ("elastic", {"modulus": 200_000}, math.inf),
    ],
)
def test_bar_strength(law, values, strength):
    assert Material.of(law, **values).bar_strength == approx(strength)
