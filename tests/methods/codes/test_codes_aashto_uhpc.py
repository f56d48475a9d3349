"""The AASHTO UHPC check against WSDOT's worked cases, and against states built backwards."""

import math
from dataclasses import replace
from pathlib import Path

import pytest
from pytest import approx

from code_members import beam, prestressed, warned, worked
from fibersec import InputError, NoSolutionError, analyse, load_case
from fibersec_methods.codes import aashto_uhpc as code
from fibersec_methods.common.simple_member import Steel

UHPC = {"fc_mpa": 150, "ec_mpa": 50_000, "ft_cr_mpa": 8, "ft_loc_mpa": 10, "eps_t_loc": 0.004}


def run(options=None, **cells):
    return analyse(beam(**UHPC | cells), "aashto-uhpc", **options or {})


@pytest.mark.parametrize(("given", "expected"), worked("aashto_uhpc_theta"))
def test_worked_cases(given, expected):
    names = ("Ec", "ft_cr", "ft_loc", "eps_t_cr", "eps_t_loc", "gamma_u")
    uhpc = code.Uhpc(*(given[name] for name in names))
    force = code.chord_force(given["Mu"], given["Vu"], 0, given["Aps"] * given["fpo"], given["dv"])
    stiffness = given["Es"] * given["As"] + given["Ep"] * given["Aps"]
    eps_s = code.chord_strain(uhpc, force, stiffness, given["Act"])
    ratio = given["Av_over_s"] / given["bv"]
    links = Steel(ratio, given["Es"], given["fy"]) if ratio else Steel(0, 0, 0)
    field = code.compatible_field(uhpc, links, eps_s)
    found = (math.degrees(math.atan(1 / field.cot)), field.fv, eps_s, field.eps_2, field.eps_v)
    assert found == approx(tuple(expected.values()), rel=1e-3)


# At cot^2 = 2 without stirrups, eq. -1 is 0.004 = 1.5 es + 0.0016, so es = 0.0016. With dv = 450,
# Vn = 10 x 90 000 x sqrt(2), and the chord carries V (1050 / 450 + 1), of which 8 x 55 000 in UHPC.
SHEAR = 9e5 * math.sqrt(2)


def steel_for(shear, arm=1050, extra=0.0, uhpc=8 * 55_000):
    return (shear * (arm / 450 + 1) + extra - uhpc) / (2e5 * 0.0016)


@pytest.mark.parametrize(
    ("options", "cells", "shear"),
    [
        ({}, {"as_mm2": steel_for(SHEAR)}, SHEAR),
        ({"design": True}, {"as_mm2": steel_for(0.9 * SHEAR)}, 0.9 * SHEAR),
        ({"load_distance": 0}, {"as_mm2": steel_for(SHEAR, 1500)}, SHEAR),
        ({}, {"as_mm2": steel_for(SHEAR, 450), "a_mm": 600}, SHEAR),
        ({}, {"as_mm2": steel_for(SHEAR, extra=-5e5), "compression_kn": 1000}, SHEAR),
        (
            {"orientation_factor": 0.8},
            {"as_mm2": steel_for(0.8 * SHEAR, uhpc=6.4 * 55_000), "eps_t_loc": 0.005},
            0.8 * SHEAR,
        ),
        (  # The bottom flange adds 200 x 100 to Act.
            {},
            {"as_mm2": steel_for(SHEAR, uhpc=6e5), "shape": "I", "bf_mm": 400, "hf_mm": 100},
            SHEAR,
        ),
        (  # rv fv = 1 adds 0.00004 x 2 x 3 to eq. -1.
            {},
            {"as_mm2": steel_for(1.1 * SHEAR), "rho_v": 0.0025, "fyv_mpa": 400}
            | {"eps_t_loc": 0.00424},
            1.1 * SHEAR,
        ),
    ],
)
def test_the_capacity_is_the_resistance_under_that_shear(options, cells, shear):
    result = run(options, **cells)
    assert result.values["shear_capacity"] == approx(shear)
    assert result.values["bar_strain"] == approx(0.0016)
    assert result.values["mode"] == "shear"
    assert warned(result, "not checked against a source")
    assert warned(result, "gamma_u") == ("orientation_factor" in options)


