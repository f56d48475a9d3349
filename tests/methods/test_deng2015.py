"""Deng's method against closed forms and an independent trial calculation."""

import math
import pickle
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import fibersec
from fibersec import (
    Bars,
    Circle,
    InputError,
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
from support import SPECIMENS

ROWS = fibersec.load_table(SPECIMENS / "deng2015.csv")
FACTS = {"fc": 100.0, "modulus": 40_000.0, "vf": 0.01, "lf": 30.0, "df": 0.5}
SCI = 0.405 * 0.01 * 8 * 60
CONCRETE = Material.of("deng-uhpsfrc", **FACTS)
STEEL = Material.of("bilinear", "steel", fy=400.0)
SHAPE = Rectangle(200, 200)


def member(concrete=CONCRETE, shape=SHAPE, areas=(1500, 1500), ratio=0.004, span=260.0, **options):
    bars = [
        Bars(STEEL, [(100, y)], area=area, width=140)
        for y, area in zip((25, 175), areas, strict=False)
    ]
    section = Section([Region(concrete, shape)], bars, Stirrups(STEEL, ratio=ratio), **options)
    return Member(section, shear_span=span, axial_force=-1e6)


def warned(result, text):
    return any(text in warning for warning in result.warnings)


def trial(row, column):
    return approx(1e3 * float(row.cells[column]), rel=0.02)


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row.id)
def test_the_sixteen_columns(row):
    result = analyse(row.member, "deng2015")
    assert result.values["shear_capacity"] == trial(row, "v_trial_kn")
    assert result.values["web_capacity"] == trial(row, "v_trial_web_kn")
    assert result.values["mode"] == "flexure"
    long = row.member.span_ratio > 2
    assert (
        warned(result, "outside the tested range")
        == warned(result, "unconservative at long")
        == long
    )


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row.id)
@pytest.mark.parametrize(("sign", "fyv"), [("tension", 335.0), ("compression", 400.0)])
def test_equation_24(row, sign, fyv):
    section = row.member.section
    stirrups = replace(section.stirrups, material=Material.of("steel", fy=fyv))
    column = replace(row.member, section=replace(section, stirrups=stirrups))
    result = analyse(column, "deng2015", axial_strain=f"eq24-{sign}")
    values = result.values
    assert values["shear_capacity"] == trial(row, f"v_trial_eq24_{sign}_kn")
    assert warned(result, "is exceeded") == (values["shear_capacity"] > values["flexural_limit"])


def test_at_stirrup_yield_the_fibres_and_stirrups_carry_the_shear():
    values = analyse(member(), "deng2015").values
    assert (values["mode"], values["web_failure"]) == ("shear", "stirrup yield")
    assert (values["stirrup_strain"], values["principal_stress_1"]) == approx((0.002, SCI))
    tan = math.tan(math.radians(values["angle"]))
    assert values["shear_capacity"] == approx((SCI + 0.004 * 400) * 200 * 175 / tan)
    e1, e2 = values["principal_strain_1"], -values["principal_strain_2"]
    assert tan**2 == approx((values["web_axial_strain"] + e2) / (0.002 + e2))
    strut = 100 / (0.8 + 170 * e1) * (2 * e2 / 0.002 - (e2 / 0.002) ** 2)
    assert values["principal_stress_2"] == approx(-strut)


def test_heavy_stirrups_leave_the_struts_to_crush():
    weak = Material.of("deng-uhpsfrc", **FACTS | {"fc": 60.0})
    values = analyse(member(weak, ratio=0.08, span=100.0), "deng2015").values
    assert (values["mode"], values["web_failure"]) == ("shear", "strut crushing")
    assert values["stirrup_stress"] < 400
    strength = 60 / (0.8 + 170 * values["principal_strain_1"])
    assert 0.9 * strength < -values["principal_stress_2"] <= strength


def test_flexural_limit_without_fibres_is_that_of_the_parabola():
    plain = Material.of("deng-uhpsfrc", fc=100.0, vf=0.0, peak_strain=0.0033)
    beam = replace(member(plain, areas=(1500,), span=2000.0), axial_force=0.0)
    depth = 1500 * 400 / (2 / 3 * 100 * 200)
    least = 1500 * 400 * (175 - 3 / 8 * depth) / 2000
    # The cracked matrix, at less than fcr = 3.3 MPa, adds a little.
    most = least + 3.3 * 200 * (200 - depth) * 100 / 2000
    assert least < analyse(beam, "deng2015").values["flexural_limit"] < most


MEMBERS = {
    "shear": member(),
    "flexure": member(areas=(500, 500), ratio=0.02),
    "unequal bars": member(areas=(300, 1500)),
    "tee": member(shape=Tee(200, 200, 400, 53, origin=(-100, 0))),
    "eccentric": member(reference_point=(100, 90), layers=7),
}


@pytest.mark.parametrize("name", MEMBERS)
def test_fields_add_up_to_the_curves(name):
    result = pickle.loads(pickle.dumps(analyse(MEMBERS[name], "deng2015")))
    curves = result.curves
    assert curves["shear"][-1] == result.values["shear_capacity"]
    assert curves["moment_x"] == approx(curves["shear"] * 260, rel=1e-6)
    for step, frame in enumerate(result.fields):
        arrays = frame.arrays
        assert arrays["stress"] @ arrays["area"] == approx(-1e6)
        assert arrays["shear_stress"] @ arrays["area"] == approx(curves["shear"][step], rel=2e-6)
        # The bars apart, the strains are symmetric about that at mid-depth.
        strain = arrays["strain"][arrays["material"] == 0]
        middle = (strain.min() + strain.max()) / 2
        assert middle == approx(curves["web_axial_strain"][step], abs=1e-9)
    assert not curves.keys() & arrays.keys()
    assert np.all(curves["web_capacity"] >= curves["shear"])


def test_options_override_the_laws_own_parameters():
    given = analyse(member(), "deng2015", peak_strain=0.003, crack_shear=2.0).values
    law = {"law": "deng-membrane", "crack_shear": 2.0}
    own = Material.of("deng-uhpsfrc", peak_strain=0.003, membrane=law, **FACTS)
    assert analyse(member(own), "deng2015").values == given
    default = analyse(member(own), "deng2015", peak_strain=0.002, crack_shear=0.0).values
    assert default == analyse(member(), "deng2015").values != given


@pytest.mark.parametrize(
    ("subject", "error", "message"),
    [
        (replace(member(), axial_force=1e5), InputError, "tension"),
        (replace(member(), axial_force=-6e6), NoSolutionError, "axial compression"),
        (member(ratio=0.0), InputError, "stirrups"),
        (member(span=None), InputError, "shear_span"),
        (member(shape=Circle(260, centre=(100, 100))), InputError, "circle"),
        (member(Material.of("concrete", fc=100.0)), InputError, "vf"),
        (member(Material.of("concrete", fc=100.0, vf=0.01)), InputError, "lf and df"),
    ],
)
def test_refusals_name_the_cause(subject, error, message):
    with pytest.raises(error, match=message):
        analyse(subject, "deng2015")
