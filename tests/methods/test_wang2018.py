"""Wang's law against its closed forms, and the method against an independent trial calculation."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import fibersec
from fibersec import (
    Bars,
    Circle,
    InputError,
    IShape,
    Material,
    Member,
    NoSolutionError,
    Rectangle,
    Region,
    Section,
    Stirrups,
    Tee,
    analyse,
)
from fibersec_materials.wang_rpc import WangRpc, crack_stress_limit, softened_strength
from support import EXAMPLES, SPECIMENS

ROWS = fibersec.load_table(SPECIMENS / "wang2018.csv")
FACTS = {"fc": 120.0, "modulus": 40_000.0, "ft_split": 8.0}
RPC = Material.of("wang-rpc", "rpc", vf=0.02, **FACTS)
STEEL = Material.of("bilinear", "steel", fy=500.0)
TOP = Bars(STEEL, [(75, 225)], area=100.0)
SHAPE = Rectangle(150, 250)


def member(concrete=RPC, shape=SHAPE, area=2000.0, others=(TOP,), shear_span=450.0, **options):
    bars = [Bars(STEEL, [(75, 50)], area=area, width=100), *others]
    section = Section([Region(concrete, shape)], bars, Stirrups(STEEL, ratio=0.003), **options)
    return Member(section, shear_span=shear_span)


def warned(result, text):
    return any(text in warning for warning in result.warnings)


def test_law_closed_forms():
    law = RPC.law
    assert (law.limits.crushing, law.limits.cracking) == approx((0.006, 0.0002))
    # beta is 1 and 2 at the last two strains.
    points = {-0.006: -120, -0.003: -90, 0: 0, 0.0001: 4, 0.0002: 8, 0.0052: 7, 0.0202: 20 / 3}
    assert [law.stress(strain) for strain in points] == approx(list(points.values()))
    assert WangRpc(**FACTS, peak_strain=0.004).stress(-0.002) == approx(-90)
    assert softened_strength(0.001, 120, 0.006) == 120
    assert softened_strength(0.03, 120, 0.006) == approx(120 / 2.5)
    assert crack_stress_limit(8, 0.01, 400, 100) == approx(9)


@pytest.mark.parametrize(
    ("change", "message"), [({"modulus": 40.0}, "in MPa"), ({"ft_split": 130.0}, "less than fc")]
)
def test_law_refuses_impossible_facts(change, message):
    with pytest.raises(InputError, match=message):
        WangRpc(**FACTS | change)


def test_law_starts_with_the_elastic_stiffness_in_bending():
    section = Section([Region(RPC, SHAPE)])
    result = analyse(section, "moment-curvature", curvatures=[1e-8])
    assert result.curves["moment_x"][0] == approx(40_000 * 150 * 250**3 / 12 * 1e-8, rel=1e-3)


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row.id)
@pytest.mark.parametrize(
    ("bars", "column"), [("yielding", "v_trial_kn"), ("elastic", "v_trial_elastic_bars_kn")]
)
def test_the_twelve_beams(row, bars, column):
    result = analyse(row.member, "wang2018", bars=bars)
    assert result.values["shear_capacity"] == approx(1e3 * float(row.cells[column]), rel=0.02)
    assert result.values["mode"] == "shear"
    assert result.curves["shear"][result.main_step] == result.values["shear_capacity"]
    elastic = bars == "elastic"
    assert (result.values["bar_stress"] > float(row.cells["fy_mpa"]) + 1e-9) == elastic
    assert warned(result, "exceed fy") == elastic
    assert not warned(result, "tested range")


def test_the_example_is_beam_lb2():
    case = fibersec.load_case(EXAMPLES / "rpc-beam.toml")
    assert (case.member.effective_depth, case.tested_shear) == approx((199, 431e3))
    shear = analyse(case.member, case.analyses[1])
    assert shear.values["shear_capacity"] == approx(313.6e3, rel=0.02)


MEMBERS = {
    "rectangle": member(),
    "coarse, other origin": member(layers=7, reference_point=(0, 0)),
    "tee": member(shape=Tee(150, 250, 400, 43, origin=(-125, 0))),
    "I": member(shape=IShape(150, 250, 300, 61, origin=(-75, 0))),
    "no top bars": member(others=()),
    "side bars": member(
        others=(TOP, Bars(STEEL, [(30, 125)], area=80), Bars(STEEL, [(99, 99)], area=80, web=True))
    ),
    "flexure": member(area=600.0, shear_span=800.0),
}


@pytest.mark.parametrize("name", MEMBERS)
def test_fields_add_up_to_the_curves(name):
    result = analyse(MEMBERS[name], "wang2018")
    curves, first = result.curves, result.fields[0]
    y = np.array([centroid_y(first.points[list(cell)]) for cell in first.cells])
    assert len(result.fields) == len(curves["shear"])
    for step, frame in enumerate(result.fields):
        area, force = frame.arrays["area"], frame.arrays["stress"] * frame.arrays["area"]
        assert force.sum() == approx(curves["axial_force"][step], abs=1e-3)
        assert abs(force.sum()) < 1e-6 * 120 * 150 * 250
        moment = -force @ (y - result.reference_point[1])
        assert moment == approx(curves["moment_x"][step], rel=1e-3)
        assert frame.arrays["shear_stress"] @ area == approx(curves["shear"][step])
    gap = curves["web_thrust"] * result.values["web_depth"] / 2
    assert curves["moment_x"] == approx(curves["shear"] * MEMBERS[name].shear_span + gap)


def centroid_y(points):
    x, y = points[:, 0], points[:, 1]
    cross = x * np.roll(y, -1) - np.roll(x, -1) * y
    return cross @ (y + np.roll(y, -1)) / (3 * cross.sum())


@pytest.mark.parametrize("kind", ["stress", "strain"])
def test_tensors_have_the_principal_values_and_directions(kind):
    result = analyse(member(), "wang2018")
    arrays = result.fields[result.main_step].arrays
    cell = arrays["shear_stress"].argmax()
    tensor = arrays[f"{kind}_tensor"][cell][[[0, 3, 5], [3, 1, 4], [5, 4, 2]]]
    for axis in "12":
        direction = arrays[f"principal_direction_{axis}"][cell]
        assert tensor @ direction == approx(result.values[f"principal_{kind}_{axis}"] * direction)


def test_flexure_ends_the_history_at_the_flexural_limit():
    result = analyse(MEMBERS["flexure"], "wang2018")
    assert result.values["mode"] == "flexure"
    assert result.values["shear_capacity"] == result.values["flexural_limit"]
    assert result.curves["shear"].max() == approx(result.values["flexural_limit"], rel=1e-3)


def test_flexural_limit_without_concrete_tension_is_that_of_the_parabola():
    weak = Material.of("wang-rpc", **FACTS | {"ft_split": 1e-3})
    result = analyse(member(weak, others=(), shear_span=1e8), "wang2018")
    xc = 2000 * 500 / (2 / 3 * 120 * 150)
    assert result.values["flexural_limit"] * 1e8 == approx(1e6 * (200 - 3 / 8 * xc), rel=1e-3)


def test_the_peak_strain_of_the_law_is_the_default_of_the_option():
    own = Material.of("wang-rpc", peak_strain=0.0035, **FACTS)
    given = analyse(member(), "wang2018", peak_strain=0.0035)
    assert analyse(member(own), "wang2018").values == given.values
    assert warned(given, "strain of 0.0035")


def test_no_state_passes_the_steel_strain_limit():
    result = analyse(member(), "wang2018", bars="elastic", steel_strain_limit=0.004)
    assert max(result.curves["stirrup_strain"].max(), result.curves["bar_strain"].max()) <= 0.004
    assert warned(result, "set by the assumed limit")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("rectangle", "eq. 34 leaves out"),
        ("tee", "flanges are ignored"),
        ("no top bars", "without top bars"),
        ("side bars", "web bars are ignored"),
        ("flexure", "span_ratio = 4 is outside"),
    ],
)
def test_warnings(name, text):
    assert warned(analyse(MEMBERS[name], "wang2018"), text)


DECK = Region(replace(RPC, name="deck"), Rectangle(150, 50, (0, 250)))


@pytest.mark.parametrize(
    ("subject", "message"),
    [
        (replace(member(), axial_force=-1e5), "axial force"),
        (member(others=[replace(TOP, prestrain=0.001)]), "prestress"),
        (member(shape=Circle(250, centre=(75, 125))), "circle"),
        (member(shape=[(0, 0), (150, 0), (75, 250)], others=()), "rectangle"),
        (member(Material.of("concrete", fc=120.0, modulus=4e4)), "ft_split"),
        (member(Material.of("concrete", fc=120.0, ft_split=8.0)), "modulus"),
        (member(replace(RPC, vf=0.0)), "fibres"),
        (member(shear_span=None), "shear_span"),
        (Member(Section([Region(RPC, SHAPE)]), shear_span=450), "tension steel"),
        (Member(Section([Region(RPC, SHAPE), DECK]), shear_span=450), "several materials"),
    ],
)
def test_refusals_name_the_cause(subject, message):
    with pytest.raises(InputError, match=message):
        analyse(subject, "wang2018")


@pytest.mark.parametrize("seed", range(12))
def test_random_beams_give_a_capacity_or_a_named_error(seed):
    between = random.Random(seed).uniform
    h, fc = between(200, 900), between(80, 180)
    b, d = h * between(0.25, 0.7), h * between(0.78, 0.9)
    rpc = WangRpc(fc, between(38e3, 55e3), between(5, 11))
    bars = Bars(STEEL, [(b / 2, h - d)], area=between(0.002, 0.08) * b * d, width=0.9 * b)
    stirrups = Stirrups(STEEL, ratio=max(between(-0.005, 0.015), 0.0))
    section = Section([Region(rpc, Rectangle(b, h))], [bars], stirrups)
    try:
        result = analyse(Member(section, shear_span=between(1, 5) * d), "wang2018")
    except NoSolutionError as error:
        assert "equilibrium" in str(error)
    else:
        assert 0 < result.values["shear_capacity"] <= result.values["flexural_limit"] < math.inf
        assert np.all(np.abs(result.curves.get("axial_force", 0.0)) < 1e-6 * fc * b * h)