def test_prestress_is_taken_off_the_chord_force():
    member = prestressed(beam(**UHPC, as_mm2=steel_for(SHEAR) / 2), 0.0016)
    assert analyse(member, "aashto-uhpc").values["shear_capacity"] == approx(SHEAR)


def test_stirrups_count_up_to_100_ksi_in_design():
    # rv fv = 1 at 689.5 MPa, so this is the case of 1.1 SHEAR above; at cot^2 = 2, ev = 0.0047.
    shear, strong = 0.9 * 1.1 * SHEAR, {"rho_v": 1 / 689.4757, "fyv_mpa": 900}
    steel = (shear * 1500 / 450 - 8 * 55_000) / (2e5 * 0.0036)
    cells = strong | {"as_mm2": steel, "eps_t_loc": 1.5 * 0.0036 + 0.00184}
    values = run({"design": True}, **cells).values
    assert (values["shear_capacity"], values["stirrup_stress"]) == approx((shear, 689.4757))
    assert run(**cells).values["stirrup_stress"] > 800


def test_the_least_uhpc_is_in_scope():
    least = 0.75 * 6.894757  # 0.004 = 1.5 es + 8 ft_loc / Ec at cot^2 = 2
    shear, strain = 0.9 * least * 9e4 * math.sqrt(2), (0.004 - 8 * least / 5e4) / 1.5
    steel = (shear * 1500 / 450 - least * 55_000) / (2e5 * strain)
    result = run({"design": True}, ft_cr_mpa=least, ft_loc_mpa=least, as_mm2=steel)
    assert result.values["shear_capacity"] == approx(shear)


def test_the_example_girder_takes_ft_cr_for_its_ft_loc():
    member = load_case(Path(__file__).parents[3] / "examples" / "uhpc-girder.toml").member
    result = analyse(member, "aashto-uhpc")
    (region,) = member.section.regions
    given = replace(region, material=replace(region.material, ft_loc=7.0))
    explicit = replace(member, section=replace(member.section, regions=(given,)))
    assert result.values == analyse(explicit, "aashto-uhpc").values
    assert warned(result, "Assumed: ft_loc equals ft_cr")


def test_shear_depth_is_at_least_072_h():
    assert run(d_mm=400).values["shear_depth"] == approx(396)


def test_crushing():
    result = run(fc_mpa=40, as_mm2=12_000)
    assert result.values["shear_capacity"] == approx(0.25 * 40 * 90_000)
    assert result.values["mode"] == "web crushing"


def test_the_method_ends_where_the_chord_localises():
    result = run()
    assert result.values["shear_capacity"] == approx((2e8 * 0.004 + 440_000) / (1500 / 450))
    assert result.values["mode"] == "flexure"
    assert run({"design": True}).values["shear_capacity"] == approx(0.9 * 372_000)
    assert warned(result, "has yielded") and warned(result, "outside 25 to 45")
    with pytest.raises(NoSolutionError, match="axial tension alone"):
        run(compression_kn=-1400, ft_cr_mpa=1, eps_t_loc=0.003)


def test_the_modulus_of_the_code_is_assumed():
    result = run(ec_mpa=None)
    assert result.values["concrete_modulus"] == approx(9115 * 150**0.33, rel=1e-3)
    assert warned(result, "Assumed: the UHPC's modulus")


@pytest.mark.parametrize(
    "cells", [{"fc_mpa": 110}, {"ft_cr_mpa": 5}, {"ft_loc_mpa": 7}, {"eps_t_loc": 0.002}]
)
def test_scope_is_a_warning_in_a_prediction_and_a_refusal_in_design(cells):
    assert warned(run(**cells), "outside the scope")
    with pytest.raises(InputError, match="outside the scope"):
        run({"design": True}, **cells)


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"ft_cr_mpa": None}, "ft_cr"),
        ({"eps_t_loc": None}, "eps_t_loc"),
        ({"eps_t_loc": 0.0001}, "cracking strain"),
        ({"a_mm": None}, "shear_span"),
    ],
)
def test_refusals(cells, message):
    with pytest.raises(InputError, match=message):
        run(**cells)
