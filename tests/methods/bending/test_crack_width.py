"""Crack widths against structuralcodes' formulas, and against calculations by hand."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import fibersec
from fibersec import Bars, Circle, Material, Rectangle, Region, Section, analyse, ring, row
from support import STEEL

CONCRETE = Material.of("parabola-rectangle", "concrete", fc=30, modulus=33_000, ft_cr=2.9)
AREA = 3 * np.pi * 100


def beam(concrete=CONCRETE, y=50):
    bars = Bars(STEEL, row((50, y), (250, y), 3), diameter=20)
    return Section([Region(concrete, Rectangle(300, 500))], [bars], bars_displace=False)


def width(section, **options):
    return analyse(section, "crack-width", **options)


def cracked_tee(web, flange, thickness, depth, area, ratio, force, moment):
    """The depth x and the steel stress, for a moment about the steel, by elastic theory."""

    def resultants(x):
        """Of the concrete, over its stress gradient."""
        below = max(x - thickness, 0)
        whole, gap = flange * x**2 / 2, (flange - web) * below**2 / 2
        return whole - gap, whole * (depth - x / 3) - gap * (depth - thickness - below / 3)

    def unbalanced(x):
        push, turn = resultants(x)
        return moment / turn * (ratio * area * (depth - x) - push) - force

    x = brentq(unbalanced, 1e-3, depth)
    return x, ratio * moment / resultants(x)[1] * (depth - x)


def random_case(rng, ec2):
    """A beam, a T-beam or a slab with its options, and the peer's crack width."""
    fck, phi, cover = rng.uniform(20, 90), rng.choice([10, 12, 16, 20, 25, 32]), rng.uniform(20, 55)
    kind, edge = rng.choice(["beam", "tee", "slab"]), cover + phi / 2
    b, h = (1000, rng.uniform(180, 350)) if kind == "slab" else rng.uniform((250, 400), (600, 1200))
    flange, thickness = (b * rng.uniform(1.5, 4), 0.2 * h) if kind == "tee" else (b, 0.2 * h)
    count = rng.integers(3, 11) if kind == "slab" else rng.integers(2, (b - 2 * edge) // 50 + 2)
    side = b / count / 2 if kind == "slab" else edge
    area, d = count * np.pi * phi**2 / 4, h - edge
    creep, duration = rng.choice([0, rng.uniform(1, 3)]), str(rng.choice(["long", "short"]))
    moment = rng.uniform(150, 330) * area * 0.85 * d
    force = rng.choice([0, rng.uniform(-0.4, 0.15)]) * moment / d
    ecm, fctm = ec2.Ecm(ec2.fcm(fck)), ec2.fctm(fck)
    x, stress = cracked_tee(b, flange, thickness, d, area, 2e5 * (1 + creep) / ecm, force, moment)
    rho = ec2.rho_p_eff(area, 0, 0, b * ec2.hc_eff(h, d, x))
    strain = ec2.eps_sm_eps_cm(stress, ec2.alpha_e(2e5, ecm), rho, ec2.kt(duration), fctm, 2e5)
    is_close = (b - 2 * side) / (count - 1) <= ec2.w_spacing(cover, phi)
    close = ec2.sr_max_close(cover, phi, rho, ec2.k1("bond"), ec2.k2(0))
    expected = ec2.wk(close if is_close else ec2.sr_max_far(h, x), strain)

    sign = rng.choice([1, -1])
    half = [(b / 2, 0), (b / 2, h - thickness), (flange / 2, h - thickness), (flange / 2, h)]
    outline = [(u, sign * y) for u, y in half + [(-u, y) for u, y in half[::-1]]]
    at = row((side - b / 2, sign * edge), (b / 2 - side, sign * edge), int(count))
    section = Section(
        [Region(Material.of("elastic", modulus=ecm, tension=False, fc=fck), outline)],
        [Bars(STEEL, at, diameter=float(phi))],
        bars_displace=False,
        reference_point=(0, sign * edge),
    )
    options = {"axial_force": force, "moment_x": sign * moment, "creep_coefficient": creep}
    return section, options | {"duration": duration, "precracked": True}, expected, is_close


def test_200_random_sections_against_structuralcodes():
    ec2, rng = pytest.importorskip("structuralcodes.codes.ec2_2004"), np.random.default_rng(734)
    cases = [random_case(rng, ec2) for _ in range(200)]
    found = [width(section, **options).values["crack_width"] for section, options, *_ in cases]
    assert found == approx([case[2] for case in cases], rel=0.02)
    assert 10 < sum(case[3] for case in cases) < 190


def by_hand(moment=120e6):
    x, stress = cracked_tee(300, 300, 0, 450, AREA, 200 / 33, 0, moment)
    return x, stress, AREA / (300 * min(125, (500 - x) / 3))


def test_a_beam_by_hand_with_the_defaults_and_a_limit():
    x, stress, rho = by_hand()
    strain = (stress - 0.4 * 2.9 / rho * (1 + 200 / 33 * rho)) / 2e5
    expected = (3.4 * 40 + 0.17 * 20 / rho) * strain
    result = width(beam(), moment_x=120e6)
    assert result.values["crack_width"] == approx(expected, rel=1e-3)
    assert result.values["neutral_axis_depth"] == approx(x, rel=1e-3)
    assert result.verdict is None and not result.warnings
    limited = width(beam(), moment_x=120e6, width_limit=0.3)
    assert limited.values["utilisation"] == approx(expected / 0.3, rel=1e-3)


def test_the_concrete_comes_from_fck_by_table_3_1():
    result = width(beam(Material.of("parabola-rectangle", fc=30)), moment_x=120e6)
    tabled = width(beam(), moment_x=120e6).values["crack_width"]
    assert result.values["crack_width"] == approx(tabled, rel=0.003)
    assert "fc taken as fck" in result.warnings[0]


def test_a_beam_on_its_side_and_a_layer_of_steel_are_the_same_beam():
    bars = Bars(STEEL, row((50, 50), (50, 250), 3), diameter=20)
    turned = Section([Region(CONCRETE, Rectangle(500, 300))], [bars], bars_displace=False)
    layer = replace(beam(), bars=[Bars(STEEL, [(150, 50)], area=AREA, diameter=20, width=280)])
    expected = approx(width(beam(), moment_x=120e6).values["crack_width"], rel=1e-3)
    assert width(turned, moment_y=120e6).values["crack_width"] == expected
    assert width(layer, moment_x=120e6).values["crack_width"] == expected


def test_a_wall_in_pure_tension():
    bars = [Bars(STEEL, row((x, 50), (x, 950), 10), diameter=16) for x in (40, 160)]
    values = width(Section([Region(CONCRETE, Rectangle(200, 1000))], bars), axial_force=1e6).values
    area = 20 * np.pi * 64
    rho = area / 200_000
    strain = (1e6 / area - 0.4 * 2.9 / rho * (1 + 200 / 33 * rho)) / 2e5
    assert values["crack_width"] == approx((3.4 * 32 + 0.34 * 16 / rho) * strain, rel=1e-4)


def test_a_circle_has_the_area_of_a_segment_and_its_radial_cover():
    at = ring((0, 0), 340, 16)
    circle = Circle(800)
    section = Section([Region(CONCRETE, circle)], [Bars(STEEL, at, diameter=25)])
    values = width(section, moment_x=500e6, axial_force=-5e5).values
    angle = np.arccos(1 - (800 - values["neutral_axis_depth"]) / 3 / 400)
    assert values["effective_area"] == approx(400**2 * (angle - np.sin(2 * angle) / 2), rel=0.01)
    assert values["cover"] == approx(47.5, abs=0.6)
    assert values["bar_spacing"] < 5 * 60


def test_tendons_count_by_their_bond_and_from_decompression():
    """Gilbert's example 5.7 gives 45.6 MPa in the bars, and a neutral axis at 508.1 mm."""
    concrete = Material.of("elastic", modulus=30_000, tension=False, ft_cr=3)
    strand = Material.of("elastic", modulus=200_000)
    bars = [
        Bars(STEEL, row((50, 700), (150, 700), 2), area=250),
        Bars(STEEL, row((50, 50), (150, 50), 4), area=250),
        Bars(strand, [(100, 175)], area=750, prestrain=0.006),
    ]
    values = width(Section([Region(concrete, Rectangle(200, 750))], bars), moment_x=4e8).values
    assert values["steel_stress"] == approx(45.6, rel=0.005)
    assert values["effective_ratio"] == approx(1000 / (200 * (750 - 508.1) / 3), rel=0.01)

    tendons = Bars(strand, [(100, 50), (200, 50)], area=100, diameter=12.5, prestrain=0.003)
    values = width(replace(beam(), bars=[*beam().bars, tendons]), moment_x=170e6).values
    bonded = AREA + 0.6 * 20 / 12.5 * 200
    assert values["effective_ratio"] * values["effective_area"] == approx(bonded)


def test_model_code_2010_by_hand():
    x, stress, rho = by_hand()
    cracking = 2.9 / rho * (1 + 200 / 33 * rho)
    spacing = 2 * (40 + 20 / rho / 4 / 1.8)
    long = width(beam(), moment_x=120e6, code="mc2010", shrinkage_strain=3e-4).values
    short = width(beam(), moment_x=120e6, code="mc2010", duration="short").values
    assert long["crack_width"] == approx(spacing * ((stress - 0.4 * cracking) / 2e5 + 3e-4), 1e-3)
    assert short["crack_width"] == approx(spacing * (stress - 0.6 * cracking) / 2e5, 1e-3)
    assert short["surface_crack_width"] / short["crack_width"] == approx(
        (500 - x) / (450 - x), 1e-3
    )


def test_fibres_take_tension_from_the_bars_and_shorten_the_spacing():
    """A tie, in which the fibres carry 0.45 fr1 over the whole area."""
    bars = [Bars(STEEL, [(50, y), (150, y)], diameter=16) for y in (50, 150)]
    regions = [Region(replace(CONCRETE, fr1=4.0), Rectangle(200, 200))]
    tie, area = Section(regions, bars, bars_displace=False), 4 * np.pi * 64
    stress, rho = (250e3 - 1.8 * 40_000) / area, area / 40_000
    strain = (stress - 0.4 * 1.1 / rho * (1 + 200 / 33 * rho)) / 2e5
    expected = 2 * (42 + 1.1 / (1.8 * 2.9) * 16 / rho / 4) * strain
    assert width(tie, axial_force=250e3, code="mc2010").values["crack_width"] == approx(expected)
    assert "fibres in 'concrete' are ignored" in width(tie, axial_force=250e3).warnings[0]


def test_an_uncracked_section_has_no_width_unless_it_cracked_earlier():
    fresh, old = (width(beam(), moment_x=30e6, precracked=own) for own in (False, True))
    _, stress, rho = by_hand(30e6)
    expected = approx((3.4 * 40 + 0.17 * 20 / rho) * 0.6 * stress / 2e5, rel=1e-3)
    assert (fresh.values["cracked"], fresh.values["crack_width"]) == (False, 0)
    assert fresh.values["cracked_width"] == expected and "precracked" in fresh.warnings[0]
    assert old.values["crack_width"] == expected


def test_a_face_without_bars():
    """The compression is a triangle whose centroid lies under the force, 50 mm from the top."""
    plain = Section([Region(CONCRETE, Rectangle(300, 500))])
    result = width(plain, axial_force=-4e5, moment_x=4e5 * 200)
    strain = 2 * 4e5 / (300 * 150) / 33_000 * 350 / 150
    assert result.values["crack_width"] == approx(1.3 * 350 * strain, rel=2e-3)
    assert "no bars" in result.warnings[0]


def test_yielding_and_crushing_never_pass():
    hardening = Material.of("bilinear", fy=300, hardening_modulus=50_000, rupture_strain=0.05)
    section = replace(beam(), bars=[replace(beam().bars[0], material=hardening)])
    result = width(section, loads=[(0, 125e6, 0), (-9e6, 0, 0), (0, 80e6, 0)], width_limit=2)
    assert [check.verdict for check in result.checks] == ["fail", "fail", "pass"]
    assert result.checks[0].note == "the bars yield" and "cannot carry" in result.checks[1].note


@pytest.mark.parametrize(
    ("section", "options", "message"),
    [
        (Section([Region(STEEL, Rectangle(20, 100))]), {}, "no region is concrete"),
        (beam(Material.of("elastic", modulus=3e4, tension=False)), {}, "ft_cr or fc"),
        (beam(), {"shrinkage_strain": 3e-4}, "is for code"),
        (beam(), {"code": "mc2010", "k3": 2}, "are for code"),
        (beam(), {"width_limit": 300}, "width_limit"),
    ],
)
def test_bad_input(section, options, message):
    with pytest.raises(fibersec.InputError, match=message):
        width(section, moment_x=1e8, **options)
